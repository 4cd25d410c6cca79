"""The lines that one layer's cables lie on, and the simple beams that span them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cables.arrays import Floats, Ints
from cables.brief import brief_repr
from radial.outline import TURN, Outline
from radial.parts import Layer


@dataclass(frozen=True, eq=False)
class Fan:
    """n radial lines, divided at their stations. A line is a real cable, or stands for a smeared share of them."""

    name: str  # "upper" or "lower"
    layer: Layer
    angles: Floats  # (n,) radians
    counts: Floats  # (n,) how many cables each line stands for
    inner_radius: float
    span: Floats  # (n,) in plan
    rise: Floats  # (n,) of the outer anchor above the inner
    stations: Floats  # (panels + 1,) shares of the span, from the hub
    carries_roof: bool
    wedge: float  # the angle of roof that a line gathers its load from; 0 where smeared
    outline: Outline
    hub_slope: tuple[float, float] = (0.0, 0.0)  # of the plane of the inner anchors, along x and y
    is_open: bool = False  # no roofing lies inside the inner anchors
    joints: Ints | None = None  # with a web: the stations at its members and at both ends
    hoop: Floats | None = None  # (n, 3) the inner anchors on a hoop, with z from the layer's inner height
    directions: Floats | None = None  # (n,) radians, where the hoop is no circle and the lines need not be radial

    __repr__ = brief_repr

    @property
    def has_round_hub(self) -> bool:
        return self.directions is None

    @cached_property
    def outward(self) -> Floats:
        """(n, 3) level unit vectors."""
        angles = self.angles if self.directions is None else self.directions
        return np.column_stack([np.cos(angles), np.sin(angles), np.zeros(angles.size)])

    @cached_property
    def inner(self) -> Floats:
        """(n, 3) anchors on the hub."""
        if self.hoop is not None:
            return self.hoop + np.array([0, 0, self.layer.inner_height])
        points = self.inner_radius * self.outward
        points[:, 2] = self.layer.inner_height + points[:, :2] @ self.hub_slope
        return points

    @cached_property
    def chords(self) -> Floats:
        """(n, 3) from the inner anchors to the outer."""
        return self.span[:, None] * self.outward + self.rise[:, None] * [0, 0, 1]

    @property
    def panels(self) -> int:
        return len(self.stations) - 1

    @property
    def is_even(self) -> bool:
        return bool(np.ptp(np.diff(self.stations)) < 1e-12)

    @cached_property
    def step(self) -> Floats:
        """(n, panels) the length of each panel in plan."""
        return self.span[:, None] * np.diff(self.stations)

    @property
    def width_per_radius(self) -> float:
        return TURN / self.layer.count

    def tilted(self, change: Floats) -> "Fan":
        """The same lines, from a hub whose slope is greater by `change`."""
        x, y = self.hub_slope + change
        return replace(self, rise=self.rise - self.inner[:, :2] @ change, hub_slope=(x, y))

    def raised(self, rises: Floats) -> "Fan":
        """The same lines, from a hoop whose nodes are higher by (n,) `rises`."""
        return replace(
            self, rise=self.rise - rises, hoop=self.inner + np.outer(rises - self.layer.inner_height, [0, 0, 1])
        )

    @cached_property
    def numbers(self) -> dict[str, int]:
        """Each real cable's number, by its name with and without its angle."""
        return {name: k for k in range(self.layer.count) for name in (f"{self.name} {k}", self.cable_name(k))}

    def cable_name(self, k: int) -> str:
        degrees = f"{self._degrees[k]:.5g}°"
        return f"{self.name} {k} ({degrees})" if self.wedge else f"{self.name} at {degrees}"

    @cached_property
    def _degrees(self) -> list[float]:
        return (np.degrees(self.angles) % 360).tolist()

    def hang(self, inner: Floats, chords: Floats, sag: Floats) -> Floats:
        """(n, panels + 1, 3) points that lie `sag` below the chords."""
        x, y, z = inner.T[..., None] + chords.T[..., None] * self.stations
        return np.stack([x, y, z - sag], axis=-1)


@dataclass(frozen=True, eq=False)
class SimpleBeams:
    """Beams of the cables' spans under the cables' loads.

    Each panel's load is given by the reactions a and b of a simple beam over that panel alone. These fix the moment M
    at the stations exactly, and so the mean shear Q̄ of each panel. Within a panel the load is taken to vary linearly,
    which adds h [(a + b)² / 12 + (a − b)² / 20] to h Q̄² in D = ∫ Q² dx.
    """

    fan: Fan
    shares: Floats  # (n, panels, 2) a and b, downward
    points: Floats | float = 0.0  # (n, panels + 1) downward forces at the stations

    __repr__ = brief_repr

    def with_points(self, stations: Ints | list[int], forces: Floats) -> "SimpleBeams":
        """The same beams with further downward forces, (n, k), at k of their stations."""
        points = self._points.copy()
        points[:, stations] += forces
        return replace(self, points=points)

    @cached_property
    def totals(self) -> Floats:
        """(n, panels) a + b."""
        return self.shares[..., 0] + self.shares[..., 1]

    @cached_property
    def V_inner(self) -> Floats:
        remaining = 1 - self.fan.stations
        return self.shares[..., 0] @ remaining[:-1] + self.shares[..., 1] @ remaining[1:] + self._points @ remaining

    @cached_property
    def Q(self) -> Floats:
        """(n, panels + 1) the shear at the stations, on the hub's side of a force that acts there."""
        return self.V_inner[:, None] - _running_sum(self.totals + self._points[:, :-1])

    @cached_property
    def Q_past(self) -> Floats:
        """(n, panels + 1) the shear on the ring's side of such a force."""
        return self.Q - self._points

    @cached_property
    def mean_Q(self) -> Floats:
        return self.Q_past[:, :-1] - self.shares[..., 0]

    @cached_property
    def M(self) -> Floats:
        """(n, panels + 1) the moment at the stations."""
        M = _running_sum(self.fan.step * self.mean_Q)
        M[:, -1] = 0
        return M

    @cached_property
    def D(self) -> Floats:
        skew = self.shares[..., 0] - self.shares[..., 1]
        return (self.fan.step * (self.mean_Q**2 + self.totals**2 / 12 + skew**2 / 20)).sum(axis=1)

    @cached_property
    def _points(self) -> Floats:
        return np.broadcast_to(self.points, (len(self.shares), self.fan.panels + 1))


def _running_sum(values: Floats) -> Floats:
    sums = np.zeros((values.shape[0], values.shape[1] + 1))
    np.cumsum(values, axis=1, out=sums[:, 1:])
    return sums
