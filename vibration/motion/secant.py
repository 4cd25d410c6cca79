"""The mean force of straight members over a step, which does exactly the work that they store.

Over a step a member's stretch goes from e0 to e1, its chord from x0 to x1 and its length from l0 to l1. With U its
strain energy, the pull

    (U(e1) − U(e0)) / (e1 − e0) × (x0 + x1) / (l0 + l1)

does the work U(e1) − U(e0) on x1 − x0, however far the member turns and whether or not it goes slack or taut. This is
the energy–momentum rule of Simo and Gonzalez. The mean of the two end forces would feed energy into every snatch.
"""

import math

import numpy as np
from numba import njit

from cablefem.elements.assembly import Assembly
from cables.arrays import Bools, Floats, Ints


@njit(cache=True, nogil=True, error_model="numpy")
def _secant(
    members: Ints,
    ends: Ints,
    table: Floats,
    slackens: Bools,
    before: Floats,
    after: Floats,
    misfit_before: Floats,
    misfit_after: Floats,
    forces: Floats,
) -> float:
    work = 0.0
    x = np.empty((2, 3))
    for e in range(len(members)):
        a, b, L, k = ends[e, 0], ends[e, 1], table[e, 3], table[e, 4]
        growth_0 = growth_1 = 0.0  # l² − L², with no digits lost
        for i in range(3):
            u0, u1 = before[b, i] - before[a, i], after[b, i] - after[a, i]
            growth_0 += (2 * table[e, i] + u0) * u0
            growth_1 += (2 * table[e, i] + u1) * u1
            x[0, i], x[1, i] = table[e, i] + u0, table[e, i] + u1
        l0, l1 = math.sqrt(max(L * L + growth_0, 1e-24 * L * L)), math.sqrt(max(L * L + growth_1, 1e-24 * L * L))
        e0, e1 = misfit_before[members[e]] + growth_0 / (l0 + L), misfit_after[members[e]] + growth_1 / (l1 + L)
        T, mean = k * e1, 0.5 * k * (e0 + e1)
        if slackens[e] and min(e0, e1) < 0:
            T, taut = max(T, 0.0), max(e0, e1)
            mean = 0.5 * k * taut * taut / abs(e1 - e0) if taut > 0 else 0.0
        work += mean * (growth_1 / (l1 + L) - growth_0 / (l0 + L))
        for i in range(3):
            over_step, at_end = mean * (x[0, i] + x[1, i]) / (l0 + l1), T * x[1, i] / l1
            forces[0, a, i] -= over_step
            forces[0, b, i] += over_step
            forces[1, a, i] -= at_end
            forces[1, b, i] += at_end
    return work


class Secants:
    """The cables and bars of an assembly."""

    def __init__(self, assembly: Assembly) -> None:
        mesh, members = assembly.mesh, assembly.member_groups[0].members
        drawn = mesh.chords[members], mesh.lengths[members], mesh.axial_stiffness[members]
        self._constants = members, mesh.ends[members].astype(np.int64), np.column_stack(drawn), mesh.is_cable[members]

    def __call__(self, before: Floats, after: Floats, *misfits: Floats) -> tuple[Floats, float]:
        """(2, blocks, 3) what the members need from the nodes over the step and at its end, and the work done."""
        forces = np.zeros((2, *before.shape))
        return forces, _secant(*self._constants, before, after, *misfits, forces)
