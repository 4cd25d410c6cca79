"""Plans with straight sides."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from cablefem.vectors import extent
from cables.arrays import Floats, Ints
from cables.brief import brief_repr
from cables.errors import InputError
from nets.plans import CentredPlan, Chords, Plan

# Points nearer than this share of the plan's size coincide.
_SAME = 1e-9


def cross(u: Floats, v: Floats) -> Floats:
    """The z component of u × v, for vectors in plan."""
    return u[..., 0] * v[..., 1] - u[..., 1] * v[..., 0]


def signed_area(vertices: Floats) -> float:
    """Positive if the vertices run anticlockwise."""
    relative = vertices - vertices[0]
    return float(cross(relative, np.roll(relative, -1, axis=0)).sum() / 2)


def _distances_to_sides(vertices: Floats, points: Floats) -> tuple[Floats, Floats]:
    """(points, sides) each: how far a point is from a side, and the share of the side at which it is nearest."""
    sides = np.roll(vertices, -1, axis=0) - vertices
    dx, dy = (points[:, axis, None] - vertices[:, axis] for axis in (0, 1))
    share = np.clip((dx * sides[:, 0] + dy * sides[:, 1]) / (sides**2).sum(axis=1), 0, 1)
    return np.hypot(dx - share * sides[:, 0], dy - share * sides[:, 1]), share


def touches_itself(vertices: Floats) -> bool:
    """Whether two sides of a polygon cross, or a corner lies on a side that is not its own."""
    sides = np.roll(vertices, -1, axis=0) - vertices
    near = _SAME * extent(vertices)
    if (np.linalg.norm(sides, axis=1) <= near).any():
        return True
    if ((_distances_to_sides(vertices, vertices)[0] <= near).sum(axis=1) > 2).any():
        return True
    hand = cross(sides[:, None], vertices[None] - vertices[:, None])
    hand = np.sign(hand) * (np.abs(hand) > near * np.linalg.norm(sides, axis=1)[:, None])
    straddles = hand * np.roll(hand, -1, axis=1) < 0
    return bool((straddles & straddles.T).any())


class StraightSided(Plan):
    """What every polygon shares. With heights at its corners, each side is straight in space."""

    @property
    def corner_heights(self) -> Floats:
        raise NotImplementedError

    @property
    def area(self) -> float:
        return signed_area(self.vertices)

    def chords(self, axis: int, offsets: Floats) -> Chords:
        # A line is strictly inside where the lines a hair to its left and to its right both are.
        # That settles a line through a corner or along a side, with no special cases.
        hair = _SAME * max(self.size)
        cuts = [self._cuts(axis, offsets, shift) for shift in (-hair, hair)]
        line, along, entering = (np.concatenate(parts) for parts in zip(*cuts, strict=True))
        order = np.lexsort((entering, along, line))
        line, along = line[order], along[order]
        inside = np.flatnonzero(np.cumsum(entering[order]) == 2)
        inside = inside[along[inside + 1] - along[inside] > hair]
        return Chords(line[inside], along[inside], along[inside + 1])

    def _cuts(self, axis: int, offsets: Floats, shift: float) -> tuple[Ints, Floats, Ints]:
        """Where each line meets each side that the shifted line crosses; +1 where it enters and −1 where it leaves."""
        u, v = self.vertices[:, axis], self.vertices[:, 1 - axis]
        du, dv = np.roll(u, -1) - u, np.roll(v, -1) - v
        beyond = v > offsets[:, None] + shift
        line, side = np.nonzero(beyond != np.roll(beyond, -1, axis=1))
        share = np.clip((offsets[line] - v[side]) / dv[side], 0, 1)
        return line, u[side] + share * du[side], np.where((dv[side] < 0) == (axis == 0), 1, -1)

    def station(self, points: Floats) -> Floats:
        """k at corner k, and in proportion between."""
        distance, share = _distances_to_sides(self.vertices, points)
        side = distance.argmin(axis=1)
        return (side + share[np.arange(len(points)), side]) % len(self.vertices)

    def edge_heights(self, points: Floats) -> Floats:
        count = len(self.vertices)
        return np.interp(self.station(points), np.arange(count), self.corner_heights, period=count)


@dataclass(frozen=True)
class _FourSided(StraightSided, CentredPlan):
    unit_corners: ClassVar[tuple[tuple[int, int], ...]]

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.heights is not None and len(self.heights) != 4:
            raise InputError(f"needs one height for each of the 4 corners, not {len(self.heights)}", ("heights",))

    @property
    def vertices(self) -> Floats:
        return np.array(self.unit_corners) * [self.a, self.b]

    @property
    def corner_heights(self) -> Floats:
        return np.asarray(self.heights, dtype=float)


class Rectangle(_FourSided):
    """A rectangular plan, centred on the origin.

    Parameters
    ----------
    length, width : float
        Its sides, along x and along y.
    heights : sequence of float, optional
        Of the four corners, anticlockwise from that at +x, +y.
    """

    kind = "rectangle"
    unit_corners = ((1, 1), (-1, 1), (-1, -1), (1, -1))


class Rhombus(_FourSided):
    """A rhombic plan, centred on the origin.

    Parameters
    ----------
    length, width : float
        Its diagonals, along x and along y.
    heights : sequence of float, optional
        Of the four corners, anticlockwise from that on +x.
    """

    kind = "rhombus"
    unit_corners = ((1, 0), (0, 1), (-1, 0), (0, -1))


@dataclass(frozen=True)
class Polygon(StraightSided):
    """A polygonal plan, which may be concave. Its centre is that of its bounding box.

    Parameters
    ----------
    corners : Sequence[Sequence[float]]
        Three or more points (x, y, z), with z upward, in order either way round the edge.
    """

    corners: Sequence[Sequence[float]]
    kind: ClassVar[str] = "polygon"

    __repr__ = brief_repr

    def __post_init__(self) -> None:
        object.__setattr__(self, "corners", tuple(tuple(map(float, corner)) for corner in self.corners))
        if len(self.corners) < 3 or any(len(corner) != 3 for corner in self.corners):
            raise InputError("needs three or more points [x, y, z]", ("corners",))
        if not np.isfinite(self.corners).all():
            raise InputError("must be finite numbers", ("corners",))
        if touches_itself(self.vertices):
            raise InputError(
                "the outline crosses or touches itself in plan: list each corner once, in order round the edge",
                ("corners",),
            )

    @cached_property
    def _order(self) -> Ints:
        """The corners anticlockwise from the first."""
        given = np.arange(len(self.corners))
        return given if signed_area(np.array(self.corners)[:, :2]) > 0 else -given % len(given)

    @cached_property
    def _anticlockwise(self) -> Floats:
        return np.array(self.corners)[self._order]

    @property
    def corner_names(self) -> list[str]:
        return [f"corner{k + 1}" for k in self._order]

    @property
    def vertices(self) -> Floats:
        return self._anticlockwise[:, :2]

    @property
    def corner_heights(self) -> Floats:
        return self._anticlockwise[:, 2]

    @property
    def has_heights(self) -> bool:
        return True

    @property
    def size(self) -> tuple[float, float]:
        length, width = np.ptp(self.vertices, axis=0)
        return (float(length), float(width))

    @property
    def span(self) -> float:
        """The least width in any direction, so that a turned plan is given no longer a span."""
        from scipy.spatial import ConvexHull

        normals = ConvexHull(self.vertices).equations[:, :2]
        return float(np.ptp(self.vertices @ normals.T, axis=0).min())

    @property
    def centre(self) -> tuple[float, float]:
        x, y = (self.vertices.min(axis=0) + self.vertices.max(axis=0)) / 2
        return (float(x), float(y))
