"""How closely a drawing states its nodes."""

import numpy as np

from cablefem.vectors import extent
from cables.arrays import Floats

_FINEST, _COARSEST = 1e-5, 5e-4  # of the structure's size


def rounding_of(nodes: Floats) -> float:
    """The last decimal place that the coordinates use, within bounds: whole numbers may well be exact."""
    size = extent(nodes) or 1.0
    for step in 10.0 ** np.arange(np.ceil(np.log10(_COARSEST * size)), np.log10(_FINEST * size), -1):
        if np.abs(nodes / step - np.rint(nodes / step)).max() < 1e-3:
            return min(float(step), _COARSEST * size)
    return _FINEST * size
