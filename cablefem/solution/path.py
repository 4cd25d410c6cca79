"""The equilibrium of a structure with struts or rigid bodies, which may buckle or snap on the way to its load.

Most structures reach their load in a step or two. For any other the load is raised from nothing, in steps whose sizes
are fixed by the structure and the load's pattern, so that its path does not depend on how much load is asked for. A
structure that starts loose first settles into place, under a small part of its load.
"""

import math
from contextlib import suppress
from functools import cached_property

import numpy as np

from cablefem.elements.action import Action
from cablefem.model.loading import Loading
from cablefem.solution import stability
from cablefem.solution.continuity import SMALL_JUMP, Leaps, first_slackening, loosens_struts
from cablefem.solution.descent import Descent, Stalled, Unstable
from cablefem.solution.giving_way import GivingWay
from cablefem.solution.network import relax_smoothed
from cablefem.solution.scales import Scales
from cablefem.solution.stepping import PRECISION, Limit, Stepper
from cablefem.solution.swings import refuse_collapse, strut_turns
from cables.arrays import Floats
from cables.errors import EquilibriumError

_SETTLING_SHARE = 1e-3  # of the load, under which a loose structure finds its place
_SETTLING_STRAIN = 1e-6  # and the most that this load may be, over the mean EA
_PASSING_SHARES = (1e-3, 2e-2)  # the least and the most load that is added to pass a point at which cables go slack
_SMALL_TILT = 0.1  # radians, within which a hub is taken not to have snapped


