"""Pictures of a structure at its limit: the shape in which it gives way, and its load path."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from cablefem.model.mesh import Kind, Mesh
from cablefem.solution.critical_mode import CriticalMode
from cablefem.solution.state import Equilibrium
from cablefem.vectors import extent
from cableroof.inputs.units import Units
from cableroof.output.plots.lines import bearings, vertical_plane
from cableroof.output.plots.oblique import OBLIQUE, floor_and_scales
from cableroof.output.plots.plot import Canvas
from cableroof.output.plots.roof import line_width
from cableroof.output.plots.strokes import strokes
from cableroof.output.plots.style import COMPRESSION, NEUTRAL, TENSION
from cables.arrays import Floats, Ints

_SHOWN_SIZE = 0.06  # of the structure, for the mode's greatest movement
_MOST = 20_000  # members drawn; of more, those that move most and a sample of the rest
_MOVING = 0.3  # of the greatest movement, above which a member is marked


def moves_in_plan(mesh: Mesh, mode: CriticalMode | None) -> bool:
    """Whether a mode is a sway or a twist of a structure in space, which a plan shows best."""
    if mode is None or vertical_plane(mesh.nodes) is not None:
        return False
    return bool(np.abs(mode.translations[:, :2]).max() > np.abs(mode.translations[:, 2]).max())


def critical_shape(
    canvas: Canvas,
    mesh: Mesh,
    state: Equilibrium | None,
    mode: CriticalMode | None,
    nodes: Sequence[str],
    units: Units,
    *,
    in_plan: bool = False,
) -> None:
    """The last stable state, or else the drawn one, under the same moved in the mode. The named nodes are ringed."""
    rest, movement, members = _lines(mesh, state, mode)
    positions = mesh.nodes if state is None else state.positions
    greatest = np.linalg.norm(movement, axis=2).max(axis=1)
    scale = _SHOWN_SIZE * extent(mesh.nodes) / (greatest.max() or 1.0)
    moved, is_marked = rest + scale * movement, greatest > _MOVING * greatest.max()
    if mode is not None and mode.member is not None:
        is_marked = members == mode.member
    plane = np.eye(3, 2) if in_plan else vertical_plane(rest.reshape(-1, 3), moved.reshape(-1, 3))
    axes, view, width = canvas.add_subplot(), OBLIQUE if plane is None else plane, line_width(mesh)
    keys = {}

    def add(name: str, segments: Floats, **look: Any) -> None:
        if len(segments):
            axes.add_collection(LineCollection(strokes(segments @ view), **look))
            keys[name] = Line2D([], [], **look)

    add("as drawn" if state is None else "last stable state", rest, color="#c4c4c4", linewidth=0.6 * width)
    if mode is not None:
        add("in the mode", moved[~is_marked], color=TENSION, linewidth=0.5 * width)
        add("in the mode, moving most", moved[is_marked], color=COMPRESSION, linewidth=width)
        positions = positions + scale * mode.translations
    axes.plot(*(positions[bearings(mesh)] @ view).T, "^", color="black", markersize=4)
    for rank, node in enumerate(_numbers(mesh, nodes)):
        axes.plot(*positions[node] @ view, "o", color="black", fillstyle="none", markersize=6)
        if rank == 0:
            plate = {"facecolor": "white", "alpha": 0.85, "linewidth": 0, "pad": 1}
            axes.annotate(nodes[0], tuple(positions[node] @ view), (7, 7), textcoords="offset points", bbox=plate)
    axes.legend(keys.values(), keys.keys(), loc="lower center", bbox_to_anchor=(0.5, 0.99), ncols=3, fontsize=8)
    if plane is None:
        floor_and_scales(axes, np.concatenate([rest, moved]).reshape(-1, 3), units.length)
    elif in_plan:
        axes.set(xlabel=f"x, {units.length}", ylabel=f"y, {units.length}")
    else:
        along = "x" if plane[1, 0] == 0 else "y" if plane[0, 0] == 0 else "along the structure"
        axes.set(xlabel=f"{along}, {units.length}", ylabel=f"z, {units.length}")
    axes.set_aspect("equal", adjustable="datalim")
    axes.autoscale_view()


def load_path(
    canvas: Canvas,
    points: Sequence[tuple[float, Equilibrium]],
    nodes: Sequence[str],
    units: Units,
    *,
    ends_at_limit: bool = True,
    perfect: Sequence[tuple[float, Equilibrium]] = (),
) -> None:
    """The load factor against the greatest movement, and against that of the first of the nodes that give way."""
    axes = canvas.add_subplot(xlabel=f"Movement from the drawn shape, {units.length}", ylabel="Load factor")
    if perfect:
        factors, movements = _movements(perfect)
        axes.plot(movements.max(axis=1), factors, color=NEUTRAL, label="greatest of any node, if perfect")
    factors, movements = _movements(points)
    greatest = movements.max(axis=1)
    axes.plot(greatest, factors, ".-", color=TENSION, label="greatest of any node")
    for node in _numbers(points[0][1].mesh, nodes[:1]):
        if movements[:, node].any() and not np.allclose(movements[:, node], greatest, rtol=0.02):
            axes.plot(movements[:, node], factors, ".--", color=COMPRESSION, label=f"node {nodes[0]}")
    if ends_at_limit:
        axes.plot(greatest[-1], factors[-1], "X", color="black", markersize=9, label=f"limit, at {factors[-1]:.3g}")
    axes.axhline(1.0, color="black", linewidth=0.8, linestyle=":", label="the combination's load")
    axes.set(xlim=(0, None), ylim=(0, None))
    axes.grid()
    axes.legend(loc="lower right")


def _movements(points: Sequence[tuple[float, Equilibrium]]) -> tuple[Floats, Floats]:
    factors, states = zip(*points, strict=True)
    return np.array(factors), np.linalg.norm([state.displacements for state in states], axis=2)


def _numbers(mesh: Mesh, names: Sequence[str]) -> list[int]:
    numbers = {mesh.node_name(node): node for node in range(len(mesh.nodes))} if names else {}
    return [numbers[name] for name in names if name in numbers]


def _lines(mesh: Mesh, state: Equilibrium | None, mode: CriticalMode | None) -> tuple[Floats, Floats, Ints]:
    """(k, 2, 3) segments, their movement in the mode, and the member of each. Beams are drawn bent."""
    members = np.flatnonzero(mesh.kinds != Kind.ABSENT)
    translations = np.zeros(mesh.nodes.shape) if mode is None else mode.translations
    if len(members) > _MOST:
        ranked = members[np.argsort(-np.abs(translations[mesh.ends[members]]).max(axis=(1, 2)))]
        members = np.concatenate([ranked[: _MOST // 2], ranked[_MOST // 2 :: 2 * len(members) // _MOST]])
    is_curved = np.isin(mesh.kinds[members], (Kind.BEAM, Kind.CATENARY))
    if state is None or mode is None or not is_curved.any():
        positions = mesh.nodes if state is None else state.positions
        return positions[mesh.ends[members]], translations[mesh.ends[members]], members
    straight, curved, shares = members[~is_curved], members[is_curved], np.linspace(0, 1, 13)
    rest, movement = (
        np.concatenate([at_nodes[mesh.ends[straight]], np.stack([along[:, :-1], along[:, 1:]], 2).reshape(-1, 2, 3)])
        for at_nodes, along in (
            (state.positions, state.points_along(curved, shares)),
            (translations, mode.along(state, curved, shares)),
        )
    )
    return rest, movement, np.append(straight, np.repeat(curved, len(shares) - 1))
