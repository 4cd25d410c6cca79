from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import cableroof
from cableroof.inputs.editing import changed
from cableroof.roofs.model import read_model
from cableroof.studies.design import proposals
from cableroof.studies.design.design import Designer
from cableroof.studies.design.governing import Governing
from cableroof.studies.design.groups import Offers
from cableroof.studies.design.point import AXIAL, BENDING, Point
from cableroof.studies.design.search import Search
from cableroof.studies.design.space import Space
from tests.cableroof.test_design import NET
from tests.models import edited, tree

IN_A_RING = edited(
    NET,
    ("spacing = 4, sag = 3.2, prestress = 400", "spacing = 7, sag = 3.2, prestress = 600"),
    ("spacing = 4, sag = -1.9 }", 'spacing = 7, sag = -1.9 }\nring = { section = "b9", columns = 8 }'),
    ("deflection_limit = 200", "deflection_limit = 60"),
    ("weight = 0.0768, breaking_load = 1440 }", "weight = 0.0768, breaking_load = 2400 }"),
    ('sections = ["d24", "d32", "d40"]', 'sections = ["d32", "d40"]\ngroups = { ring = ["b3", "b4", "b9"] }'),
    (
        "[loads]",
        "".join(
            f'b{b} = {{ shape = "box", width = 0.{b}, depth = 0.{b}, thickness = 0.03, steel = "S355" }}\n'
            for b in (3, 4, 9)
        )
        + "[loads]",
    ),
)

# A tie and a strut hold a weight 4 m out from a wall: the tie carries 5 / 3 of it, and the strut 4 / 3.
BRACKET = """\
units = { length = "m", force = "kN" }
[sections]
tie = { rope = "spiral strand", diameter = "40 mm" }  # to be sized
strut = { shape = "tube", diameter = "273 mm", thickness = "10 mm", steel = "S355" }
[structure]
nodes = { top = [0, 0, 3], foot = [0, 0, 0], tip = [4, 0, 0] }
supports = { top = "xyz", foot = "xyz", tip = "y" }
[structure.members]
tie = { ends = ["top", "tip"], section = "tie" }
strut = { ends = ["foot", "tip"], section = "strut", type = "bar" }
[loads]
weight = { forces = { tip = [0, 0, -120] } }
[combinations]
full = { factors = { weight = 1 }, limit_state = "ultimate" }
[checks]
resistance_factor = 2
[design]
sections = { rope = "spiral strand" }
groups = { strut = { shape = "tube", steel = "S355" } }
"""

DOME = """\
units = { length = "m", force = "kN" }
[sections]
rope = { rope = "spiral strand", diameter = "60 mm" }
tube = { shape = "tube", diameter = "219.1 mm", thickness = "8 mm", steel = "S355" }
[dome]
count = 6
radii = [4, 12, 20]
heights = [4, 2.6, 0]
struts = [3, 4.5]
prestress = 300
ridge = ["rope", "rope"]
diagonal = "rope"
hoop = "rope"
strut = "tube"
[loads]
snow = { pressure = 0.6 }
[combinations]
snow = { factors = { snow = 1.5 }, limit_state = "ultimate" }
used = { factors = { snow = 1 }, limit_state = "service" }
[checks]
code = "JGJ 257"
deflection_limit = 200
[design]
sections = { rope = "spiral strand", diameter = ["30 mm", "50 mm", "70 mm"] }
"""

