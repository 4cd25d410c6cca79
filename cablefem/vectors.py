"""Stacks of 3-vectors and finite rotations."""

import math

import numpy as np
from scipy.linalg.blas import idamax

from cables.arrays import Floats, Ints

SERIES_RANGE = 0.25  # of φ²; below it the closed forms lose digits and the series do not
SERIES = np.array([[(-1) ** k / math.factorial(2 * k + first) for first in (2, 3)] for k in range(7)])
_SKEW = np.cross(np.eye(3)[:, None], np.eye(3)).transpose(0, 2, 1).reshape(3, 9)
_IDENTITY = np.eye(3)


def dot(a: Floats, b: Floats) -> Floats:
    return np.einsum("...i,...i", a, b)


def norms(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def largest(values: Floats) -> float:
    """The greatest magnitude, in one pass and with no array between. It may pass over a NaN."""
    flat = values.ravel()
    return float(abs(flat[idamax(flat)])) if flat.size else 0.0


def extent(points: Floats) -> float:
    """The longest side of the box round some points."""
    return float(np.ptp(points.T.copy(), axis=1).max())  # NumPy is slow along short rows


def add_rows(target: Floats, rows: Ints, values: Floats) -> None:
    """As np.add.at, which is many times quicker on a flat array than on rows."""
    if not target.flags.c_contiguous:
        raise ValueError("the target must be stored by rows")
    width = math.prod(target.shape[1:])
    np.add.at(target.ravel(), (width * rows.reshape(-1, 1) + np.arange(width)).ravel(), values.ravel())


def apply(matrices: Floats, vectors: Floats) -> Floats:
    return np.einsum("...ij,...j", matrices, vectors)


def outer(a: Floats, b: Floats) -> Floats:
    return a[..., :, None] * b[..., None, :]


def skew(v: Floats) -> Floats:
    """The matrices S with S x = v × x."""
    return (v.reshape(-1, 3) @ _SKEW).reshape(*v.shape, 3)


def cross(a: Floats, b: Floats) -> Floats:
    """As np.cross, at a fraction of its cost on short stacks."""
    return apply(skew(a), b)


def rotation(theta: Floats) -> tuple[Floats, Floats]:
    """R − I and T for rotation vectors θ of angle φ. A change dθ turns the body by T dθ about the fixed axes.

    R = I + (sin φ / φ) S + a S² and T = I + a S + b S², with a = (1 − cos φ) / φ² and b = (φ − sin φ) / φ³.
    R − I is returned because it keeps the digits of a small rotation.
    """
    square = dot(theta, theta)[..., None, None]
    a, b = (np.vander(square.ravel(), len(SERIES), increasing=True) @ SERIES).T.reshape(2, *square.shape)
    if (large := square > SERIES_RANGE).any():
        phi = np.sqrt(square[large])
        a[large], b[large] = (1 - np.cos(phi)) / phi**2, (phi - np.sin(phi)) / phi**3
    S, S2 = skew(theta), outer(theta, theta) - square * _IDENTITY
    return (1 - b * square) * S + a * S2, _IDENTITY + a * S + b * S2
