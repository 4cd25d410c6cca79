"""A beam in its own axes: the exact second-order law of a prismatic member under axial force N and a uniform load.

In each plane of bending, split the end rotations from the chord into a bow d = (θa − θb) / 2 and an S-curve
s = (θa + θb) / 2. With z = N L² / 4EI, the stability functions are the tails of one continued fraction:

    φ = √z coth √z = 1 + z / ψ,        ψ = 3 + z / χ,        χ = 5 + z / (7 + z / (9 + …)).

Under a transverse load p the energy of bending, and of N acting on the bent shape, is

    U = (2EI / L)(φ d² + ψ s²) − p d L² / 2ψ − p² L⁵ / (96 EI ψ χ).

Its derivatives by the rotations are the end moments, and ∂U/∂N is the length that bowing takes up. So N is the root of
elongation + ∂U/∂N − N L / EA = 0. One element gives Euler's load exactly, whatever holds its ends.

The functions here take NumPy's arrays or the symbols of `tracing`.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import Polynomial

from cablefem.elements.hinges import EULER_SHARES, opened
from cablefem.elements.moving_axes import Symbols
from cables.arrays import Bools, Floats

CLAMPED_BUCKLING = -0.9999 * np.pi**2  # z just short of φ's pole, where a member buckles between clamped ends
_SERIES_REACH = 1.0  # |z|, up to which these powers of ξ give cosh and sinh to round-off
_POWERS = np.arange(20).reshape(-1, 2).T
_OVER_FACTORIALS = 1 / np.vectorize(math.factorial, otypes=[float])(_POWERS)


def _fraction(depth: int = 20) -> tuple[tuple[float, float], ...]:
    """The coefficients of the numerator and the denominator of χ, the highest powers first."""
    above, below = Polynomial([2.0 * depth + 5]), Polynomial([1.0])
    for term in range(2 * depth + 3, 4, -2):
        above, below = term * above + Polynomial([0, 1]) * below, above
    padded = np.pad(below.coef, (0, len(above.coef) - len(below.coef)))
    return tuple(zip(above.coef[::-1].tolist(), padded[::-1].tolist(), strict=True))


_CHI = _fraction()


def stability_functions(z: Symbols) -> Symbols:
    """φ, ψ, 1 / ψ and 1 / ψχ, and then their derivatives by z."""
    (A, B), dA, dB = _CHI[0], 0.0, 0.0
    for a, b in _CHI[1:]:
        A, B, dA, dB = A * z + a, B * z + b, dA * z + A, dB * z + B
    over_A = 1 / A
    over_chi = B * over_A
    d_over_chi = (dB - over_chi * dA) * over_A
    psi, d_psi = 3 + z * over_chi, over_chi + z * d_over_chi
    over_psi = 1 / psi
    d_over_psi = -d_psi * over_psi * over_psi
    values = 1 + z * over_psi, psi, over_psi, over_chi * over_psi
    return values, (over_psi + z * d_over_psi, d_psi, d_over_psi, d_over_chi * over_psi + over_chi * d_over_psi)


def in_plane(
    functions: Symbols, L: Symbols, EI: Symbols, start: Symbols, end: Symbols, d: Symbols, s: Symbols, p: Symbols
) -> Symbols:
    """∂U/∂θa, ∂U/∂θb, ∂U/∂p (the area under the bent shape, negated), ∂U/∂N, and d and s once hinges have opened."""
    (phi, psi, over_psi, over_both), (d_phi, d_psi, d_over_psi, d_over_both) = functions
    k, sag = 2 * EI / L, L * L * L / (48 * EI) * p
    d, s = opened(d, s, phi, psi, 6 * sag * over_psi, start, end)
    bow, sway = k * phi * d - L * L / 4 * p * over_psi, k * psi * s
    by_load = -L * L * (0.5 * over_psi * d + over_both * sag)
    by_z = k * (d_phi * d * d + d_psi * s * s) - L * L / 2 * p * (d_over_psi * d + d_over_both * sag)
    return (1 - start) * (sway + bow), (1 - end) * (sway - bow), by_load, L / (2 * k) * by_z, d, s


def coupling(
    GJ: Symbols, delta: Symbols, twist: Symbols, dy: Symbols, dz: Symbols, sy: Symbols, sz: Symbols
) -> Symbols:
    """The further moments at each end that come of twisting and bending together. GJ and Δ are given over L.

    A centre line that leaves its plane adds A = dy sz − dz sy to the twist τ. Twist turns the principal axes
    against the curvature, and two curvatures twist the middle of the member. With Δ = EIy − EIz the energy is

        (GJ / 2L)(τ + A)² − 2 Δ τ (dy sz + dz sy) / L − (2 / 3)(Δ dy dz)² / (GJ L).
    """
    A = dy * sz - dz * sy
    torque, skewed, wrung = GJ * (twist + A), -2 * delta * twist, -4 / 3 * delta * delta / GJ * dy * dz
    by_twist = GJ * A - 2 * delta * (dy * sz + dz * sy)
    more, less = 0.5 * (skewed + torque), 0.5 * (skewed - torque)
    bow_y, bow_z, sway_y, sway_z = more * sz + 0.5 * wrung * dz, less * sy + 0.5 * wrung * dy, less * dz, more * dy
    return (-by_twist, sway_y + bow_y, sway_z + bow_z), (by_twist, sway_y - bow_y, sway_z - bow_z)


@dataclass(frozen=True, eq=False)
class Deformation:
    """How k beams are strained. The last axis of `bow`, `sway` and `load` is bending about y, then about z."""

    elongation: Floats  # (k,) of the chord, beyond the free length
    twist: Floats  # (k,)
    bow: Floats  # (k, 2) d
    sway: Floats  # (k, 2) s
    load: Floats  # (k, 2) p, positive where it increases d


@dataclass(frozen=True, eq=False)
class BeamColumns:
    """The law of k beams."""

    L: Floats  # (k,)
    EA: Floats  # (k,)
    GJ: Floats  # (k,)
    EI: Floats  # (k, 2)
    released: Bools  # (k, 2, 3) at each end, about x, y and z

    @cached_property
    def poles(self) -> Floats:
        """(k, 2) z just short of buckling between ends that do not move."""
        return CLAMPED_BUCKLING * EULER_SHARES[self.released[..., 1:].sum(axis=1)]

    def z(self, N: Floats) -> Floats:
        return (N * self.L**2)[:, None] / (4 * self.EI)

    def moments(self, strain: Deformation, N: Floats) -> Floats:
        """(k, 2, 3) ∂U/∂θ at the two ends, twist included."""
        start, end, *_ = self._in_planes(strain, N)
        torque = self.GJ / self.L * strain.twist * ~self.released[..., 0].any(axis=1)
        return np.stack([np.column_stack([-torque, start]), np.column_stack([torque, end])], axis=1)

    def bend_for(self, moments: Floats, N: Floats, load: Floats) -> Deformation:
        """The deformation under which the beams carry these end moments and axial forces."""
        L, EI = self.L[:, None], self.EI
        phi, psi, over_psi, _ = self._functions(N)[0]
        start, end = moments[:, 0, 1:], moments[:, 1, 1:]
        d = (start - end + load * L**2 * over_psi / 2) * L / (4 * EI * phi)
        s = (start + end) * L / (4 * EI * psi)
        twist = moments[:, 1, 0] * self.L / self.GJ
        bowing = self._in_planes(Deformation(0 * N, twist, d, s, load), N)[3].sum(axis=-1)
        return Deformation(N * self.L / self.EA - bowing, twist, d, s, load)

    def offsets(self, strain: Deformation, N: Floats, shares: Floats) -> Floats:
        """(j, k, 2) the bent shape, at j shares of the length, as the integral of the rotation from the chord.

        With κ = √z and ξ running from −1 to 1, it solves EI v⁗ − N v″ = p.
        """
        L, xi, z = self.L[:, None], 2 * shares[:, None, None] - 1, self.z(N)
        z = np.where(np.abs(z) < 1e-5, 1e-5, np.minimum(z, 1e5))
        (cosh, sinh), (end_cosh, end_sinh) = _waves(z, xi), _waves(z, np.ones(1))
        bow = (end_cosh - cosh) / (z * end_sinh)
        sway = (sinh - xi * end_sinh) / (end_cosh - end_sinh)
        u2, u4, u6, u8 = (1 - xi**power for power in (2, 4, 6, 8))
        series = u2 / 12 - u4 / 24 + z * (u2 / 240 - u6 / 720 + z * (u2 / 10080 - u8 / 40320))  # for a small z
        sag = strain.load * L**3 / (8 * self.EI) * np.where(np.abs(z) < 1e-2, series / end_sinh, (u2 / 2 - bow) / z)
        return L / 2 * (strain.bow * bow + strain.sway * sway + sag)

    def bending(self, strain: Deformation, N: Floats, shares: Floats) -> Floats:
        """(j, k, 2) the moments at j shares of the length: EI times the curvature of the shape in `offsets`."""
        L, xi, z = self.L[:, None], 2 * shares[:, None, None] - 1, self.z(N)
        z = np.where(np.abs(z) < 1e-7, 1e-7, np.minimum(z, 1e5))
        even, odd = _waves(z, xi) / _waves(z, np.ones(1))[1]
        psi = stability_functions(np.maximum(z, CLAMPED_BUCKLING))[0][1]
        by_ends = 2 * self.EI / L * (psi * strain.sway * odd - strain.bow * even)
        return by_ends + strain.load * L**2 * (even - 1) / (4 * z)

    def _functions(self, N: Floats) -> tuple[tuple[Floats, ...], tuple[Floats, ...]]:
        return stability_functions(np.maximum(self.z(N), self.poles))

    def _in_planes(self, strain: Deformation, N: Floats) -> tuple[Floats, ...]:
        start, end = 1.0 * self.released[..., 1:].swapaxes(0, 1)
        return in_plane(self._functions(N), self.L[:, None], self.EI, start, end, strain.bow, strain.sway, strain.load)


def _waves(z: Floats, xi: Floats) -> Floats:
    """(2, j, k, 2) cosh κξ and sinh κξ / κ at j values of ξ. Both are real for either sign of z = κ²."""
    if np.abs(z).max(initial=0) <= _SERIES_REACH:  # as one product of matrices, which is several times quicker
        terms = xi.reshape(-1, 1) ** _POWERS[:, None] * _OVER_FACTORIALS[:, None]
        return (terms @ np.vander(z.ravel(), _POWERS.shape[1], increasing=True).T).reshape(2, -1, *z.shape)
    kappa = np.sqrt(np.abs(z))
    angles = kappa * xi.reshape(-1, 1, 1)
    waves = np.empty((2, *angles.shape))
    for where, even, odd in ((z > 0, np.cosh, np.sinh), (~(z > 0), np.cos, np.sin)):
        even(angles, out=waves[0], where=where)
        odd(angles, out=waves[1], where=where)
    waves[1] /= kappa
    return waves
