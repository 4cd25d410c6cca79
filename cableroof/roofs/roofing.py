"""What a file says of the roofing, held against the roof that was built from it."""

from collections.abc import Iterator, Mapping

import numpy as np

from cablefem.model.surface import Surface
from cablefem.vectors import extent
from cableroof.inputs.parts import under
from cableroof.inputs.schema.model_file import ModelFile
from cableroof.inputs.schema.roofing import allowed_depth
from cableroof.inputs.taps import Taps
from cableroof.inputs.units import LENGTH, Units
from cableroof.roofs.system import System
from cables.arrays import Floats
from cables.errors import InputError
from cables.loads import Load, Pressure, PressureField
from cables.regions import Half, Sector
from cables.surface_loads import Normal

_OFF_THE_PLAN = 0.02  # of its size
_HALVES = {"+x": (-90, 90), "+y": (0, 180), "-x": (90, 270), "-y": (180, 360)}  # as sectors
_LEAST_COVERED = 0.6  # of the plan. Taps stand in from the edge, so a good table covers about 0.8


def roofing_warnings(file: ModelFile, system: System, loads: Mapping[str, Load], units: Units) -> Iterator[str]:
    """Doubts about drains and pressure tables. Raises InputError for a [roofing] that the roof cannot have."""
    surface, table = system.structure.surface, file.roofing
    if surface is None:
        if table is not None:
            advice = ". Give it panels" * (system.kind == "structure")
            raise InputError(f"needs a surface, and this {system.noun} has none{advice}", ("roofing",))
        return
    for name, load in loads.items():
        for taps in taps_in(load):
            yield from _of_taps(name, taps, surface)
        if surface.halves_may_differ:
            yield from _of_halves(name, load, surface)
    if table is None:
        return
    with under("roofing"):
        surface.drain_nodes(table.drains)
    if table.drains and not isinstance(table.drains, str):
        for number in np.flatnonzero(_off_the_plan(surface, np.array(table.drains))):
            raise InputError("lies outside the plan. Check its x and y", ("roofing", "drains", int(number)))
    if table.head >= allowed_depth(table, units):
        head = units.show(table.head, LENGTH)
        yield f"The head of {head} over the outlets is itself a pond that reaches allowed_depth. Allow more than that."


def taps_in(load: Load) -> list[Taps]:
    """The tables that a load's pressures were read from."""
    pressures = [part.pressure if isinstance(part, Normal) else part for part in load.parts]
    return [each.function for each in pressures if isinstance(each, PressureField) and isinstance(each.function, Taps)]


def _of_halves(name: str, load: Load, surface: Surface) -> Iterator[str]:
    for part in (part.pressure if isinstance(part, Normal) else part for part in load.parts):
        if isinstance(part, Pressure) and isinstance(part.region, Half):
            start, end = _HALVES[part.region.side]
            borne, true = (surface.on_corners(Pressure(1.0, each)).sum() for each in (part.region, Sector(start, end)))
            if abs(borne / true - 1) > 0.005:
                yield (
                    f"Load {name}: the cables on that half carry {borne / true:.1%} of the load on it, since their "
                    f"count is odd. Use sector = [{start}, {end}] in place of half to get all of it and no more."
                )


def _of_taps(name: str, taps: Taps, surface: Surface) -> Iterator[str]:
    if outside := int(_off_the_plan(surface, taps.places).sum()):
        yield (
            f"Load {name}: {outside} of the {len(taps.values)} taps of {taps.source} lie outside the plan. "
            "Check their unit, and that they have the model's origin and axes."
        )
    inside = PressureField(
        lambda x, y: taps.surround(np.dstack([x.ravel(), y.ravel()])[0]).reshape(x.shape).astype(float)
    )
    if (share := surface.on_corners(inside).sum() / surface.tributary_areas.sum()) < _LEAST_COVERED:
        yield (
            f"Load {name}: the taps of {taps.source} cover {share:.0%} of the plan. "
            "The rest takes the value of the nearest tap."
        )


def _off_the_plan(surface: Surface, places: Floats) -> np.ndarray:
    import shapely

    edge = surface.mesh.nodes[surface.drainage.outlets, :2]
    outline = shapely.convex_hull(shapely.multipoints(edge))
    bay = np.median(np.hypot(*np.diff(surface.mesh.nodes[surface.drainage.links, :2], axis=1)[:, 0].T))
    margin = max(_OFF_THE_PLAN * extent(edge), 0.75 * bay)  # a plan's corner may have no node
    return shapely.distance(outline, shapely.points(places)) > margin
