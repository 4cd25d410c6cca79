"""Rigid bodies. A follower at `arm` from its centre moves by u + (R − I) arm, and its forces act on the centre."""

import numpy as np

from cablefem.elements import body_kernels
from cablefem.elements.body_kernels import NOWHERE
from cablefem.elements.unknowns import Unknowns
from cablefem.model.mesh import Mesh
from cablefem.vectors import add_rows, cross
from cables.arrays import Floats, Ints

_PARTS = (0, 0, 1, 1), (0, 1, 0, 1)  # whether the row, and the column, of each of the four blocks is the rotation's


class Bodies:
    """Passes what the elements put on the followers to the translation and the rotation of their centres.

    A follower's movement is du + J dθ, with J = −skew(R arm) T. So a block of the tangent that touches a follower is
    replaced by up to four, between the `leaders` of its two sides.
    """

    def __init__(self, mesh: Mesh, unknowns: Unknowns, pairs: Ints) -> None:
        self.followers = np.concatenate([body.followers for body in mesh.bodies])
        self.centres = np.concatenate([np.full(len(body.followers), body.centre) for body in mesh.bodies])
        self.turns = unknowns.rotation_block[self.centres]
        self.arms = np.ascontiguousarray(mesh.nodes[self.followers] - mesh.nodes[self.centres], float)
        self._blocks = np.column_stack([self.followers, self.centres, self.turns]).astype(np.int64)

        place = np.full(unknowns.count, -1)
        place[self.followers] = np.arange(len(self.followers))
        self._touching = np.flatnonzero(np.maximum(*place[pairs].T) >= 0)
        sides = np.concatenate([pairs[self._touching], np.column_stack([self.followers, self.followers])])
        follows, self._sides = place[sides] >= 0, np.maximum(place[sides], 0)
        leaders = np.where(follows, self.centres[self._sides], sides), np.where(follows, self.turns[self._sides], -1)
        rows, columns = (np.column_stack([leaders[k][:, side] for k in _PARTS[side]]) for side in (0, 1))
        real = (rows >= 0) & (columns >= 0)
        couples = real & (rows != columns)
        self.pairs = np.column_stack([rows[couples], columns[couples]])  # to follow the elements' own
        self._targets = np.where(real, NOWHERE - 1 - rows, NOWHERE)
        self._targets[couples] = len(pairs) + np.arange(len(self.pairs))

    def expand(self, q: Floats, first_order: bool) -> Floats:
        """q with the followers' displacements filled in."""
        moved = q.copy()
        if first_order:
            moved[self.followers] = q[self.centres] + cross(q[self.turns], self.arms)
        else:
            body_kernels.move_followers(self._blocks, self.arms, moved, np.empty(6))
        return moved

    def jacobians(self, q: Floats) -> Floats:
        """J for each follower."""
        return self._rates(q, np.zeros(q.shape))[:, 0].copy()

    def collect(self, q: Floats, gradient: Floats) -> None:
        """Move the followers' forces to their centres, in place."""
        body_kernels.collect(self._blocks, self.arms, np.ascontiguousarray(q), gradient, np.empty(6))

    def condense(self, q: Floats, diagonal: Floats, off_diagonal: Floats) -> None:
        """Move the followers' blocks to their centres, in place, filling the last blocks of `off_diagonal`."""
        parts, own = np.empty((len(self._sides), 4, 3, 3)), len(self._touching)
        # A diagonal block counts as a pair with half its value, since each pair also stands for its transpose.
        parts[:own, 0], parts[own:, 0] = off_diagonal.take(self._touching, 0), 0.5 * diagonal.take(self.followers, 0)
        body_kernels.condense(self._sides, self._targets, self.jacobians(q), parts, diagonal, off_diagonal)

    def add_lever_stiffness(self, q: Floats, gradient: Floats, diagonal: Floats) -> None:
        """The change in the moment of the followers' forces as their arms turn."""
        change = self._rates(q, gradient)[:, 1]
        add_rows(diagonal, self.turns, 0.5 * (change + change.mT))

    def _rates(self, q: Floats, forces: Floats) -> Floats:
        rates = np.empty((len(self.followers), 2, 3, 3))
        body_kernels.find_rates(self._blocks, self.arms, np.ascontiguousarray(q), forces, rates)
        return rates
