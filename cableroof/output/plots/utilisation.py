"""Maps of how much of its capacity each member uses."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.lines import Line2D
from matplotlib.typing import ColorType

from cablefem.model.mesh import Mesh
from cableroof.output.plots.colours import FAILING, NOT_COVERED, UTILISATION
from cableroof.output.plots.lines import flat_view
from cableroof.output.plots.plot import Canvas, Plot
from cableroof.output.plots.roof import line_width
from cableroof.output.plots.strokes import strokes
from cableroof.output.plots.style import drawable
from cables.arrays import Bools, Floats
from cables.ties import first_greatest

_STEPS = 50
_MOST_GREY = 30_000


def utilisation_maps(mesh: Mesh, absent: Bools, unit: str, maps: Mapping[str, Floats]) -> list[Plot]:
    """One for each title's (m,) utilisations, which are NaN where a member is not covered."""
    is_plane = bool(flat_view(mesh, unit)[0][2, 1])
    return [
        Plot(title, partial(_draw, mesh, absent, unit, used), is_plane, 2.6 if is_plane else None)
        for title, used in maps.items()
    ]


def _draw(mesh: Mesh, absent: Bools, unit: str, used: Floats, canvas: Canvas) -> None:
    view, labels = flat_view(mesh, unit)
    axes, lines = canvas.add_subplot(xlabel=labels[0], ylabel=labels[1]), (mesh.nodes @ view)[mesh.ends]
    width, keys = 0.4 + line_width(mesh), {}
    end_on = np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1) < 0.05 * mesh.lengths

    def add(chosen: Bools, colour: ColorType, width: float, step: int = 1) -> Line2D:
        axes.add_collection(LineCollection(strokes(lines[chosen & ~end_on][::step]), color=colour, linewidth=width))
        axes.plot(*lines[chosen & end_on, 0].T, "o", color=colour, markersize=2 * width, zorder=3)
        return Line2D([], [], color=colour, linewidth=2)

    if (left := np.isnan(used) & ~absent).any():
        keys["not in this check"] = add(left, NOT_COVERED, 0.6 * width, 1 + int(left.sum()) // _MOST_GREY)
    steps = np.where(used <= 1, np.round(np.clip(used, 0, 1) * _STEPS), -1)
    for step in np.unique(steps[steps >= 0]):  # the most used last, so that of two layers it is the one seen
        add(steps == step, UTILISATION.colours(step / _STEPS), width)
    if (used > 1).any():
        keys["fails"] = add(used > 1, FAILING, 1.6 * width)
    worst = first_greatest(np.nan_to_num(used, nan=-1.0, posinf=1e300))
    mark = axes.plot(*lines[worst].mean(axis=0), "o", color="black", fillstyle="none", markersize=9, zorder=4)[0]
    keys[drawable(f"{used[worst]:.3f} in {mesh.member_name(worst)}")] = mark
    axes.legend(keys.values(), keys.keys(), loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, fontsize=8)
    shades = ScalarMappable(Normalize(0, 1), UTILISATION.colours)
    canvas.colorbar(shades, ax=axes, shrink=0.7, pad=0.02, label="Utilisation")
    axes.set_aspect("equal", adjustable="datalim")
    axes.autoscale_view()
