"""Nested dissection: an order of elimination that keeps the factor sparse.

A few nodes, the separator, cut the graph in two. They are eliminated last, so the two parts never fill each other in,
and each part is cut again. Cuts are sought along *rulers*, which give every node a whole number: its coordinates, and
its distances through the graph from the corners of the structure. The distances matter most. On a net their contours
run diagonally across the meshes, however the net is turned or stretched, and a diamond holds twice the nodes of a
square with as many on its border.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cablefem.sparse.compiling import callee, kernel
from cablefem.sparse.graph import Graph, search
from cablefem.sparse.machine import Pointer, at, clear, row
from cablefem.sparse.threads import share
from cables.arrays import Bools, Floats, Ints

LEAF = 5  # a part of so few nodes is eliminated as one dense matrix
CORNERS = 4  # the first rulers are distances through the graph
RULERS = CORNERS + 3
FEW = 32  # in a smaller part the coordinates are a last resort: they seldom do better
BINS = 2048  # the most places along a ruler at which a cut is tried
WORTH_THREADS = 8_000  # nodes
_NO_FRONT, _NO_LIMIT = -2, -1

Marks = NDArray[np.int32]


class Dissection(NamedTuple):
    """A tree of fronts, children before parents. Front f eliminates the nodes `order[first[f] : first[f + 1]]`."""

    order: Ints  # (n,)
    first: Ints  # (fronts + 1,)
    parent: Ints  # (fronts,), −1 for a root


def dissect(graph: Graph, coordinates: Floats, hubs: Bools) -> Dissection:
    """Order the nodes, hubs last. The coordinates bear on how sparse the factor is, never on whether it is right."""
    n = len(coordinates)
    inner = n - np.count_nonzero(hubs)
    if inner <= LEAF:
        first = np.unique([0, n])
        return Dissection(np.arange(n), first, np.full(len(first) - 1, -1))
    axes = _principal_coordinates(coordinates)
    marks = _rulers(graph, axes, hubs)
    _find_reach(graph.start, graph.neighbours, hubs, marks)

    along = _rising(axes[0])  # so that neighbours in a separator are neighbours in memory
    order = np.concatenate([along[~hubs[along]], np.flatnonzero(hubs)])
    parents = np.full(n, _NO_FRONT)  # at the place in `order` where a front begins, the place where its parent does
    parents[inner : inner + 1] = -1
    scratch = np.zeros((2, n), np.int64)

    def cut(part: Ints, most: int) -> Ints:
        pending, tally = np.empty((part[1] - part[0] + 2, 3), np.int64), np.empty((BINS + 1, 2), np.int64)
        pending[0] = part
        return pending[: _dissect(graph.start, graph.neighbours, marks, order, parents, pending, most, scratch, tally)]

    def cut_up(part: Ints) -> Iterator[None]:
        cut(part, _NO_LIMIT)
        yield

    whole = np.array([0, inner, inner if inner < n else -1])
    share([cut_up(part) for part in cut(whole, 1 if n > WORTH_THREADS else _NO_LIMIT)])
    first = np.flatnonzero(parents != _NO_FRONT)
    number = np.append(np.cumsum(parents != _NO_FRONT) - 1, -1)
    return Dissection(order, np.append(first, n), number[parents[first]])


def _principal_coordinates(coordinates: Floats) -> Floats:
    """(3, n), each from 0 to 1, the longest direction first."""
    points = np.ascontiguousarray(coordinates.T)
    points = points - points.mean(axis=1, keepdims=True)
    points /= np.abs(points).max() or 1.0
    spread = np.einsum("in,jn->ij", points, points) / len(coordinates)
    # Rounded and nudged, so that a square plan keeps its own axes instead of a pair that round-off chooses.
    directions = np.linalg.eigh(spread.round(6) + np.diag([2e-9, 1e-9, 0]))[1][:, ::-1]
    axes = np.einsum("ij,in->jn", directions, points)
    axes -= axes.min(axis=1, keepdims=True)
    return axes / np.maximum(axes.max(axis=1, keepdims=True), 1e-9)


def _rising(shares: Floats) -> Ints:
    """The order of some numbers from 0 to 1, to 16 bits, which NumPy sorts in linear time."""
    return np.argsort(np.rint(shares * 0xFFFF).astype(np.uint16), kind="stable")


def _rulers(graph: Graph, axes: Floats, hubs: Bools) -> Marks:
    """(n, 2, rulers) each node's mark on each ruler, with room for its reach."""
    marks = np.empty((len(hubs), 2, RULERS), np.int32)
    diagonals = [_rising((axes[0] + across) / 2) for across in (axes[1], 1 - axes[1])]
    for ruler, seeds in enumerate(seeds for rising in diagonals for seeds in (rising, rising[::-1].copy())):
        marks[:, 0, ruler] = search(graph, seeds, hubs)[0]
    for ruler, axis in enumerate(axes, CORNERS):
        marks[:, 0, ruler] = np.rint(axis * 2**24)
    return marks


