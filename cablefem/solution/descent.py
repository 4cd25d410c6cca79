"""Minimising the potential energy under one action: Newton's method, with each factorisation reused while it pays."""

import math
from dataclasses import dataclass, replace
from functools import partial
from threading import Event

from scipy.linalg.blas import ddot

from cablefem.elements.action import Action
from cablefem.elements.assembly import Assembly, Tangent
from cablefem.model.mesh import Kind
from cablefem.solution.arc import Arc, linearised_gradient
from cablefem.solution.line_search import search
from cablefem.solution.quasi_newton import InverseTangent
from cablefem.solution.scales import Scales
from cablefem.solution.stability import factor_if_definite, mechanism, moving_nodes, shifted_factor
from cablefem.solution.turning import Factorised
from cablefem.sparse.errors import NotPositiveDefiniteError
from cablefem.sparse.factor import Factor
from cablefem.vectors import largest, norms
from cables.arrays import Floats

# The greatest turn of a strut or a node in one step, in radians:
_GREATEST_TURN = 0.3  # a step is cut to this
_FRESH_TURN = 1e-3  # after a greater one the tangent is factorised, and so tested, afresh
_SLIGHT_TURN = 1e-6  # a smaller one is taken straight
_ROUGH_TRIES = 2  # factorisations in single precision that may follow one that has served
_CHEAP = 200  # blocks, up to which a factorisation costs no more than the rest of an iteration


class Interrupted(Exception):
    """The caller no longer wants the answer."""


class Stalled(Exception):
    """The iterations did not converge."""

    def __init__(self, q: Floats, gradient: Floats) -> None:
        self.q, self.gradient = q, gradient


class Unstable(Exception):
    """A strict descent met a tangent with a negative eigenvalue."""

    def __init__(self, q: Floats, action: Action) -> None:
        self.q, self.action = q, action


@dataclass(frozen=True, eq=False)
class _Iterate:
    q: Floats
    gradient: Floats
    predictor: Action  # gives the members the forces that the last step aimed at: see `arc`
    predicted: Floats  # the gradient under that
    share: float = 1.0  # of Newton's step, that the last step took
    turn: float = 0.0


