"""Dividing the tree among threads. Each front does the same arithmetic in any schedule, so the bits never differ."""

from typing import NamedTuple

import numpy as np

from cablefem.sparse.compiling import kernel
from cablefem.sparse.lanes import in_whole_lanes
from cablefem.sparse.machine import at
from cablefem.sparse.symbolic import Fronts, Tree
from cables.arrays import Floats, Ints

FRONT_OVERHEAD = 60  # moving one number of a front takes about as long as this many flops
WORTH_A_THREAD = 2e7  # in flops: about a millisecond


class Workspace(NamedTuple):
    """Where each front keeps something in a shared array, until its parent has taken it."""

    start: Ints  # (fronts,)
    size: int


class Schedule(NamedTuple):
    """Stages run one after another. The pieces of a stage, which are runs of fronts, need nothing of each other."""

    stages: list[list[range]]
    cost: Floats  # (fronts + 1,) of all the fronts before each, in flops
    updates: Workspace
    vectors: Workspace  # for one right-hand side

    @property
    def is_one_piece(self) -> bool:
        return len(self.stages) == len(self.stages[0]) == 1


class Schedules(dict[int, Schedule]):
    """A tree's schedule for each number of cores, made when first asked for."""

    def __init__(self, tree: Tree) -> None:
        self.tree = tree

    def __missing__(self, cores: int) -> Schedule:
        is_small = cores > 1 and self[1].cost[-1] < 2 * WORTH_A_THREAD
        return self.setdefault(cores, self[1] if is_small else _plan(self.tree, cores))


def _plan(tree: Tree, cores: int) -> Schedule:
    """Whole subtrees first, about two for each core, and then the fronts above them level by level."""
    fronts = tree.fronts
    cost = np.append(0, np.cumsum(tree.flops + FRONT_OVERHEAD * 4.5 * (fronts["p"] + fronts["q"]) ** 2))
    if cores == 1:
        stages = [[range(len(fronts))]]
    else:
        stages = _stages(fronts, cost, limit=max(0.55 * cost[-1] / cores, WORTH_A_THREAD))
    q = 3 * fronts["q"]
    updates, vectors = q * in_whole_lanes(q), in_whole_lanes(3 * fronts["p"] + q)
    return Schedule(stages, cost, _lay_out(fronts, stages, updates), _lay_out(fronts, stages, vectors))


def _lay_out(fronts: Fronts, stages: list[list[range]], sizes: Ints) -> Workspace:
    start, side = np.empty((2, len(fronts)), np.int64)
    end = 0
    for stage in stages:
        for piece in stage:
            end = _stack(fronts, sizes, piece.start, piece.stop, end, side, np.zeros(4, np.int64), start)
    return Workspace(start, end)


def _stages(fronts: Fronts, cost: Floats, limit: float) -> list[list[range]]:
    stages: list[list[range]] = [[]]
    levels: dict[int, list[range]] = {}
    pending = [(0, len(fronts) - 1, 0)]  # subtrees that are siblings: the first front of them all, the last root, depth
    while pending:
        begin, root, depth = pending.pop()
        end = root + 1
        while root >= 0:
            sibling = int(fronts["sibling"][root])
            first = sibling + 1 if sibling >= 0 else begin
            if cost[end] - cost[first] > limit and end > root + 1:
                stages[0].append(range(root + 1, end))
                end = root + 1
            if cost[end] - cost[first] > limit and first < root:
                levels.setdefault(depth, []).append(range(root, end))
                pending.append((first, root - 1, depth + 1))
                end = first
            root = sibling
        if end > begin:
            stages[0].append(range(begin, end))
    stages += [levels[depth] for depth in sorted(levels, reverse=True)]
    return [sorted(stage, key=lambda piece: cost[piece.start] - cost[piece.stop]) for stage in stages]


@kernel
def _stack(fronts: Fronts, sizes: Ints, begin: int, end: int, base: int, side: Ints, stack: Ints, start: Ints) -> int:
    """Lay out a piece from `base` on, and return where it ends.

    Generations alternate between two stacks, so a parent is built while its children stand, and nothing is moved.
    `stack` holds the two heights and then the two greatest heights.
    """
    sizes, side, stack, start = at(sizes, 0), at(side, 0), at(stack, 0), at(start, 0)
    for f in range(end - 1, begin - 1, -1):
        parent = fronts[f].parent
        side[f] = 1 - side[parent] if 0 <= parent < end else 0
    for f in range(begin, end):
        own = side[f]
        start[f] = stack[own]
        stack[own] += sizes[f]
        if stack[own] > stack[2 + own]:
            stack[2 + own] = stack[own]
        child = fronts[f].child
        while child >= begin:
            stack[1 - own] = start[child]
            child = fronts[child].sibling
    for f in range(begin, end):
        start[f] += base + side[f] * stack[2]
    return base + stack[2] + stack[3]
