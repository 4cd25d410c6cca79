"""The reference state: the prestress that holds the hub where it is drawn, and the shape in which the cables hang.

    Σ count · [H0 (z_outer − z_inner) / (R − r) − V_inner] = load on the hub

On a lopsided plan the hub's two moments do not vanish by symmetry. A single layer cannot resist them, so its hub is
drawn at the tilt at which it hangs. Two layers keep the hub level: H0 varies round each, about the stated mean, by the
least that does so.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cablefem.vectors import cross
from cables.arrays import Floats
from cables.brief import brief_repr
from cables.errors import InputError
from cables.loads import Load
from radial.fan import Fan, SimpleBeams
from radial.load_points import downward_forces
from radial.parts import Column
from radial.roofing import roofing_shares

BALANCE_TOLERANCE = 0.01
_ROUND_OFF = 1e-11
_MAX_PASSES = 200
_MOST_GROWTH = 100  # of the cables' load over the passes, past which it is running away


@dataclass(frozen=True, eq=False)
class Hanging:
    """One layer in the reference state."""

    beams: SimpleBeams
    H0: Floats  # (n,)

    __repr__ = brief_repr

    @property
    def fan(self) -> Fan:
        return self.beams.fan

    @property
    def prestress(self) -> float:
        """The mean horizontal force in one cable."""
        return float(np.average(self.H0, weights=self.fan.counts))

    @cached_property
    def points(self) -> Floats:
        """(n, panels + 1, 3) from the hub outward."""
        return self.fan.hang(self.fan.inner, self.fan.chords, self.beams.M / self.H0[:, None])

    @cached_property
    def unstressed(self) -> Floats:
        """(n, panels) L0 of each panel."""
        secant = np.hypot(1, (self.fan.rise / self.fan.span)[:, None] - self.beams.mean_Q / self.H0[:, None])
        return self.fan.step * secant / (1 + self.H0[:, None] * secant / self.fan.layer.section.EA)

    def under(self, load: Load) -> SimpleBeams:
        """The simple beams under what a load spreads along them, the cables' own weight included."""
        shares = roofing_shares(self.fan, load)
        if weight := load.self_weight * self.fan.layer.section.weight:
            shares += weight * self.unstressed[..., None] / 2
        return SimpleBeams(self.fan, shares)


@dataclass(frozen=True, eq=False)
class ReferenceState:
    layers: tuple[Hanging, ...]  # the upper first
    column_force: float  # at its head; negative in compression, and zero where there is no column


def loaded_beams(layers: Sequence[Hanging], load: Load) -> list[SimpleBeams]:
    """Each layer's simple beams under a whole load, with its forces on the cables."""
    points = downward_forces(load, {layer.fan.name: layer.fan for layer in layers})
    return [replace(layer.under(load), points=points[layer.fan.name]) for layer in layers]


def find_reference(fans: Sequence[Fan], load: Load, hub_force: float, column: Column | None) -> ReferenceState:
    """Balance the hub. The cables' weight and the hub's tilt depend on the prestress, so repeat until they settle."""
    beams = [with_chord_weight(SimpleBeams(fan, roofing_shares(fan, load)), load.self_weight) for fan in fans]
    most = _MOST_GROWTH * sum(np.abs(each.shares).sum() for each in beams)
    tilts = len(fans) == 1 and fans[0].inner_radius > 0 and not (column and column.is_rigid)
    if not (tilts or any(load.self_weight * fan.layer.section.weight for fan in fans)):
        return balance_hub(beams, hub_force, column, check=True)
    for _ in range(_MAX_PASSES):
        layers, previous = balance_hub(beams, hub_force, column, check=False).layers, beams
        beams = [layer.under(load) for layer in layers]
        if sum(np.abs(each.shares).sum() for each in beams) > most:
            break
        if tilts and np.abs(change := _balancing_tilt(layers[0])).max() > 1e-13:
            beams = [SimpleBeams(beams[0].fan.tilted(change), beams[0].shares)]
        elif all(np.allclose(a.shares, b.shares, rtol=1e-13, atol=0) for a, b in zip(beams, previous, strict=True)):
            return balance_hub(beams, hub_force, column, check=True)
    raise InputError("is too low for the cables to carry their own weight: raise it", (fans[0].name, "prestress"))


def _balancing_tilt(layer: Hanging) -> Floats:
    """The change in the hub's slope that leaves a single layer with no moment on it."""
    fan, H = layer.fan, layer.H0
    lift = H * (fan.rise / fan.span - fan.outward[:, :2] @ fan.hub_slope) - layer.beams.V_inner
    directions = fan.counts * fan.outward[:, :2].T
    stiffness = (directions * H * (1 + fan.inner_radius / fan.span)) @ fan.outward[:, :2]
    return np.linalg.solve(stiffness, directions @ lift).astype(float)


def with_chord_weight(beams: SimpleBeams, factor: float) -> SimpleBeams:
    fan = beams.fan
    share = factor * fan.layer.section.weight * np.outer(np.hypot(fan.span, fan.rise), np.diff(fan.stations)) / 2
    return SimpleBeams(fan, beams.shares + share[..., None])


