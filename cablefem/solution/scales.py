"""The sizes against which forces, stiffnesses and movements count as small. They make the solver free of units."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cablefem.elements.action import Action
from cablefem.elements.assembly import Assembly
from cablefem.model.mesh import Kind
from cablefem.sparse.compiling import kernel
from cablefem.sparse.machine import at, row
from cablefem.vectors import extent, norms
from cables.arrays import Floats

TOLERANCE = 1e-8  # of a typical nodal load
_ROUND_OFF = 8 * float(np.finfo(float).eps)


class Sizes:
    """What does not depend on the load. Arrays are by block, and a moment is a force times its block's `arm`."""

    def __init__(self, assembly: Assembly) -> None:
        mesh, unknowns, bodies = assembly.mesh, assembly.unknowns, assembly.bodies
        L0, misfit = mesh.unstressed, mesh.misfit()
        k = mesh.EA / L0
        self.EA = float(mesh.EA.mean())
        self.length = float(L0.mean())
        # No node of a sound structure moves farther than its size and all its slack.
        self.reach = extent(mesh.nodes) + float(np.maximum(-misfit, 0).sum())
        noise = np.where(mesh.kinds == Kind.CATENARY, mesh.EA, k * np.abs(misfit))
        if assembly.ropes:
            noise[assembly.ropes.members] = 4 * mesh.EA[assembly.ropes.members]
        self.arm = np.ones(unknowns.count)
        self.arm[unknowns.node_count :] = self.length
        if beams := assembly.beams:
            bending = 12 * np.maximum(beams.law.EI.max(axis=1), beams.law.GJ) / beams.law.L**2
            k[beams.members] += bending / beams.law.L
            noise[beams.members] += bending
        stiffness, noise = mesh.gather(k), mesh.gather(noise)
        if mesh.springs is not None:
            stiffness += mesh.springs[:, :3].max(axis=1)
        if bodies:
            np.add.at(stiffness, bodies.centres, stiffness[bodies.followers])
            np.add.at(noise, bodies.centres, noise[bodies.followers])
        self.stiffness, self.noise = stiffness[unknowns.node], noise[unknowns.node]


@kernel
def _excess(
    gradient: Floats, q: Floats, arm: Floats, stiffness: Floats, noise: Floats, allowed: float, round_off: float
) -> float:
    arm, stiffness, noise = at(arm, 0), at(stiffness, 0), at(noise, 0)
    movement = worst = 0.0
    for i in range(len(q)):
        moved = row(q, i)
        if arm[i] * (abs(moved[0]) + abs(moved[1]) + abs(moved[2])) > movement:  # seldom, so this is quick
            for axis in range(3):
                size = arm[i] * abs(moved[axis])
                movement = size if size > movement else movement
    for i in range(len(q)):
        g, tolerance = row(gradient, i), arm[i] * (allowed + round_off * (noise[i] + stiffness[i] * movement))
        square, bound = g[0] * g[0] + g[1] * g[1] + g[2] * g[2], worst * tolerance
        if not square <= bound * bound:
            worst = math.sqrt(square) / tolerance
            if not worst < math.inf:
                return math.inf
    return worst


@dataclass(frozen=True, eq=False)
class Scales:
    """The sizes, with the typical nodal load P of one action."""

    sizes: Sizes
    P: float

    @classmethod
    def of(cls, assembly: Assembly, sizes: Sizes, action: Action) -> "Scales":
        """P is the mean load on the loaded blocks. With no load, it is a small part of the forces built in."""
        loads = norms(action.loads) / sizes.arm
        loads[assembly.unknowns.grounded] = 0.0
        if loads.any():
            return cls(sizes, float(loads.sum() / np.count_nonzero(loads)))
        elongations = assembly.elongations(assembly.with_supports_moved(np.zeros_like(action.loads), action), action)
        forces = elongations * assembly.mesh.EA / assembly.mesh.unstressed
        built_in = np.where(assembly.mesh.is_cable, forces, np.abs(forces)).max()
        weight = abs(action.self_weight) * (assembly.mesh.weight * assembly.mesh.unstressed).max()
        return cls(sizes, float(max(1e-3 * built_in, weight, 1e-9 * assembly.mesh.EA.min())))

    @property
    def tolerance(self) -> float:
        return TOLERANCE * self.P

    @cached_property
    def negligible(self) -> Floats:
        """(blocks,) a stiffness that round-off, or a tension within the tolerance, could account for."""
        sizes = self.sizes
        return sizes.arm**2 * (4 * _ROUND_OFF * sizes.stiffness + 10 * self.tolerance / sizes.length)

    def excess(self, gradient: Floats, q: Floats, allowed: float, round_off: float = _ROUND_OFF) -> float:
        """The greatest ratio of an out-of-balance force to its tolerance, which includes an allowance for round-off."""
        gradient, q = np.ascontiguousarray(gradient), np.ascontiguousarray(q)
        return _excess(gradient, q, self.sizes.arm, self.sizes.stiffness, self.sizes.noise, allowed, round_off)