# Ties 10 m long hold the top of a post 5 m high from both sides. It sways at a load of 5 × 2 EA / 10, which is EA.
POST = """\
units = { length = "m", force = "kN" }
[sections]
r2 = { EA = 2e4, weight = 0.01, breaking_load = 200 }
r4 = { EA = 4e4, weight = 0.02, breaking_load = 400 }
r6 = { EA = 6e4, weight = 0.03, breaking_load = 600 }
r8 = { EA = 8e4, weight = 0.04, breaking_load = 800 }
post = { shape = "tube", diameter = "1016 mm", thickness = "25 mm", steel = "S355" }
[structure]
nodes = { foot = [0, 0, 0], top = [0, 0, 5], west = [-10, 0, 5], east = [10, 0, 5] }
supports = { foot = "xyz", west = "xyz", east = "xyz", top = "y" }
[structure.members]
post = { ends = ["foot", "top"], section = "post", type = "bar" }
west = { ends = ["west", "top"], section = "r8", prestress = 50 }
east = { ends = ["top", "east"], section = "r8", prestress = 50 }
[loads]
weight = { forces = { top = [0, 0, -1e4] } }
[combinations]
full = { factors = { weight = 1 }, limit_state = "ultimate" }
[stability]
[checks]
resistance_factor = 2
least_stability = 4.2
[design]
sections = ["r2", "r4", "r6", "r8"]
prestress = "kept"
"""

WHEEL = """\
units = { length = "m", force = "kN" }
[sections]
d40 = { rope = "locked coil", diameter = "40 mm" }
d60 = { rope = "locked coil", diameter = "60 mm" }
h4 = { rope = "locked coil", diameter = "60 mm", ropes = 2 }
h8 = { rope = "locked coil", diameter = "60 mm", ropes = 4 }
post = { shape = "tube", diameter = "273 mm", thickness = "10 mm", steel = "S355" }
[radial]
outer_radius = 40
inner_radius = 20
open = true
divisions = 4
upper = { section = "d60", count = 16, inner_height = 4, prestress = 300 }
lower = { section = "d60", count = 16, inner_height = -4 }
inner_ring = { type = "cable", section = "h8", web = "post" }
[loads]
dead = { pressure = 0.1, self_weight = true }
snow = { pressure = 0.6 }
[reference]
factors = { dead = 1 }
[combinations]
snow = { factors = { dead = 1.35, snow = 1.5 }, limit_state = "ultimate" }
used = { factors = { dead = 1, snow = 1 }, limit_state = "service" }
[analysis]
methods = ["exact"]
[checks]
code = "EN 1993-1-11"
deflection_limit = 100
[design]
sections = ["d40", "d60"]
groups = { hoop = ["h4", "h8"] }
"""
GUST = {"about": "wind", "duration": 0.6, "damping": 0.02, "loads": {"wind": [[0, 0], [0.2, 0.6], [0.4, 0]]}}
STORED = [{"name": "stressed", "cables": ["y*"]}, {"name": "stored", "factors": {"dead": 1, "snow": 3}}]


def passes(model, changes):
    try:
        return cableroof.analyse(changed(model, changes)).passed
    except cableroof.EquilibriumError:
        return False


def strut_resistance(D, t, length):
    """χ A fy / 1.1 of an S355 tube on curve c, in N and mm."""
    slenderness = length / (np.hypot(D, D - 2 * t) / 4) / (np.pi * np.sqrt(210e3 / 355))
    phi = (1 + 0.49 * (slenderness - 0.2) + slenderness**2) / 2
    return np.pi * (D - t) * t * 355 / 1.1 / (phi + np.sqrt(phi**2 - slenderness**2))


def test_the_rates_on_the_factor_are_those_of_solving_again():
    model = read_model(tree(IN_A_RING))
    sizing = model.system.sizing(model.file)
    space = Space(model, sizing, Offers(model).groups(model.file.design, sizing), {})
    governing, picks, step = Governing(dict.fromkeys(model.combinations)), (1, 1, 2), 3e-4
    point = Point(space, picks, 600.0, governing, {})

    def solved(by, place=None, keys=()):
        def grown(group):
            sections = (replace(s, **{key: by * getattr(s, key) for key in keys}) for s in group.candidates)
            return replace(group, candidates=tuple(sections))

        groups = [grown(group) if at == place else group for at, group in enumerate(space.groups)]
        return Point(replace(space, groups=groups), picks, 600.0 * (1 if keys else by), governing, {}).values

    def by_solving(*what):
        rates = np.log(solved(np.exp(step), *what) / solved(np.exp(-step), *what)) / (2 * step)
        # The ring's check finds its buckling modes by iteration, to about 3e-7, and a rate divides that by its step.
        noise = [5e-3 if check == "beam_strength" else 1e-3 for _, check, _ in point.rows]
        return [pytest.approx(rate, rel=2e-3, abs=each) for rate, each in zip(rates, noise, strict=True)]

    assert {check for _, check, _ in point.rows} == {"strength", "beam_strength", "deflection", "slack"}
    assert list(600 * point.sample.slopes) == by_solving()
    assert list(point.rates("x", AXIAL)) == by_solving(0, ("EA", "weight"))
    assert list(point.rates("ring", BENDING[1])) == by_solving(2, ("EIz",))


