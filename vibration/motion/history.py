"""The motion of a roof, as its callers see it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from cablefem.model.loading import Loading
from cablefem.model.mesh import Mesh
from cablefem.solution.review import large_movements
from cablefem.solution.state import Equilibrium, rises_along
from cables.arrays import Floats
from cables.ties import first_greatest
from vibration.motion.equations import superposed
from vibration.motion.refinement import PEAK_TOLERANCE, Run
from vibration.motion.subject import Subject
from vibration.motion.watch import PEAKS, Instant

_WAYS = {"max_deflection": -1, "max_uplift": 1}


@dataclass(frozen=True)
class Peak:
    """An extreme of a motion: its value, its time in seconds, and the name of its node or member."""

    value: float
    time: float
    place: str


@dataclass(frozen=True, eq=False, repr=False)
class History:
    """A motion, from `time_history`. Movements are from the drawn geometry, and relative to the ground.

    Attributes
    ----------
    times : ndarray
        (s,) the instants of the series, in seconds. Peaks and envelopes are taken at every step, not only at these.
    displacements, tensions : ndarray
        (s, nodes, 3) and (s, cables), of the nodes and cables that were asked for.
    extremes : Mapping[str, ndarray]
        (s,) the greatest and least tension, deflection and uplift anywhere, under the names of the `peaks`.
    method, step, steps : str, float, int
        The rule of integration, its longest step in seconds, and how many it took.
    step_change : float
        The greatest share by which a peak moved when the step was last halved, or a bound on that.
    energy_error : float
        The worst gap in the balance of energy, as a share of its greatest term.
    """

    times: Floats
    displacements: Floats
    tensions: Floats
    extremes: Mapping[str, Floats]
    method: str
    step: float
    steps: int
    step_change: float
    energy_error: float
    _run: Run = field(repr=False)
    _subject: Subject = field(repr=False)
    _loads: Sequence[Loading] = field(repr=False)  # on the given mesh, in the order of their factors

    @classmethod
    def of(cls, run: Run, subject: Subject, loads: Sequence[Loading]) -> "History":
        """The history of a `run` of a `subject` under its `loads`. `time_history` calls it."""
        watch = run.watch
        extremes = dict(zip(PEAKS, (watch.extremes * (1, -1, 1, 1) + 0.0).T, strict=True))
        series = watch.sampling.times, watch.displacements, watch.tensions, extremes
        return cls(
            *series, run.method, watch.longest_step, watch.steps, run.change, run.energy_error, run, subject, loads
        )

    def __repr__(self) -> str:
        return f"<History of {self.times[-1]:g} s, in {self.steps:,} steps>"

    @cached_property
    def peaks(self) -> Mapping[str, Peak]:
        """`max_tension` and `min_tension` of the cables and bars, `max_deflection` and `max_uplift`, t = 0 included."""
        subject, instants = self._subject, self._run.watch.instants
        states = {instant: subject.moving_state(instant.q, self._loading(instant)) for instant in self._instants}
        peaks, axial = {}, np.flatnonzero(subject.mesh.is_axial)
        for name, sign, instant in (("max_tension", 1, instants[0]), ("min_tension", -1, instants[1])):
            signed = sign * (states[instant].tension if sign > 0 else states[instant].least_tension)[axial]
            place = subject.mesh.member_name(int(axial[first_greatest(signed)])) if axial.size else ""
            peaks[name] = Peak(sign * float(signed.max()) + 0.0 if axial.size else 0.0, instant.time, place)
        for name, sign in _WAYS.items():
            found = (self._farthest(state, sign, instant.time) for instant, state in states.items())
            peaks[name] = max(found, key=lambda peak: peak.value)
        return peaks

    @cached_property
    def at_rest(self) -> Mapping[str, float]:
        """The values of the `peaks`' measures at t = 0."""
        state = self._subject.moving_state(self._subject.q, self._subject.start.loading)
        moves = {name: self._farthest(state, sign, 0.0).value for name, sign in _WAYS.items()}
        return {name: float(values[0]) for name, values in self.extremes.items()} | moves

    @cached_property
    def tension_range(self) -> tuple[Floats, Floats]:
        """(m,) the least and the greatest tension that each cable and bar ever has; NaN for other members."""
        high, low = self._subject.division.joined(self._run.watch.high, self._run.watch.low)
        axial = self._subject.start.mesh.is_axial
        return np.where(axial, low, np.nan), np.where(axial, high, np.nan)

    @property
    def energies(self) -> Mapping[str, float]:
        """At the end, in force × length: the `work` done on the roof, and the `kinetic`, `potential` and `damped`."""
        account = self._run.watch.energies
        return {name: float(getattr(account, name)) for name in ("work", "kinetic", "potential", "damped")}

    @cached_property
    def states(self) -> Sequence[tuple[float, Equilibrium]]:
        """The time and the state of each peak, and of each instant that is worst for a section of beams.

        Inertia and damping are among a state's loads, so its forces are in balance, and act together.
        """
        return [(each.time, self._subject.state(each.q, self._loading(each))) for each in self._instants]

    @property
    def envelopes(self) -> tuple[Equilibrium, Equilibrium]:
        """Two states to check, in which each cable and bar has its least tension and its greatest."""
        instants, (low, high) = self._run.watch.instants, self.tension_range

        def with_tensions(instant: Instant, tensions: Floats) -> Equilibrium:
            state = self.states[self._instants.index(instant)][1]
            axial = state.mesh.is_axial
            along = np.where(axial, tensions, state.tension), np.where(axial, tensions, state.least_tension)
            slack = state.mesh.is_cable & (tensions <= 0)
            return replace(state, tension=along[0], least_tension=along[1], slack=slack)

        return with_tensions(instants[1], low), with_tensions(instants[0], high)

    @property
    def frames(self) -> tuple[Mesh, Floats, Floats]:
        """For an animation: the mesh that moves, up to 200 times, and its (times, n, 3) displacements."""
        watch = self._run.watch
        return self._subject.mesh, self.times[:: watch.frame_stride], np.array(watch.frames)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Reasons for doubt."""
        equations, warnings = self._run.watch.equations, []
        if PEAK_TOLERANCE <= self.step_change < np.inf:
            warnings.append(f"the last halving of the step still moved a peak by {self.step_change:.1%}")
        if not equations.assembly.is_convex:
            moved = (large_movements(equations.assembly, each.q, equations.action) for each in self._instants)
            warnings.extend(sorted(moved, key=len)[-1])
        return tuple(warnings)

    @cached_property
    def _instants(self) -> list[Instant]:
        return sorted(dict.fromkeys(self._run.watch.instants.values()), key=lambda instant: instant.time)

    def _loading(self, instant: Instant) -> Loading:
        return superposed(self._subject.start.loading, self._loads, instant.factors[: len(self._loads)])

    def _farthest(self, state: Equilibrium, sign: int, time: float) -> Peak:
        mesh, (curved, along) = state.mesh, rises_along(state)
        moves = sign * np.append(state.displacements[:, 2] + self._subject.division.rises, along)
        point = first_greatest(moves)
        if moves[point] <= 1e-9 * np.abs(moves).max() + 1e-13 * mesh.lengths.max():
            return Peak(0.0, 0.0, "")
        inside = point - len(mesh.nodes)
        place = mesh.node_name(point) if inside < 0 else f"along {mesh.member_name(curved[inside // along.shape[1]])}"
        return Peak(float(moves.max()), time, place)
