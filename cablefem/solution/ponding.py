"""Filling a roof's hollows until water and shape agree.

Each step is an ordinary solve under water that is held as it is, so a strut that gives way is found as under any load.
The steps follow the water as it gathers, and so end at the first state that holds it. That state is then disturbed,
and if the disturbance grows the filling goes on.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cablefem.elements.assembly import Assembly
from cablefem.model.loading import Loading
from cablefem.model.skin import StandingWater
from cablefem.solution.filling import Filling
from cablefem.solution.state import Equilibrium
from cablefem.sparse.factor import Factor
from cablefem.vectors import extent
from cables.arrays import Floats
from cables.errors import EquilibriumError

_AGREEMENT = 1e-7  # of the greatest depth
_NO_DEPTH = 1e-11  # of the roof's size
_DEEPEST = 0.5  # of the roof's size
_MOST_STEPS = 400
_DISTURBANCE = 0.05  # of the greatest depth, and the change in it after which the tangent is factorised afresh


def fill(
    assembly: Assembly,
    loading: Loading,
    water: StandingWater,
    solve: Callable[[Loading, Equilibrium | None], Equilibrium],
    factorise: Callable[[Equilibrium, bool], Factor],
) -> Equilibrium:
    """The stable state under a loading with this water, or an EquilibriumError that says where the pond runs away.

    `solve(loading, start)` finds the state under a loading without water. `factorise(state, may_be_rough)` gives its
    tangent's factor, which need only be in single precision while it guides the filling.
    """
    return _Pond(assembly, replace(loading, water=None), water, solve, factorise).filled()


class _Pond:
    def __init__(
        self,
        assembly: Assembly,
        dry: Loading,
        water: StandingWater,
        solve: Callable[[Loading, Equilibrium | None], Equilibrium],
        factorise: Callable[[Equilibrium, bool], Factor],
    ) -> None:
        self._assembly, self._dry, self._solve, self._factorise = assembly, dry, solve, factorise
        self._water = replace(water, depths=np.zeros_like(water.depths))
        self._state = solve(dry, None)
        self._ponds = water.ponds_at(self._state.displacements)
        self._size = extent(assembly.mesh.nodes)
        self._iterations = self._state.iterations
        self._factor: Factor | None = None
        self._factorised_under = self._water.depths

    def filled(self) -> Equilibrium:
        hollow, ran_away, reach = self._ponds.depths.max(), False, 1.0
        for _ in range(_MOST_STEPS):
            deepest, lacking = self._ponds.depths.max(), self._lacking
            if deepest > _DEEPEST * self._size:
                raise self._runaway("and the roof never holds it")
            if np.abs(lacking).max() > _AGREEMENT * deepest + _NO_DEPTH * self._size:
                step, grows = self._filling().step(lacking, reach * deepest)
                if grows and not ran_away:  # so that the side it runs to does not depend on round-off
                    ran_away, step = True, step * np.random.default_rng(0).uniform(0.999, 1.001, len(step))
                overshoots = not self._add(step, lacking) or self._lacking @ lacking < -0.5 * (lacking @ lacking)
                reach = min(reach, np.abs(step).max() / (deepest or 1.0)) / 4 if overshoots else min(1.5 * reach, 1.0)
            elif deepest > _NO_DEPTH * self._size and (mode := self._filling(afresh=True).runaway()) is not None:
                ran_away = True
                self._add(_DISTURBANCE * deepest * mode, _DISTURBANCE**2 * deepest * mode)
            else:
                return self._result(hollow if ran_away else None)
        raise self._runaway("and does not come to rest")

    @property
    def _lacking(self) -> Floats:
        return self._ponds.depths - self._water.depths

    def _add(self, step: Floats, least: Floats) -> bool:
        """Add depths of water, or the `least` if the roof cannot bear those. True if it could."""
        for depths in (step, least):
            water = replace(self._water, depths=np.maximum(self._water.depths + depths, 0.0))
            try:
                state = self._solve(replace(self._dry, water=water).with_water_held(), self._state)
            except EquilibriumError as error:
                failure = error
                continue
            self._water, self._state, self._ponds = water, state, water.ponds_at(state.displacements)
            self._iterations += state.iterations
            return depths is step
        named = f" at {', '.join(failure.nodes[:3])}" if failure.nodes else ""
        raise self._runaway(f"when the structure gives way{named}") from None

    def _filling(self, afresh: bool = False) -> Filling:
        depths, state = self._water.depths, self._state
        change = np.abs(depths - self._factorised_under).max()
        most = (1e-3 if afresh else 1.0) * _DISTURBANCE * depths.max()
        if self._factor is None or change > most or (afresh and self._factor.is_rough):
            self._factor = None  # so that it is freed before the next is made
            self._factor, self._factorised_under = self._factorise(state, not afresh), depths
        q = self._assembly.unknowns.join(state.displacements, state.rotations) * (not state.first_order)
        return Filling(self._assembly, q, self._factor, self._water, self._ponds)

    def _deepest(self) -> tuple[float, str]:
        depths = self._ponds.depths
        return float(depths.max()), self._assembly.mesh.node_name(int(depths.argmax()))

    def _runaway(self, outcome: str) -> EquilibriumError:
        depth, node = self._deepest()
        message = (
            f"the pond runs away: it is {depth:.3g} deep at node {node} {outcome}. Add a drain, or stiffen the roof"
        )
        return EquilibriumError(message, (node,))

    def _result(self, ran_from: float | None) -> Equilibrium:
        state, (depth, node) = self._state, self._deepest()
        loading = replace(state.loading, forces=self._dry.forces, water=self._water)
        state = replace(state, loading=loading, iterations=self._iterations)
        if ran_from is None:
            return state
        passed = f"the pond runs away from a depth of {ran_from:.3g}, and is held only at {depth:.3g}, at {node}"
        return replace(state, warnings=(*state.warnings, passed), passed_instability=passed)
