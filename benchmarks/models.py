"""The models that are timed."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from pathlib import Path

import numpy as np
import rtoml

from cablefem.model.loading import Loading
from cablefem.model.mesh import Mesh
from cableroof.inputs.json_types import JsonTree

HERE = Path(__file__).parent
ELLIPSE, BEIJING, NET_LOSSES = HERE / "ellipse.toml", HERE / "beijing.toml", HERE / "net-losses.toml"
HEAD = '[units]\nlength = "m"\nforce = "kN"\n[analysis]\nmethods = ["exact"]\n'

DRIFT = [(1.0, 1.0, 0.0)]
TWENTY = [
    (dead, *snow) for dead, snow in product((-0.6, 0.5, 0.9, 1.1, 1.35), ((0.3, 0), (1, 0), (0, 1.5), (0.7, -0.7)))
]
TEN_MODES = '[modes]\nabout = "c0"\ncount = 10\n'


def square_net(bays: int, combinations: list[tuple[float, float, float]] = DRIFT) -> str:
    """A saddle 60 m square, as stiff and as taut per metre however finely it is divided."""
    spacing = 60 / bays
    factors = (
        f"c{i}.factors = {{ dead = {dead}, east = {east}, north = {north} }}\n"
        for i, (dead, east, north) in enumerate(combinations)
    )
    return f"""{HEAD}
[sections]
rope = {{ EA = {1e5 * spacing} }}
[net]
plan = "rectangle"
size = [60, 60]
x = {{ section = "rope", spacing = {spacing}, sag = 3, prestress = {200 * spacing} }}
y = {{ section = "rope", spacing = {spacing}, sag = -3 }}
[loads]
dead = {{ pressure = 1.0 }}
east = {{ pressure = 0.5, half = "+x" }}
north = {{ pressure = 0.5, half = "+y" }}
[combinations]
{"".join(factors)}"""


def shuffled_structure(mesh: Mesh, loading: Loading) -> str:
    """A net of one section as a [structure], its nodes and members in random order."""
    random = np.random.default_rng(0)
    nodes, members = random.permutation(len(mesh.nodes)), random.permutation(len(mesh.ends))
    ends, L0 = mesh.ends.tolist(), mesh.unstressed.tolist()
    lines = [
        f"{HEAD}[sections]\nrope = {{ EA = {mesh.EA[0]} }}\n[combinations]\nc0.factors = {{ all = 1 }}",
        "[structure.nodes]",
        *(f"n{i} = {mesh.nodes[i].tolist()}" for i in nodes),
        "[structure.supports]",
        *(f'n{i} = "xyz"' for i in nodes if mesh.held[i].all()),
        "[structure.members]",
        *(
            f'm{k} = {{ ends = ["n{ends[k][0]}", "n{ends[k][1]}"], section = "rope", length = {L0[k]} }}'
            for k in members
        ),
        "[loads.all.forces]",
        *(f"n{i} = {loading.forces[i].tolist()}" for i in nodes if loading.forces[i].any()),
    ]
    return "\n".join(lines)


@contextmanager
def as_file(text: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.toml")
        path.write_text(text)
        yield path


def zhejiang_in_its_ring() -> JsonTree:
    """The example's statics under 20 combinations: snow on the whole or on a half, at five levels of wind."""
    model = rtoml.load(HERE.parent / "examples" / "zhejiang-in-its-ring.toml")
    del model["combine"], model["checks"]
    model["loads"]["side"] = model["loads"]["drift"] | {"half": "+y"}
    cases = product(((1.0, "snow", 1.0), (1.3, "snow", 1.5), (1.3, "drift", 1.5), (1.0, "side", 1.5)), range(5))
    combinations = {
        f"c{i}": {"factors": {"dead": G, snow: Q, "wind": 0.35 * wind}} for i, ((G, snow, Q), wind) in enumerate(cases)
    }
    return model | {"analysis": {"methods": ["exact"]}, "combinations": combinations}