@kernel
def _find_reach(start: Ints, neighbours: Ints, hubs: Bools, marks: Marks) -> None:
    """The highest mark among a node and its neighbours. A cut between it and the node's mark runs through the node."""
    start, neighbours = at(start, 0), at(neighbours, 0)
    for node in range(len(hubs)):
        own = row(marks, node)
        for ruler in range(RULERS):
            own[RULERS + ruler] = own[ruler]
        for slot in range(start[node], start[node + 1]):
            if not hubs[neighbours[slot]]:
                mark, highest = row(marks, neighbours[slot]), at(own, RULERS)
                for ruler in range(RULERS):
                    highest[ruler] = mark[ruler] if mark[ruler] > highest[ruler] else highest[ruler]


@callee
def _best_cut(nodes: Pointer, count: int, marks: Pointer, tally: Pointer) -> tuple[float, int]:
    """The least (separator + 1) / (nodes below × nodes above)² along a ruler, and the lowest mark above that cut."""
    low = high = marks[2 * RULERS * nodes[0]]
    for i in range(count):
        mark = marks[2 * RULERS * nodes[i]]
        low, high = mark if mark < low else low, mark if mark > high else high
    shift, last = 0, high - low
    while last >= count or last >= BINS:
        shift, last = shift + 1, last >> 1
    clear(tally, 2 * last + 2)
    for i in range(count):
        own = at(marks, 2 * RULERS * nodes[i])
        place = (own[RULERS] - low) >> shift
        tally[2 * ((own[0] - low) >> shift)] += 1
        tally[2 * (place if place < last else last) + 1] += 1
    best, cut, passed, below = np.inf, 0, 0, 0
    for place in range(last):
        passed += tally[2 * place]
        below += tally[2 * place + 1]
        balance = (below + 0.01) * (count - passed)
        cost = (passed - below + 1) / (balance * balance)
        if cost < best:
            best, cut = cost, low + ((place + 1) << shift)
    return best, cut


@callee
def _split(
    start: Pointer, neighbours: Pointer, nodes: Pointer, count: int, upper: Pointer, label: int, spare: Pointer
) -> tuple[int, int]:
    """Rearrange the nodes as lower part, upper part, separator, and say where the first two end."""
    below = above = separating = 0
    for i in range(count):
        node = nodes[i]
        if upper[node] == label:
            spare[above] = node
            above += 1
            continue
        touches = False
        for slot in range(start[node], start[node + 1]):
            touches |= upper[neighbours[slot]] == label
        if touches:
            separating += 1
            spare[count - separating] = node
        else:
            nodes[below] = node
            below += 1
    for i in range(count - below):
        nodes[below + i] = spare[i if i < above else count - 1 + above - i]
    return below, below + above


@kernel
def _dissect(
    start: Ints,
    neighbours: Ints,
    marks: Marks,
    order: Ints,
    parents: Ints,
    pending: Ints,
    most: int,
    scratch: Ints,
    tally: Ints,
) -> int:
    """Cut the `pending` part (begin, end, parent) of `order`, and its parts, `most` times. Returns how many wait."""
    upper, waiting = row(scratch, 0), 1
    while waiting and most:
        waiting, most = waiting - 1, most - 1
        part = row(pending, waiting)
        begin, count, parent = part[0], part[1] - part[0], part[2]
        nodes, spare = at(order, begin), at(row(scratch, 1), begin)
        middle = separator = 0
        if count > LEAF:
            best, ruler, cut = np.inf, -1, 0
            for trial in range(RULERS):
                if trial == CORNERS and ruler >= 0 and count < FEW:
                    break
                cost, mark = _best_cut(nodes, count, at(marks, trial), at(tally, 0))
                if cost < best:
                    best, ruler, cut = cost, trial, mark
            label = begin * len(order) + count  # which no other part has, on any thread
            for i in range(count):
                # Where no ruler tells the nodes apart, any halves will do.
                if row(marks, nodes[i])[ruler] >= cut if ruler >= 0 else 2 * i >= count:
                    upper[nodes[i]] = label
            middle, separator = _split(at(start, 0), at(neighbours, 0), nodes, count, upper, label, spare)
        if separator < count:
            at(parents, begin)[separator] = parent
            parent = begin + separator
        for side in range(2):
            part = row(pending, waiting)
            part[0], part[1], part[2] = begin + side * middle, begin + (separator if side else middle), parent
            waiting += part[1] > part[0]
    return waiting