def balance_hub(beams: Sequence[SimpleBeams], hub_force: float, column: Column | None, check: bool) -> ReferenceState:
    fans = [each.fan for each in beams]
    weight = hub_force + sum(float(each.fan.counts @ each.V_inner) for each in beams)
    # The upward force on the hub for each unit of a layer's prestress.
    lift = np.array([fan.counts @ (fan.rise / fan.span) for fan in fans])
    H = balanced_prestress(fans, lift, weight, check) if column is None else _given(fans)
    forces = [np.full(fan.angles.size, mean) for fan, mean in zip(fans, H, strict=True)]
    if len(fans) > 1 and not (column and column.is_rigid):
        forces = _levelled(beams, forces)
    layers = tuple(Hanging(*pair) for pair in zip(beams, forces, strict=True))
    return ReferenceState(layers, 0.0 if column is None else float(lift @ H - weight))


def balanced_prestress(fans: Sequence[Fan], lift: Floats, weight: float, check: bool) -> Floats:
    """Each layer's mean H, such that lift · H = weight."""
    H, lift = _given(fans), np.where(np.abs(lift) < [_ROUND_OFF * fan.layer.count for fan in fans], 0.0, lift)
    return _trimmed(fans, H, lift, weight, check) if H.all() else _completed(fans, H, lift, weight)


def _given(fans: Sequence[Fan]) -> Floats:
    return np.array([fan.layer.prestress or 0.0 for fan in fans])


def _completed(fans: Sequence[Fan], H: Floats, lift: Floats, weight: float) -> Floats:
    """Find the one prestress that was left out."""
    k = int(np.argmin(H))
    name, needed = fans[k].name, weight - lift @ H
    hub, others = "hub", "change the other layer's prestress, or add a column"
    if fans[k].hoop is not None:
        hub, others = "hoop", "or change the other layer's prestress"
    if lift[k] == 0:
        raise InputError(
            f"cannot follow from the {hub}'s equilibrium, because the layer is level: give it, or change inner_height",
            (name, "prestress"),
        )
    if needed == 0:
        raise InputError(
            f"would be zero, because nothing pulls on the {hub}: name the permanent loads in [reference]",
            (name, "prestress"),
        )
    if needed / lift[k] < 0:
        way, side = ("up", "below") if needed > 0 else ("down", "above")
        raise InputError(
            f"would have to be {needed / lift[k]:.4g}, and a cable cannot push. The layer must pull the {hub} {way}: "
            f"put its inner_height {side} its outer_height, {others}",
            (name, "prestress"),
        )
    return np.where(H > 0, H, needed / lift[k])


def _trimmed(fans: Sequence[Fan], H: Floats, lift: Floats, weight: float, check: bool) -> Floats:
    """Scale given prestresses, each by the least share, to remove an imbalance that only their rounding explains."""
    pulls = lift * H
    excess = pulls.sum() - weight
    upward, downward = (np.maximum(sign * np.append(pulls, -weight), 0).sum() for sign in (1, -1))
    if abs(excess) <= BALANCE_TOLERANCE * max(upward, downward):
        return H * (1 - excess * pulls / (pulls @ pulls)) if pulls.any() else H
    if not check:
        return H
    k = int(np.argmax(lift * np.sign(weight or 1)))
    balanced = H[k] - excess / lift[k] if lift[k] else 0
    hub, or_column = ("hub", ", or stand the hub on a column") if fans[k].hoop is None else ("hoop", "")
    advice = (
        f"Make it {balanced:.5g}, or leave it out"
        if balanced > 0
        else f"No value balances it: change inner_height{or_column}"
    )
    raise InputError(
        f"leaves the {hub} out of balance by over {BALANCE_TOLERANCE:.0%}, with {upward:.5g} up and {downward:.5g} "
        f"down in the reference state. {advice}",
        (fans[k].name, "prestress"),
    )


def _levelled(beams: Sequence[SimpleBeams], forces: list[Floats]) -> list[Floats]:
    """Vary H round two layers, keeping each mean and the lift, until the hub neither sways nor tilts."""
    fans = [each.fan for each in beams]
    H, counts = np.concatenate(forces), np.concatenate([fan.counts for fan in fans])
    pull = np.concatenate([fan.chords / fan.span[:, None] for fan in fans])
    arms = np.concatenate([fan.inner for fan in fans]) / fans[0].span.mean()
    per_H = np.column_stack([pull[:, :2], cross(arms, pull)[:, :2]])
    weights = counts * np.concatenate([each.V_inner for each in beams])
    imbalance = (counts * H) @ per_H
    imbalance[2:] -= weights @ (arms[:, 1::-1] * [1, -1])
    negligible = _ROUND_OFF * (counts @ H)
    if np.abs(imbalance).max() <= negligible:
        return forces
    sizes = [fan.angles.size for fan in fans]
    rows = np.column_stack([per_H, pull[:, 2], np.repeat(np.eye(len(fans)), sizes, axis=0)]).T
    target = np.append(-imbalance, np.zeros(1 + len(fans)))
    change = np.linalg.lstsq(rows * np.sqrt(counts * H), target, rcond=1e-10)[0] * np.sqrt(H / counts)
    if np.abs(rows @ (counts * change) - target).max() > negligible or (H + change <= 0).any():
        raise InputError(
            "no cable tensions hold the hub level at [0, 0] inside this edge: centre the outline on the hub, "
            "even out its heights, or stand the hub on a rigid column",
            ("outline",),
        )
    return np.split(H + change, np.cumsum(sizes)[:-1])