def test_brute_force_finds_no_lighter_net_and_ring():
    model = tree(IN_A_RING)
    found = cableroof.design(model)
    assert found.passed
    assert not found.analysis.verdict.unchecked
    mesh, groups = found.analysis.model.system.mesh, found.analysis.model.system.structure.groups
    assert found.weight == pytest.approx(mesh.weight @ mesh.lengths)
    sections, lighter = found.analysis.model.sections, 0
    for names in product(["d32", "d40"], ["d32", "d40"], ["b3", "b4", "b9"]):
        choice = dict(zip(("x", "y", "ring"), names, strict=True))
        if sum(sections[n].weight * mesh.lengths[groups[g]].sum() for g, n in choice.items()) < 0.999 * found.weight:
            changes, lighter = {("net", g, "section"): n for g, n in choice.items()}, lighter + 1
            assert not any(passes(model, changes | {("net", "x", "prestress"): P}) for P in (480, 580, 700))
    assert lighter >= 3
    compression = next(change for change in found.ring_changes if change.force == "compression")
    results = cableroof.analyse(model).to_dict()["results"].values()
    assert compression.before == pytest.approx(max(each["exact"]["ring_compression"] for each in results))


def test_a_wall_too_slender_to_be_checked_is_passed_over_untried():
    boxes = {"shape": "box", "steel": "S355", "width": 0.9, "depth": 0.9, "thickness": [0.008, 0.012, 0.016, 0.03]}
    found = cableroof.design(changed(tree(IN_A_RING), {("design",): {"groups": {"ring": boxes}}}))
    assert found.passed
    assert [trial.choice for trial in found.tried] == [{"ring": "box 900x900x30"}]


def test_a_bracket_gets_the_rope_and_the_tube_that_statics_gives(cli):
    Path("bracket.toml").write_text(BRACKET)
    finished = cli("design", "bracket.toml", "--out", "sized.toml", "--json")
    assert finished.status == 0
    # The tie needs 400 kN, and 20 mm strand has 408. The strut needs 160 kN over 4 m.
    tubes = [(D, t) for D in (76.1, 88.9, 114.3, 139.7, 168.3) for t in (3.2, 4, 5, 6.3, 8) if 10 <= D / t <= 50]
    D, t = min((tube for tube in tubes if strut_resistance(*tube, 4000) > 160e3), key=lambda d: (d[0] - d[1]) * d[1])
    assert finished.json["design"]["sections"] == {"tie": "spiral strand 20", "strut": f"tube {D:g}x{t:g}"}
    assert "# to be sized" in Path("sized.toml").read_text()
    assert cli("run", "sized.toml", "--json").json["checks"] == finished.json["checks"]
    again = cli("design", "sized.toml", "--json").json["design"]["sections"]
    assert list(again.values()) == list(finished.json["design"]["sections"].values())


def test_members_from_a_table_are_written_in(cli):
    Path("members.csv").write_text("name,start,end,section,type\ntie,top,tip,tie,cable\nstrut,foot,tip,strut,bar\n")
    listed = BRACKET[BRACKET.index("[structure.members]") : BRACKET.index("[loads]")]
    Path("bracket.toml").write_text(edited(BRACKET, (listed, 'members = "members.csv"\n')))
    assert cli("design", "bracket.toml", "--out", "sized.toml").status == 0
    assert tree(Path("sized.toml").read_text())["structure"]["members"]["tie"]["section"] == "spiral strand 20"


