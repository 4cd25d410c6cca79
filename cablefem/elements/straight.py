"""Straight members: cables and bars.

With chord direction n, length l and t = EA (l / L0 − 1 − α ΔT), a bar carries T = t and a cable T = max(t, 0), or
T = (t + √(t² + 4μ²)) / 2 while its law is smoothed. From that is taken its value at l = 0, so that a free end is not
drawn into the node before it. The member pulls with T n, and its stiffness is

    k = (dT/dl) n nᵀ + (T / l)(I − n nᵀ).
"""

import math
from copy import copy

import numpy as np

from cablefem.elements.action import Action
from cablefem.model.mesh import Mesh
from cablefem.sparse.compiling import callee, kernel
from cablefem.sparse.machine import add_to, at, row
from cablefem.sparse.threads import share_nodes
from cables.arrays import Bools, Floats, Ints

_SHORTEST = 1e-12  # of the drawn length: a chord that passes through zero still has a direction


@callee
def _law(t: float, mu: float) -> tuple[float, float]:
    """A cable's T and dT/dt."""
    if mu == 0:
        return (t, 1.0) if t >= 0 else (0.0, 0.0)
    root = math.sqrt(t * t + 4 * mu * mu)
    T = 0.5 * (t + root) if t >= 0 else 2 * mu * mu / (root - t)
    return T, T / root


@kernel
def _evaluate(
    low: int,
    high: int,
    members: Ints,
    ends: Ints,
    table: Floats,
    slackens: Bools,
    misfit: Floats,
    q: Floats,
    mu: float,
    first_order: bool,
    pulls: Floats,
    gradient: Floats,
    diagonal: Floats,
    off_diagonal: Floats,
) -> None:
    """Fill those of `pulls`, `gradient` and the tangent that are not empty, for the nodes from `low` up to `high`."""
    with_pulls, with_gradient, with_tangent = len(pulls) > 0, len(gradient) > 0, len(diagonal) > 0
    for e in range(len(members)):
        a, b, drawn = at(ends, 2 * e)[0], at(ends, 2 * e)[1], at(table, 5 * e)
        owns_start, owns_end = low <= a < high, low <= b < high
        if not (owns_start or owns_end):
            continue
        x, y, z, L, k = drawn[0], drawn[1], drawn[2], drawn[3], drawn[4]
        start, end, extra = at(q, 3 * a), at(q, 3 * b), at(misfit, at(members, 0)[e])[0]
        u, v, w = end[0] - start[0], end[1] - start[1], end[2] - start[2]
        if first_order:
            l, elongation = L, (x * u + y * v + z * w) / L
        else:
            growth = (2 * x + u) * u + (2 * y + v) * v + (2 * z + w) * w  # l² − L², with no digits lost
            x, y, z = x + u, y + v, z + w
            l = math.sqrt(x * x + y * y + z * z)
            l = _SHORTEST * L if l < _SHORTEST * L else l
            elongation = growth / (l + L)
        T, slope = k * (extra + elongation), 1.0
        if not first_order and (mu > 0 or not T >= 0) and slackens[e]:
            T, slope = _law(T, mu)
            if mu > 0:
                T = T - _law(k * (extra - L), mu)[0] if l > 1e-6 * L else slope * k * l
        density = T * (1 / l)  # which need not wait for T
        u, v, w = density * x, density * y, density * z
        if with_pulls and owns_start:
            pull = at(pulls, 3 * e)
            pull[0], pull[1], pull[2] = u, v, w
        if with_gradient and owns_start:
            add_to(at(gradient, 3 * a), (-u, -v, -w))
        if with_gradient and owns_end:
            add_to(at(gradient, 3 * b), (u, v, w))
        if with_tangent:
            across = 0.0 if first_order else density
            along = (k * slope - across) / (l * l)
            xx, yy, zz = along * (x * x) + across, along * (y * y) + across, along * (z * z) + across
            xy, xz, yz = along * (x * y), along * (x * z), along * (y * z)
            stiffness, block = (xx, xy, xz, xy, yy, yz, xz, yz, zz), at(off_diagonal, 9 * e)
            if owns_end:
                add_to(at(diagonal, 9 * b), stiffness)
            if owns_start:
                add_to(at(diagonal, 9 * a), stiffness)
                block[0], block[4], block[8] = -xx, -yy, -zz
                block[1] = block[3] = -xy
                block[2] = block[6] = -xz
                block[5] = block[7] = -yz


def lengthenings(members: Ints, ends: Ints, chords: Floats, lengths: Floats, q: Floats) -> Floats:
    """How much longer than drawn the chords of any members are."""
    found = np.empty(len(members))
    _lengthen(members, ends, chords, lengths, q, found)
    return found


@kernel
def _lengthen(members: Ints, ends: Ints, chords: Floats, lengths: Floats, q: Floats, found: Floats) -> None:
    for place in range(len(members)):
        e = members[place]
        drawn, start, end = row(chords, e), row(q, row(ends, e)[0]), row(q, row(ends, e)[1])
        u, v, w = end[0] - start[0], end[1] - start[1], end[2] - start[2]
        x, y, z = drawn[0] + u, drawn[1] + v, drawn[2] + w
        growth = (drawn[0] + x) * u + (drawn[1] + y) * v + (drawn[2] + z) * w
        found[place] = growth / (math.sqrt(x * x + y * y + z * z) + lengths[e])


_NO_VECTORS, _NO_BLOCKS = np.empty((0, 3)), np.empty((0, 3, 3))


class Straights:
    """The cables and bars of a mesh."""

    def __init__(self, mesh: Mesh, members: Ints) -> None:
        self.members = members
        self.pairs = np.ascontiguousarray(mesh.ends.take(members, axis=0), np.int64)
        self._slackens = mesh.is_cable[members]
        self._table = np.empty((len(members), 5))  # the drawn chord, its length L, and EA / L0
        self._table[:, :3] = mesh.chords.take(members, axis=0)
        self._table[:, 3] = mesh.lengths[members]
        self._table[:, 4] = mesh.axial_stiffness[members]

    def without(self, lost: Ints) -> "Straights":
        """The same, with no stiffness in some of these members."""
        other = copy(self)
        other._table = self._table.copy()
        other._table[np.searchsorted(self.members, lost), 4] = 0.0
        return other

    def pulls(self, q: Floats, action: Action) -> Floats:
        pulls = np.empty((len(self.members), 3))
        self._run(q, action, pulls, _NO_VECTORS, _NO_BLOCKS, _NO_BLOCKS)
        return pulls

    def add_gradient(self, q: Floats, action: Action, gradient: Floats) -> None:
        self._run(q, action, _NO_VECTORS, gradient, _NO_BLOCKS, _NO_BLOCKS)

    def add_tangent(self, q: Floats, action: Action, diagonal: Floats, off_diagonal: Floats) -> None:
        self._run(q, action, _NO_VECTORS, _NO_VECTORS, diagonal, off_diagonal)

    def _run(self, q: Floats, action: Action, *outputs: Floats) -> None:
        law = float(action.smoothing), action.first_order
        members = self.members, self.pairs, self._table, self._slackens, np.ascontiguousarray(action.misfit)
        share_nodes(len(q), _evaluate, *members, np.ascontiguousarray(q), *law, *outputs)
