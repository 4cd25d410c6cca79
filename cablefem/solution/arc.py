"""Steps in which struts turn.

A straight step strains a turning member by about the square of its angle. In a stiff member that is a large force
which has nothing to do with the load: it cuts the step short, and spoils the next tangent. So the step is bent into an
arc that keeps the strains. What is still left over is kept out of the tangent, by a `predictor` action that gives the
members the strains aimed at, and enters the next step only to first order. That is Newton's method on the
displacements and the members' forces together.
"""

import numpy as np

from cablefem.elements.action import Action
from cablefem.elements.assembly import Assembly
from cablefem.solution.line_search import search
from cablefem.solution.scales import Scales
from cablefem.solution.strains import Strains
from cablefem.sparse.factor import Factor
from cablefem.vectors import largest
from cables.arrays import Floats

_NUDGE = 1e-2  # of a step, for the derivatives of the strains
_FORCE_NUDGE = 1e-4  # of a strain, for the derivative of the forces


def linearised_gradient(assembly: Assembly, q: Floats, predictor: Action, gradient: Floats, action: Action) -> Floats:
    """From the `gradient` under `predictor`, that under `action`, to first order in their difference."""
    return gradient + (assembly.gradient(q, predictor.toward(action, _FORCE_NUDGE)) - gradient) / _FORCE_NUDGE


class Arc:
    """A `share` of Newton's step from q. Along it the strains grow by t `first` + t² `second`."""

    def __init__(
        self, assembly: Assembly, q: Floats, action: Action, predictor: Action, step: Floats, share: float
    ) -> None:
        self._assembly, self._q, self._action, self._predictor, self._step = assembly, q, action, predictor, step
        self._strains = Strains(assembly, q, predictor)
        self.first, self.second = self._derivatives(step, share)

    def may_snap(self, scales: Scales) -> bool:
        """Whether the step could jump over a snap-through, by taking a strut past its greatest compression.

        Both ends of such a step can be stable, so only the tangent under the predicted forces reveals it.
        """
        mesh, struts = self._assembly.mesh, self._assembly.struts
        start, first, second = self._strains.start[struts], self.first[struts], self.second[struts]
        matters = -first * mesh.EA[struts] / mesh.unstressed[struts] > 1e-4 * scales.P
        return bool((matters & (4 * second > -first) & (start + first < 0)).any())

    def predicted(self) -> Action:
        """The action under which the members, without moving, carry the axial forces that the step predicts."""
        return self._predictor.stretched(self.first[: len(self._predictor.misfit)])

    def follow(self, factor: Factor, gradient: Floats, slope: float) -> tuple[float, Floats, Action, Floats]:
        """The share t taken of the arc, and the point, the predictor and the gradient under it there.

        `gradient` is that at the start, under the first predictor.
        """
        assembly, q, step, strains = self._assembly, self._q, self._step, self._strains
        bend = self._bend(factor, gradient)
        kept = self.second + self._derivatives(bend, 0.0, cables=False)[0]

        def trial(t: float) -> tuple[float, tuple[Floats, Action, Floats]]:
            point = q + t * step + t * t * bend
            predictor = strains.action_for(strains.start + t * self.first + t * t * kept, point, self._action)
            reached = assembly.gradient(point, predictor)
            return float(np.vdot(reached, step + 2 * t * bend)), (point, predictor, reached)

        t, found = search(trial, slope)
        return t, *found

    def _bend(self, factor: Factor, gradient: Floats) -> Floats:
        """The correction that relieves the step's second-order strains, if that correction is small."""
        assembly, q, strains = self._assembly, self._q, self._strains
        strained = strains.strained_further(_FORCE_NUDGE * self.second, q, self._predictor)
        forces = (assembly.gradient(q, strained) - gradient) / _FORCE_NUDGE
        bend = -factor.solve(forces.ravel()).reshape(-1, 3)
        return bend if np.abs(bend).max() < largest(self._step) else np.zeros_like(bend)

    def _derivatives(self, step: Floats, share: float, *, cables: bool = True) -> tuple[Floats, Floats]:
        ahead, behind = (
            self._strains.at(self._q + t * step, self._predictor.toward(self._action, t * share), cables=cables)
            for t in (_NUDGE, -_NUDGE)
        )
        return (ahead - behind) / (2 * _NUDGE), (ahead + behind - 2 * self._strains.start) / (2 * _NUDGE**2)
