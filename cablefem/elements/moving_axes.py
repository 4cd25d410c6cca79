"""Axes that move with a beam, so that what is left of a large movement is a small deformation.

x follows the chord, and y the mean of the y axes that the two ends carry. These are formulas for `tracing`: vectors
are NumPy arrays of its numbers, and the rows of a matrix are axes.
"""

from typing import Any

import numpy as np

from cablefem.vectors import SERIES, SERIES_RANGE

Symbols = Any  # a Number, or an array of them


class MovingAxes:
    """One beam after a change in its chord, and the rotation vectors (2, 3) of its ends.

    `grip` is each end's share in the mean y.
    """

    def __init__(self, drawn: Symbols, L: Symbols, change: Symbols, thetas: Symbols, grip: Symbols) -> None:
        span = drawn[0] * L
        chord = span + change
        self.length = (chord @ chord).sqrt()
        self.elongation = (span + chord) @ change / (self.length + L)
        self._grip, self._ends = grip, [(theta, *rotation_coefficients(theta)) for theta in thetas]
        carried = np.array([[swept(theta, sinc, a, axis) for axis in drawn] for theta, sinc, a, _ in self._ends])
        x = chord / self.length
        z = cross(x, grip @ carried[:, 1])
        z = z / (z @ z).sqrt()
        self.axes = np.array([x, cross(z, x), z])
        relative = carried @ self.axes.T
        self._end_y = relative[:, 1]
        self.turns = np.array([_rotation_vector(each) for each in relative])  # of the ends, from the moving axes
        # Each end's turn as a twist followed by a swing of the centre line, to second order.
        self.angles = np.array([(t, y - t * z / 2, z + t * y / 2) for t, y, z in self.turns])

    def end_actions(self, N: Symbols, moments: Symbols, load_moment: Symbols) -> tuple[Symbols, Symbols]:
        """The pull and the end moments (2, 3), in the moving axes, that do the work of the law's own forces.

        The axes spin by ωz = dv / l and ωy = −dw / l, where (du, dv, dw) is the change in the chord, and by the ωx
        that keeps z at right angles to the mean y of the ends. `load_moment` is the derivative of the energy by ω.
        """
        ends = np.array([_on_spin(turn, moment) for turn, moment in zip(self.turns, moments, strict=True)])
        on_axes, y = load_moment - ends[0] - ends[1], self._grip @ self._end_y
        twisting = on_axes[0] / y[1]
        ends[:, 0] += self._grip * twisting * self._end_y[:, 1]
        ends[:, 1] -= self._grip * twisting * self._end_y[:, 0]
        return np.array([N, on_axes[2] / self.length, -(on_axes[1] + twisting * y[0]) / self.length]), ends

    def to_nodes(self, pull: Symbols, moments: Symbols) -> Symbols:
        """(3, 3) the derivatives of the energy by the change in the chord and by the two rotation vectors."""
        ends = zip(self._ends, moments @ self.axes, strict=True)
        return np.array([pull @ self.axes, *(swept(theta, -a, b, moment) for (theta, _, a, b), moment in ends)])


def cross(a: Symbols, b: Symbols) -> Symbols:
    return np.array([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])


def swept(theta: Symbols, first: Symbols, second: Symbols, vector: Symbols) -> Symbols:
    """(I + first S + second S²) v, with S v = θ × v: the form of a rotation and of its derivatives."""
    once = cross(theta, vector)
    return vector + once * first + cross(theta, once) * second


def rotation_coefficients(theta: Symbols) -> tuple[Symbols, Symbols, Symbols]:
    """sin φ / φ, a and b, as in `vectors.rotation`."""
    square, (a, b) = theta @ theta, SERIES[-1].tolist()
    for for_a, for_b in SERIES[-2::-1].tolist():
        a, b = square * a + for_a, square * b + for_b

    def closed_forms() -> tuple[Symbols, Symbols]:
        phi = square.sqrt()
        half = (phi / 2).sin() / phi
        return 2 * half * half, (1 - phi.sin() / phi) / phi / phi

    a, b = square.rarely_above(SERIES_RANGE, closed_forms, a, b)
    return 1 - b * square, a, b


def _rotation_vector(turned: Symbols) -> Symbols:
    """The logarithm of the rotation that gives these axes, from tan(φ / 2) times its axis."""
    x, y, z = turned
    tangent = np.array([y[2] - z[1], z[0] - x[2], x[1] - y[0]]) / (1 + x[0] + y[1] + z[2])
    square = tangent @ tangent
    series = 1 - square * (1 / 3 - square * (0.2 - square / 7))
    return tangent * (2 * square.rarely_above(1e-4, lambda: [(size := square.sqrt()).atan() / size], series)[0])


def _on_spin(turn: Symbols, M: Symbols) -> Symbols:
    """The moment on an end's spin from the axes that does the work of the moment M on its angles."""
    on_turn = M + np.array([M[2] * turn[1] - M[1] * turn[2], turn[0] * M[2], -turn[0] * M[1]]) / 2
    # The transpose of d(turn) = (I − S / 2 + c S²) spin, with c's series in the angle.
    square = turn @ turn
    return swept(turn, 0.5, 1 / 12 + square * (1 / 720 + square / 30240), on_turn)
