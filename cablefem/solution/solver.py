"""The solver that callers use."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from threading import Event, Lock

import numpy as np

from cablefem.elements.action import Action
from cablefem.elements.assembly import Assembly
from cablefem.model.loading import Loading
from cablefem.model.mesh import Mesh
from cablefem.solution import review, stability
from cablefem.solution.descent import Descent, Stalled, rough_factor
from cablefem.solution.first_order import elastic_factor, refuse_compressed_cables, solve_first_order
from cablefem.solution.follower import stable_under_pressure
from cablefem.solution.linearisation import Linearisation
from cablefem.solution.network import relax_network, restarting_tangent, rough_tangent, stiff_tangent
from cablefem.solution.opening import OpeningTangent
from cablefem.solution.parallel import run_series, series_of_like_loads
from cablefem.solution.path import Path
from cablefem.solution.ponding import fill
from cablefem.solution.recovery import recover
from cablefem.solution.scales import Scales, Sizes
from cablefem.solution.sliding import refuse_running_out
from cablefem.solution.state import Equilibrium
from cablefem.solution.turning import Factorised
from cablefem.solution.validation import check_loading, check_mesh
from cablefem.sparse.factor import Factor
from cablefem.sparse.threads import serial_blas
from cables.arrays import Floats
from cables.errors import CableRoofError, EquilibriumError, InputError, NotApplicableError

# Threads pay once the kernels, which release the interpreter, outweigh the Python round them. Each may need a factor
# of its own, so fewer are used on a very large mesh.
_LARGE = 2_000
_MOST_BLOCKS_AT_ONCE = 1_000_000
_MOST_BLOCKS_KEPT = 300_000  # the factor of a larger mesh is made again when wanted, so that only one is ever held


class Solver:
    """Finds the equilibria of one mesh. Threads may share it.

    Parameters
    ----------
    mesh : Mesh
        The structure. Its sparse pattern is analysed once, for all loadings.

    Examples
    --------
    >>> from cablefem import SingleCable, Solver
    >>> from cables import Cable, Line, Section
    >>> cable = SingleCable(Cable(60, Section(EA=1e5), sag=3, reference=Line(2)))
    >>> round(Solver(cable.mesh).exact(cable.loading(Line(3))).max_deflection, 2)
    0.25
    """

    _elastic: Factor | None
    _drawn: Factorised | None
    _starts_stiff: bool | None

    def __init__(self, mesh: Mesh) -> None:
        self._set_up(*_assembled(mesh))

    def for_mesh(self, mesh: Mesh) -> "Solver":
        """A solver for this mesh with other lengths, sections or absent members. It shares the pattern if it can."""
        if mesh is self.mesh:
            return self
        other = Solver.__new__(Solver)
        if lesser := self._assembly.less_cables(mesh):
            other._set_up(lesser, self._sizes)  # which count absent members too
        else:
            other._set_up(*_assembled(mesh, self._assembly))
        return other

    def exact(self, loading: Loading, start: Equilibrium | None = None) -> Equilibrium:
        """The geometrically exact, stable equilibrium.

        Parameters
        ----------
        loading : Loading
            The whole load.
        start : Equilibrium, optional
            A nearby state to start from, in place of the drawn geometry.

        Raises
        ------
        EquilibriumError
            For a mechanism, or for buckling or a snap-through on the way to the load.
        """
        descent = Descent(self._assembly)
        if start is None or start.mesh is self.mesh:  # after a change of members, the start's own tangent guides better
            descent.factorised = self._drawn_tangent()
        return self._exact(loading, start, descent)

    def exact_many(
        self, loadings: Sequence[Loading], on_done: Callable[[int], object] | None = None
    ) -> list[Equilibrium | EquilibriumError]:
        """`exact` for each of the `loadings`, on threads, with an error in the place of each that has no equilibrium.

        `on_done(index)` is called on the caller's thread as each is finished.
        """
        for loading in loadings:
            check_loading(self.mesh, self._assembly.unknowns, loading)
        blocks, series = self._assembly.unknowns.count, [[index] for index in range(len(loadings))]
        if self._assembly.is_convex and blocks >= _LARGE and len(loadings) > 1:
            series = series_of_like_loads(self.mesh, loadings)
            if blocks <= _MOST_BLOCKS_KEPT:
                self._drawn_tangent()  # with every core, before they are shared out
        threads = _MOST_BLOCKS_AT_ONCE // blocks if blocks >= _LARGE else 1
        results = {}
        with closing(run_series(series, partial(self._exact_series, loadings), threads)) as finished:
            for index, result in finished:
                results[index] = result
                if on_done is not None:
                    on_done(index)
        return [results[index] for index in range(len(loadings))]

    def linear(self, loading: Loading) -> Equilibrium:
        """Equilibrium under the whole `loading` in the drawn geometry, with no geometric stiffness.

        Raises NotApplicableError for a catenary or a compressed cable, and EquilibriumError for a mechanism.
        """
        assembly = self._assembly
        if loading.water is not None:
            return fill(assembly, loading, loading.water, lambda held, _: self.linear(held), self._elastic_factor)
        action, scales = self._prepare(loading)
        action = replace(action, first_order=True)
        with serial_blas:
            q = solve_first_order(assembly, self._elastic_factor(), action, scales)
            state = recover(assembly, q, loading, action, scales)
        refuse_compressed_cables(state, scales)
        return replace(state, warnings=tuple(review.held_spins(assembly, q, action, scales)))

    def linear_many(self, loadings: Sequence[Loading]) -> list[Equilibrium | CableRoofError]:
        """`linear` for each loading, on one factorisation, with an error in the place of each that it refuses."""
        results: list[Equilibrium | CableRoofError] = []
        for loading in loadings:
            try:
                results.append(self.linear(loading))
            except (EquilibriumError, NotApplicableError) as error:
                results.append(error)
        return results

    def linearise(self, state: Equilibrium) -> Linearisation:
        """The tangent about a state: the elastic stiffness alone, if the state is the linear method's.

        Raises EquilibriumError if some movement meets no stiffness.
        """
        action, scales = self._prepare(state.loading.with_water_held())
        assembly = self._assembly.with_room_for(replace(action, first_order=state.first_order))
        q = self._unknowns_of(state)
        if state.first_order:
            q = np.zeros_like(q)
            tangent = assembly.tangent(q, replace(action, first_order=True))
        else:
            tangent = stability.firm_tangent(assembly, q, action, scales)
        factor = stability.factor_if_definite(tangent)
        doubtful = factor is not None and factor.least_pivot_ratio < 1e-9
        if factor is None or (doubtful and not stability.is_stiff(tangent, scales, assembly)):
            nodes = stability.moving_nodes(assembly, q, stability.softest_mode(assembly, tangent, scales), scales)
            raise stability.refusal(assembly, "nothing resists a small movement of {nodes} from this state", nodes)
        return Linearisation(tangent.pattern, tangent.diagonal, tangent.off_diagonal, factor, assembly, q)

    def _set_up(self, assembly: Assembly, sizes: Sizes) -> None:
        self.mesh, self._assembly, self._sizes = assembly.mesh, assembly, sizes
        self._assembly.pattern  # noqa: B018  Analysed now, before threads share it.
        self._lock = Lock()
        self._opening = OpeningTangent(self._assembly)
        self._elastic = None
        self._drawn = None
        self._starts_stiff = None

    def _exact_series(
        self, loadings: Sequence[Loading], numbers: list[int], stop: Event
    ) -> Iterator[Equilibrium | EquilibriumError]:
        """Solve each loading from the answer to the one before, and with its last factorisation."""
        descent, start = Descent(self._assembly, stop), None
        for number in numbers:
            if start is None:
                descent.factorised = self._drawn_tangent()
            try:
                state = self._exact(loadings[number], start, descent)
            except EquilibriumError as error:
                start = None
                yield error.with_traceback(None)
            else:
                start = None if state.slack.any() else state
                yield state

    def _exact(self, loading: Loading, start: Equilibrium | None, descent: Descent) -> Equilibrium:
        assembly, counted = self._assembly, descent.iterations
        if loading.water is not None:  # which fills from the dry equilibrium, whatever the start
            solve = partial(self._exact, descent=descent)
            with serial_blas:
                return fill(assembly, loading, loading.water, solve, partial(self._factor_at, descent))
        action, scales = self._prepare(loading)
        q = np.zeros_like(action.loads) if start is None else self._unknowns_of(start)
        path, passed, starts_stiff = Path(descent, loading, action, scales), "", self._starts_stiff
        with serial_blas, np.errstate(all="ignore"):  # a trial step may overflow; what is accepted is checked
            try:
                if assembly.is_convex:
                    q = assembly.with_supports_moved(q, action)
                    if start is not None and descent.factorised is None:
                        descent.factorised = restarting_tangent(assembly, q, action)
                        starts_stiff = descent.factorised is not None and not descent.factorised.factor.is_rough
                    q = relax_network(descent, q, action, scales)
                    if action.normal is not None:
                        q, passed = stable_under_pressure(descent, q, action, scales)
                else:
                    descent.opening = self._opening.under(loading) if start is None else None
                    q = path.solve(
                        q, assembly.action(loading, 0.0) if start is None else assembly.action(start.loading)
                    )
            except Stalled as stalled:
                refuse_running_out(assembly, stalled.q, action)
                nodes = stability.moving_nodes(assembly, stalled.q, np.nan_to_num(stalled.gradient), scales)
                raise stability.refusal(assembly, "no equilibrium was found for {nodes}", nodes) from None
            state = recover(assembly, q, loading, action, scales)
            warnings = path.warnings + [passed] * bool(passed) + review.held_spins(assembly, q, action, scales)
            if not (path.is_stiff or (starts_stiff and not (state.slack.any() or assembly.ropes))):
                warnings += review.loose_nodes(assembly, q, action, scales, state.slack)
            if assembly.struts.size:
                warnings += review.large_movements(assembly, q, action)
        return replace(
            state, iterations=descent.iterations - counted, warnings=tuple(warnings), passed_instability=passed
        )

    def _elastic_factor(self, *_: object) -> Factor:
        with self._lock:
            self._elastic = self._elastic or elastic_factor(self._assembly, self._sizes)
            return self._elastic

    def _factor_at(self, descent: Descent, state: Equilibrium, may_be_rough: bool) -> Factor:
        """The factor of a state's tangent, which the descent then goes on with."""
        was_rough = descent.factorised is not None and descent.factorised.factor.is_rough
        q, (action, scales), descent.factorised = self._unknowns_of(state), self._prepare(state.loading), None
        tangent = self._assembly.tangent(q, action)
        guide = rough_factor(tangent) if may_be_rough and was_rough else None
        factor = guide or stability.shifted_factor(tangent, scales)[0]
        descent.factorised = Factorised(factor, q)
        return factor

    def _prepare(self, loading: Loading) -> tuple[Action, Scales]:
        check_loading(self.mesh, self._assembly.unknowns, loading)
        action = self._assembly.action(loading)
        return action, Scales.of(self._assembly, self._sizes, action)

    def _unknowns_of(self, state: Equilibrium) -> Floats:
        if state.displacements.shape != self.mesh.nodes.shape:
            raise InputError("is a state of a mesh with other nodes", ("start",))
        return self._assembly.unknowns.join(state.displacements, state.rotations)

    def _drawn_tangent(self) -> Factorised | None:
        """The unloaded tangent that every loading of a cable network starts with; None unless it is clearly stiff."""
        assembly = self._assembly
        with self._lock:
            if self._drawn is not None or self._starts_stiff is False or not assembly.is_convex:
                return self._drawn
            q = np.zeros(self.mesh.nodes.shape)
            unloaded = Action(q, self.mesh.misfit())
            drawn = rough_tangent(assembly, q, unloaded) or stiff_tangent(assembly, q, unloaded)
            self._starts_stiff = drawn is not None
            self._drawn = drawn if len(q) <= _MOST_BLOCKS_KEPT else None
            return drawn

    def __repr__(self) -> str:
        return f"Solver({self.mesh!r})"


def _assembled(mesh: Mesh, alike: Assembly | None = None) -> tuple[Assembly, Sizes]:
    check_mesh(mesh)
    assembly = Assembly(mesh)
    if alike is not None:
        assembly.share_pattern(alike)
    return assembly, Sizes(assembly)
