"""The kernels of the multifrontal factorisation. See `symbolic` for what a front is.

Panels and updates are stored by columns, and only their lower triangles mean anything.
"""

import math

from cablefem.sparse.compiling import callee, kernel
from cablefem.sparse.lanes import lane_count, load, store
from cablefem.sparse.machine import (
    LOWER,
    PLAIN,
    POTRF,
    RIGHT,
    SYRK,
    TRANSPOSED,
    TRSM,
    Pointer,
    add_tile,
    at,
    clear,
    fortran,
    is_single,
    like,
    subtract_tile,
)
from cablefem.sparse.symbolic import Fronts
from cables.arrays import Floats, Ints

SMALL = 150  # up to this many pivot columns, BLAS spends longer in packing and calling than it saves


@callee
def _subtract_product(c: Pointer, ldc: int, a: Pointer, ld: int, rows: int, depth: int) -> None:
    """Three columns of C −= A Aᵀ, from the diagonal down."""
    row = 0
    while is_single(c) and row + 24 <= rows:
        subtract_tile(24, 3, at(c, row), ldc, at(a, row), ld, a, (ld, 1), depth)
        row += 24
    while row + 12 <= rows:
        subtract_tile(12, 3, at(c, row), ldc, at(a, row), ld, a, (ld, 1), depth)
        row += 12
    if row + 6 <= rows:
        subtract_tile(6, 3, at(c, row), ldc, at(a, row), ld, a, (ld, 1), depth)
        row += 6
    if row < rows:
        subtract_tile(3, 3, at(c, row), ldc, at(a, row), ld, a, (ld, 1), depth)


@callee
def _factorise_small(panel: Pointer, p: int, m: int) -> int:
    """Left-looking Cholesky of an m × p panel, three columns at a time. Returns how many columns were done."""
    one = like(panel, 1)
    for j in range(0, p, 3):
        x, y, z = at(panel, j * m + j), at(panel, (j + 1) * m + j), at(panel, (j + 2) * m + j)
        _subtract_product(x, m, at(panel, j), m, m - j, j)
        x[0] = math.sqrt(x[0])
        rx = one / x[0]
        yx, zx = x[1] * rx, x[2] * rx
        y[1] = math.sqrt(y[1] - yx * yx)
        ry = one / y[1]
        zy = (y[2] - zx * yx) * ry
        z[2] = math.sqrt(z[2] - zx * zx - zy * zy)
        rz = one / z[2]
        x[1], x[2], y[2] = yx, zx, zy
        if not z[2] > 0:  # a bad pivot in x or y has spread to z as NaN
            return j
        i = 3
        while i + lane_count(x) <= m - j:
            xs = load(x, i) * rx
            ys = (load(y, i) - xs * yx) * ry
            store(x, i, xs)
            store(y, i, ys)
            store(z, i, (load(z, i) - xs * zx - ys * zy) * rz)
            i += lane_count(x)
        while i < m - j:
            xi = x[i] * rx
            yi = (y[i] - xi * yx) * ry
            x[i], y[i], z[i] = xi, yi, (z[i] - xi * zx - yi * zy) * rz
            i += 1
    return p


@callee
def _eliminate(panel: Pointer, update: Pointer, p: int, q: int, pivots: Pointer, blas: Pointer) -> int:
    """Turn an assembled front into L11, L21 and U, and note the pivots. Returns how many of them were good."""
    m, below = p + q, at(panel, p)
    if p <= SMALL:
        good = _factorise_small(panel, p, m)
    else:
        info = fortran(blas[POTRF], (LOWER, p, panel, m, 0))
        good = info - 1 if info else p
    for j in range(good):
        pivots[j] = panel[j * m + j] * panel[j * m + j]
        if not 0 < pivots[j] < math.inf:
            return j
    if good < p or q == 0:
        return good
    if p <= SMALL:
        for j in range(0, q, 3):
            _subtract_product(at(update, j * q + j), q, at(below, j), m, q - j, p)
    else:
        one = like(panel, 1)
        fortran(blas[TRSM], (RIGHT, LOWER, TRANSPOSED, PLAIN, q, p, one, panel, m, below, m))
        fortran(blas[SYRK], (LOWER, PLAIN, q, p, -one, below, m, one, update, q))
    return good


@callee
def _add_block(target: Pointer, ld: int, blocks: Pointer, source: int) -> None:
    """Add block `source // 2`, transposed if `source` is odd."""
    block, down = at(blocks, 9 * (source >> 1)), 3 - 2 * (source & 1)
    for j in range(3):
        a, b = at(target, j * ld), at(block, j * (4 - down))
        a[0], a[1], a[2] = a[0] + b[0], a[1] + b[down], a[2] + b[2 * down]


@callee
def _add_update(panel: Pointer, update: Pointer, p: int, q: int, child: Pointer, rows: Pointer, count: int) -> None:
    """Add a child's update, whose `count` block rows are these `rows` of the front."""
    size = 3 * count
    for j in range(count):
        column = 3 * rows[j]
        if column < p:
            target, ld = at(panel, column * (p + q)), p + q
        else:
            target, ld = at(update, (column - p) * q - p), q
        i = j
        while i < count:
            x, source = at(target, 3 * rows[i]), at(child, 3 * (j * size + i))
            if i + 4 <= count and rows[i + 3] == rows[i] + 3:
                add_tile(12, x, ld, source, size)
                i += 4
            else:
                add_tile(3, x, ld, source, size)
                i += 1


@kernel
def factorise_fronts(
    begin: int,
    end: int,
    assemble_only: bool,
    fronts: Fronts,
    order: Ints,
    in_parent: Ints,
    entries: Ints,
    diagonal: Floats,
    off_diagonal: Floats,
    shifts: Floats,
    panels: Floats,
    panel_start: Ints,
    updates: Floats,
    update_start: Ints,
    pivots: Floats,
    unreduced: Floats,
    blas: Ints,
) -> int:
    """Assemble and eliminate these fronts. Returns the place in `order` of the first bad pivot, or −1.

    Beside the `pivots` are put the `unreduced` diagonal entries that they come from, with their blocks' `shifts` added.
    """
    for f in range(begin, end):
        front = fronts[f]
        p, q = 3 * front.p, 3 * front.q
        m = p + q
        panel, update = at(panels, panel_start[f]), at(updates, update_start[f])
        clear(panel, m * p)
        clear(update, q * q)
        for j in range(front.p):
            node, corner = at(order, front.first)[j], at(panel, 3 * j * (m + 1))
            own, shift = at(unreduced, 3 * (front.first + j)), at(shifts, 0)[node]
            corner[0] = corner[m + 1] = corner[2 * (m + 1)] = shift
            _add_block(corner, m, at(diagonal, 0), 2 * node)
            own[0], own[1], own[2] = corner[0], corner[m + 1], corner[2 * (m + 1)]
        for entry in range(front.entry, front.entry + front.entry_count):
            where = at(entries, 3 * entry)  # its source, row and column
            _add_block(at(panel, 3 * (where[2] * m + where[1])), m, at(off_diagonal, 0), where[0])
        c = front.child
        while c >= 0:
            child = fronts[c]
            _add_update(panel, update, p, q, at(updates, update_start[c]), at(in_parent, child.border), child.q)
            c = child.sibling
        if not assemble_only:
            good = _eliminate(panel, update, p, q, at(pivots, 3 * front.first), at(blas, 0))
            if good < p:
                return front.first + good // 3
    return -1
