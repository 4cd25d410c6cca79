"""The pattern of a symmetric matrix of 3 × 3 blocks."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from cablefem.sparse import elimination
from cablefem.sparse.errors import SingularMatrixError
from cablefem.sparse.factor import Factor
from cablefem.sparse.graph import graph_of
from cablefem.sparse.ordering import order_of
from cablefem.sparse.schedule import Schedules
from cablefem.sparse.symbolic import EMPTY, analyse
from cablefem.sparse.threads import usable_cores
from cables.arrays import Floats, Ints

if TYPE_CHECKING:
    import scipy.sparse


class BlockPattern:
    """Which blocks are coupled, analysed once for any number of matrices and threads.

    A matrix is given as `diagonal`, (block_count, 3, 3) and symmetric, and `off_diagonal`, (pairs, 3, 3), whose block
    for the pair (i, j) lies in block row i and column j. Repeated pairs are summed, and a pair with a negative entry is
    ignored. `coordinates`, (block_count, 3), say where each block lies in space, which guides the ordering.
    """

    def __init__(self, block_count: int, pairs: Ints, coordinates: Floats) -> None:
        self.block_count = block_count
        self._pairs = np.array(pairs, dtype=np.int64, order="C").reshape(-1, 2)
        if self._pairs.max(initial=-1) >= block_count:
            raise ValueError(f"a pair names block {self._pairs.max()}, but there are only {block_count}")
        coordinates = _checked(coordinates, (block_count, 3))
        if not np.isfinite(coordinates).all():
            raise ValueError("the coordinates must be finite")
        _prepare_memory()
        graph = graph_of(block_count, self._pairs)
        self._tree = analyse(graph, order_of(graph, coordinates)) if block_count else EMPTY
        self._schedules = Schedules(self._tree)

    @property
    def factor_size(self) -> int:
        """How many numbers a factor stores."""
        return int(self._tree.panel_start[-1])

    @property
    def flops(self) -> float:
        """The arithmetic of one factorisation."""
        return float(self._tree.flops.sum())

    def cholesky(
        self, diagonal: Floats, off_diagonal: Floats, shift: Floats | None = None, *, rough: bool = False
    ) -> Factor:
        """Factorise, after adding a (block_count,) `shift` to the diagonal; or raise NotPositiveDefiniteError.

        A `rough` factor is in single precision. It takes half the memory, and less time to make and to use.
        It is for guiding iterations: whether it exists, and its pivots, prove nothing about the matrix.
        """
        blocks = self._blocks(diagonal, off_diagonal, shift)
        if self.block_count == 0:
            return Factor(self._tree, self._schedules, np.empty(0), 1.0)
        precision = np.float32 if rough else np.float64
        panels, ratios = elimination.cholesky(self._tree, self._schedules[usable_cores()], blocks, precision)
        return Factor(self._tree, self._schedules, panels, float(ratios.min()))

    def count_negative(self, diagonal: Floats, off_diagonal: Floats) -> int:
        """The number of negative eigenvalues, or SingularMatrixError. It takes about as long as `cholesky`."""
        blocks = self._blocks(diagonal, off_diagonal)
        if self.block_count == 0:
            return 0
        return elimination.count_negative(self._tree, self._schedules[usable_cores()], blocks)

    def indefinite_solver(self, diagonal: Floats, off_diagonal: Floats) -> Callable[[Floats], Floats]:
        """What solves for columns, by SuperLU in our order; or SingularMatrixError.

        Pivoting could pick a hub's row and fill the factor, so there is none, and the caller must test the outcome.
        """
        from scipy.sparse.linalg import splu

        order = (3 * self._tree.order[:, None] + np.arange(3)).ravel()
        places, matrix = np.argsort(order), self.matrix(diagonal, off_diagonal)[order][:, order]
        try:
            factor = splu(matrix, "NATURAL", diag_pivot_thresh=0.0, panel_size=3, options={"SymmetricMode": True})
        except RuntimeError:
            raise SingularMatrixError("a pivot is zero") from None
        return lambda b: factor.solve(b.take(order, axis=0))[places]

    def matrix(self, diagonal: Floats, off_diagonal: Floats) -> "scipy.sparse.csc_array":
        """The whole matrix."""
        import scipy.sparse

        kept = (self._pairs >= 0).all(axis=1)
        i, j = self._pairs[kept].T
        own = np.arange(self.block_count)
        blocks = np.concatenate([diagonal, off_diagonal[kept], off_diagonal[kept].transpose(0, 2, 1)])
        rows = 3 * np.concatenate([own, i, j])[:, None, None] + np.arange(3)[:, None]
        columns = 3 * np.concatenate([own, j, i])[:, None, None] + np.arange(3)
        rows, columns = np.broadcast_arrays(rows, columns)
        size = 3 * self.block_count
        return scipy.sparse.csc_array((blocks.ravel(), (rows.ravel(), columns.ravel())), shape=(size, size))

    def _blocks(self, diagonal: Floats, off_diagonal: Floats, shift: Floats | None = None) -> elimination.Blocks:
        count = self.block_count
        shift = np.zeros(count) if shift is None else _checked(shift, (count,))
        return _checked(diagonal, (count, 3, 3)), _checked(off_diagonal, (len(self._pairs), 3, 3)), shift


def _prepare_memory() -> None:
    """Have the C library reuse the memory of factors, since fresh pages would add a third to a factorisation.

    glibc keeps up to twice the largest block under 32 MB that has been freed. A second such block then comes from its
    heap, where NumPy's request for huge pages outlives it. Neither is ever touched, so they cost nothing.
    """
    for _ in range(2):
        np.empty(31 << 20, np.uint8)


def _checked(array: Floats, shape: tuple[int, ...]) -> Floats:
    """The kernels check no bounds, and are compiled for one kind of array."""
    if np.shape(array) != shape:
        raise ValueError(f"expected an array of shape {shape}, not {np.shape(array)}")
    return np.require(array, np.float64, ("C", "A", "W"))
