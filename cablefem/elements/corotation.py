"""A beam's drawn axes, and its small movements in them. `moving_axes` follows large ones."""

import numpy as np

from cablefem.model.mesh import Mesh
from cablefem.vectors import apply, cross, norms, rotation
from cables.arrays import Floats, Ints

_X = np.array([1.0, 0.0, 0.0])
_PLUMB = 1e-6  # the slope from the vertical within which a member has no vertical plane of its own


def beam_axes(chords: Floats) -> Floats:
    """(k, 3, 3) with columns x, y, z: y is level and z points upward. A vertical member has the global y."""
    x = chords / norms(chords)[:, None]
    level = cross(np.array([0.0, 0.0, 1.0]), x)
    level[norms(level) < _PLUMB] = (0.0, 1.0, 0.0)
    z = cross(x, level)
    z /= norms(z)[:, None]
    return np.stack([x, cross(z, x), z], axis=-1)


def member_axes(mesh: Mesh, members: Ints) -> Floats:
    """(k, 3, 3) the axes of some beams, each turned about its x by its roll."""
    axes = beam_axes(mesh.chords[members])
    return axes if mesh.roll is None else axes + axes @ rotation(mesh.roll[members, None] * _X)[0]


def first_order(drawn_axes: Floats, drawn_length: Floats, moves: Floats) -> tuple[Floats, Floats]:
    """The elongation and the turns of the ends, to first order in the moves."""
    local = apply(drawn_axes.mT[:, None], moves)
    slopes = local[..., 0, :] / drawn_length[:, None]
    spin = np.stack([local[..., 1:, 0].mean(axis=-1), -slopes[..., 2], slopes[..., 1]], axis=-1)
    return local[..., 0, 0], local[..., 1:, :] - spin[..., None, :]
