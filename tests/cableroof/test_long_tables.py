"""The quick ways to read a large [structure] give what the full ways give, and the same refusals."""

import pickle
import tomllib

import numpy as np
import pytest
import rtoml

from cableroof.inputs import plain
from cableroof.inputs.long_tables import with_long_tables
from cableroof.roofs.model import read_model
from cables.errors import InputError

COUNT = 1500
CHAIN = "\n".join(
    [
        '[units]\nlength = "m"\nforce = "kN"\n[sections]\nrope = { EA = 1e5 }\n[structure.nodes]',
        *(f"n{i} = [{i}, {i / 7}, {-(i % 5) / 3e7}]" for i in range(COUNT + 1)),
        f'[structure.supports]\nn0 = "xyz"\nn{COUNT} = "xyz"\n[structure.members]',
        *(
            f'm{i} = {{ ends = ["n{i}", "n{i + 1}"], section = "rope", '
            + ("prestress = 12 }", "length = 1.01 }", 'type = "bar" }')[i % 3]
            for i in range(COUNT)
        ),
        "[loads.own.forces]",
        *(f"n{i} = [0, {i / 13}, {-i / 17}]" for i in range(COUNT)),
    ]
)
LINE = 'm900 = { ends = ["n900", "n901"], section = "rope", prestress = 12 }'


@pytest.mark.parametrize(
    "line",
    [
        LINE,
        LINE + " # a remark",
        LINE.replace("12", "+12"),
        LINE.replace("12", "012"),
        LINE.replace("12", "1."),
        LINE.replace("12", "1E+01"),
        LINE.replace("rope", "a = b, c"),
        LINE.replace("m900", "m3"),
        LINE.replace("m900", "m3") + " ",
        LINE.replace("12 }", "12, prestress = 1 }"),
        LINE + "\n[structure.members.m3]",
        LINE + "\n[structure.nodes]",
    ],
)
def test_long_tables_are_read_as_toml_or_left_to_its_parser(line):
    text = CHAIN.replace(LINE, line)
    tree = with_long_tables(text, rtoml.loads)
    assert tree is not None or line != LINE
    if tree is not None:
        assert repr(tree) == repr(tomllib.loads(text))


def both_ways(monkeypatch, read):
    quickly = read()
    monkeypatch.setattr(plain, "_LONG", 10 * COUNT)
    return quickly, read()


def test_plain_members_are_those_of_full_validation(monkeypatch):
    quick, full = both_ways(monkeypatch, lambda: read_model(tomllib.loads(CHAIN)))
    members = quick.file.structure.members
    assert isinstance(members, plain.Columns)
    assert dict(pickle.loads(pickle.dumps(members))) == full.file.structure.members
    assert quick.file.structure.model_dump()["members"] == full.file.structure.model_dump()["members"]
    assert dict(pickle.loads(pickle.dumps(quick.file.structure.nodes))) == full.file.structure.nodes
    assert quick.loads == full.loads
    for name in ("nodes", "ends", "kinds", "unstressed", "held"):
        assert np.array_equal(getattr(quick.system.mesh, name), getattr(full.system.mesh, name))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (LINE, LINE.replace("12", "true")),
        (LINE, LINE.replace("12", "nan")),
        (LINE, LINE.replace("prestress = 12", "length = 0")),
        (LINE, LINE.replace("prestress", "prestres")),
        (LINE, LINE.replace('section = "rope", ', "")),
        (LINE, LINE.replace("n901", "nowhere")),
        (LINE, "m900 = 3"),
        ("n7 = [7, ", "n7 = [1e30, "),
        ("n7 = [7, ", "n7 = ["),
    ],
)
def test_a_fault_in_a_long_table_is_worded_as_in_a_short_one(monkeypatch, old, new):
    tree = rtoml.loads(CHAIN.replace(old, new))

    def refusal():
        with pytest.raises(InputError) as caught:
            read_model(tree)
        return str(caught.value)

    quickly, in_full = both_ways(monkeypatch, refusal)
    assert quickly == in_full


def test_a_unit_in_a_long_table_is_converted():
    model = read_model(rtoml.loads(CHAIN.replace(LINE, LINE.replace("12", '"500 N"'))))
    assert model.file.structure.members["m900"].prestress == pytest.approx(0.5)
