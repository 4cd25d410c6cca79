"""Modes that move in plan: whether one is a twist, and where arrows show it."""

import numpy as np

from cablefem.vectors import extent
from cables.arrays import Floats, Ints

_MAINLY = 0.8
_CELLS = 9  # across the plan, with an arrow in each that moves


def about_the_axis(positions: Floats, shape: Floats) -> tuple[Floats, Floats]:
    """(n,) the movement anticlockwise round the vertical through the roof's middle, and that outward from it."""
    x, y, _ = (positions - positions.mean(axis=0)).T
    radius = np.maximum(np.hypot(x, y), 1e-6 * np.abs(positions).max())
    return (x * shape[:, 1] - y * shape[:, 0]) / radius, (x * shape[:, 0] + y * shape[:, 1]) / radius


def is_twist(positions: Floats, shape: Floats) -> bool:
    """Whether the roof mainly moves round its axis, one way all round. Its underside may turn the other way."""
    around, (x, y, z) = about_the_axis(positions, shape)[0], (positions - positions.mean(axis=0)).T
    side = (z >= 0) == (z[np.abs(around).argmax()] >= 0)
    octants = (np.arctan2(y, x) // (np.pi / 4) % 8).astype(int)
    turns = np.bincount(octants[side], around[side], 8)
    is_all_round = np.abs(np.sign(turns).sum()) == 8 and np.abs(turns).min() > 0.05 * np.abs(turns).max()
    return bool(is_all_round and around @ around > _MAINLY * np.square(shape).sum())


def pointed_out(positions: Floats, shape: Floats) -> Ints:
    """The node that moves most in each cell of the plan, where it moves enough to be seen."""
    sizes = np.hypot(shape[:, 0], shape[:, 1])
    moving = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes > 0.25 * sizes.max())]
    plan = positions[:, :2] - positions[:, :2].mean(axis=0)
    cells = np.rint(plan[moving] / extent(plan) * _CELLS)
    return moving[np.unique(cells, axis=0, return_index=True)[1]]
