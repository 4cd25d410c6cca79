"""The order of elimination: chains first, then the rest by nested dissection, and hubs last.

A chain is a run of nodes with two neighbours each, such as the parts of a radial cable. Eliminated from one end to the
other, it fills nothing in, and is condensed to a single link between the nodes that it joins.
"""

import math

import numpy as np

from cablefem.sparse.dissection import Dissection, dissect
from cablefem.sparse.graph import Graph, graph_of, search
from cables.arrays import Bools, Floats, Ints

CHAIN_FRONT = 3  # nodes of a chain that one front eliminates
_WORTH_CONDENSING = 0.3  # the share of the nodes that lie in chains


def order_of(graph: Graph, coordinates: Floats) -> Dissection:
    """The tree of fronts of a graph whose nodes lie at these (n, 3) coordinates."""
    degree = np.diff(graph.start)
    hubs = _hubs(degree)
    if np.count_nonzero(degree <= 2) < _WORTH_CONDENSING * len(degree):
        return dissect(graph, coordinates, hubs)
    owners, neighbours = graph.owners, graph.neighbours
    nodes, chain = _chains(graph, owners, hubs)
    rest = np.ones(len(degree), dtype=bool)
    rest[nodes] = False
    chain_of, number = np.empty_like(degree), np.cumsum(rest) - 1
    chain_of[nodes] = chain
    to_rest = np.flatnonzero(rest[neighbours])
    owners, neighbours = owners[to_rest], number[neighbours[to_rest]]
    inside = np.flatnonzero(~rest[owners])
    inside = inside[np.argsort(chain_of[owners[inside]], kind="stable")]
    joining, joined = chain_of[owners[inside]], neighbours[inside]

    own_pairs = np.column_stack([number[owners], neighbours])[rest[owners] & (number[owners] < neighbours)]
    pairs = np.concatenate([own_pairs, _condensed(joining, joined, hubs[rest])])
    tree = dissect(graph_of(int(rest.sum()), pairs), coordinates[rest], hubs[rest])
    front_of = np.empty_like(tree.order)
    front_of[tree.order] = np.repeat(np.arange(len(tree.parent)), np.diff(tree.first))
    homes = np.full(len(nodes), len(tree.parent))
    np.minimum.at(homes, joining, front_of[joined])
    return _with_chains(tree._replace(order=np.flatnonzero(rest)[tree.order]), nodes, chain, homes[chain])


def _hubs(degree: Ints) -> Bools:
    """Nodes with far more neighbours than is usual. They would spoil every cut, so they go last of all."""
    hubs = degree > max(16, 4 * degree.mean())
    most = math.isqrt(len(degree))
    if hubs.sum() > most:
        hubs &= degree > np.sort(degree)[-most - 1]
    return hubs


def _chains(graph: Graph, owners: Ints, hubs: Bools) -> tuple[Ints, Ints]:
    """The nodes of all chains, each from its less connected end, and the number of the chain of each."""
    neighbours = graph.neighbours
    is_link = (np.bincount(owners[~hubs[neighbours]], minlength=len(hubs)) <= 2) & ~hubs
    ends = np.flatnonzero(is_link & (np.bincount(owners[is_link[neighbours]], minlength=len(hubs)) < 2))
    seeds = ends[np.argsort(np.diff(graph.start)[ends], kind="stable")]
    steps, nodes = search(graph, seeds, ~is_link)
    # Steps run on from chain to chain, so a first node is known by having no neighbour in a chain one step before it.
    follows = np.zeros(len(hubs), dtype=bool)
    follows[owners[is_link[neighbours] & (steps[neighbours] < steps[owners])]] = True
    return nodes, np.cumsum(~follows[nodes]) - 1


def _condensed(joining: Ints, joined: Ints, hubs: Bools) -> Ints:
    """The pairs of nodes that chains join, from each node `joined` beside its chain. Hubs need no pairs to go last."""
    joining, joined = joining[~hubs[joined]], joined[~hubs[joined]]
    both = (joining[1:] == joining[:-1]) & (joined[1:] != joined[:-1])
    return np.column_stack([joined[:-1][both], joined[1:][both]])


def _with_chains(tree: Dissection, nodes: Ints, chain: Ints, homes: Ints) -> Dissection:
    """Put each chain's fronts just before its home: the first front to hold a node that it joins, or after all."""
    count, place = len(tree.parent), np.arange(len(nodes))
    heads = np.flatnonzero((place - np.flatnonzero(np.diff(chain, prepend=-1))[chain]) % CHAIN_FRONT == 0)
    goes_on = np.diff(chain[heads], append=-1) == 0
    # Fronts are numbered as the tree's, then the chains', and then sorted.
    parent = np.where(goes_on, count + 1 + np.arange(len(heads)), np.where(homes[heads] < count, homes[heads], -1))
    parent = np.concatenate([tree.parent, parent])
    first = np.concatenate([tree.first[:-1], len(tree.order) + heads])
    sizes = np.diff(first, append=len(tree.order) + len(nodes))
    fronts = np.argsort(np.concatenate([2 * np.arange(count) + 1, 2 * homes[heads]]), kind="stable")
    number = np.full(len(fronts) + 1, -1)
    number[fronts] = np.arange(len(fronts))
    starts = np.append(0, np.cumsum(sizes[fronts]))
    places = np.repeat(first[fronts] - starts[:-1], sizes[fronts]) + np.arange(starts[-1])
    return Dissection(np.concatenate([tree.order, nodes])[places], starts, number[parent[fronts]])
