"""The perturbation solver for one mode of a whole mesh, with every other mode coupled in.

Put u = A φ cos ωt + A² (v0 + v2 cos 2ωt) + A³ v3 cos 3ωt, with ω = ω0 (1 + Γ A²) and φ of greatest length 1. With the
forces g0, g2, c1 and c3 of `nonlinear_forces`, each power of A is a linear problem:

    K v0 = −g0        (K − 4ω0² M) v2 = −g2        (K − 9ω0² M) v3 = −c3        Γ = φ · c1 / (2 ω0² φ M φ)
"""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from cablefem.sparse.threads import serial_blas
from cablefem.vectors import extent
from cables.arrays import Floats
from cables.errors import NotApplicableError
from vibration.dynamics import Dynamics
from vibration.nonlinear_forces import MemberSums, SampledForces
from vibration.oscillator import SERIES_LIMIT
from vibration.resonance import Driven, Resonance
from vibration.slackening import first_slack

_LEAST_RANGE = 1e-7  # of the structure's size
_SAMPLED_SLOPE = 1e-4  # the turn of a member at which the engine's forces are sampled


@dataclass(frozen=True, eq=False)
class Backbone:
    """How a mode's frequency depends on its amplitude, f = f0 (1 + Γ A²), from `Modes.backbone`.

    A is the amplitude of the first harmonic at the node that moves most: a length.

    Attributes
    ----------
    frequency, gamma : float
        f0 in hertz, and Γ per length². A positive Γ is hardening.
    series_amplitude : float
        The A at which a correction reaches a fifth of the term that it corrects.
    slack_amplitude, slack_member : float, str or None
        The A at which a cable first goes slack or taut, and its name. None if that is past `series_amplitude`.
    resonances : tuple[Resonance, ...]
        Internal resonances with other modes. If there are any, do not rely on Γ.
    harmonics : ndarray
        (4, n, 3) v0, φ, v2 and v3 at the nodes.
    """

    frequency: float
    gamma: float
    series_amplitude: float
    slack_amplitude: float | None
    slack_member: str | None
    resonances: tuple[Resonance, ...]
    harmonics: Floats = field(repr=False)

    @property
    def amplitude_limit(self) -> float:
        """The greatest amplitude at which the result holds."""
        return self.slack_amplitude or self.series_amplitude

    def frequency_at(self, amplitude: ArrayLike) -> Floats:
        """The frequency in hertz at an `amplitude` (a length), which may not exceed `amplitude_limit`."""
        return self.frequency * (1 + self.gamma * self._within_range(amplitude) ** 2)

    def history(self, amplitude: float, times: ArrayLike) -> Floats:
        """(times, n, 3) displacements from the equilibrium, at an `amplitude` and `times` in seconds from rest."""
        phases = 2 * np.pi * self.frequency_at(amplitude) * np.asarray(times, dtype=float)
        terms = np.cos(np.multiply.outer(phases, range(4))) * float(amplitude) ** np.array([2, 1, 2, 3])
        return np.tensordot(terms, self.harmonics, 1)

    def _within_range(self, amplitude: ArrayLike) -> Floats:
        A = np.asarray(amplitude, dtype=float)
        if not (np.abs(A) <= self.amplitude_limit).all():
            why = f"{self.slack_member} goes slack or taut" if self.slack_amplitude else "the series stops holding"
            raise NotApplicableError(f"{why} at an amplitude of {self.amplitude_limit:.4g}")
        return A


def find_backbone(dynamics: Dynamics, phi: Floats, omega: float) -> Backbone:
    """The backbone of the mode `phi`, which is given on the unknowns with a longest nodal displacement of 1."""
    state = dynamics.state
    if state.first_order:
        raise NotApplicableError('the linear method has no dependence on amplitude: analyse by the method "exact"')
    state.mesh.refuse_sliding("the series of a backbone")
    size, shape = extent(state.positions), dynamics.at_nodes(phi)
    forces = _forces(dynamics, shape, omega, size)
    with serial_blas:
        g0, g2 = forces.second_order(phi)
        v0, second = dynamics.tangent.factor.solve(-g0), Driven(dynamics, omega, 2, -g2)
        c1, c3 = forces.third_order(phi, v0, second.response)
        third = Driven(dynamics, omega, 3, -c3)
        gamma = float(phi @ c1 / (2 * omega**2 * np.sum((dynamics.root @ phi) ** 2)))
        harmonics = dynamics.at_nodes(np.array([v0, phi, second.response, third.response]))
        drift, _, at_2, at_3 = np.linalg.norm(harmonics, axis=2).max(axis=1).tolist()
        # The range that the mode would have if nothing resonated, by which a resonance is judged.
        reach = 1 / max(drift / SERIES_LIMIT, math.sqrt(abs(gamma) / SERIES_LIMIT), 1 / size)
        series = 1 / max(1 / reach, at_2 / SERIES_LIMIT, math.sqrt(at_3 / SERIES_LIMIT))
        amplitude, member = first_slack(dynamics, harmonics[:3])
        _require_range(amplitude, member, size)
        resonances = [found for driven in (second, third) for found in driven.resonances(min(reach, amplitude))]
    slack, cable = (amplitude, member) if amplitude < series else (None, None)
    return Backbone(omega / (2 * np.pi), gamma, series, slack, cable, tuple(resonances), harmonics)


def _forces(dynamics: Dynamics, shape: Floats, omega: float, size: float) -> MemberSums | SampledForces:
    mesh = dynamics.state.mesh
    amplitude, member = first_slack(dynamics, np.array([0 * shape, shape, 0 * shape]))
    _require_range(amplitude, member, size)
    if dynamics.tangent.pattern.block_count == len(mesh.nodes):
        return MemberSums(dynamics)
    slope = max((np.linalg.norm(mesh.across(shape), axis=1) / mesh.lengths).max(), 1 / size)
    return SampledForces(dynamics, omega, min(_SAMPLED_SLOPE / slope, amplitude / 3))


def _require_range(amplitude: float, member: str, size: float) -> None:
    if amplitude < _LEAST_RANGE * size:
        raise NotApplicableError(f"{member} is on the point of going slack or taut, so the series has no range")
