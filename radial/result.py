"""What both methods return. Tension is positive, z is up, and deflections are positive downward."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cables.arrays import Bools, Floats, Ints
from cables.brief import brief_repr
from radial.fan import Fan
from radial.parts import rings_of


@dataclass(frozen=True, eq=False)
class LayerResult:
    """The n cables of one layer, each at s stations from the hub outward. z is upward, and tension positive.

    Attributes
    ----------
    fan : Fan
        The layer's cables in plan.
    drawn, positions, tension : ndarray
        (n, s, 3) the points in the reference state and under the load, and (n, s) the force there.
    inner_forces, outer_forces : ndarray
        (n, 3) the pull of each cable on the hub and on the outer ring.
    absent : ndarray or bool
        (n,) the cables that are not there. Their forces are zero, and they are left out of every extreme.
    """

    fan: Fan
    drawn: Floats
    positions: Floats
    tension: Floats
    inner_forces: Floats
    outer_forces: Floats
    absent: Bools | bool = False

    __repr__ = brief_repr

    @cached_property
    def remaining(self) -> Ints:
        """The numbers of the cables that are there."""
        return np.flatnonzero(~np.broadcast_to(self.absent, len(self.tension)))

    @property
    def angles(self) -> Floats:
        """(n,) in degrees from +x."""
        return np.degrees(self.fan.angles)

    @property
    def H(self) -> Floats:
        """(n,) the horizontal force at the hub's end."""
        return np.hypot(self.inner_forces[:, 0], self.inner_forces[:, 1])

    @property
    def deflections(self) -> Floats:
        return self.drawn[..., 2] - self.positions[..., 2]

    @property
    def slack(self) -> Bools:
        return (self.tension.max(axis=1) <= 0) & np.logical_not(self.absent)

    def hoop_force(self, is_inner: bool) -> float:
        """Σ radial force / 2π on one of its two rings."""
        forces = self.inner_forces if is_inner else self.outer_forces
        return float(self.fan.counts @ (forces * self.fan.outward).sum(axis=1) / (2 * np.pi))


def hoop_forces(layers: Mapping[str, LayerResult]) -> dict[str, float]:
    """The mean axial force in each circular ring, by its name. A wheel's hoops are members with forces of their own."""
    fan = next(iter(layers.values())).fan
    is_circle = {False: np.ptp(fan.span) == 0 and fan.has_round_hub, True: fan.inner_radius > 0 and fan.hoop is None}
    given = {name: layer.fan.layer for name, layer in layers.items()}
    return {
        title: sum(layers[name].hoop_force(is_inner) for name in names)
        for is_inner in (False, True)
        if is_circle[is_inner]
        for title, names in rings_of(given, is_inner).items()
    }


@dataclass(frozen=True, eq=False)
class RadialResult:
    """A radial roof under one load. z is upward; tension and downward deflection are positive.

    Attributes
    ----------
    layers, warnings : mapping, tuple
        The `LayerResult` of "upper", "lower" or both; and reasons to doubt the result.
    hub_displacement, hub_rotation : ndarray
        (3,) the movement of the hub's axis midway between the layers, and its rotation vector in radians.
    column_force : float or None
        The vertical force at the head of an umbrella roof's column, negative in compression.
    """

    layers: Mapping[str, LayerResult]
    hub_displacement: Floats
    hub_rotation: Floats
    column_force: float | None
    warnings: tuple[str, ...]

    @property
    def hub_deflection(self) -> float:
        return 0.0 - float(self.hub_displacement[2])

    @property
    def hub_sway(self) -> float:
        return float(np.hypot(*self.hub_displacement[:2]))

    @property
    def hub_tilt(self) -> float:
        """The angle of the hub's axis from the vertical, in radians."""
        angle = float(np.linalg.norm(self.hub_rotation))
        return 2 * float(np.arcsin(np.hypot(*self.hub_rotation[:2]) / 2 * np.sinc(angle / (2 * np.pi))))

    @property
    def max_deflection(self) -> float:
        return max(0.0, *(float(layer.deflections.max()) for layer in self.layers.values()))

    @property
    def max_uplift(self) -> float:
        return max(0.0, *(float(-layer.deflections.min()) for layer in self.layers.values()))

    @property
    def max_tension(self) -> float:
        """The greatest in any cable."""
        return max(float(layer.tension.max()) for layer in self.layers.values())

    @property
    def min_tension(self) -> float:
        return min(float(layer.tension[layer.remaining].min(initial=np.inf)) for layer in self.layers.values())

    @property
    def slack(self) -> tuple[str, ...]:
        """The names of the cables that carry nothing."""
        layers = self.layers.values()
        return tuple(layer.fan.cable_name(k) for layer in layers for k in np.flatnonzero(layer.slack).tolist())

    @property
    def hoop_forces(self) -> dict[str, float]:
        """The mean axial force in each circular ring, rigid or elastic, by its name."""
        return hoop_forces(self.layers)

    def measures(self) -> dict[str, float]:
        """The single numbers that describe the result, by name."""
        names = ("max_deflection", "max_uplift", "max_tension", "min_tension", "hub_deflection", "hub_sway", "hub_tilt")
        measures = {name: getattr(self, name) for name in names}
        for name, layer in self.layers.items():
            H = layer.H[layer.remaining] if layer.remaining.size else layer.H
            measures |= {f"H_{name}_max": float(H.max()), f"H_{name}_min": float(H.min())}
        if self.column_force is not None:
            measures["column_force"] = self.column_force
        return measures
