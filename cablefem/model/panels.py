"""The panels of a roof's surface: polygons whose corners are nodes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cablefem.model.graph import parts
from cables.arrays import Floats, Ints
from cables.brief import brief_repr


@dataclass(frozen=True, eq=False)
class Panels:
    """Polygons, held as their s sides. Each side runs anticlockwise round its panel, seen from above."""

    sides: Ints  # (s, 2) node numbers
    panel_of: Ints  # (s,)

    __repr__ = brief_repr

    @classmethod
    def with_corners(cls, corners: Sequence[Ints]) -> "Panels":
        """From arrays (panels, k), each of panels that have k corners in anticlockwise order."""
        sides = [block.take(_side_by_side(block.shape[1]), axis=1).reshape(-1, 2) for block in corners]
        counts = np.concatenate([np.full(len(block), block.shape[1]) for block in corners])
        return cls(np.concatenate(sides), np.repeat(np.arange(len(counts)), counts))

    @classmethod
    def enclosed_by(cls, plan: Floats, links: Ints) -> "Panels":
        """The faces of a network of (k, 2) links that do not cross, between nodes at the (n, 2) places of `plan`."""
        sides = np.concatenate([links, links[:, ::-1]])
        start, end = (plan[nodes] - plan.mean(axis=0) for nodes in sides.T)
        order = np.lexsort([np.arctan2(*(end - start).T[::-1]), sides[:, 0]])
        # To keep a face on the left, leave each node by the next link clockwise from the one that arrived.
        first = np.flatnonzero(np.diff(sides[order, 0], prepend=-1))
        before = np.roll(order, 1)
        before[first] = order[np.roll(first, -1) - 1]
        clockwise = np.empty_like(order)
        clockwise[order] = before
        face = parts(len(sides), np.column_stack([np.arange(len(sides)), np.roll(clockwise, len(links))]))
        areas = np.bincount(face, start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0])
        inside = (areas > 1e-12 * np.abs(areas).max())[face]  # the outline goes round the other way
        return cls(sides[inside], np.unique(face[inside], return_inverse=True)[1])

    def upward(self, plan: Floats) -> "Panels":
        """The same panels, with those turned over that go clockwise between nodes at the (n, 2) places of `plan`."""
        clockwise = self.plan_areas(plan)[self.panel_of] < 0
        return Panels(np.where(clockwise[:, None], self.sides[:, ::-1], self.sides), self.panel_of)

    def fans(self, points: Floats) -> Floats:
        """(s, 3, d) the triangle from each side to the mean of its panel's corners, with the nodes at (n, d) points."""
        corners = points[self.sides]
        means = np.column_stack([np.bincount(self.panel_of, values) for values in corners[:, 0].T])
        return np.concatenate([corners, (means / np.bincount(self.panel_of)[:, None])[self.panel_of, None]], axis=1)

    def plan_areas(self, plan: Floats) -> Floats:
        """Of each panel, negative if it goes clockwise."""
        fans = self.fans(plan)
        a, b = fans[:, 0] - fans[:, 2], fans[:, 1] - fans[:, 2]
        return np.bincount(self.panel_of, a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2

    def by_name(self, node_name: Callable[[int], str]) -> dict[str, list[str]]:
        """Each panel's corners in order, as a model file lists them."""
        following: dict[int, dict[int, int]] = {}
        for panel, (start, end) in zip(self.panel_of.tolist(), self.sides.tolist(), strict=True):
            following.setdefault(panel, {})[start] = end
        named = {}
        for place, after in enumerate(following.values()):
            corners = [next(iter(after))]
            while after[corners[-1]] not in corners:
                corners.append(after[corners[-1]])
            named[f"p{place}"] = list(map(node_name, corners))
        return named

    @cached_property
    def rim(self) -> Ints:
        """(k, 2) the sides that belong to one panel only."""
        (start, end), size = self.sides.T, int(self.sides.max()) + 1
        keys = np.sort(2 * (np.minimum(start, end) * size + np.maximum(start, end)) + (start > end))
        differs = np.diff(keys >> 1, prepend=-1, append=-1) != 0
        keys, backward = np.divmod(keys[differs[:-1] & differs[1:]], 2)
        sides = np.column_stack(np.divmod(keys, size))
        return np.where(backward[:, None], sides[:, ::-1], sides)

    @cached_property
    def triangles(self) -> Ints:
        """(t, 3) each panel as a fan from one of its corners, for drawing."""
        apex = self.sides[np.unique(self.panel_of, return_index=True)[1], 0][self.panel_of]
        return np.column_stack([apex, self.sides])[(self.sides != apex[:, None]).all(axis=1)]


def _side_by_side(count: int) -> Ints:
    """0, 1, 1, 2, …, 0: the two corners of each side of a polygon."""
    return (np.arange(1, 2 * count + 1) >> 1) % count