class Path:
    """One structure on the way to one loading."""

    def __init__(self, descent: Descent, loading: Loading, whole: Action, scales: Scales) -> None:
        self._descent, self._assembly, self._scales = descent, descent.assembly, scales
        self._loading, self._whole = loading, whole
        self._stepper = Stepper(descent, scales)
        self.warnings: list[str] = []
        self._giving_way = GivingWay(descent.assembly, loading, self._stepper.scales_at, self.warnings)

    @property
    def is_stiff(self) -> bool:
        """Whether the last state found resists every movement."""
        return self._stepper.is_stiff

    def solve(self, start: Floats, start_action: Action) -> Floats:
        """Go straight from the start if that is stable all the way; if not, raise the load in steps."""
        solve = self._by_steps if self._assembly.struts.size else self._hub_on_cables
        return solve(start, start_action, self._action_at(1.0))

    def _action_at(self, share: float) -> Action:
        return self._whole if share == 1 else self._assembly.action(self._loading, share)

    def _by_steps(self, start: Floats, start_action: Action, whole: Action) -> Floats:
        try:
            q = self._stepper.release(start, start_action, whole, least_step=1 / 16)
        except Limit:
            carried = self._size(start_action) / (self._size(whole) or math.inf)
            return self._raise_load(*((carried, start) if self._is_on_path(start, carried) else self._prestress()))
        if start.any() or not loosens_struts(self._assembly, self._scales, start, start_action, q, whole):
            return q
        # Long steps may have passed a fork. The path itself decides, if the structure has a firm start for one.
        was_stiff, unloaded = self.is_stiff, self._action_at(0.0)
        with suppress(Limit, Stalled):
            prestressed = self._stepper.release(start, unloaded, unloaded, PRECISION)
            if self.is_stiff:
                return self._raise_load(0.0, prestressed)
        self._stepper.is_stiff = was_stiff
        return q

    def _raise_load(self, share: float, q: Floats) -> Floats:
        before, whole = self._action_at(share), self._action_at(1.0)
        taut_for = (1 - share) * first_slackening(self._assembly, self._stepper.scales_at(share), q, before, whole)
        step, increase = self._on_grid(min(max(taut_for, self._settling_share), 2.0)), _PASSING_SHARES[0]
        while True:
            try:
                return self._stepper.raise_load(q, self._action_at, share, step)
            except Limit as limit:
                is_stuck = limit.share < share * (1 + increase)
                increase = min(4 * increase, _PASSING_SHARES[1]) if is_stuck else _PASSING_SHARES[0]
                share, q = self._pass_slackening(limit, increase)
                step = increase * share

    def _hub_on_cables(self, start: Floats, start_action: Action, whole: Action) -> Floats:
        """Solve rigid bodies on cables directly. Follow the load path only if a body turns far or ends up unstable.

        Only the bodies' rotations make the energy non-convex, and slack cables make a path slow to follow.
        """
        with suppress(Limit):
            return self._stepper.release(start, start_action, whole, least_step=1)
        try:
            q = relax_smoothed(self._descent, self._assembly.with_supports_moved(start, whole), whole, self._scales)
        except (Stalled, EquilibriumError):
            return self._by_steps(start, start_action, whole)
        turn = strut_turns(self._assembly, start, q, whole).max()
        if turn < _SMALL_TILT and self._stepper.is_stable(q, whole, self._scales):
            return q
        try:
            return self._by_steps(start, start_action, whole)
        except Stalled:
            if not self._stepper.is_stable(q, whole, self._scales):
                raise
        self._warn(f"the hub turns by {np.degrees(turn):.0f}° on slack cables, and may snap on the way there")
        return q

    def _size(self, action: Action) -> float:
        """A strain that is proportional to the load of an action."""
        mesh, sizes = self._assembly.mesh, self._scales.sizes
        movements = np.abs(action.misfit - mesh.misfit()).max()
        movements += 0.0 if action.ground is None else np.abs(action.ground).max()
        return float((np.abs(action.loads).sum(axis=1) / sizes.arm).max() / sizes.EA + movements / sizes.length)

    def _on_grid(self, share: float) -> float:
        """The share, up to this one, at which the load's size is a power of 2."""
        size = self._size(self._action_at(1.0)) or 1.0
        return 2.0 ** math.floor(math.log2(share * size)) / size

    @cached_property
    def _settling_share(self) -> float:
        size = self._size(self._action_at(1.0))
        return self._on_grid(min(_SETTLING_SHARE, _SETTLING_STRAIN / size) if size else _SETTLING_SHARE)

    def _is_on_path(self, q: Floats, share: float) -> bool:
        """Whether q is a stable equilibrium under a share of the load, from which the path can go on."""
        if not 0 < share < 1:
            return False
        action, scales = self._action_at(share), self._stepper.scales_at(share)
        is_balanced = scales.excess(self._assembly.gradient(q, action), q, 100 * scales.tolerance) <= 1
        return is_balanced and self._stepper.is_stable(q, action, scales)

    def _prestress(self) -> tuple[float, Floats]:
        """A stable state under no load, or under a small share of it, with that share."""
        scales, unloaded = self._scales, self._action_at(0.0)
        q = np.zeros_like(unloaded.loads)
        try:
            q = self._stepper.release(q, unloaded, unloaded, PRECISION)
            if self.is_stiff:
                return 0.0, q
        except Limit as limit:
            if limit.share > 0 and isinstance(limit.cause, Unstable) and not self._stepper.slackens(limit, scales):
                raise self._giving_way.at_once(limit.cause, "under its prestress alone") from None
            q = limit.q
        return self._find_place(q, self._settling_share)

    def _find_place(self, q: Floats, share: float) -> tuple[float, Floats]:
        """Let a loose structure settle under a small share of its load, or a larger one if it needs that."""
        assembly, scales = self._assembly, self._scales
        try:
            settled = self._settle(q, share, min(math.sqrt(share * scales.P * scales.sizes.EA), 30 * share * scales.P))
        except Unstable as cause:
            # The stays that take hold may carry too little yet to count as taut.
            if share < 32 * self._settling_share and self._stepper.stays_would_hold(cause.q, cause.action, scales):
                return self._find_place(q, 32 * share)
            raise self._giving_way.at_once(cause, "as soon as it is loaded") from None
        refuse_collapse(assembly, q, settled, self._action_at(0.0), scales)
        return share, settled

    def _settle(self, q: Floats, share: float, mu: float) -> Floats:
        """Relax the structure to a stable state. If it is poised between slack stays, perturb it toward one side."""
        assembly, action, scales = self._assembly, self._action_at(share), self._stepper.scales_at(share)
        q = assembly.with_supports_moved(q, action)
        for _ in range(5):
            q = self._descent.follow_smoothing(q, action, scales, mu * assembly.mesh.is_cable.any())
            if self._stepper.is_stable(q, action, scales):
                return q
            if not self._stepper.stays_would_hold(q, action, scales):
                break
            mode = stability.softest_mode(assembly, stability.firm_tangent(assembly, q, action, scales), scales)
            nodes = stability.node_phrase(assembly, stability.moving_nodes(assembly, q, mode, scales))[0]
            self._warn(f"{nodes} could lean more than one way between slack cables; one way is shown. Prestress them")
            q, mu = q + 1e-2 * scales.sizes.length * mode, 0.0
        raise Unstable(q, action)

    def _pass_slackening(self, limit: Limit, increase: float) -> tuple[float, Floats]:
        """Pass a point at which cables go slack, if the struts move little there. Any other limit is final."""
        scales = self._stepper.scales_at(limit.share)
        if isinstance(limit.cause, Leaps):
            raise self._giving_way.by_jump(limit, limit.cause.q, "") from None
        if isinstance(limit.cause, Unstable) and not self._stepper.slackens(limit, scales):
            raise self._giving_way.by_instability(limit, limit.cause) from None
        share = min((1 + increase) * limit.share + 1e-6 * (not limit.share), 1.0)
        try:
            # Smoothing tightens slack cables, which can carry the struts over to another path: use little of it.
            q = self._settle(limit.q, share, 0.01 * increase * scales.P)
        except Unstable as cause:
            if increase < _PASSING_SHARES[1]:  # the stays that take hold may carry too little yet to count as taut
                return self._pass_slackening(limit, _PASSING_SHARES[1])
            raise self._giving_way.by_instability(limit, cause) from None
        if strut_turns(self._assembly, limit.q, q, limit.action).max(initial=0) > SMALL_JUMP:
            raise self._giving_way.by_jump(limit, q, ", as cables go slack") from None
        return share, q

    def _warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)
