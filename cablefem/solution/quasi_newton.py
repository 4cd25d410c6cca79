"""One factorisation made to serve many iterations: limited-memory BFGS on top of a factorised tangent.

The products go to BLAS by SciPy, which keeps the interpreter. NumPy would hand it to another solving thread for each
one, and getting it back takes longer than the product.
"""

import math

import numpy as np
from scipy.linalg.blas import daxpy, ddot

from cablefem.elements.assembly import Assembly
from cablefem.solution.turning import Factorised, TurningFactor
from cables.arrays import Floats

_MEMORY = 4
_STEPS_PER_FACTOR = 5, 9  # what a new factorisation and the iterations after it cost, in iterations
_LARGE = 30_000  # blocks, from which it is the second of those
_LEAST_TURNED = 1_000  # blocks, below which turning the factor saves no time


def _sweep(vector: Floats, probes: Floats, updates: Floats, rho: Floats, alpha: Floats, first: int, last: int) -> None:
    """Half of the two-loop recursion, over the pairs numbered from `first` up or down to `last`."""
    direction = 1 if last >= first else -1
    for number in range(first, last + direction, direction):
        j = number % len(rho)
        alpha[j] = rho[j] * ddot(probes[j], vector) - alpha[j]
        daxpy(updates[j], vector, a=-alpha[j])


class InverseTangent:
    """The inverse of a tangent, corrected by the steps s and the changes of gradient y seen since it was factorised."""

    def __init__(self, assembly: Assembly, factorised: Factorised) -> None:
        self.factor = factorised.factor
        self._turning = TurningFactor(assembly, factorised)
        self._turns = assembly.is_convex and len(factorised.q) >= _LEAST_TURNED
        self._made_at = factorised.q
        self._age = 0
        self._slopes: list[float] = []
        self._s, self._y = (np.empty((_MEMORY, factorised.q.size)) for _ in range(2))
        self._rho = np.empty(_MEMORY)

    def step(self, q: Floats, gradient: Floats) -> tuple[Floats, float]:
        """The quasi-Newton step, and the energy's slope along it."""
        still_moving = len(self._slopes) < 2 or self._slopes[-1] < 1e-2 * self._slopes[0]
        if self._turns and still_moving and q is not self._made_at:
            self._turning.turn_to(q)
        vector, alpha = -gradient.ravel(), np.zeros(_MEMORY)
        newest, oldest = self._age - 1, max(self._age - _MEMORY, 0)
        if self._age:
            _sweep(vector, self._s, self._y, self._rho, alpha, newest, oldest)
        vector = self._turning.solve(vector)
        if self._age:
            _sweep(vector, self._y, self._s, self._rho, alpha, oldest, newest)
        self._slopes.append(ddot(gradient.ravel(), vector))
        return vector.reshape(-1, 3), self._slopes[-1]

    def learn(self, q: Floats, new_q: Floats, gradient: Floats, new_gradient: Floats) -> bool:
        """Take in one step. False if the energy did not curve upward along it, which spoils this inverse."""
        j = self._age % _MEMORY
        np.subtract(new_q.ravel(), q.ravel(), out=self._s[j])
        np.subtract(new_gradient.ravel(), gradient.ravel(), out=self._y[j])
        curvature = ddot(self._s[j], self._y[j])
        if not curvature > 0:
            return False
        self._rho[j] = 1 / curvature
        self._age += 1
        return True

    def is_worth_keeping(self, excess: float) -> bool:
        """Whether converging at the present rate costs less than a new factorisation would."""
        slopes = self._slopes  # each goes as the square of the error
        if len(slopes) < 4:
            return True
        gain = slopes[-3] / slopes[-1] if slopes[-1] < 0 else 0.0
        cost = _STEPS_PER_FACTOR[len(self._made_at) >= _LARGE]
        return gain > 1 and len(slopes) < 100 and math.log(excess) < cost * math.log(gain) / 4
