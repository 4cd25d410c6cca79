"""The kernel of a solve for one right-hand side: L y = b up the tree, then Lᵀ x = y down it.

Each front has a vector v of its own, in the factor's precision. On the way up a front hands its border rows to its
parent, instead of subtracting them in place, so that subtrees never write to the same row.

Most fronts are small, so the loops take whole lanes and leave no remainder. They run over the diagonal and past the
last row, into rows of v that are spent, or zero. That needs v padded to whole lanes, and a finite panel with finite
numbers after it.
"""

from cablefem.sparse.compiling import callee, kernel
from cablefem.sparse.lanes import lane_count, load, padded, store, total, zeros
from cablefem.sparse.machine import Pointer, at, clear, like, prefetch
from cablefem.sparse.symbolic import Fronts
from cables.arrays import Floats, Ints

_AHEAD = 160  # in lanes: how far on in the factor to fetch, since a solve waits mostly for memory


@callee
def _forward(panel: Pointer, p: int, m: int, v: Pointer, rows: Pointer, nodes: Pointer) -> None:
    one, width = like(v, 1), lane_count(v)
    for node in range(p // 3):
        j, own = 3 * node, at(rows, 3 * nodes[node])
        x, y, z = at(panel, j * m), at(panel, (j + 1) * m), at(panel, (j + 2) * m)
        a = (v[j] + like(v, own[0])) * (one / x[j])
        b = (v[j + 1] + like(v, own[1]) - x[j + 1] * a) * (one / y[j + 1])
        c = (v[j + 2] + like(v, own[2]) - x[j + 2] * a - y[j + 2] * b) * (one / z[j + 2])
        own[0], own[1], own[2] = a, b, c
        i = (j + 3) & -width
        while i < m:
            store(v, i, load(v, i) - load(x, i) * a - load(y, i) * b - load(z, i) * c)
            prefetch(x, 3 * i + _AHEAD * width)
            prefetch(x, 3 * i + (_AHEAD + 2) * width)
            i += width


@callee
def _backward(panel: Pointer, p: int, m: int, v: Pointer, rows: Pointer, nodes: Pointer) -> None:
    one, width = like(v, 1), lane_count(v)
    for done in range(p // 3):
        j, own = p - 3 - 3 * done, at(rows, 3 * nodes[p // 3 - 1 - done])
        x, y, z = at(panel, j * m), at(panel, (j + 1) * m), at(panel, (j + 2) * m)
        xv = yv = zv = zeros(v)
        i = (m - 1) & -width
        while i + width > j + 3:  # upward, so that the rows just solved are wanted last
            solved = load(v, i)
            xv, yv, zv = xv + load(x, i) * solved, yv + load(y, i) * solved, zv + load(z, i) * solved
            prefetch(x, 3 * i - _AHEAD * width)
            prefetch(x, 3 * i - (_AHEAD + 2) * width)
            i -= width
        c = (like(v, own[2]) - total(zv)) * (one / z[j + 2])
        b = (like(v, own[1]) - total(yv) - y[j + 2] * c) * (one / y[j + 1])
        a = (like(v, own[0]) - total(xv) - x[j + 2] * c - x[j + 1] * b) * (one / x[j])
        own[0], own[1], own[2] = v[j], v[j + 1], v[j + 2] = a, b, c


@kernel
def substitute(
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
    starts, rows = at(vector_start, 0), at(x, 0)
    for step in range(end - begin):
        f = begin + step if upward else end - 1 - step
        front = fronts[f]
        p, m = 3 * front.p, 3 * (front.p + front.q)
        panel, v, nodes = at(panels, panel_start[f]), at(vectors, starts[f]), at(order, front.first)
        clear(v, padded(m))
        if upward:
            c = front.child
            while c >= 0:
                child = fronts[c]
                handed, places = at(vectors, starts[c] + 3 * child.p), at(in_parent, child.border)
                for j in range(child.q):
                    a, b = at(v, 3 * places[j]), at(handed, 3 * j)
                    a[0], a[1], a[2] = a[0] + b[0], a[1] + b[1], a[2] + b[2]
                c = child.sibling
            _forward(panel, p, m, v, rows, nodes)
        else:
            border = at(borders, front.border)
            for j in range(front.q):
                a, known = at(v, p + 3 * j), at(rows, 3 * border[j])
                a[0], a[1], a[2] = known[0], known[1], known[2]
            _backward(panel, p, m, v, rows, nodes)
