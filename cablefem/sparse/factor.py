"""A factorised matrix."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from cablefem.sparse.block_substitution import substitute_block
from cablefem.sparse.schedule import Schedules
from cablefem.sparse.substitution import substitute
from cablefem.sparse.symbolic import Tree
from cablefem.sparse.threads import share, usable_cores
from cables.arrays import Floats

MOST_COLUMNS = 12  # solved in one pass: as many as the registers hold
WORTH_THREADS = 4_000_000  # numbers in the factor × right-hand sides
WORTH_ONE_PASS = 5_000_000  # the same. Below it, the kernel for several saves less than it takes to compile


@dataclass(frozen=True, eq=False)
class Factor:
    """A positive definite matrix, factorised. Several threads may solve with it at once."""

    _tree: Tree = field(repr=False)
    _schedules: Schedules = field(repr=False)
    _panels: Floats = field(repr=False)
    least_pivot_ratio: float  # the least of pivot / diagonal entry: near round-off, the matrix is singular

    @property
    def is_rough(self) -> bool:
        """Whether it is in single precision."""
        return self._panels.dtype == np.float32

    def solve(self, b: Floats) -> Floats:
        """The x of A x = b, for one vector or for columns."""
        b = np.asarray(b, dtype=np.float64)
        if b.ndim not in (1, 2) or len(b) != 3 * len(self._tree.order):
            raise ValueError(f"expected {3 * len(self._tree.order)} rows, not the shape {b.shape}")
        if b.size == 0:
            return b.copy()
        if b.ndim == 1:
            return self.solve_in_place(b.copy())
        if b.shape[1] <= MOST_COLUMNS and self._panels.size * b.shape[1] < WORTH_ONE_PASS:
            return np.column_stack([self.solve_in_place(column.copy()) for column in b.T])
        parts = [self._substitute(b[:, j : j + MOST_COLUMNS]) for j in range(0, b.shape[1], MOST_COLUMNS)]
        return parts[0] if len(parts) == 1 else np.hstack(parts)

    def solve_in_place(self, b: Floats) -> Floats:
        """`solve` for one contiguous vector, which becomes the answer."""
        if b.shape != (3 * len(self._tree.order),) or b.dtype != np.float64:
            raise ValueError(f"expected {3 * len(self._tree.order)} floats, not the shape {b.shape} of {b.dtype}")
        self._sweep(b.reshape(-1, 1))
        return b

    def _substitute(self, b: Floats) -> Floats:
        k = b.shape[1]
        x = np.array(b, order="C") if k == 1 or k % 4 == 0 else np.pad(np.ascontiguousarray(b), ((0, 0), (0, -k % 4)))
        self._sweep(x)
        return np.ascontiguousarray(x[:, :k])

    def _sweep(self, x: Floats) -> None:
        tree = self._tree
        schedule = self._schedules[usable_cores() if self._panels.size * x.shape[1] > WORTH_THREADS else 1]
        kernel, precision = (substitute, self._panels.dtype) if x.shape[1] == 1 else (substitute_block, x.dtype)
        vectors = np.empty(schedule.vectors.size * x.shape[1], precision)
        structure = tree.fronts, tree.order, tree.borders, tree.in_parent
        storage = self._panels, tree.panel_start, vectors, schedule.vectors.start, x

        def job(piece: range, upward: bool) -> Iterator[None]:
            kernel(piece.start, piece.stop, upward, *structure, *storage)
            yield

        if schedule.is_one_piece:
            for upward in (True, False):
                kernel(0, len(tree.fronts), upward, *structure, *storage)
            return
        for upward, stages in ((True, schedule.stages), (False, schedule.stages[::-1])):
            for stage in stages:
                share([job(piece, upward) for piece in stage])
