"""Sliding cables. The slip over each node is condensed out, so the unknowns stay those of the nodes.

With B the derivative of a member's cost m by its nodes' positions and h that by its length (see `rope_law`), slip takes
Σ B Bᵀ / h from the members' own stiffness, and the fixed sum of the lengths gives back v vᵀ / Σ (1 / h), where
v = Σ B / h. That last term joins every node of the rope to every other.
"""

from dataclasses import replace

import numpy as np

from cablefem.elements.action import Action
from cablefem.elements.rope_law import RopeLaw, Shares
from cablefem.model.mesh import Kind, Mesh, Run
from cablefem.vectors import outer
from cables.arrays import Bools, Floats

_ROUNDING = 1e-12  # the square of the share of its drawn length, over which a chord's passing through zero is rounded


class Rope:
    """One sliding cable."""

    def __init__(self, mesh: Mesh, run: Run) -> None:
        self.name, self.members, self._mesh = run.name, run.members, mesh
        self.ends = mesh.ends[run.members]
        self._nodes, places = np.unique(self.ends, return_inverse=True)
        self._places, self._above = places.reshape(-1, 2), np.triu_indices(len(self._nodes), 1)
        self.couplings = self._nodes[np.column_stack(self._above)]
        self._length = float(mesh.unstressed[run.members].sum())
        self._weights = (mesh.weight * mesh.unstressed)[run.members]  # as they are among the action's loads

    def law(self, q: Floats, action: Action) -> RopeLaw:
        mesh, members = self._mesh, self.members
        EA, drawn, mu = float(mesh.EA[members[0]]), mesh.lengths[members], action.smoothing
        chords = mesh.chords[members] + mesh.across(q, members)
        # While the law is smoothed, so is the corner where a pulley meets the next node, and it can come away again.
        rounding = (_ROUNDING + min(mu / EA, 1e-2)) * drawn**2
        free = (drawn * np.sqrt(1 + _ROUNDING) - action.misfit[members]).sum()
        heights = (mesh.nodes[self.ends, 2] + q[self.ends, 2]).mean(axis=1)
        weight = action.self_weight * self._weights.sum() / self._length
        sagging = np.copysign(np.hypot(weight, np.sqrt(24 * mu**3 / EA) * len(members) / self._length), weight)
        hangs = (mesh.kinds[members] == Kind.CATENARY) & (weight != 0)
        theta = max(free / self._length, 1e-3)
        return RopeLaw(chords, rounding, heights - heights.mean(), hangs, self._length, EA, theta, weight, sagging)

    def pulls(self, q: Floats, action: Action) -> Floats:
        law = self.law(q, action)
        return _tensioned(law, law.settle(), action.smoothing)[0]

    def add_gradient(self, q: Floats, action: Action, gradient: Floats) -> None:
        law = self.law(q, action)
        shares = law.settle()
        pulls = _tensioned(law, shares, action.smoothing)[0]
        forces = np.stack([-pulls, pulls], axis=1)
        forces[:, :, 2] += (law.weight * shares.lengths - action.self_weight * self._weights)[:, None] / 2
        np.add.at(gradient, self.ends, forces)

    def add_tangent(self, q: Floats, action: Action, diagonal: Floats) -> tuple[Floats, Floats]:
        """Add to the diagonal, and return the blocks of the members' `ends` and of the `couplings`."""
        law = self.law(q, action)
        shares = law.settle()
        _, geometric, slope = _tensioned(law, shares, action.smoothing)
        own, flexibility = geometric + slope * shares.stiffness, 1 / shares.curvature
        B = np.stack([-shares.coupling, shares.coupling], axis=1)
        B[:, :, 2] += law.weight / 2
        slips, v = B * flexibility[:, None, None], np.zeros((len(self._nodes), 3))
        np.add.at(v, self._places, slips)
        np.add.at(diagonal, self.ends, own[:, None] - slope * outer(B, slips))
        scaled, (rows, columns) = slope * v / flexibility.sum(), self._above
        diagonal[self._nodes] += outer(v, scaled)
        return -own - slope * outer(B[:, 0], slips[:, 1]), outer(v[rows], scaled[columns])


def _tensioned(law: RopeLaw, shares: Shares, mu: float) -> tuple[Floats, Floats, float]:
    """The pulls once straight members cannot push, their geometric stiffness, and the slope of the rope's law."""
    n, straight = law.chords / law.spans[:, None], ~law.hangs
    t = law.EA * (law.spans / shares.lengths - law.theta)
    if mu and straight.all():
        root = np.hypot(t, 2 * mu)
        T = np.where(t >= 0, (t + root) / 2, 2 * mu**2 / (root + np.abs(t)))
        slope = float((T / root).mean())
    else:
        T, slope = np.maximum(t, 0.0), float(law.hangs.any() or t.max() >= 0)
    geometric = (straight * T / law.spans)[:, None, None] * (np.eye(3) - outer(n, n))
    return np.where(straight[:, None], T[:, None] * n, shares.pulls), geometric, slope


class Ropes:
    """The sliding cables of a mesh. Its first pairs are the members' ends."""

    def __init__(self, mesh: Mesh) -> None:
        self.each, self._mesh = [Rope(mesh, run) for run in mesh.ropes], mesh
        self.members = np.concatenate([rope.members for rope in self.each])
        self.pairs = np.concatenate([mesh.ends[self.members], *(rope.couplings for rope in self.each)])
        self._owner = np.repeat(np.arange(len(self.each)), [len(rope.members) for rope in self.each])

    def pulls(self, q: Floats, action: Action) -> Floats:
        return np.concatenate([rope.pulls(q, action) for rope in self.each])

    def add_gradient(self, q: Floats, action: Action, gradient: Floats) -> None:
        for rope in self.each:
            rope.add_gradient(q, action, gradient)

    def add_tangent(self, q: Floats, action: Action, diagonal: Floats, off_diagonal: Floats) -> None:
        of_members, of_couplings = zip(*(rope.add_tangent(q, action, diagonal) for rope in self.each), strict=True)
        off_diagonal[:] = np.concatenate([*of_members, *of_couplings])

    def shared(self, elongations: Floats) -> Floats:
        """(m,) elongations, with that of each rope spread evenly along it."""
        L0, spread = self._mesh.unstressed[self.members], elongations.copy()
        strains = np.bincount(self._owner, elongations[self.members]) / np.bincount(self._owner, L0)
        spread[self.members] = strains[self._owner] * L0
        return spread

    def throughout(self, chosen: Bools) -> Bools:
        """(m,) the chosen members, and the rest of any rope that has one."""
        return self.shared(chosen.astype(float)) > 0

    def slid_mesh(self, q: Floats, action: Action) -> Mesh:
        """The mesh whose members have the lengths, and so the weights, that have slid into them."""
        mesh = self._mesh
        unstressed, weighed = mesh.unstressed.copy(), mesh.weighed.copy()
        for rope in self.each:
            unstressed[rope.members] = lengths = rope.law(q, action).settle().lengths
            weighed[rope.members] = lengths * (weighed[rope.members].sum() / lengths.sum())
        weighed_lengths = None if mesh.weighed_lengths is None else weighed
        unslid = mesh.unstressed if mesh.unslid is None else mesh.unslid
        return replace(mesh, unstressed=unstressed, weighed_lengths=weighed_lengths, unslid=unslid)