class Descent:
    """The iterations of one solve. A strict descent refuses to pass through an unstable state.

    `factorised` is the tangent in use. If it is set beforehand, a minimisation of cables alone starts with it.
    `opening` is a stable tangent that the next minimisation of any structure starts with, if it is set.
    """

    def __init__(self, assembly: Assembly, stop: Event | None = None) -> None:
        self.assembly = assembly
        self.iterations = 0
        self.factorised: Factorised | None = None
        self.opening: Factorised | None = None
        self._stop = stop
        # Arcs also watch for bars that snap. Beams and hubs cannot do that within so small a turn.
        is_spared = assembly.unknowns.count > _CHEAP and not (assembly.mesh.kinds == Kind.BAR).any()
        self._slight_turn = _FRESH_TURN if is_spared else _SLIGHT_TURN
        self._shift_level = 0

    def minimise(
        self,
        q: Floats,
        action: Action,
        scales: Scales,
        max_factorisations: int,
        *,
        strict: bool = False,
        predictor: Action | None = None,
    ) -> Floats:
        """The equilibrium downhill from q, or Stalled. The first tangent is that under the action `predictor`."""
        assembly = self.assembly
        allowed = max(0.1 * min(action.smoothing, scales.P), scales.tolerance)
        gradient, predictor = assembly.gradient(q, action), predictor or action
        now = _Iterate(q, gradient, predictor, gradient if predictor is action else assembly.gradient(q, predictor))
        reused = self.factorised if assembly.is_convex and not action.smoothing else self.opening
        inverse = InverseTangent(assembly, reused) if reused else None
        rough_tries = _ROUGH_TRIES if reused and reused.factor.is_rough else 0
        reused = self.opening = None  # so that it is freed before the next is made
        polished, factorisations = bool(action.smoothing), 0
        while True:
            if (excess := scales.excess(now.gradient, now.q, allowed)) <= 1:
                # Round-off in a stiff part can hide a real force on that part as a whole. One more step removes it.
                if polished or scales.excess(now.gradient, now.q, allowed, round_off=0.0) <= 1:
                    return now.q
                polished, max_factorisations = True, max_factorisations + 1
            self._count(now.q, scales)
            if inverse is None or not inverse.is_worth_keeping(excess):
                factorisations += 1
                if factorisations > max_factorisations or excess == math.inf:
                    raise Stalled(now.q, now.gradient)
                inverse = self.factorised = None
                rough = factorisations <= rough_tries
                self.factorised = Factorised(self._factorise(now.q, now.predictor, scales, strict, rough), now.q)
                inverse = InverseTangent(assembly, self.factorised)
            old, now = now, self._advance(now, inverse, action, scales, strict)
            is_reusable = now.turn < _FRESH_TURN and now.share > 0.2 and len(q) > _CHEAP
            if not (is_reusable and inverse.learn(old.q, now.q, old.gradient, now.gradient)):
                inverse = None

    def follow_smoothing(self, q: Floats, action: Action, scales: Scales, mu: float, *, strict: bool = False) -> Floats:
        """The equilibrium downhill from q, found with the cables' law smoothed by μ, and μ then lowered to zero."""
        while scales.excess(self.assembly.gradient(q, action), q, scales.tolerance) > 1:
            q = self.minimise(q, replace(action, smoothing=mu), scales, 40 if strict else 1000, strict=strict)
            mu = mu / 10 if mu > 0.1 * scales.tolerance else 0.0
        return q if strict else self.minimise(q, action, scales, 1000)

    def _advance(
        self, now: _Iterate, inverse: InverseTangent, action: Action, scales: Scales, strict: bool
    ) -> _Iterate:
        assembly, q, gradient = self.assembly, now.q, now.gradient
        if now.predictor is not action:
            gradient = linearised_gradient(assembly, q, now.predictor, now.predicted, action)
        step, slope = inverse.step(q, gradient)
        share, turn = self._shorten(q, step, scales)
        slight = self._slight_turn if now.share >= 0.5 else _SLIGHT_TURN
        if turn <= slight and not (assembly.is_convex and now.share < 0.5):
            t, (point, gradient) = search(partial(self._straight, q, action, step), share * slope)
            return _Iterate(point, gradient, action, gradient, t * share, turn)
        arc = Arc(assembly, q, action, now.predictor, step, share)
        if strict and arc.may_snap(scales):
            _require_stable(assembly, q, arc.predicted(), scales)
        t, point, predictor, predicted = arc.follow(inverse.factor, now.predicted, share * slope)
        gradient = predicted if predictor is action else assembly.gradient(point, action)
        return _Iterate(point, gradient, *((predictor, predicted) if turn else (action, gradient)), t * share, turn)

    def _straight(self, q: Floats, action: Action, step: Floats, t: float) -> tuple[float, tuple[Floats, Floats]]:
        point = q + step if t == 1 else q + t * step
        gradient = self.assembly.gradient(point, action)
        return ddot(gradient.ravel(), step.ravel()), (point, gradient)

    def _count(self, q: Floats, scales: Scales) -> None:
        self.iterations += 1
        if self._stop is not None and self._stop.is_set():
            raise Interrupted
        if largest(q[: self.assembly.unknowns.node_count]) > 20 * scales.sizes.reach:
            raise mechanism(self.assembly, moving_nodes(self.assembly, q, q, scales))

    def _factorise(self, q: Floats, action: Action, scales: Scales, strict: bool, rough: bool) -> Factor:
        if strict:
            return _require_stable(self.assembly, q, action, scales)
        tangent = self.assembly.tangent(q, action)
        if rough and (guide := rough_factor(tangent)):
            return guide
        factor, self._shift_level = shifted_factor(tangent, scales, max(self._shift_level - 2, 0))
        return factor

    def _shorten(self, q: Floats, step: Floats, scales: Scales) -> tuple[float, float]:
        """Limit the step in place. Return the share kept, and the greatest turn of a strut or a node in it."""
        assembly, turn = self.assembly, 0.0
        share = scales.sizes.reach / max(largest(step), scales.sizes.reach)
        if not assembly.is_convex:
            turn = largest(step[assembly.unknowns.node_count :])
            if assembly.struts.size:
                change = norms(assembly.mesh.across(assembly.nodal_step(q, step), assembly.struts))
                turn = max(turn, largest(change / assembly.mesh.lengths[assembly.struts]))
            share = min(share, _GREATEST_TURN / max(turn, _GREATEST_TURN))
        if share < 1:
            step *= share
        return share, share * turn


def _require_stable(assembly: Assembly, q: Floats, action: Action, scales: Scales) -> Factor:
    if factor := factor_if_definite(assembly.tangent(q, action), scales.negligible):
        return factor
    raise Unstable(q, action)


def rough_factor(tangent: Tangent) -> Factor | None:
    """The factor in single precision, unless that leaves its pivots too few digits."""
    try:
        factor = tangent.pattern.cholesky(tangent.diagonal, tangent.off_diagonal, rough=True)
    except NotPositiveDefiniteError:
        return None
    return factor if factor.least_pivot_ratio > 1e-4 else None
