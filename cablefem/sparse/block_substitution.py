"""The kernel of a solve for k = 4, 8 or 12 right-hand sides, in one pass over the factor. See `substitution`.

The vector of a front has k numbers a row, always in double precision.
"""

import numpy as np

from cablefem.sparse.compiling import callee, kernel
from cablefem.sparse.lanes import load, store
from cablefem.sparse.machine import Pointer, at, clear, like, prefetch, subtract_tile
from cablefem.sparse.symbolic import Fronts
from cables.arrays import Floats, Ints

STRIP = 12  # columns of a panel that are read side by side: few enough for the processor to fetch ahead
ONE = np.int64(1)  # for a bare 1, Numba would compile the callee again


@callee
def _subtract_rows(target: Pointer, source: Pointer, k: int, L: Pointer, down: int, across: int, depth: int) -> None:
    """From each of three rows of the vector, subtract a combination of `depth` others."""
    if k == 12:
        subtract_tile(12, 3, target, k, source, k, L, (down, across), depth)
    elif k == 8:
        subtract_tile(8, 3, target, k, source, k, L, (down, across), depth)
    else:
        subtract_tile(4, 3, target, k, source, k, L, (down, across), depth)


@callee
def _solve_rows(x: Pointer, step: int, k: int, corner: Pointer, down: int, across: int) -> None:
    """Solve three rows, `step` apart, with the lower triangular block at `corner`, read by these steps."""
    y, z = at(x, step), at(x, 2 * step)
    rx, ry, rz = 1 / corner[0], 1 / corner[down + across], 1 / corner[2 * (down + across)]
    yx, zx, zy = like(x, corner[down]), like(x, corner[2 * down]), like(x, corner[2 * down + across])
    for i in range(0, k, 4):
        a = load(x, i) * rx
        b = (load(y, i) - a * yx) * ry
        store(x, i, a)
        store(y, i, b)
        store(z, i, (load(z, i) - a * zx - b * zy) * rz)


@callee
def _fetch(numbers: Pointer, count: int) -> None:
    for i in range(0, count, 8):
        prefetch(numbers, i)


@callee
def _forward(panel: Pointer, p: int, m: int, v: Pointer, k: int) -> None:
    for j in range(0, p, STRIP):
        end = j + STRIP if j + STRIP < p else p
        i = j
        while i < m:
            rows = 9 if k == 4 and end <= i <= m - 9 else 3  # three rows of four would leave the processor waiting
            _fetch(at(panel, end * m + i * (end - j)), rows * (end - j))  # its share of what follows the strip
            target, source, L = at(v, i * k), at(v, j * k), at(panel, j * m + i)
            if rows == 9:
                subtract_tile(4, 9, target, k, source, k, L, (m, ONE), end - j)
            else:
                _subtract_rows(target, source, k, L, m, ONE, (i if i < end else end) - j)
            if i < end:
                _solve_rows(target, k, k, at(panel, i * m + i), ONE, m)
            i += rows


@callee
def _backward(panel: Pointer, p: int, m: int, v: Pointer, k: int) -> None:
    for j in range(p - 3, -1, -3):
        _fetch(at(panel, (j - 6) * m), 3 * m)
        _subtract_rows(at(v, j * k), at(v, (j + 3) * k), k, at(panel, j * m + j + 3), ONE, m, m - j - 3)
        _solve_rows(at(v, (j + 2) * k), -k, k, at(panel, (j + 2) * (m + 1)), -m, -ONE)


@callee
def _gather(target: Pointer, source: Pointer, rows: Pointer, count: int, block: int) -> None:
    for j in range(count):
        _copy(at(target, block * j), at(source, block * rows[j]), block)


@callee
def _copy(target: Pointer, source: Pointer, block: int) -> None:
    for i in range(0, block, 4):
        store(target, i, load(source, i))


@callee
def _scatter_add(target: Pointer, source: Pointer, rows: Pointer, count: int, block: int) -> None:
    for j in range(count):
        a, b = at(target, block * rows[j]), at(source, block * j)
        for i in range(0, block, 4):
            store(a, i, load(a, i) + load(b, i))


@kernel
def substitute_block(
    begin: int,
    end: int,
    upward: bool,
    fronts: Fronts,
    order: Ints,
    borders: Ints,
    in_parent: Ints,
    panels: Floats,
    panel_start: Ints,
    vectors: Floats,
    vector_start: Ints,
    x: Floats,
) -> None:
    """Turn these fronts' rows of `x` from b into y on the way up, or from y into x on the way down."""
    k = x.shape[1]
    block = 3 * k
    for step in range(end - begin):
        f = begin + step if upward else end - 1 - step
        front = fronts[f]
        p, m = 3 * front.p, 3 * (front.p + front.q)
        panel, v = at(panels, panel_start[f]), at(vectors, k * vector_start[f])
        _gather(v, at(x, 0), at(order, front.first), front.p, block)
        if upward:
            clear(at(v, p * k), (m - p) * k)
            c = front.child
            while c >= 0:
                child = fronts[c]
                handed = at(vectors, k * vector_start[c] + block * child.p)
                _scatter_add(v, handed, at(in_parent, child.border), child.q, block)
                c = child.sibling
            _forward(panel, p, m, v, k)
        else:
            _gather(at(v, p * k), at(x, 0), at(borders, front.border), front.q, block)
            _backward(panel, p, m, v, k)
        for j in range(front.p):
            _copy(at(x, block * order[front.first + j]), at(v, block * j), block)
