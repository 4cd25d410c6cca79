"""The greatest and least member forces and reactions over the combinations."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cablefem.model.mesh import Kind
from cablefem.solution.state import Equilibrium
from cableroof.analysis.case_result import CaseResult
from cableroof.analysis.clamp_envelope import ClampEnvelope
from cableroof.analysis.ring_envelopes import GoverningForces, governing_ring_forces
from cableroof.inputs.json_types import JsonTree
from cableroof.roofs.system import System
from cables.arrays import Floats, Ints
from cables.ties import TIE


@dataclass(frozen=True, eq=False)
class Envelope:
    """The range of some values for each named thing, with the combination at each end of it."""

    names: list[str]
    combinations: list[str]
    greatest: Floats
    greatest_in: Ints  # places in `combinations`
    least: Floats
    least_in: Ints

    def to_dict(self) -> JsonTree:
        combinations = np.array(self.combinations, dtype=object)
        columns = (self.greatest + 0.0, combinations[self.greatest_in], self.least + 0.0, combinations[self.least_in])
        return {
            name: {"max": greatest, "max_in": greatest_in, "min": least, "min_in": least_in}
            for name, greatest, greatest_in, least, least_in in zip(
                self.names, *(column.tolist() for column in columns), strict=True
            )
        }


def _envelope(names: list[str], combinations: list[str], highs: Floats, lows: Floats) -> Envelope:
    """Of combinations that differ only by round-off, the first is named."""
    greatest, least = highs.max(axis=0), lows.min(axis=0)
    tie = TIE * np.abs([greatest, least]).max(initial=0.0)
    return Envelope(
        names,
        combinations,
        greatest,
        (highs >= greatest - tie).argmax(axis=0),
        least,
        (lows <= least + tie).argmax(axis=0),
    )


@dataclass(frozen=True, eq=False)
class Envelopes:
    """By the governing method. A cable that the program divided into members is taken whole."""

    outcomes: Mapping[str, CaseResult]

    @cached_property
    def members(self) -> Envelope:
        """The axial force of each whole cable or ring, and of each member that is part of none."""
        states = [outcome.state for outcome in self.outcomes.values()]
        mesh = states[0].mesh
        in_runs = np.concatenate([np.empty(0, dtype=np.int64), *(run.members for run in mesh.runs)])
        alone = np.flatnonzero(np.bincount(in_runs, minlength=len(mesh.ends)) == 0)
        order = np.concatenate([in_runs, alone])
        sizes = np.array([len(run.members) for run in mesh.runs] + [1] * len(alone))
        starts = np.cumsum(sizes) - sizes
        absent = np.array([state.mesh.kinds == Kind.ABSENT for state in states])
        absent &= ~absent.all(axis=0)  # a member that is never there carries 0
        return _envelope(
            [*(run.name for run in mesh.runs), *map(mesh.member_name, alone.tolist())],
            list(self.outcomes),
            np.maximum.reduceat(np.where(absent, -np.inf, [s.tension for s in states])[:, order], starts, axis=1),
            np.minimum.reduceat(np.where(absent, np.inf, [s.least_tension for s in states])[:, order], starts, axis=1),
        )

    @cached_property
    def reactions(self) -> Envelope:
        """Each component [x, y, z] of each support's force."""
        states = [outcome.state for outcome in self.outcomes.values()]
        mesh = states[0].mesh
        forces = np.array([state.reactions[mesh.supports] for state in states])
        return _envelope(list(map(mesh.node_name, mesh.supports.tolist())), list(self.outcomes), forces, forces)

    @cached_property
    def rings(self) -> list[GoverningForces]:
        """What acts together where each force of each ring is greatest."""
        return governing_ring_forces(self._system, self._states)

    @cached_property
    def clamps(self) -> ClampEnvelope:
        return ClampEnvelope.over(self._system.mesh, self._states)

    @property
    def _system(self) -> System:
        return next(iter(self.outcomes.values())).model.system

    @property
    def _states(self) -> dict[str, Equilibrium]:
        return {name: outcome.state for name, outcome in self.outcomes.items()}

    def to_dict(self) -> JsonTree:
        rings: JsonTree = {}
        for each in self.rings:
            rings.setdefault(each.ring, {})[each.greatest.replace(" ", "_")] = each.to_dict()
        further = {"rings": rings, "clamps": self.clamps.to_dict()}
        tree = {"members": self.members.to_dict(), "reactions": self.reactions.to_dict()}
        return tree | {key: found for key, found in further.items() if found}
