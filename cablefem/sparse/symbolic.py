"""Symbolic analysis: the rows of each front, and where every block of the matrix and of each update belongs.

A front is a dense matrix over p pivot nodes, which it eliminates, and q border nodes, which its ancestors do:

    [ A11      ]      A11 = L11 L11ᵀ,   L21 = A21 L11⁻ᵀ,   U = A22 − L21 L21ᵀ
    [ A21  A22 ]

The panel [L11; L21] is kept, by columns, as a part of the factor. The update U is added into the parent's front.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cablefem.sparse.compiling import kernel
from cablefem.sparse.dissection import Dissection
from cablefem.sparse.graph import Graph
from cablefem.sparse.machine import at
from cables.arrays import Floats, Ints

Fronts = NDArray[np.void]  # of FRONT
FRONT = np.dtype(
    [
        ("first", np.int64),  # the place of its first pivot in the order of elimination
        ("p", np.int64),
        ("q", np.int64),
        ("border", np.int64),  # where its q rows begin in `Tree.borders` and `Tree.in_parent`
        ("entry", np.int64),  # where its blocks begin in `Tree.entries`
        ("entry_count", np.int64),
        ("parent", np.int64),  # this and the next two are −1 if there is none
        ("child", np.int64),  # the last
        ("sibling", np.int64),  # the one before
    ]
)


class Tree(NamedTuple):
    """All that a factorisation needs to know beforehand. Rows and columns are counted in blocks."""

    order: Ints  # (n,) the nodes as they are eliminated
    fronts: Fronts  # children before parents
    borders: Ints  # the border nodes of each front, in the order of elimination
    in_parent: Ints  # each border node's row in the parent's front, rising
    entries: Ints  # (pairs, 3) each block off the diagonal: its source (see Graph), and its row and column in the front
    panel_start: Ints  # (fronts + 1,) in numbers, not blocks

    @property
    def flops(self) -> Floats:
        """(fronts,) the arithmetic of each elimination."""
        p, q = 3.0 * self.fronts["p"], 3.0 * self.fronts["q"]
        return p * (p * p / 3 + q * (p + q))


_NONE = np.empty(0, np.int64)
EMPTY = Tree(_NONE, np.empty(0, FRONT), _NONE, _NONE, _NONE.reshape(0, 3), np.zeros(1, np.int64))


def analyse(graph: Graph, dissection: Dissection) -> Tree:
    """Find the structure of the factor, in time proportional to the number of border rows."""
    order, first, parent = dissection
    fronts = np.zeros(len(parent), FRONT)
    fronts["first"], fronts["p"], fronts["parent"], fronts["child"] = first[:-1], np.diff(first), parent, -1
    place = np.empty_like(order)
    place[order] = np.arange(len(order))
    owner = np.repeat(np.arange(len(fronts)), fronts["p"])

    def trace(row_count: int, entry_count: int) -> tuple[Ints, Ints, Ints]:
        borders, in_parent = np.empty((2, row_count), np.int64)
        entries = np.empty((entry_count, 3), np.int64)
        fronts["q"] = fronts["entry_count"] = 0
        _trace_rows(*graph, order, place, owner, fronts, np.full(len(fronts), -1), borders, in_parent, entries)
        return borders, in_parent, entries

    trace(0, 0)
    for begin, count in (("border", "q"), ("entry", "entry_count")):
        fronts[begin] = np.cumsum(fronts[count]) - fronts[count]
    borders, in_parent, entries = trace(fronts["q"].sum(), fronts["entry_count"].sum())
    _link_children(fronts)
    panel_start = np.append(0, np.cumsum(9 * fronts["p"] * (fronts["p"] + fronts["q"])))
    return Tree(order, fronts, borders, in_parent, entries, panel_start)


def _link_children(fronts: Fronts) -> None:
    children = np.argsort(fronts["parent"], kind="stable")
    parents = fronts["parent"][children]
    same = parents[1:] == parents[:-1]
    fronts["sibling"][children] = np.append(-1, np.where(same, children[:-1], -1))
    last = np.append(~same, True) & (parents >= 0)
    fronts["child"][parents[last]] = children[last]


@kernel
def _trace_rows(
    start: Ints,
    neighbours: Ints,
    sources: Ints,
    order: Ints,
    place: Ints,
    owner: Ints,
    fronts: Fronts,
    last_row: Ints,
    borders: Ints,
    in_parent: Ints,
    entries: Ints,
) -> None:
    """A row borders every front on the way up from an earlier neighbour's to its own. With no `entries`, only count."""
    count, is_listing = len(order), len(entries) > 0
    start, neighbours, sources, order = at(start, 0), at(neighbours, 0), at(sources, 0), at(order, 0)
    place, owner, last_row = at(place, 0), at(owner, 0), at(last_row, 0)
    borders, in_parent = at(borders, 0), at(in_parent, 0)
    for row in range(count):
        home = owner[row]
        at_home = row - fronts[home].first
        for slot in range(start[order[row]], start[order[row] + 1]):
            column = place[neighbours[slot]]
            if column > row:
                continue
            f = owner[column]
            while f != home and last_row[f] != row:
                front = fronts[f]
                last_row[f] = row
                f = front.parent
                if is_listing:
                    borders[front.border + front.q] = order[row]
                    above = fronts[f].p + fronts[f].q - (last_row[f] == row)
                    in_parent[front.border + front.q] = at_home if f == home else above
                front.q += 1
            front = fronts[owner[column]]
            if is_listing:
                entry = at(entries, 3 * (front.entry + front.entry_count))
                entry[0] = sources[slot]
                entry[1] = at_home if owner[column] == home else front.p + front.q - 1
                entry[2] = column - front.first
            front.entry_count += 1
