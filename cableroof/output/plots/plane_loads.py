"""The loads of a plane structure, as arrows on its elevation."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from cablefem.model.mesh import Mesh
from cablefem.vectors import extent
from cableroof.inputs.units import FORCE, Units
from cableroof.output.plots.lines import flat_view
from cableroof.output.plots.strokes import strokes
from cableroof.output.plots.style import NEUTRAL, TENSION
from cables.arrays import Floats

_MOST_ARROWS = 60
_LONGEST = 0.1  # of the structure's size


def arrows_in_elevation(axes: Axes, mesh: Mesh, forces: Floats, units: Units) -> None:
    """An arrow for each of the (n, 3) nodal forces, or for some of many. Forces out of the plane are dots."""
    view, labels = flat_view(mesh, units.length)
    points, sizes = mesh.nodes @ view, np.linalg.norm(forces, axis=1)
    loaded = np.flatnonzero(sizes > 1e-7 * sizes.max())
    loaded = np.union1d(loaded[:: 1 + len(loaded) // _MOST_ARROWS], [sizes.argmax()])
    arrows = forces[loaded] @ view * _LONGEST * extent(points) / sizes.max()
    axes.add_collection(LineCollection(strokes(points[mesh.ends]), colors=NEUTRAL, linewidths=0.7))
    axes.quiver(
        *points[loaded].T, *arrows.T, color=TENSION, pivot="tip", angles="xy", scale_units="xy", scale=1, width=0.004
    )
    axes.update_datalim(points[loaded] - arrows)
    axes.set(xlabel=f"{labels[0]}. The longest arrow is {units.show(sizes.max(), FORCE)}", ylabel=labels[1])
    axes.set_aspect("equal", adjustable="datalim")
    axes.autoscale_view()
