"""The drainage map of a combination: the slopes, the way the water runs, and the ponds."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from cablefem.model.surface import Surface
from cablefem.vectors import extent
from cableroof.analysis.case_result import CaseResult
from cableroof.inputs.schema.roofing import USUAL_LEAST_SLOPE
from cableroof.inputs.units import FORCE, LENGTH
from cableroof.output.plots.plan import bar_beside, fanned, outline, shade
from cableroof.output.plots.plot import Canvas, Plot
from cableroof.roofs.ponds import Hollows
from cables.arrays import Floats

_SLOPES = LinearSegmentedColormap.from_list("slopes", ["#f7f7f2", "#8fa58a"])
_WATER = LinearSegmentedColormap.from_list("water", ["#a9d3f5", "#08306b"])
_FLAT = "#f2a33a"
_ARROWS_ACROSS = 22


def drainage_plots(outcome: CaseResult) -> list[Plot]:
    """One picture if the model has [roofing] or the exact shape has a hollow, and otherwise none."""
    model, state = outcome.model, outcome.state
    surface, hollows = model.system.structure.surface, model.system.hollows(state)
    if surface is None or hollows is None:
        return []
    if not (model.file.roofing or state.loading.water or (hollows.depth and not state.first_order)):
        return []
    holds = "hold" if state.loading.water else "have room for"
    found = f"the hollows {holds} {model.units.show(hollows.weight, FORCE)} of water" if hollows.depth else "no hollows"
    return [Plot(f"Drainage: {found}", partial(_draw, outcome, surface, hollows))]


def _draw(outcome: CaseResult, surface: Surface, hollows: Hollows, canvas: Canvas) -> None:
    units, roofing, axes = outcome.model.units, outcome.model.file.roofing, canvas.add_subplot()
    least = 100 * (roofing.least_slope if roofing else USUAL_LEAST_SLOPE)
    falls, slopes = _falls(outcome, surface)
    shaded = shade(axes, surface, slopes, cmap=_SLOPES, vmin=0, vmax=max(slopes.max(), least))
    canvas.colorbar(shaded, cax=bar_beside(axes), label="Slope, %")
    axes.tricontourf(*fanned(surface, slopes), levels=[-1, least], colors=[_FLAT]).set_rasterized(True)
    keys: dict[str, Artist] = {f"flatter than {least:g} %": Patch(color=_FLAT)}
    plan = surface.mesh.nodes[:, :2]
    if hollows.depth:
        levels = np.linspace(0.01, 1.0001, 12) * hollows.depth
        axes.tricontourf(*fanned(surface, hollows.depths), levels=levels, cmap=_WATER).set_rasterized(True)
        deepest = tuple(plan[hollows.depths >= (1 - 1e-7) * hollows.depth][0])
        plate = {"facecolor": "white", "alpha": 0.9, "linewidth": 0, "pad": 1.5}
        axes.plot(*deepest, "v", color="black", markeredgecolor="white", markersize=8, zorder=4)
        words = f"{units.show(hollows.depth, LENGTH)} deep"
        axes.annotate(words, deepest, (0, 8), textcoords="offset points", ha="center", bbox=plate, zorder=5)
        keys["pond"] = Patch(color=_WATER(0.5))
    _arrows(axes, plan, falls * (hollows.depths == 0)[:, None])
    if roofing and roofing.drains:
        look: dict[str, Any] = {
            "marker": "o",
            "color": "white",
            "markeredgecolor": "black",
            "linestyle": "",
            "zorder": 4,
        }
        keys["drain"] = Line2D([], [], **look)
        axes.plot(*plan[surface.drain_nodes(roofing.drains)].T, **look)
    outline(axes, surface, units.length)
    axes.legend(keys.values(), keys.keys(), loc="lower center", bbox_to_anchor=(0.5, 0.98), ncols=3)


def _falls(outcome: CaseResult, surface: Surface) -> tuple[Floats, Floats]:
    """(n, 2) the fall per unit of plan at each node, and (n,) the mean slope round it in per cent."""
    skin, sharing = surface.skin_on(outcome.state.mesh), surface.facets.sharing
    areas = np.cross(*skin.edges(outcome.state.displacements))
    plan = sharing @ areas[:, 2]
    plan = np.where(plan > 0, plan, np.inf)
    return sharing @ areas[:, :2] / plan[:, None], 100 * (sharing @ np.hypot(*areas[:, :2].T)) / plan


def _arrows(axes: Axes, plan: Floats, falls: Floats) -> None:
    """Downhill, at most one in each square of a grid."""
    running = np.flatnonzero(np.hypot(*falls.T) > 1e-6)
    if not running.size:
        return
    step = extent(plan) / _ARROWS_ACROSS
    squares = (plan[running] - plan.mean(axis=0)) / step
    nearest_first = np.argsort(np.abs(squares - squares.round()).sum(axis=1), kind="stable")
    shown = running[nearest_first[np.unique(squares.round()[nearest_first] + 0.0, axis=0, return_index=True)[1]]]
    ways = 0.7 * step * falls[shown] / np.hypot(*falls[shown].T)[:, None]
    look: dict[str, Any] = {
        "angles": "xy",
        "scale_units": "xy",
        "scale": 1,
        "pivot": "middle",
        "units": "inches",
        "width": 0.012,
    }
    axes.quiver(*plan[shown].T, *ways.T, color="#1d3557", zorder=3, **look)
