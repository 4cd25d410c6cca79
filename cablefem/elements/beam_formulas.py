"""One beam's forces from its movement, as formulas for `tracing`.

A beam has three moves: the change in its chord, and the rotation vectors of its start and its end. Its axial force N
is the one that closes the gap, elongation + ∂U/∂N − N L / EA.
"""

import numpy as np

from cablefem.elements.beam_column import coupling, in_plane, stability_functions
from cablefem.elements.moving_axes import MovingAxes, Symbols, cross
from cablefem.elements.tracing import Number, Source, take


class _Beam:
    """A row of `Beams`' table: what does not change."""

    def __init__(self, row: Source) -> None:
        self.L, self.EA, self.least_N, self.GJ, self.is_joined = take(row, 5)
        self.EI, self.poles, self.released, self.axes = take(row, 2), take(row, 2), take(row, 2, 3), take(row, 3, 3)

    def bend(self, N: Symbols, bending: Symbols) -> Symbols:
        """(6, 2) what `in_plane` gives, about y and about z, from (2, 3) d, s and p."""
        planes = []
        for EI, pole, hinges, strain in zip(self.EI, self.poles, self.released.T[1:], bending, strict=True):
            z = N * (self.L * self.L / (4 * EI))
            planes.append(in_plane(stability_functions(z.if_above(pole, z, pole)), self.L, EI, *hinges, *strain))
        return np.array(planes).T


class _Strained:
    """A beam after its moves, under a row of `Beams`' actions."""

    def __init__(self, beam: _Beam, action: Source, moves: Symbols) -> None:
        self.exact, misfit = take(action, 2)  # 0 for the first order, in which the axes stay as drawn
        misalignment, load, free = take(action, 2, 3), take(action, 3), beam.released[:, 0]
        grip = (1 + free[::-1] - free) / 2  # a beam that is free to twist at one end turns with the other
        large = moves * self.exact
        self.frame = frame = MovingAxes(beam.axes, beam.L, large[0], large[1:], grip)
        change, *turns = (moves - large) @ beam.axes.T
        spin = np.array([(turns[0][0] + turns[1][0]) / 2, -change[2] / beam.L, change[1] / beam.L])
        start, end = frame.angles + turns - spin + misalignment
        self.elongation, self.load = frame.elongation + change[0] + misfit, frame.axes @ load
        self.twist = (end[0] - start[0]) * ((1 - free[0]) * (1 - free[1]))
        # A slope dw/dx is a negative rotation about y.
        self.bending = np.array([(start - end)[1:] / 2, (start + end)[1:] / 2, (-self.load[2], self.load[1])]).T


def state(row: Source, action: Source, moves: Source) -> list[Number]:
    """The rows that `BeamStates` names. The action ends with 1 and an axial force, or 0 if that is to be found."""
    beam = _Beam(row)
    strained = _Strained(beam, action, take(moves, 3, 3))
    N, flexibility = _axial_force(beam, strained, *take(action, 2))
    return [*_state(beam, strained, N).flat, flexibility]


def rates(row: Source, action: Source, moves: Source, force: Source) -> list[Number]:
    """(10, 9) the derivatives by the moves, at constant N, of the nine forces and of the gap."""
    beam, variables = _Beam(row), np.array([move.as_variable(place, 9) for place, move in enumerate(take(moves, 9))])
    found = _state(beam, _Strained(beam, action, variables.reshape(3, 3)), next(force))
    return [value.slope(place) for value in found.flat[:10] for place in range(9)]


def _axial_force(beam: _Beam, strained: _Strained, is_given: Number, given: Number) -> tuple[Number, Number]:
    """N, and the flexibility −d(gap)/dN. The gap falls and is convex, so Newton's method rises to its root."""
    elastic, least, exact = beam.L / beam.EA, beam.least_N, strained.exact
    straight, is_sought = strained.elongation / elastic, exact * (1 - is_given)

    def improve(N: Number) -> tuple[Number, ...]:
        bowing = beam.bend(N.as_variable(0, 1) * exact, strained.bending)[3].sum()
        flexibility = elastic - bowing.slope(0)
        step = (strained.elongation + bowing.constant - N * elastic) / flexibility
        # Approach the pole by halves. Only a member that is all but straight gets there, and it has buckled.
        lowest = (N - least).if_above(-1e-6 * least, 0.7 * (least - N), straight.if_above(N, 0.0, straight - N))
        step = lowest.if_above(step, lowest, step) * is_sought
        return N + step, abs(step) - 1e-9 * (abs(N + step) - 1e-3 * least), flexibility

    start = is_sought.if_above(0.0, straight.if_above(0.5 * least, straight, 0.5 * least), straight)
    N, _, flexibility = is_given.if_above(0.0, given, start).iterated(improve, 60)
    return N, flexibility


def _state(beam: _Beam, strained: _Strained, N: Number) -> Symbols:
    exact, frame, twist, load = strained.exact, strained.frame, strained.twist, strained.load
    start, end, by_load, by_N, bow, sway = beam.bend(N * exact, strained.bending)
    torque, bowing = twist * (beam.GJ / beam.L), by_N.sum() * exact
    coupled = np.array(coupling(beam.GJ / beam.L, (beam.EI[0] - beam.EI[1]) / beam.L, twist, *bow, *sway))
    # The coupling is left out of a member with a release, since it would put a moment on the hinge.
    moments = np.array([[-torque, *start], [torque, *end]]) + coupled * (beam.is_joined * exact)
    pull, moments = frame.end_actions(N, moments, cross((0.0, by_load[1], -by_load[0]), load) * exact)
    rows = [*frame.to_nodes(pull, moments), (strained.elongation + bowing, N, bowing), *frame.axes]
    rows += [*frame.turns, *frame.angles, *moments]
    return np.array([*rows, (strained.elongation, *bow), (twist, *sway), (frame.length, *strained.bending[:, 2])])
