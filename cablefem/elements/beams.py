"""Beams: the law of `beam_column` in the axes of `moving_axes`."""

from dataclasses import replace

import numpy as np

from cablefem.elements.action import Action
from cablefem.elements.beam_column import BeamColumns, Deformation
from cablefem.elements.beam_kernel import ROWS, evaluate
from cablefem.elements.beam_states import BeamStates
from cablefem.elements.corotation import first_order, member_axes
from cablefem.elements.unknowns import Unknowns
from cablefem.model.mesh import Mesh
from cablefem.vectors import add_rows, norms, outer
from cables.arrays import Floats, Ints

# A beam's three moves (change of chord, start's rotation, end's rotation) from its four blocks.
_MOVES = np.array([[-1.0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
_ROWS, _COLUMNS = np.triu_indices(4, 1)
# Where the entries of its four diagonal blocks, and then of its six pairs, lie in the 9 × 9 tangent by the moves.
_SIDES, _MOVE_OF = (np.r_[0:4, _ROWS], np.r_[0:4, _COLUMNS]), np.array([0, 0, 1, 2])
_ENTRIES = np.arange(81).reshape(3, 3, 3, 3)[_MOVE_OF[_SIDES[0]], :, _MOVE_OF[_SIDES[1]]].ravel()
_SIGNS = np.repeat(np.where((_SIDES[0] == 0) & (_SIDES[1] > 0), -1.0, 1.0), 9)
# p about y and z from the load along x, y and z: a slope dw/dx is a negative rotation about y.
_PLANES = np.array([[0.0, 0], [0, 1], [-1, 0]])
_NO_RATES, _NO_GRADIENT = np.empty((0, 10, 9)), np.empty((0, 3))


class Beams:
    """The beams of a mesh."""

    def __init__(self, mesh: Mesh, members: Ints, unknowns: Unknowns) -> None:
        self.members = members
        ends = mesh.ends[members]
        self.blocks = np.hstack([ends, unknowns.rotation_block[ends]], dtype=np.int64)
        self.pairs = np.stack([self.blocks[:, _ROWS], self.blocks[:, _COLUMNS]], axis=-1).reshape(-1, 2)
        self._looped = np.flatnonzero(self.pairs[:, 0] == self.pairs[:, 1])  # both ends turn with one rigid body
        self._drawn = member_axes(mesh, members), mesh.lengths[members]
        rigidities = np.array([(s.GJ, s.EIy, s.EIz) for s in mesh.sections], dtype=float)[mesh.section_of[members]]
        self._camber = np.zeros((len(members), 2, 3)) if mesh.camber is None else mesh.camber[members]
        # The law works on the drawn length, so scale what is given per unstressed length.
        scale = mesh.lengths[members] / mesh.unstressed[members]
        law = mesh.lengths[members], mesh.EA[members] * scale, rigidities[:, 0], rigidities[:, 1:].copy()
        self.released = np.zeros((len(members), 2, 3), bool) if mesh.releases is None else mesh.releases[members]
        self.law = BeamColumns(*law, self.released)
        self._weight = mesh.weight[members] / scale
        self._unloaded = np.zeros((len(members), 13))  # the rows that `beam_formulas` takes as actions
        self._unloaded[:, 2:8] = -self._camber.reshape(-1, 6)
        least = 4 * (self.law.poles * self.law.EI).max(axis=1) / self.law.L**2
        properties = self.law.L, self.law.EA, least, self.law.GJ, ~self.released.any(axis=(1, 2)), self.law.EI
        matrices = self.released.reshape(-1, 6), self._drawn[0].mT.reshape(-1, 9)
        self._table = np.ascontiguousarray(np.column_stack([*properties, self.law.poles, *matrices]))

    def states(self, q: Floats, action: Action, N: Floats | None = None) -> BeamStates:
        """The beams at q, with the axial forces that they have there unless others are given."""
        return self._evaluate(q, action, N, _NO_RATES, _NO_GRADIENT)

    def pulls(self, q: Floats, action: Action) -> Floats:
        return self.states(q, action).pulls

    def add_gradient(self, q: Floats, action: Action, gradient: Floats) -> None:
        self._evaluate(q, action, None, _NO_RATES, gradient)

    def add_tangent(self, q: Floats, action: Action, diagonal: Floats, off_diagonal: Floats) -> None:
        """Differentiate at constant N, then let N change so as to keep the gap closed."""
        rates = np.empty((len(self.members), 10, 9))
        flexibility = self._evaluate(q, action, None, rates, _NO_GRADIENT).flexibility
        at_constant_N, lever = rates[:, :9], rates[:, 9]
        K = 0.5 * (at_constant_N + at_constant_N.mT) + outer(lever, lever / flexibility[:, None])
        blocks = (K.reshape(-1, 81)[:, _ENTRIES] * _SIGNS).reshape(-1, 10, 3, 3)
        add_rows(diagonal, self.blocks, blocks[:, :4])
        off_diagonal[:] = blocks[:, 4:].reshape(-1, 3, 3)
        if self._looped.size:
            looped = off_diagonal[self._looped]
            add_rows(diagonal, self.pairs[self._looped, 0], looped + looped.mT)

    def section_forces(self, q: Floats, action: Action, end_forces: Floats) -> Floats:
        """(k, 2, 6) what the part beyond each end's section puts on the part before it, in the moving axes."""
        states = self.states(q, action)
        return np.concatenate([end_forces @ states.axes, states.end_moments * [[-1], [1]]], axis=-1)

    def offsets(self, q: Floats, action: Action, shares: Floats) -> Floats:
        """(k, j, 3) from the chord to the bent beam, at j shares of its length."""
        states, (bow, sway) = self.states(q, action), _bow_and_sway(self._camber)
        strain = states.deformation
        shape = replace(strain, bow=strain.bow + bow, sway=strain.sway + sway)
        offsets = self.law.offsets(shape, states.N * (not action.first_order), shares)
        return offsets.transpose(1, 0, 2) @ (states.axes @ _PLANES).mT

    def bending(self, q: Floats, action: Action, shares: Floats) -> Floats:
        """(k, j, 2) My and Mz at j shares of the length."""
        states = self.states(q, action)
        return self.law.bending(states.deformation, states.N * (not action.first_order), shares).transpose(1, 0, 2)

    def bends(self, q: Floats, action: Action) -> Floats:
        """(k,) the greater angle between each beam's ends and its chord."""
        states = self.states(q, action)
        strain, turns = states.deformation, states.turns * ~self.released
        own = np.stack([strain.sway + strain.bow, strain.sway - strain.bow], axis=1) + self._camber[..., 1:]
        turns[..., 1:] += own * self.released[..., 1:]
        return norms(turns).max(axis=1)

    def built_for(self, movement: Floats, action: Action) -> tuple[Floats, Floats]:
        """The camber and misfit with which the drawn beams carry, as well, the elastic forces of a small movement."""
        drawn = self.states(0 * movement, replace(action, first_order=False))
        strain, N = drawn.deformation, drawn.N
        elongation, turns = first_order(*self._drawn, _MOVES @ movement[self.blocks])
        added = Deformation(elongation, turns[:, 1, 0] - turns[:, 0, 0], *_bow_and_sway(turns), 0 * strain.load)
        moments = self.law.moments(strain, N) + self.law.moments(added, 0 * N)
        needed = self.law.bend_for(moments, N + elongation * self.law.EA / self.law.L, strain.load)
        half_twist = needed.twist[:, None] / 2
        start, end = (
            np.hstack([-half_twist, needed.sway + needed.bow]),
            np.hstack([half_twist, needed.sway - needed.bow]),
        )
        return -np.stack([start, end], axis=1), needed.elongation

    def buckled(self, q: Floats, action: Action) -> Ints:
        """Members that would buckle even between nodes that stay still, which the nodes' stiffness need not show."""
        return self.members[(self.law.z(self.axial_forces(q, action)) <= 0.9999 * self.law.poles).any(axis=1)]

    def axial_forces(self, q: Floats, action: Action) -> Floats:
        return self.states(q, action).N.copy()

    def _evaluate(self, q: Floats, action: Action, N: Floats | None, rates: Floats, gradient: Floats) -> BeamStates:
        k = len(self.members)
        actions, rows = self._unloaded.copy(), np.empty((k, ROWS, 3))
        actions[:, 0], actions[:, 1] = not action.first_order, action.misfit[self.members]
        if np.ndim(action.misalignment):
            actions[:, 2:8] += np.reshape(action.misalignment, (k, 6))
        if action.self_weight:
            actions[:, 10] = -action.self_weight * self._weight
        if action.member_loads is not None:
            actions[:, 8:11] += action.member_loads[self.members]
        if N is not None:
            actions[:, 11], actions[:, 12] = 1.0, N
        evaluate(self.blocks, self._table, actions, np.ascontiguousarray(q), np.empty((k, 9)), rows, rates, gradient)
        return BeamStates(rows)


def _bow_and_sway(turns: Floats) -> tuple[Floats, Floats]:
    start, end = turns[..., 0, 1:], turns[..., 1, 1:]
    return (start - end) / 2, (start + end) / 2