def test_with_prices_the_cheapest_is_chosen():
    model = tree(NET)
    lightest = cableroof.design(model)
    for name, section in model["sections"].items():
        section["price"] = 10 if name == "d40" else 25
    found = cableroof.design(model)
    assert set(found.sections.values()) == {"d40"} != set(lightest.sections.values())
    assert found.cost == pytest.approx(10 * found.analysis.model.system.mesh.lengths.sum())
    del model["sections"]["d32"]["price"]
    with pytest.raises(cableroof.InputError, match=r"sections\.d32\.price"):
        cableroof.design(model)


def test_the_least_prestress_only_just_passes_and_a_kept_one_is_kept():
    model = tree(NET)
    margin, least, kept = (
        cableroof.design(changed(model, {("design", "prestress"): rule})) for rule in ("margin", "least", "kept")
    )
    assert least.passed
    assert least.sections == margin.sections
    sized = changed(model, {("net", family, "section"): name for family, name in least.sections.items()})
    assert not passes(sized, {("net", "x", "prestress"): 0.998 * least.prestress["x"]})
    assert kept.passed
    assert kept.prestress["x"] == 400


def test_a_dome_comes_out_the_same_by_list_and_by_integer_programme(monkeypatch):
    listed = cableroof.design(tree(DOME))
    monkeypatch.setattr(proposals, "_MOST_LISTED", 0)
    programmed = cableroof.design(tree(DOME))
    assert listed.passed
    assert list(listed.sections) == ["ridge 1", "ridge 2", "diagonal", "hoop"]
    assert programmed.sections == listed.sections
    assert "too many" in programmed.notes[-1]
    assert not any("too many" in note for note in listed.notes)


@pytest.mark.parametrize(
    ("check", "more"),
    [
        ("frequency", {("checks", "least_frequency"): 1.45, ("modes",): {"count": 1}}),
        ("strength", {("loss",): {"about": "wind", "cables": ["x0"]}, ("checks", "accidental_factor"): 2.6}),
        ("deflection", {("history",): GUST}),
        (
            "strength",
            {("spectrum",): {"about": "snow", "code": "EN 1998-1", "ag": "0.5 g", "site": "B", "directions": "z"}},
        ),
        ("strength", {("erection",): {"factors": {"dead": 1}, "stages": STORED}}),
    ],
    ids=["frequency", "loss", "history", "spectrum", "erection"],
)
def test_a_study_s_check_is_designed_for(check, more):
    model = changed(tree(NET), more)
    plain, found = cableroof.design(tree(NET)), cableroof.design(model)
    as_plain = {("net", family, "section"): name for family, name in plain.sections.items()}
    assert not passes(model, as_plain | {("net", "x", "prestress"): plain.prestress["x"]})
    assert found.passed
    assert check in [each.name for each in found.governing]


def test_ties_are_made_stiff_enough_to_keep_a_post_from_swaying():
    found = cableroof.design(tree(POST))
    assert (found.passed, list(found.sections.values())) == (True, ["r6"])
    assert [(each.name, each.capacity) for each in found.governing] == [("stability", pytest.approx(6, rel=0.01))]


def test_a_flat_net_is_made_stiff_enough_to_drain():
    flat = edited(
        NET,
        ("sag = 3.2, prestress = 400", "sag = 1.2, prestress = 700"),
        ("sag = -1.9", "sag = -0.5"),
        ("deflection_limit = 200", "deflection_limit = 40"),
        ("pressure = 0.6", "pressure = 0.2"),
        ("pressure = 0.5", "pressure = 0.3"),
        ("dead = 1, wind = 1", "dead = 1, snow = 1"),
    )
    plain, model = cableroof.design(tree(flat)), tree(flat) | {"roofing": {"allowed_depth": 0.02}}
    found, lighter = (
        cableroof.design(model),
        {("net", family, "section"): name for family, name in plain.sections.items()},
    )
    assert found.passed
    assert found.weight > plain.weight
    assert found.analysis.to_dict()["results"]["wind"]["exact"]["pond_depth"] <= 0.02
    assert not any(passes(model, lighter | {("net", "x", "prestress"): P}) for P in range(220, 420, 20))


