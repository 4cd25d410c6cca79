"""The forces that govern each ring and hub over the combinations: signed, and acting together."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from cablefem.solution.beam_stations import forces_along
from cablefem.solution.rigid_ring import RigidRing
from cablefem.solution.state import Equilibrium
from cableroof.inputs.json_types import JsonTree
from cableroof.roofs.system import System
from cables.arrays import Floats
from cables.ties import first_greatest

FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")
_RANKINGS: dict[str, tuple[int, Callable[[Floats], Floats]]] = {  # the force that each row makes greatest
    "compression": (0, np.negative),
    "tension": (0, np.positive),
    "moment in plan": (5, np.abs),
    "vertical moment": (4, np.abs),
    "shear in plan": (1, np.abs),
    "vertical shear": (2, np.abs),
    "torsion": (3, np.abs),
}
_ROUND_OFF = 1e-7  # of a ring's greatest force
_ABOVE_THE_MEAN = 1.01  # a circle's local axial force is listed beside its mean only if it is this much greater


@dataclass(frozen=True)
class GoverningForces:
    """What acts at the place, and in the combination, where one of a ring's forces is greatest."""

    ring: str
    is_rigid: bool
    greatest: str
    forces: tuple[float | None, ...]  # as in FORCES; None where a rigid ring's is not known
    combination: str
    place: str

    def to_dict(self) -> JsonTree:
        known = {name: value for name, value in zip(FORCES, self.forces, strict=True) if value is not None}
        return {**known, "combination": self.combination, "place": self.place}


def governing_ring_forces(system: System, states: Mapping[str, Equilibrium]) -> list[GoverningForces]:
    """Of the rigid rings, and then of the elastic ones at the worst station of any beam."""
    if not states:
        return []
    found: list[GoverningForces] = []
    names, posts = list(states), []
    for ring in system.rigid_rings():
        pulls = [ring.pulls(state) for state in states.values()]
        found += _of_rigid(system, ring, pulls, names)
        if ring.end_of_hub:
            posts.append([ring.end_of_hub * pull[:, 2].sum() for pull in pulls])
    if posts:
        found += _greatest("hub", True, _axial(np.array(posts).T), names, lambda _: "between its rings, in all")
    for run in (run for run in system.mesh.runs if run.family == "ring"):
        stations = [forces_along(state) for state in states.values()]
        forces = np.zeros((len(names), len(run.members), len(stations[0].shares), 6))
        for each, along in zip(forces, stations, strict=True):
            each[np.isin(run.members, along.members)] = along.forces[
                np.searchsorted(along.members, run.members[np.isin(run.members, along.members)])
            ]
        beams = np.repeat(run.members, forces.shape[2])
        found += _greatest(
            run.name, False, forces.reshape(len(names), -1, 6), names, _namer(system.mesh.member_name, beams.tolist())
        )
    return found


def _namer(name: Callable[[int], str], numbers: list[int]) -> Callable[[int], str]:
    return lambda place: name(numbers[place])


def _axial(N: Floats) -> Floats:
    forces = np.full((*N.shape, 6), np.nan)
    forces[..., 0] = N
    return forces


def _of_rigid(system: System, ring: RigidRing, pulls: list[Floats], names: list[str]) -> Iterator[GoverningForces]:
    def place(end: int) -> str:
        point = (end + 1) // 2 % len(ring.points)
        anchors = ring.anchors[ring.places == point]
        return (
            system.mesh.node_name(int(anchors[0]))
            if len(anchors)
            else "corner at {:g}, {:g}".format(*ring.points[point].round(6) + 0.0)
        )

    means = {}
    if ring.is_circle:
        hoop = _axial(np.array([[ring.hoop_force(pull)] for pull in pulls]))
        means = {row.greatest: row for row in _greatest(ring.name, True, hoop, names, lambda _: "mean round the ring")}
        yield from means.values()
    forces = np.full((len(names), 2 * len(ring.points), 6), np.nan)
    forces[..., [0, 1, 5]] = [ring.forces(pull).reshape(-1, 3) for pull in pulls]
    for row in _greatest(ring.name, True, forces, names, place):
        if row.greatest not in means:
            yield row
        elif abs(row.forces[0] or 0) > _ABOVE_THE_MEAN * abs(means[row.greatest].forces[0] or 0):
            yield GoverningForces(row.ring, True, f"local {row.greatest}", row.forces, row.combination, row.place)


def _greatest(
    ring: str, is_rigid: bool, forces: Floats, names: list[str], place: Callable[[int], str]
) -> Iterator[GoverningForces]:
    """From (combinations, places, 6) forces. A force that is nowhere more than round-off has no row."""
    forces = np.where(np.abs(forces) <= _ROUND_OFF * np.nanmax(np.abs(forces)), 0.0, forces)
    for greatest, (column, rank) in _RANKINGS.items():
        sizes = np.nan_to_num(rank(forces[..., column])).ravel()
        if sizes.max() > 0:
            case, at = divmod(first_greatest(sizes), forces.shape[1])
            together = tuple(None if np.isnan(value) else value for value in forces[case, at].tolist())
            yield GoverningForces(ring, is_rigid, greatest, together, names[case], place(at))
