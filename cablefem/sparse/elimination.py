"""Running the fronts: Cholesky's factorisation, and the count of negative eigenvalues."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from cablefem.sparse.errors import NotPositiveDefiniteError, SingularMatrixError
from cablefem.sparse.fronts import factorise_fronts
from cablefem.sparse.lanes import MOST_LANES, in_whole_lanes
from cablefem.sparse.machine import routines
from cablefem.sparse.schedule import Schedule
from cablefem.sparse.symbolic import Tree
from cablefem.sparse.threads import serial_blas, share
from cables.arrays import Floats, Ints

BETWEEN_PAUSES = 4e9  # flops between returns to Python, which is where Ctrl-C is heard
ROUND_OFF = 1e-14  # a pivot that is a smaller share of its diagonal entry has no trustworthy sign


Blocks = tuple[Floats, Floats, Floats]  # on the diagonal, off it, and a shift of each block's diagonal entries


class _Elimination:
    """The storage of one pass over the fronts."""

    def __init__(
        self,
        tree: Tree,
        schedule: Schedule,
        blocks: Blocks,
        panel_start: Ints,
        precision: type = np.float64,
    ) -> None:
        self.tree, self.schedule, self.panel_start = tree, schedule, panel_start
        self.panels = np.empty(panel_start[-1] + MOST_LANES, precision)
        self.panels[-MOST_LANES:] = 0.0  # a solve reads past the end
        self.updates: np.ndarray = np.empty(schedule.updates.size, precision)
        self.pivots: np.ndarray = np.empty(3 * len(tree.order), precision)
        self.diagonal = np.empty_like(self.pivots)
        structure = tree.fronts, tree.order, tree.in_parent, tree.entries
        storage = self.panels, panel_start, self.updates, schedule.updates.start, self.pivots, self.diagonal
        self._arguments = (*structure, *blocks, *storage, routines(precision))

    def run(self, begin: int, end: int, assemble_only: bool = False) -> int:
        """The place of the first bad pivot in these fronts, or −1."""
        return factorise_fronts(begin, end, assemble_only, *self._arguments)

    def batches(self, piece: range) -> Iterator[tuple[int, int]]:
        """A piece in runs of fronts that each take a fraction of a second."""
        cost = self.schedule.cost
        if cost[piece.stop] - cost[piece.start] < BETWEEN_PAUSES:
            return iter([(piece.start, piece.stop)])
        pauses = np.searchsorted(cost, np.arange(cost[piece.start], cost[piece.stop], BETWEEN_PAUSES))
        return pairwise([*pauses.tolist(), piece.stop])


def cholesky(tree: Tree, schedule: Schedule, blocks: Blocks, precision: type) -> tuple[Floats, Floats]:
    """The panels of L, and each pivot over its diagonal entry in the order of elimination."""
    work = _Elimination(tree, schedule, blocks, tree.panel_start, precision)
    failures: list[int] = []

    def factorise(piece: range) -> Iterator[None]:
        for begin, end in work.batches(piece):
            # Fronts before a failure still run, so that the one reported is the first in any schedule.
            if begin == end or (failures and min(failures) < tree.fronts["first"][begin]):
                continue
            if (place := work.run(begin, end)) >= 0:
                failures.append(place)
            yield

    with serial_blas:
        for stage in schedule.stages:
            share([factorise(piece) for piece in stage])
    if failures:
        raise NotPositiveDefiniteError(int(tree.order[min(failures)]))
    return work.panels, work.pivots / work.diagonal


def count_negative(tree: Tree, schedule: Schedule, blocks: Blocks) -> int:
    """By Sylvester's law, the negative eigenvalues of the matrix are as many as those of all the fronts' A11."""
    work = _Elimination(tree, schedule, blocks, _passing_panels(tree, schedule))
    counts: list[int] = []

    def count(piece: range) -> Iterator[None]:
        for begin, end in work.batches(piece):
            while (place := work.run(begin, end)) >= 0:
                front = int(np.searchsorted(tree.fronts["first"], place, side="right")) - 1
                counts.append(_eliminate_indefinite(work, front))
                begin = front + 1
                yield
            yield

    with serial_blas:
        for stage in schedule.stages:
            share([count(piece) for piece in stage])
    if (work.pivots < ROUND_OFF * np.abs(work.diagonal)).any():
        raise SingularMatrixError("a pivot is lost in round-off")
    return sum(counts)


def _passing_panels(tree: Tree, schedule: Schedule) -> Ints:
    """Where no factor is wanted, all the fronts of a piece use the same panel in turn."""
    sizes, start, end = np.diff(tree.panel_start), np.empty_like(tree.panel_start), 0
    for stage in schedule.stages:
        for piece in stage:
            start[piece.start : piece.stop] = end
            end += sizes[piece.start : piece.stop].max()
    start[-1] = end
    return start


def _eliminate_indefinite(work: _Elimination, f: int) -> int:
    """Eliminate one front with Bunch and Kaufman's pivoting, and count the negative eigenvalues of its A11."""
    from scipy.linalg import lapack

    work.run(f, f + 1, assemble_only=True)
    first, p, q = (3 * int(work.tree.fronts[name][f]) for name in ("first", "p", "q"))
    panel = work.panels[work.panel_start[f] :][: p * (p + q)].reshape(p, p + q).T
    A11 = np.tril(panel[:p])
    sizes = np.abs(A11)
    scale = np.sqrt(np.max([np.abs(work.diagonal[first : first + p]), sizes.max(axis=0), sizes.max(axis=1)], axis=0))
    if not (np.isfinite(scale) & (scale > 0)).all():
        raise SingularMatrixError("a pivot is zero or not finite")
    LD, swaps, info = lapack.dsytrf(A11 / scale / scale[:, None], lower=1, lwork=64 * p)
    if info or not lapack.dsycon(LD, swaps, 1.0, lower=1)[0] > ROUND_OFF:
        raise SingularMatrixError("a pivot is lost in round-off")
    work.pivots[first : first + p] = np.inf  # they have just been judged
    if q:
        A21 = panel[p:] / scale
        inverse = np.tril(lapack.dsytri(LD, swaps, lower=1)[0])
        update = work.updates[work.schedule.updates.start[f] :][: q * in_whole_lanes(q)].reshape(q, -1)[:, :q]
        update -= A21 @ (inverse + np.tril(inverse, -1).T) @ A21.T
    # A 2 × 2 pivot, marked by two negative swaps, always has one eigenvalue of each sign.
    return int((LD.diagonal()[swaps > 0] < 0).sum() + (swaps < 0).sum() // 2)
