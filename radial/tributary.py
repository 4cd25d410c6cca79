"""How a load on the plan reaches the cables and the hub.

A cable carries 2π ρ p / count per unit of span at radius ρ. For a whole or a half circle, p is read on the cable's own
line. Otherwise a cable takes what lies on its wedge, out to the true edge, so that no load is lost or made up.
"""

from dataclasses import dataclass, replace

import numpy as np

from cablefem.model.surface import pressures_in
from cablefem.vectors import add_rows
from cables.arrays import Floats, Ints
from cables.errors import InputError
from cables.loads import HubLoad, Load, Pressure, PressureField
from cables.regions import Half, Region, Sector
from radial.fan import Fan
from radial.outline import TURN

_ARCS = 72  # the fewest that a turn is integrated in
_POLYGON_STEPS = 256  # a side that passes near the axis needs arcs of its own
_SAME_AREA = 1e-6
_FAR = 1e100
_DISC_PANELS = 8
_SIDES = {"+x": (1, 0), "-x": (-1, 0), "+y": (0, 1), "-y": (0, -1)}
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(4)


@dataclass(frozen=True, eq=False)
class HubLoading:
    """A vertical force on the hub's axis, and its moment about the hub's centre."""

    force: float  # downward
    moment: Floats  # (3,)


def gauss_rule(edges: Floats) -> tuple[Floats, Floats]:
    """Points and weights (..., intervals, 4) of Gauss's rule over the intervals between `edges`."""
    half = np.diff(edges)[..., None] / 2
    return edges[..., :-1, None] + half * (1 + _POINTS), half * _WEIGHTS


