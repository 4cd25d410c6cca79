"""The checks of reinforced concrete members, in every kind of roof."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from cablefem.model.mesh import Kind
from cablefem.solution.beam_stations import STATIONS, forces_along, greatest_along
from cablefem.solution.state import Equilibrium
from cableroof.checks.check import Check
from cableroof.checks.concrete_workings import concrete_working
from cableroof.checks.situation import Situation
from cableroof.checks.slender_concrete import slender_concrete
from cableroof.inputs.schema.checks import ChecksTable
from cableroof.inputs.units import LENGTH, STRESS, Units
from cableroof.roofs.model import Model
from cables.arrays import Floats, Ints
from cables.concrete_bending import BendingResistance
from cables.concrete_shear import ShearResistance
from cables.section import Section
from cables.shapes import Rectangle
from cables.ties import first_greatest

_STRONGEST = 50  # MPa. Stronger concrete is more brittle than the parabola and rectangle


@dataclass(frozen=True, eq=False)
class _Members:
    """The k members of one section, and the (k, j, 6) forces along them."""

    resistance: ShearResistance
    numbers: Ints
    forces: Floats


def concrete_checks(situation: Situation) -> Iterator[Check]:
    """Axial force with bending, and shear with torsion, at the worst station of every concrete beam and bar."""
    mesh, table = situation.mesh, situation.table
    if situation.limit_state == "service" or not any(section.concrete for section in mesh.sections):
        return
    groups, gaps = [], []
    for place, section in enumerate(mesh.sections):
        numbers = np.flatnonzero((mesh.section_of == place) & (mesh.kinds != Kind.ABSENT))
        if not (section.concrete and numbers.size):
            continue
        found = _resistance(section, situation.model.units, *_factors(table))
        if isinstance(found, str):
            gaps.append(f"section {section.name} {found}")
            continue
        groups.append(_Members(found, numbers, _forces(situation.state, numbers)))
    if not (groups or gaps):
        return
    slender = slender_concrete(situation, np.concatenate([group.numbers for group in groups])) if groups else []
    strengths = f"f_ck / {table.concrete_factor:g} and f_yk / {table.reinforcement_factor:g}"
    rule = f"N, My and Mz together ≤ the section's resistance, with {strengths}, and no imperfection or creep"
    yield _worst("concrete_strength", situation, groups, _bending, rule, gaps + slender)
    rule = "Vy, Vz and T together ≤ what the concrete alone carries or, with links, the struts, links and bars"
    yield _worst("concrete_shear", situation, groups, ShearResistance.utilisation, rule, gaps)


def concrete_utilisation(model: Model, section: Section, forces: Floats, in_shear: bool) -> float:
    """The greatest utilisation of a section under (k, 6) forces, or NaN if its resistance is not known."""
    if (table := model.file.checks) is None or isinstance(
        found := _resistance(section, model.units, *_factors(table)), str
    ):
        return np.nan
    return float((found.utilisation(forces) if in_shear else _bending(found, forces)).max())


def _factors(table: ChecksTable) -> tuple[float, float, float, float]:
    return table.concrete_factor, table.reinforcement_factor, table.shear_coefficient, table.strut_cotangent


@lru_cache(maxsize=64)  # each holds a failure surface, which every combination shares
def _resistance(
    section: Section, units: Units, concrete_factor: float, steel_factor: float, coefficient: float, cotangent: float
) -> ShearResistance | str:
    """The section's resistance, or why it is not known."""
    concrete, MPa = section.concrete, 1e6 / units.in_si(STRESS)
    if concrete is None or concrete.reinforcement is None or not isinstance(section.shape, Rectangle):
        return "needs reinforcement"
    if concrete.strength > _STRONGEST * MPa * (1 + 1e-9):
        return f"has concrete above {_STRONGEST} MPa, which the method does not cover"
    bars, fcd = concrete.reinforcement, concrete.strength / concrete_factor
    bending = BendingResistance(section.shape, bars, fcd, bars.yield_strength / steel_factor, 200e3 * MPa)
    return ShearResistance(bending, concrete.strength, MPa, 1e-3 / units.in_si(LENGTH), coefficient, cotangent)


def _bending(resistance: ShearResistance, forces: Floats) -> Floats:
    return resistance.bending.utilisation(forces[..., 0], forces[..., 4], forces[..., 5])


def _forces(state: Equilibrium, numbers: Ints) -> Floats:
    forces, is_beam = np.zeros((len(numbers), len(STATIONS), 6)), state.mesh.kinds[numbers] == Kind.BEAM
    forces[..., 0] = np.outer(state.least_tension[numbers], 1 - STATIONS) + np.outer(state.tension[numbers], STATIONS)
    if is_beam.any():
        along = forces_along(state)
        forces[is_beam] = along.forces[np.searchsorted(along.members, numbers[is_beam])]
    return forces


def _worst(
    name: str,
    situation: Situation,
    groups: list[_Members],
    utilisation: Callable[[ShearResistance, Floats], Floats],
    rule: str,
    gaps: list[str],
) -> Check:
    reason = "; ".join(dict.fromkeys(gaps))
    if not groups:
        return Check.not_made(name, reason)
    used = np.concatenate([utilisation(group.resistance, group.forces) for group in groups])
    numbers, peaks = np.concatenate([group.numbers for group in groups]), greatest_along(used)
    worst, count = first_greatest(peaks), len(situation.mesh.ends)
    group = next(group for group in groups if numbers[worst] in group.numbers)
    station = int(used[worst].argmax())
    forces = group.forces[np.searchsorted(group.numbers, numbers[worst]), station].copy()

    def by_member() -> Floats:
        every = np.full(count, np.nan)
        every[numbers] = peaks
        return every

    place, working = (
        situation.mesh.member_name(int(numbers[worst])),
        partial(
            concrete_working, name, group.resistance, forces, station, float(peaks[worst] / (used[worst, station] or 1))
        ),
    )
    return Check(
        name, float(peaks[worst]), 1.0, place=place, rule=rule, reason=reason, working=working, by_member=by_member
    )
