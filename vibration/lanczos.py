"""Block Lanczos for the greatest eigenvalues of a positive semi-definite operator S.

The rows of Q are an orthonormal basis. S has been applied to the first `done` of them, and the rest are the front.
T = Q S Qᵀ is kept whole, so that fresh vectors may join the front and the basis may be compressed at any time.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg.blas import dgemm

from cables.arrays import Floats

# A new direction shorter than this, relative to the vector that it came from, is round-off.
DEPENDENT = 1e-11
_ORTHOGONAL = 1e-13  # a cosine that is not worth a second pass over the basis


class Lanczos:
    """A growing Krylov space. `apply` takes vectors as rows and returns S times each."""

    def __init__(self, apply: Callable[[Floats], Floats], size: int, capacity: int) -> None:
        self._apply = apply
        self._random = np.random.default_rng(0)
        self._Q = np.empty((capacity, size))
        self._T = np.zeros((capacity, capacity))
        self._count = 0
        self._recent = 0  # in exact arithmetic the front is coupled only to the rows from here on
        self.done = 0

    @property
    def front(self) -> int:
        """The block size. It falls to zero when the space is invariant."""
        return self._count - self.done

    def widen(self, extra: int) -> int:
        """Add random vectors to the front, one for each further copy of a repeated eigenvalue. Returns how many fit."""
        before = self._count
        # Passed through S, they hold nothing of its null space and little of its small eigenvalues.
        self._append(self._apply(self._random.random((extra, self._Q.shape[1])) - 0.5))
        return self._count - before

    def step(self) -> None:
        """Apply S to the front, and make what is new in the result the next front."""
        front = slice(self.done, self._count)
        projections = self._append(self._apply(self._Q[front]))
        self._T[front, : self._count] = projections
        self._T[: self._count, front] = projections.T
        self._recent, self.done = front.start, front.stop

    def ritz(self) -> tuple[Floats, Floats, Floats]:
        """The Ritz values in descending order, their coefficients as columns, and the norms of their residuals."""
        values, coefficients = np.linalg.eigh(self._T[: self.done, : self.done])
        values, coefficients = values[::-1], coefficients[:, ::-1]
        residuals = np.linalg.norm(self._T[self.done : self._count, : self.done] @ coefficients, axis=0)
        return values, coefficients, residuals

    def vectors(self, coefficients: Floats) -> Floats:
        """Ritz vectors, as rows."""
        return np.ascontiguousarray(coefficients.T) @ self._Q[: self.done]

    def compress(self, keep: int) -> None:
        """Thick restart: keep only the best Ritz vectors, and the front."""
        values, coefficients, _ = self.ritz()
        front, coefficients = slice(self.done, self._count), coefficients[:, :keep]
        coupling = self._T[front, : self.done] @ coefficients
        count = keep + self.front
        self._Q[:count] = np.concatenate([self.vectors(coefficients), self._Q[front]])
        self._T[:] = 0.0
        self._T[:keep, :keep] = np.diag(values[:keep])
        self._T[keep:count, :keep], self._T[:keep, keep:count] = coupling, coupling.T
        self._recent, self.done, self._count = 0, keep, count

    def _append(self, W: Floats) -> Floats:
        """Extend the basis to span the rows of W, which is used up, and return their coordinates in it."""
        old = self._count
        Q, scale = self._Q[:old], np.sqrt(np.einsum("ij,ij->i", W, W).max(initial=0.0))
        known = np.zeros((len(W), old))
        known[:, self._recent :] = W @ Q[self._recent :].T
        W = _less(W, known[:, self._recent :], Q[self._recent :])
        new, fresh = np.eye(len(W)), W
        for _ in range(4):
            overlap = fresh @ Q.T
            removed = np.abs(overlap).max(initial=0)
            if removed > _ORTHOGONAL * np.sqrt(np.einsum("ij,ij->i", fresh, fresh).min(initial=np.inf)):
                known += new @ overlap
                fresh = _less(fresh, overlap, Q)
            mixing, fresh, clean = _orthonormalise(fresh, DEPENDENT * scale, removed)
            new, scale = new @ mixing, 1e-4 / DEPENDENT
            if clean:
                break
        self._reserve(old + len(fresh))
        self._count = old + len(fresh)
        self._Q[old : self._count] = fresh
        return np.hstack([known, new])

    def _reserve(self, rows: int) -> None:
        if rows > len(self._Q):
            Q = np.empty((rows + rows // 2, self._Q.shape[1]))
            Q[: self._count] = self._Q[: self._count]
            self._Q, self._T = Q, np.pad(self._T, (0, len(Q) - len(self._T)))


def _less(W: Floats, coordinates: Floats, Q: Floats) -> Floats:
    """W − coordinates @ Q, in W's own place if it is stored by rows."""
    return dgemm(-1.0, Q.T, coordinates.T, 1.0, W.T, overwrite_c=True).T if coordinates.size else W


def _orthonormalise(W: Floats, least: float, removed: float) -> tuple[Floats, Floats, bool]:
    """W = mixing @ rows, less directions shorter than `least`, and whether the rows are orthogonal to round-off."""
    squares, axes = np.linalg.eigh(W @ W.T)
    if len(W) and squares[0] > max(least**2, 1e-4 * squares[-1]):
        lengths = np.sqrt(squares)
        return axes * lengths, (axes / lengths).T @ W, removed < lengths[0]
    # The Gram matrix has lost too many digits.
    axes, lengths, rows = np.linalg.svd(W, full_matrices=False)
    kept = lengths > least
    return (axes * lengths)[:, kept], rows[kept], not kept.any()
