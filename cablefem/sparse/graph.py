"""The graph of a block matrix: a node for each block row, an edge for each coupled pair."""

from typing import NamedTuple

import numpy as np

from cablefem.sparse.compiling import kernel
from cablefem.sparse.machine import at
from cables.arrays import Bools, Ints


class Graph(NamedTuple):
    """Node v has the neighbours `neighbours[start[v] : start[v + 1]]`."""

    start: Ints  # (n + 1,)
    neighbours: Ints
    sources: Ints  # beside each neighbour: 2 × the pair's number, + 1 if v is the second of the pair

    @property
    def owners(self) -> Ints:
        """Beside each neighbour, the node whose neighbour it is."""
        return np.repeat(np.arange(len(self.start) - 1), np.diff(self.start))


def graph_of(node_count: int, pairs: Ints) -> Graph:
    """The graph of these pairs, leaving out any with a negative entry."""
    pairs = np.require(pairs, np.int64, ["C", "W"])
    start, (neighbours, sources) = np.zeros(node_count + 2, np.int64), np.empty((2, pairs.size), np.int64)
    _sort_ends(pairs, start, neighbours, sources)
    return Graph(start[:-1], neighbours[: start[-1]], sources[: start[-1]])


@kernel
def _sort_ends(pairs: Ints, start: Ints, neighbours: Ints, sources: Ints) -> None:
    """A counting sort. Each node's count is kept two places on, so that filling its list leaves its start in place."""
    ends, places = at(pairs, 0), at(start, 1)
    for source in range(pairs.size):
        if ends[source] | ends[source ^ 1] >= 0:
            places[ends[source] + 1] += 1
    for node in range(len(start) - 2):
        places[node + 1] += places[node]
    for source in range(pairs.size):
        if ends[source] | ends[source ^ 1] >= 0:
            place = places[ends[source]]
            places[ends[source]] = place + 1
            at(neighbours, place)[0], at(sources, place)[0] = ends[source ^ 1], source


def search(graph: Graph, seeds: Ints, blocked: Bools) -> tuple[Ints, Ints]:
    """Each node's steps along the graph from the first of `seeds`, and the nodes in the order that they are reached.

    No way leads through a blocked node. A part that cannot be reached is measured from its own first seed, counting on
    from the part before it. A part with no seed has −1 steps.
    """
    steps, queue = blocked - np.int64(1), np.empty(len(blocked), np.int64)
    return steps, queue[: _breadth_first(graph.start, graph.neighbours, seeds, steps, queue)]


@kernel
def _breadth_first(start: Ints, neighbours: Ints, seeds: Ints, steps: Ints, queue: Ints) -> int:
    start, neighbours, steps, queue = at(start, 0), at(neighbours, 0), at(steps, 0), at(queue, 0)
    head = tail = step = 0
    for seed in seeds:
        if steps[seed] >= 0:
            continue
        steps[seed] = step
        queue[tail] = seed
        tail += 1
        while head < tail:
            node = queue[head]
            head += 1
            step = steps[node] + 1
            for slot in range(start[node], start[node + 1]):
                other = neighbours[slot]
                if steps[other] < 0:
                    steps[other] = step
                    queue[tail] = other
                    tail += 1
    return tail