def jumps(load: Load, reach: float = _FAR, steps: int = 0) -> Floats:
    """The angles at which the load on a radial line jumps or kinks, with about `steps` more round each polygon."""
    angles: list[float] = []
    for part in load.select(Pressure):
        if isinstance(part.region, Half):
            angles += [0, np.pi / 2, np.pi, 1.5 * np.pi]
        elif isinstance(part.region, Sector):
            angles += [np.radians(part.region.start), np.radians(part.region.end)]
        elif part.region is not None:
            corners = part.region.boundary(reach) @ [1, 1j]
            along = np.linspace(0, 1, steps // len(corners) + 1, endpoint=False)[:, None]
            angles += np.angle(corners + along * (np.roll(corners, -1) - corners)).ravel().tolist()
    return np.array(angles) % TURN


def pressure_shares(fan: Fan, load: Load) -> Floats:
    """(n, panels, 2) the pressure on each panel of each cable, as the shares of the panel's two ends."""
    shares = np.zeros((fan.angles.size, fan.panels, 2))
    if not fan.carries_roof:
        return shares
    radii = fan.inner_radius + fan.span[:, None] * fan.stations
    on_line = np.zeros(fan.angles.size)
    for part in pressures_in(load):
        if isinstance(part, Pressure) and _is_read_on_lines(fan, part.region):
            on_line += part.at(fan.outward[:, 0], fan.outward[:, 1])
        else:
            shares += _over_wedges(fan, part) if fan.wedge else _along(part, fan.angles, radii)
    q = on_line[:, None] * radii / 6
    shares[..., 0] += fan.step * (2 * q[:, :-1] + q[:, 1:])
    shares[..., 1] += fan.step * (q[:, :-1] + 2 * q[:, 1:])
    return fan.width_per_radius * shares


def _is_read_on_lines(fan: Fan, region: Region | None) -> bool:
    """A whole or a half plan is, on a circle, and on any other edge where the lines then carry just its area."""
    if region is not None and not isinstance(region, Half):
        return False
    if not fan.wedge or not callable(fan.outline.radius):
        return True
    unit = Pressure(1.0, region)
    on_lines = unit.at(*fan.outward[:, :2].T) @ (fan.span * (fan.inner_radius + fan.span / 2))
    return bool(abs(on_lines / _over_wedges(replace(fan, stations=np.array([0.0, 1.0])), unit).sum() - 1) < _SAME_AREA)


def _over_wedges(fan: Fan, part: Pressure | PressureField) -> Floats:
    """The mean of the shares over each wedge. Each ray runs to the true edge, and is divided as the cable is."""
    breaks = jumps(part, 2 * (fan.inner_radius + fan.span.max()), _POLYGON_STEPS)
    theta, weights, owners = _rays(fan.angles, fan.wedge, np.append(breaks, fan.outline.corners))
    radii = fan.inner_radius + (fan.outline.at(theta)[0] - fan.inner_radius)[:, None] * fan.stations
    shares = np.zeros((fan.angles.size, fan.panels, 2))
    add_rows(shares, owners, (weights / fan.wedge)[:, None, None] * _along(part, theta, radii))
    return shares


def hub_loading(radius: float, load: Load, weight: float) -> HubLoading:
    """Hub loads, the pressure on the hub's disc, and the hub's own `weight` where self-weight acts."""
    total = np.array([load.self_weight * weight, 0.0, 0.0])  # Σ P, Σ P x, Σ P y
    for point in load.select(HubLoad):
        if np.hypot(*point.at) > radius * (1 + 1e-9):
            raise InputError(
                f"lies off the hub, whose radius is {radius:g}; load the roof beyond it with a pressure on a patch",
                ("hub_at",),
            )
        total += point.P * np.array([1, *point.at])
    if radius > 0:
        for part in pressures_in(load):
            total += _on_disc(part, radius)
    return HubLoading(float(total[0]), np.array([-total[2], total[1], 0.0]))


def _on_disc(part: Pressure | PressureField, radius: float) -> Floats:
    """∫ p dA, ∫ p x dA and ∫ p y dA."""
    if isinstance(part, Pressure) and part.region is None:
        return part.p * np.array([np.pi * radius**2, 0, 0])
    if isinstance(part, Pressure) and isinstance(part.region, Half):
        return part.p * np.array(
            [np.pi * radius**2 / 2, *(2 / 3 * radius**3 * each for each in _SIDES[part.region.side])]
        )
    theta, weights, _ = _rays(np.zeros(1), TURN, jumps(part, 2 * radius, _POLYGON_STEPS))
    radii = np.linspace(0, radius, _DISC_PANELS + 1)
    shares = _along(part, theta, np.broadcast_to(radii, (theta.size, radii.size)))
    moments = weights * (shares[..., 0] @ radii[:-1] + shares[..., 1] @ radii[1:])
    return np.array([weights @ shares.sum(axis=(1, 2)), moments @ np.cos(theta), moments @ np.sin(theta)])


def _rays(centres: Floats, wedge: float, breaks: Floats) -> tuple[Floats, Floats, Ints]:
    """Angles and weights that integrate over each wedge without crossing a break, and the wedge that each is in."""
    start = centres[0] - wedge / 2
    arcs = centres.size * -(-_ARCS // centres.size)
    edges = np.union1d(np.linspace(0, TURN, arcs + 1), (breaks - start) % TURN)
    theta, weights = (part.ravel() for part in gauss_rule(edges))
    return start + theta, weights, np.minimum(theta // wedge, centres.size - 1).astype(np.int64)


def _along(part: Pressure | PressureField, theta: Floats, radii: Floats) -> Floats:
    """The shares of p ρ on the panels between `radii` (rays, panels + 1)."""
    cos, sin = np.cos(theta), np.sin(theta)
    if isinstance(part, PressureField):
        rho, weights = gauss_rule(radii)
        loads = weights * rho * part.at(rho * cos[:, None, None], rho * sin[:, None, None])
        return loads @ np.column_stack([1 - _POINTS, 1 + _POINTS]) / 2
    if part.region is not None and not isinstance(part.region, Half | Sector):
        return part.p * _inside(part.region.boundary(2 * radii.max()), cos, sin, radii)
    return part.at(cos, sin)[:, None, None] * _unit_shares(radii, radii[:, :-1], radii[:, 1:])


def _inside(corners: Floats, cos: Floats, sin: Floats, radii: Floats) -> Floats:
    """The shares of q = ρ inside an anticlockwise polygon: up to where a ray leaves it, less up to where it enters."""
    left = cos[:, None] * corners[:, 1] - sin[:, None] * corners[:, 0]  # of each ray's line
    ray, side = np.nonzero((left > 0) != np.roll(left > 0, -1, axis=1))
    after = (side + 1) % len(corners)
    before_line, after_line = left[ray, side], left[ray, after]
    met = corners[side] + (before_line / (before_line - after_line))[:, None] * (corners[after] - corners[side])
    near, far = radii[ray, :-1], radii[ray, 1:]
    end = np.clip((met[:, 0] * cos[ray] + met[:, 1] * sin[ray])[:, None], near, far)
    shares = np.zeros((len(radii), radii.shape[1] - 1, 2))
    add_rows(shares, ray, np.where(after_line > 0, 1, -1)[:, None, None] * _unit_shares(radii[ray], near, end))
    return shares


def _unit_shares(radii: Floats, start: Floats, end: Floats) -> Floats:
    """The shares of the load q = ρ, acting from `start` to `end` within each panel."""
    length, middle = end - start, (start + end) / 2
    total = length * middle
    outer = (total * (middle - radii[:, :-1]) + length * length * length / 12) / (radii[:, 1:] - radii[:, :-1])
    return np.stack([total - outer, outer], axis=-1)
