"""The surface that a roof's nodes lie on, for shading, and the lines on it along which a mode is at rest."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from matplotlib.tri import Triangulation

from cablefem.model.graph import parts
from cablefem.model.mesh import Mesh
from cablefem.model.surface import PanelSurface, Surface
from cablefem.vectors import extent
from cables.arrays import Floats, Ints

_LEAST_NODES = 30
_MOST_LINES = 24  # drawn of each family of cables
_AT_REST = 5e-3  # a lobe that moves less than this share of the greatest movement gets no line round it


@dataclass(frozen=True, eq=False)
class Skin:
    """One sheet of a roof."""

    name: str  # of the layer, where there are two
    triangles: Ints  # (t, 3) node numbers
    cables: Ints  # the members that are drawn on it
    hub: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))  # the nodes round it, in order

    @cached_property
    def rim(self) -> Ints:
        """(k, 2) the sides that belong to one triangle only."""
        sides, uses = np.unique(np.sort(self._sides, axis=1), axis=0, return_counts=True)
        return sides[uses == 1]

    def nodal_lines(self, values: Floats, points: Floats) -> Floats:
        """(k, 2, dimensions) the pieces of the lines on which nodal `values` pass through zero."""
        # A held node on the edge takes its neighbours' mean, so that the edge is no nodal line and others reach it.
        held = np.zeros(len(values), dtype=bool)
        held[self.rim] = values[self.rim] == 0
        values = np.where(np.abs(values) < 1e-9, -1e-9, values) * ~held  # round-off must not scatter the signs
        start, end = np.concatenate([self._sides, self._sides[:, ::-1]]).T
        sums, counts = (np.bincount(start, weights, len(values)) for weights in (values[end], ~held[end]))
        values = np.where(held, sums / np.maximum(counts, 1), values)
        cut = np.not_equal(*(values[self._sides.T] > 0))
        lobes = parts(len(values), self._sides[~cut])
        peaks = np.zeros(len(values))
        np.maximum.at(peaks, lobes, np.abs(values))
        between_lobes = (peaks[lobes[self.triangles]] > _AT_REST).all(axis=1)
        a, b = self._sides[cut & np.repeat(between_lobes, 3)].T
        share = (values[a] / (values[a] - values[b]))[:, None]
        return (points[a] + share * (points[b] - points[a])).reshape(-1, 2, points.shape[1])

    @cached_property
    def _sides(self) -> Ints:
        return np.stack([self.triangles, np.roll(self.triangles, -1, axis=1)], axis=-1).reshape(-1, 2)


def skins_of(mesh: Mesh, surface: Surface | None = None) -> list[Skin]:
    """Given panels, a radial roof's layers, a dome's ridges, a net or a grid's top. None for a bare frame."""
    if isinstance(surface, PanelSurface):
        on_it = np.isin(mesh.ends, surface.panels.sides).all(axis=1)
        return [Skin("", surface.panels.triangles, np.flatnonzero(on_it))]
    families: dict[str, list[Ints]] = {}
    for run in mesh.runs:
        families.setdefault(run.family, []).append(run.members)
    if "catenary" in families:
        return []
    layers = {name: families[name] for name in ("upper", "lower") if name in families and len(families[name][0]) > 1}
    has_hoop = any(name.startswith("hoop") for name in families)
    if layers:
        found = [_layer(mesh, name if len(layers) > 1 else "", runs, has_hoop) for name, runs in layers.items()]
    elif "ridge" in families:
        ridges = np.concatenate(families["ridge"])
        found = [_skin(mesh, "", ridges, ridges, None)]
    elif "x" in families and "y" in families:
        cables = np.concatenate([_thinned(families["x"]), _thinned(families["y"])])
        found = [_skin(mesh, "", np.concatenate(families["x"] + families["y"]), cables, 2.5)]
    else:
        heights = mesh.nodes[:, 2]
        on_top = heights > heights.max() - 0.02 * np.ptp(heights)
        members = np.flatnonzero(on_top[mesh.ends].all(axis=1) | (on_top.mean() < 1 / 3))
        found = [_skin(mesh, "", members, members, 2.5)] if members.size else []
    return [skin for skin in found if skin]


def _layer(mesh: Mesh, name: str, runs: list[Ints], has_hoop: bool) -> Skin | None:
    if has_hoop:  # only between the spokes, so that the opening shows
        here = np.column_stack([mesh.ends[np.array(runs), 0], mesh.ends[np.array(runs)[:, -1], 1]])
        beside = np.roll(here, -1, axis=0)
        halves = [(here[:, :-1], here[:, 1:], beside[:, 1:]), (here[:, :-1], beside[:, 1:], beside[:, :-1])]
        return Skin(name, np.concatenate([np.stack(half, axis=-1).reshape(-1, 3) for half in halves]), _thinned(runs))
    skin = _skin(mesh, name, np.concatenate(runs), _thinned(runs), None)
    return skin and replace(skin, hub=mesh.ends[[members[0] for members in (*runs, runs[0])], 0])


def _thinned(runs: list[Ints]) -> Ints:
    step = -(-len(runs) // _MOST_LINES)
    return np.concatenate(runs[len(runs) // 2 % step :: step])


def _skin(mesh: Mesh, name: str, members: Ints, cables: Ints, reach: float | None) -> Skin | None:
    """Triangles in plan, less those with a side over `reach` usual members long, which would bridge a bay or a hole."""
    nodes = np.unique(mesh.ends[members])
    nodes = nodes[np.argsort(-mesh.nodes[nodes, 2], kind="stable")]
    size = extent(mesh.nodes)
    nodes = nodes[np.unique((mesh.nodes[nodes, :2] / size).round(7), axis=0, return_index=True)[1]]  # the topmost
    plan = mesh.nodes[nodes, :2]
    if len(nodes) < _LEAST_NODES or np.linalg.matrix_rank(plan - plan[0], 1e-6 * size) < 2:
        return None
    triangles = nodes[Triangulation(*plan.T).triangles]
    if reach:
        sides = mesh.nodes[triangles] - mesh.nodes[np.roll(triangles, 1, axis=1)]
        normals = np.cross(sides[:, 0], sides[:, 1])
        steep = np.abs(normals[:, 2]) < 0.4 * np.linalg.norm(normals, axis=1)
        long = np.linalg.norm(sides, axis=2).max(axis=1) > reach * np.quantile(mesh.lengths[members], 0.75)
        if (steep | long).mean() > 0.25:
            return None
        triangles = triangles[~long]
    return Skin(name, triangles, cables)
