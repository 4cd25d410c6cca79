"""The checks of bars, in every kind of roof."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from cablefem.model.mesh import Kind, Mesh
from cablefem.model.structure import LATTICE_WEBS
from cableroof.checks.bar_workings import bar_working
from cableroof.checks.check import Check, on_members
from cableroof.checks.situation import Situation
from cableroof.checks.steel_limits import slender_wall
from cableroof.inputs.units import FORCE, NUMBER, Dimension
from cables.arrays import Bools, Floats, Ints
from cables.ties import first_greatest
from cables.wording import listed
from trusses.members import STRUT_LIMIT, TIE_AT_SUPPORT_LIMIT, TIE_LIMIT, BarChecks, Utilisation

_NEEDS = {
    "slenderness": ("gyration_radius",),
    "bar_strength": ("area", "yield_strength"),
    "buckling": ("area", "yield_strength", "gyration_radius"),
}


def bar_checks(situation: Situation) -> Iterator[Check]:
    """Strength and buckling at the ultimate state, and in a truss or a grid slenderness too."""
    mesh, tension, table = situation.mesh, situation.state.tension, situation.table
    is_bar, structure = mesh.kinds == Kind.BAR, situation.model.system.structure
    is_bar &= np.array([section.concrete is None for section in mesh.sections])[mesh.section_of]
    if not is_bar.any():
        return
    lattice_webs = structure.named_groups.get(LATTICE_WEBS)
    webs = None if lattice_webs is None else np.isin(np.arange(len(is_bar)), lattice_webs)
    bars = BarChecks(mesh, webs, table.joints, table.buckling_curve, table.material_factor, structure.unbraced_lengths)
    ultimate = situation.limit_state != "service"

    def check(name: str, used: Utilisation | None, wanted: Bools, dimension: Dimension, rule: str) -> Iterator[Check]:
        wanted = wanted & situation.model.system.bars_need_data
        unchecked = wanted if used is None else wanted & ~np.isin(np.arange(len(wanted)), used.members)
        sections = [mesh.sections[place] for place in np.unique(mesh.section_of[unchecked])]
        keys = [key for key in _NEEDS[name] if any(getattr(section, key) is None for section in sections)]
        reasons = [f"section {listed([s.name for s in sections])} needs {' and '.join(keys)}"] if sections else []
        reason = "; ".join([*reasons, *(_slender_walls(mesh, tension) if name == "buckling" else ())])
        if used is None:
            yield from [Check.not_made(name, reason)] * bool(reason)
            return
        worst = first_greatest(used.ratios)
        member, demand, capacity = int(used.members[worst]), float(used.demand[worst]), float(used.capacity[worst])
        yield Check(
            *(name, demand, capacity, dimension, mesh.member_name(member), rule, reason),
            working=partial(bar_working, name, bars, member, demand, capacity),
            by_member=partial(on_members, len(wanted), used.members, used.ratios),
        )

    if ultimate:
        squash = f"area × yield strength / {table.material_factor:g}"
        yield from check("bar_strength", bars.strength(tension), is_bar, FORCE, f"axial force ≤ {squash}")
        if (struts := is_bar & bars.compressed(tension)).any():
            rule = f"compression ≤ χ × {squash}, with χ from curve {table.buckling_curve} of EN 1993-1-1"
            used = bars.buckling(tension)
            if (past := _past_euler(bars, situation.importance * tension, used)) is not None:
                used, rule = Utilisation(past[0], -tension[past[0]], past[1]), "compression ≤ Euler's load"
            yield from check("buckling", used, struts, FORCE, rule)
    if webs is not None and ((slenderness := bars.slenderness(tension)) is not None or ultimate):
        rule = (
            f"effective length ({table.joints} joints) / radius of gyration ≤ {STRUT_LIMIT:g} in compression, "
            f"{TIE_LIMIT:g} in tension and {TIE_AT_SUPPORT_LIMIT:g} in tension at a support"
        )
        yield from check("slenderness", slenderness, is_bar, NUMBER, rule)


def _past_euler(bars: BarChecks, tension: Floats, used: Utilisation | None) -> tuple[Ints, Floats] | None:
    """The struts with no yield strength that fail on Euler's load alone, and those loads, unless others are worse."""
    mesh = bars.mesh
    radii = [np.nan if each.yield_strength and each.area else each.gyration_radius for each in mesh.sections]
    euler = mesh.EA * (np.pi * np.array(radii, dtype=float)[mesh.section_of] / bars.effective_lengths) ** 2
    past = np.flatnonzero((mesh.kinds == Kind.BAR) & (-tension > euler))
    if not past.size or (used is not None and used.ratios.max() > (-tension / euler)[past].max()):
        return None
    return past, euler[past]


def _slender_walls(mesh: Mesh, tension: Floats) -> Iterator[str]:
    for place in np.unique(mesh.section_of[(mesh.kinds == Kind.BAR) & BarChecks.compressed(tension)]):
        section = mesh.sections[place]
        if section.shape and section.yield_strength:
            yield_strain = section.yield_strength * section.shape.area / section.EA
            if section.shape.wall_slenderness(yield_strain, -np.eye(6)[0]) > 1:
                yield slender_wall(section)
