"""The kernels of the multifrontal factorisation. See `symbolic` for what a front is.

Panels and updates are stored by columns, and only their lower triangles mean anything. An update's columns are
padded to whole lanes, so that the products which make it leave no remainder.
"""

import math

import numpy as np

from cablefem.sparse.compiling import callee, kernel
from cablefem.sparse.lanes import lane_count, load, padded, store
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
    set_tile,
    subtract_tile,
)
from cablefem.sparse.symbolic import Fronts
from cables.arrays import Floats, Ints

SMALL = 150  # up to this many pivot columns, BLAS spends longer in packing and calling than it saves


@callee
def _subtract_product(c: Pointer, a: Pointer, ld: int, rows: int, depth: int) -> None:
    """Three columns of C −= A Aᵀ, from the diagonal down."""
    row = 0
    while is_single(c) and row + 24 <= rows:
        subtract_tile(24, 3, at(c, row), ld, at(a, row), ld, a, (ld, 1), depth)
        row += 24
    while row + 12 <= rows:
        subtract_tile(12, 3, at(c, row), ld, at(a, row), ld, a, (ld, 1), depth)
        row += 12
    if row + 6 <= rows:
        subtract_tile(6, 3, at(c, row), ld, at(a, row), ld, a, (ld, 1), depth)
        row += 6
    if row < rows:
        subtract_tile(3, 3, at(c, row), ld, at(a, row), ld, a, (ld, 1), depth)


@callee
def _set_update(update: Pointer, below: Pointer, m: int, p: int, q: int) -> None:
    """U = −L21 L21ᵀ. It runs over the diagonal and past the last row, to whole lanes."""
    width, ld = lane_count(update), padded(q)
    for j in range(0, q, 3):
        i, column, across = j & -width, at(update, j * ld), at(below, j)
        while i + 2 * width < q:
            set_tile(3, at(column, i), ld, at(below, i), m, across, p)
            i += 3 * width
        if i + width < q:
            set_tile(2, at(column, i), ld, at(below, i), m, across, p)
        elif i < q:
            set_tile(1, at(column, i), ld, at(below, i), m, across, p)


@callee
def _factorise_small(panel: Pointer, p: int, m: int) -> int:
    """Left-looking Cholesky of an m × p panel, three columns at a time. Returns how many columns were done."""
    one = like(panel, 1)
    for j in range(0, p, 3):
        x, y, z = at(panel, j * m + j), at(panel, (j + 1) * m + j), at(panel, (j + 2) * m + j)
        if j:
            _subtract_product(x, at(panel, j), m, m - j, j)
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
    """Turn an assembled panel into L11 and L21, set U = −L21 L21ᵀ, and note the pivots. Returns the good ones."""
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
        _set_update(update, below, m, p, q)
    else:
        one, ld = like(panel, 1), padded(q)
        clear(update, ld * q)
        fortran(blas[TRSM], (RIGHT, LOWER, TRANSPOSED, PLAIN, q, p, one, panel, m, below, m))
        fortran(blas[SYRK], (LOWER, PLAIN, q, p, -one, below, m, one, update, ld))
    return good


@callee
def _add_block(target: Pointer, ld: int, blocks: Pointer, source: int) -> None:
    """Add block `source // 2`, transposed if `source` is odd."""
    block, down = at(blocks, 9 * (source >> 1)), 3 - 2 * (source & 1)
    for j in range(3):
        a, b = at(target, j * ld), at(block, j * (4 - down))
        a[0], a[1], a[2] = a[0] + b[0], a[1] + b[down], a[2] + b[2 * down]


@callee
def _add_updates(
    target: Pointer,
    ld: int,
    low: int,
    high: int,
    fronts: Fronts,
    c: int,
    updates: Pointer,
    starts: Pointer,
    in_parent: Pointer,
) -> None:
    """From the updates of child `c` and its siblings, add what lies in the block columns from `low` up to `high`."""
    while c >= 0:
        child = fronts[c]
        rows, count = at(in_parent, child.border), child.q
        size = padded(3 * count)
        for j in range(count):
            if rows[j] >= high:
                break
            i = j if rows[j] >= low else count
            column, given = at(target, 3 * ((rows[j] - low) * ld - low)), at(updates, starts[c] + 3 * j * size)
            while i < count:
                if i + 4 <= count and rows[i + 3] == rows[i] + 3:
                    add_tile(12, at(column, 3 * rows[i]), ld, at(given, 3 * i), size)
                    i += 4
                else:
                    add_tile(3, at(column, 3 * rows[i]), ld, at(given, 3 * i), size)
                    i += 1
        c = child.sibling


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
        for j in range(front.p):
            node, corner = at(order, front.first)[j], at(panel, 3 * j * (m + 1))
            own, shift = at(unreduced, 3 * (front.first + j)), at(shifts, 0)[node]
            corner[0] = corner[m + 1] = corner[2 * (m + 1)] = shift
            _add_block(corner, m, at(diagonal, 0), 2 * node)
            own[0], own[1], own[2] = corner[0], corner[m + 1], corner[2 * (m + 1)]
        for entry in range(front.entry, front.entry + front.entry_count):
            where = at(entries, 3 * entry)  # its source, row and column
            _add_block(at(panel, 3 * (where[2] * m + where[1])), m, at(off_diagonal, 0), where[0])
        children = fronts, front.child, at(updates, 0), at(update_start, 0), at(in_parent, 0)
        _add_updates(panel, m, np.int64(0), front.p, *children)
        ld = padded(q)
        if assemble_only:
            clear(update, ld * q)
        else:
            good = _eliminate(panel, update, p, q, at(pivots, 3 * front.first), at(blas, 0))
            if good < p:
                return front.first + good // 3
        _add_updates(update, ld, front.p, front.p + front.q, *children)
    return -1
