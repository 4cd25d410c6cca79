"""Warnings of values that are legal and implausible. Most come from a slip in a unit."""

from collections.abc import Iterator, Mapping

import numpy as np

from cablefem.model.mesh import Mesh
from cablefem.vectors import extent
from cableroof.inputs.schema.model_file import ModelFile
from cableroof.inputs.taps import Taps
from cableroof.inputs.units import AREA, LENGTH, PRESSURE, STRESS, Dimension, Units
from cables.loads import Load, Pressure, PressureField
from cables.section import Section
from cables.surface_loads import Normal

_UNIT_WEIGHT = Dimension("a weight per volume", "77 kN/m3", force=1, length=-3)
_CHECK_THE_UNIT = "Check its unit."


def implausible(file: ModelFile, units: Units, mesh: Mesh, loads: Mapping[str, Load]) -> Iterator[str]:
    """Each range is wide enough for every material that roofs are made of."""
    for place in np.flatnonzero(np.bincount(mesh.section_of)):
        section = mesh.sections[place]
        is_cable = bool(mesh.is_cable[mesh.section_of == place].any())
        for doubt in _of_section(section, units, is_cable):
            yield f"Section {section.name} has {doubt}. {_CHECK_THE_UNIT}"
    for name, load in loads.items():
        pressure = max(map(_greatest_pressure, load.parts), default=0.0) * units.in_si(PRESSURE)
        if pressure and not 1 <= pressure <= 50e3:
            yield f"Load {name} is a pressure of {pressure / 1e3:.3g} kPa; roofs carry about 1. {_CHECK_THE_UNIT}"
        if abs(load.temperature) > 200:
            yield f"Load {name} is a change of {load.temperature:g} K. It is a rise, not the temperature itself."
    size = extent(mesh.nodes) * units.in_si(LENGTH)
    if not 0.2 <= size <= 3000:
        yield f"The structure is {size:.3g} m across. Check the unit of length in [units]."
    if file.checks and (file.checks.deflection_limit or np.inf) < 30:
        yield f"deflection_limit allows a movement of span / {file.checks.deflection_limit:g}. Usual is 200 to 250."


def _greatest_pressure(part: Load) -> float:
    if isinstance(part, Normal):
        part = part.pressure
    if isinstance(part, PressureField) and isinstance(part.function, Taps):
        return float(np.abs(part.function.values).max())
    return abs(part.p) if isinstance(part, Pressure) else 0.0


def _of_section(section: Section, units: Units, is_cable: bool) -> Iterator[str]:
    if abs(section.expansion) > 3e-4:
        yield f"an expansion of {section.expansion:g} per kelvin, where steel has 1.2e-5"
    if section.breaking_load and not 5e-4 <= section.breaking_load / section.EA <= 0.3:
        yield f"a breaking load of {section.breaking_load / section.EA:.2g} × EA, where steel rope has about 0.01"
    if section.area is None:
        return
    area, to_pascals = section.area * units.in_si(AREA), units.in_si(STRESS)
    if not 2e-7 <= area <= (0.8 if is_cable else 50):
        yield f"an area of {area * 1e6:.3g} mm²"
    if not 1e9 <= (E := section.EA / section.area * to_pascals) <= 1e12:
        yield f"E = {E / 1e9:.3g} GPa, where steel has 150 to 210"
    if section.weight and not 2e3 <= (density := section.weight / section.area * units.in_si(_UNIT_WEIGHT)) <= 5e5:
        yield f"a weight of {density / 1e3:.3g} kN per m³, where steel has 77"
    if section.yield_strength and not 5e6 <= (strength := section.yield_strength * to_pascals) <= 3e9:
        yield f"a yield strength of {strength / 1e6:.3g} MPa, where steel has 235 to 690"