def test_brute_force_finds_no_lighter_wheel_whose_spokes_are_taut():
    model = tree(WHEEL)
    found = cableroof.design(model)
    assert found.passed
    keys, lighter = [("radial", part, "section") for part in ("upper", "lower", "inner_ring")], 0
    for names in product(["d40", "d60"], ["d40", "d60"], ["h4", "h8"]):
        changes = dict(zip(keys, names, strict=True))
        mesh = read_model(changed(model, changes)).system.mesh
        if mesh.weight @ mesh.lengths < 0.99 * found.weight:
            lighter += 1
            assert not any(passes(model, changes | {("radial", "upper", "prestress"): P}) for P in range(150, 700, 50))
    assert lighter


def test_a_combination_that_did_not_govern_at_first_is_learnt(monkeypatch):
    expected = cableroof.design(tree(NET))
    monkeypatch.setattr(Designer, "_solve_as_drawn", lambda self, _: self._governing.add(["snow"]))
    found = cableroof.design(tree(NET))
    assert (found.passed, found.sections) == (True, expected.sections)
    assert found.prestress == pytest.approx(expected.prestress, rel=1e-3)


def test_ctrl_c_keeps_the_best_so_far(cli, monkeypatch):
    attempt = Search._attempt

    def interrupted(self, *arguments):
        if self.best and self.best.passes:
            raise KeyboardInterrupt
        attempt(self, *arguments)

    monkeypatch.setattr(Search, "_attempt", interrupted)
    Path("net.toml").write_text(NET)
    finished = cli("design", "net.toml", "--out", "sized.toml")
    assert finished.status == 130
    assert "The best design so far, which passes" in finished.out
    assert cli("run", "sized.toml").status == 0


def test_an_edited_design_is_not_written_over_and_links_survive_another_folder(cli):
    Path("forces.csv").write_text("node,Fx,Fy,Fz\ntip,0,0,-120\n")
    Path("bracket.toml").write_text(edited(BRACKET, ("{ tip = [0, 0, -120] }", '"forces.csv"')))
    Path("out").mkdir()
    command, sized = ("design", "bracket.toml", "--out", "out/sized.toml"), Path("out/sized.toml")
    assert [cli(*command).status, cli(*command).status, cli("run", str(sized)).status] == [0, 0, 0]
    sized.write_text(mine := "# mine\n" + sized.read_text())
    assert cli(*command).status == 2
    assert sized.read_text() == mine
    assert cli(*command, "--overwrite").status == 0


def test_a_roof_that_stands():
    aged = cableroof.design(changed(tree(NET), {("condition",): {"area_factors": {"x*": 0.9}}}))
    assert aged.passed
    assert "allowance" in aged.notes[0]
    with pytest.raises(cableroof.InputError, match=r"survey: .*roof that stands"):
        cableroof.design(changed(tree(NET), {("survey",): {"about": "wind", "tensions": {"x0": 400}}}))


@pytest.mark.parametrize(
    ("groups", "message"),
    [
        ({"rign": ["b3"]}, r"design\.groups\.rign: .*Did you mean ring"),
        ({"ring": ["d32"]}, r"sections\.d32\.shape: is needed"),
        ({"x": ["b3"]}, r"sections\.b3\.breaking_load"),
        ({"ring": {"shape": "box", "steel": "S355"}}, r"design\.groups\.ring\.width: is missing"),
        ({"ring": {"shape": "tube"}}, r"design\.groups\.ring\.steel"),
        ({"x": {"rope": "locked coil", "diameter": [30, 40]}}, r"design\.groups\.x\.diameter: .*Check its unit"),
        ({"x": {"diameter": 0.03}}, r"design\.groups\.x: needs rope"),
        ({"x": []}, r"design\.groups\.x: has too few"),
    ],
)
def test_a_wrong_offer_is_named(groups, message):
    with pytest.raises(cableroof.InputError, match=message):
        cableroof.design(changed(tree(IN_A_RING), {("design", "groups"): groups}))
