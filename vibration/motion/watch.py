"""What is kept of a motion while it is followed. Only the series grow with its length."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from cablefem.elements.action import Action
from cablefem.model.loading import Loading
from cables.arrays import Floats, Ints
from vibration.motion.equations import Equations

PEAKS = ("max_tension", "min_tension", "max_deflection", "max_uplift")
_MOST_FRAMES, _MOST_POINTS_IN_FRAMES = 200, 3_000_000
_BEAM_GAUGES = 8


@dataclass(frozen=True, eq=False)
class Sampling:
    """What is recorded at equal intervals."""

    times: Floats
    nodes: Ints
    cables: Sequence[Ints]  # the members of each; the greatest of their tensions is recorded
    rises: Floats  # (n,) to add to the displacements in z: a catenary's are measured from the shape that it hangs in
    progress: Callable[[int, int], object]


@dataclass(frozen=True, eq=False)
class Instant:
    """Enough of one moment to recover all its forces."""

    time: float
    q: Floats
    factors: Floats  # of the records


@dataclass
class Energies:
    """The account of one run, in force × length."""

    work: float = 0.0  # of the loads that vary, the ground and the release
    kinetic: float = 0.0
    potential: float = 0.0  # gained by the members' strain and the loads that act throughout
    damped: float = 0.0
    greatest: float = 0.0  # of these four, at any time
    worst_gap: float = 0.0

    def balance(self) -> None:
        self.greatest = max(self.greatest, abs(self.work), self.kinetic, abs(self.potential), self.damped)
        gap = abs(self.work - self.kinetic - self.potential - self.damped)
        self.worst_gap = max(self.worst_gap, gap) if np.isfinite(gap) else np.inf


class Watch:
    """The peaks, envelopes and series of one run.

    A gauge is a number whose greatest value is kept, with its instant. The first four are the `PEAKS`, with the least
    tension negated. Each section of beams has eight more, so that forces which are checked together acted together.
    """

    def __init__(self, equations: Equations, sampling: Sampling) -> None:
        self.equations, self.sampling = equations, sampling
        mesh, beams = equations.assembly.mesh, equations.assembly.beams
        self.high, self.low = np.full(len(mesh.ends), -np.inf), np.full(len(mesh.ends), np.inf)  # the tensions
        self._axial = np.flatnonzero(mesh.is_axial)
        self._sections = np.unique(mesh.section_of[beams.members if beams else []], return_inverse=True)
        self.gauges = np.full(len(PEAKS) + _BEAM_GAUGES * len(self._sections[0]), -np.inf)
        self.instants: dict[int, Instant] = {}  # by gauge
        self.energies = Energies()
        self.steps, self.longest_step = 0, 0.0
        count = len(sampling.times)
        self.extremes = np.zeros((count, len(PEAKS)))
        self.displacements = np.zeros((count, len(sampling.nodes), 3))
        self.tensions = np.zeros((count, len(sampling.cables)))
        self.frame_stride = -(-count // int(np.clip(_MOST_POINTS_IN_FRAMES // len(mesh.nodes), 12, _MOST_FRAMES)))
        self.frames: list[Floats] = []
        self._sampled = 0
        self._before: tuple[float, Floats, Floats, Floats] | None = None

    def see(self, instant: Instant, loading: Loading, action: Action) -> None:
        """Take in one step. The samples that it has passed are interpolated."""
        assembly = self.equations.assembly
        moved = assembly.expand(instant.q, action)
        high, low = self._tensions(moved, loading, action)
        np.maximum(self.high, high, out=self.high)
        np.minimum(self.low, low, out=self.low)
        displacements = moved[: assembly.unknowns.node_count]
        readings = np.append(self._peaks(displacements, high, low), self._beam_readings(moved, action))
        for gauge in np.flatnonzero(readings > self.gauges).tolist():
            self.gauges[gauge], self.instants[gauge] = readings[gauge], instant
        now, times = (instant.time, displacements, high, low), self.sampling.times
        before, self._before = self._before or now, now
        while self._sampled < len(times) and times[self._sampled] <= instant.time * (1 + 1e-12):
            share = (times[self._sampled] - before[0]) / (instant.time - before[0] or 1.0)
            self.sample(*(old + share * (new - old) for old, new in zip(before[1:], now[1:], strict=True)))

    def sample(self, displacements: Floats, high: Floats, low: Floats) -> None:
        """Record the next sample, from the (n, 3) displacements and each member's greatest and least tension."""
        row, sampling = self._sampled, self.sampling
        self.extremes[row] = self._peaks(displacements, high, low)
        self.displacements[row] = displacements[sampling.nodes]
        self.tensions[row] = [high[members].max() for members in sampling.cables]
        if row % self.frame_stride == 0:
            self.frames.append(displacements.astype(np.float32))
        self._sampled += 1
        sampling.progress(self._sampled, len(sampling.times))

    def _peaks(self, displacements: Floats, high: Floats, low: Floats) -> tuple[float, ...]:
        rises, axial = displacements[:, 2] + self.sampling.rises, self._axial
        if len(axial) < len(high):
            high, low = (high[axial], low[axial]) if axial.size else (np.zeros(1), np.zeros(1))
        return high.max(), -low.min(), -rises.min(), rises.max()

    def _tensions(self, moved: Floats, loading: Loading, action: Action) -> tuple[Floats, Floats]:
        """Along each cable and bar. At the ends of a divided cable's parts they are the continuous cable's."""
        assembly = self.equations.assembly
        mesh, pulls = assembly.mesh, np.zeros((len(self.high), 3))
        for group in assembly.member_groups:
            if group is not assembly.beams:
                pulls[group.members] = group.pulls(moved, action)
        high = np.sqrt(np.einsum("ij,ij->i", pulls, pulls))
        if (struts := assembly.struts).size:
            chords = mesh.chords[struts] + mesh.across(moved, struts)
            high[struts] *= np.sign(np.einsum("ij,ij->i", pulls[struts], chords))
        if loading.spread is None and not (loading.self_weight and mesh.is_divided.any()):
            return high, high
        shares = (0.5 * loading.self_weight * mesh.weight * mesh.unstressed * mesh.is_divided)[:, None]
        shares = shares + (0.0 if loading.spread is None else loading.spread)
        H, (start, end) = np.hypot(pulls[:, 0], pulls[:, 1]), (pulls[:, 2, None] + shares * (-1, 1)).T
        steep, flat = np.maximum(abs(start), abs(end)), np.minimum(abs(start), abs(end)) * (start * end > 0)
        return np.where(mesh.is_cable, np.hypot(H, steep), high), np.where(mesh.is_cable, np.hypot(H, flat), high)

    def _beam_readings(self, moved: Floats, action: Action) -> Floats:
        """For each section, as strains: N both ways, alone and with bending; each moment; the shear; the torque."""
        beams = self.equations.assembly.beams
        if beams is None:
            return np.empty(0)
        law, (sections, section_of) = beams.law, self._sections
        forces = beams.section_forces(moved, action, np.zeros((len(beams.members), 2, 3)))
        N = (beams.axial_forces(moved, action) / law.EA)[:, None] * np.ones(3)
        middle = forces.mean(axis=1, keepdims=True)
        if action.self_weight or action.member_loads is not None:
            sagging = np.abs(beams.states(moved, action).deformation.load) * (law.L**2 / 8)[:, None]
            middle[:, 0, 4:] = np.abs(middle[:, 0, 4:]) + sagging  # the worse sense, since this only picks instants
        forces = np.concatenate([forces, middle], axis=1)
        # A thin tube's outer fibre lies √2 radii of gyration from its axis.
        fibres = np.sqrt(2 / (law.EI * law.EA[:, None]))[:, None]
        bending = np.abs(forces[..., 4:]) * fibres
        shear = np.hypot(*(forces[:, 1, 4:] - forces[:, 0, 4:]).T) / (law.L * law.EA)
        both, torque = np.hypot(bending[..., 0], bending[..., 1]), np.abs(forces[..., 3]) * fibres.min(axis=-1)
        each = np.stack([N, -N, both + N, both - N, bending[..., 0], bending[..., 1], torque], axis=-1).max(axis=1)
        readings = np.full((len(sections), _BEAM_GAUGES), -np.inf)
        np.maximum.at(readings, section_of, np.column_stack([each, shear]))
        return readings.ravel()
