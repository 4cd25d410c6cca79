"""The strength of steel beams: rings, hubs, masts, columns and frames, in every kind of roof."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from cablefem.model.mesh import Kind
from cablefem.solution.beam_stations import STATIONS, greatest_along
from cablefem.solution.critical_modes import critical_modes
from cableroof.checks.bar_workings import EUROCODE_SOURCE
from cableroof.checks.check import Check, Term, Working, on_members
from cableroof.checks.imperfections import Imperfections, imperfections
from cableroof.checks.situation import Situation
from cableroof.checks.steel_beams import SteelBeams, is_steel_beam
from cableroof.checks.steel_limits import not_covered
from cableroof.inputs.units import AREA, FORCE, MOMENT, STRESS, Dimension
from cables.arrays import Floats
from cables.errors import EquilibriumError
from cables.ties import first_greatest
from trusses.members import BarChecks, reduction_factor

_NAME = "beam_strength"
_MODULUS = Dimension("a section modulus", "270 cm3", length=3)
_FORCES = (
    ("N", "axial force, tension positive", FORCE),
    ("Vy", "shear along y", FORCE),
    ("Vz", "shear along z", FORCE),
    ("T", "torque", MOMENT),
    ("My", "moment about y, second order", MOMENT),
    ("Mz", "moment about z, second order", MOMENT),
)


def beam_checks(situation: Situation) -> Iterator[Check]:
    """The greatest stress in the beams with a shape or, if it is worse and fails, N / A in those without."""
    if situation.limit_state == "service" or situation.state.beam_forces is None:
        return
    checks = [*_squashed(situation), *([_stressed(situation)] if is_steel_beam(situation.mesh).any() else [])]
    if checks:
        yield max(checks, key=lambda check: check.severity)


def _squashed(situation: Situation) -> Iterator[Check]:
    """N / A can show that a beam with no shape fails, but never that it passes."""
    mesh, state, gamma = situation.mesh, situation.state, situation.table.material_factor
    known = [(s.area, s.yield_strength) if s.shape is None else (None, None) for s in mesh.sections]
    area, fy = np.array(known, dtype=float)[mesh.section_of].T
    beams = np.flatnonzero((mesh.kinds == Kind.BEAM) & ~np.isnan(area * fy))
    force = np.maximum(state.tension, -state.least_tension)[beams]
    used = force / (area * fy)[beams] * gamma
    if (situation.importance * used > 1).any():
        worst = first_greatest(used)
        N, A, strength = float(force[worst]), float(area[beams[worst]]), float(fy[beams[worst]])
        terms = Term("N", "axial force", N, FORCE), Term("A", "area", A, AREA), *_strength_terms(strength, gamma)
        yield Check(
            *(_NAME, N / A, strength / gamma, STRESS, mesh.member_name(int(beams[worst]))),
            rule=f"axial force / area ≤ yield strength / {gamma:g}. The section has no shape, so bending is left out",
            working=partial(Working, "(N / A) / (fy / γ)", terms, "EN 1993-1-1, 6.2.3 and 6.2.4", EUROCODE_SOURCE),
            by_member=partial(on_members, len(mesh.ends), beams[used > 1], used[used > 1]),
        )


def _stressed(situation: Situation) -> Check:
    steel, table = SteelBeams.of(situation.state), situation.table
    imperfect, reasons = _imperfections(situation, steel)
    stress = steel.von_mises(imperfect.stress)
    peaks, capacity = greatest_along(stress), steel.fy / table.material_factor
    beam = first_greatest(peaks / capacity)
    station, name = first_greatest(stress[beam]), steel.mesh.member_name(int(steel.members[beam]))
    where = {0: "its start", len(STATIONS) - 1: "its end"}.get(station, f"{STATIONS[station]:.2f} of its length")
    at_worst = SteelBeams(steel.mesh, steel.members[[beam]], steel.forces[[beam]][:, [station]])
    added, factor = float(imperfect.stress[beam, station]), float(imperfect.factor[beam])
    return Check(
        *(_NAME, float(peaks[beam]), float(capacity[beam]), STRESS, f"{name}, at {where}"),
        rule=f"von Mises stress ≤ yield strength / {table.material_factor:g}, second order, with the imperfections of "
        f"curve {table.buckling_curve} of EN 1993-1-1",
        reason="; ".join([*reasons, *not_covered(steel, stress, imperfect.factor)]),
        working=partial(_working, situation, at_worst, float(steel.compression[beam]), added, factor, peaks[beam]),
        by_member=partial(on_members, len(steel.mesh.ends), steel.members, peaks / capacity),
    )


def _imperfections(situation: Situation, steel: SteelBeams) -> tuple[Imperfections, list[str]]:
    """Their effect, or why it could not be found."""
    state, table, none = situation.state, situation.table, Imperfections.none(len(steel.members))
    forces = np.append(state.least_tension, (steel.area * steel.fy).min())  # beside which round-off is no compression
    if not BarChecks.compressed(forces).any():
        return none, []
    if state.first_order:
        return none, ['the linear method leaves out buckling. Put "exact" first in [analysis] methods']
    try:
        small = situation.model.system.roof.solver_of(state)[1].linearise(state)
    except EquilibriumError as error:
        return none, [f"the buckling modes could not be found, since {error}"]
    return imperfections(steel, critical_modes(state, small), table.buckling_curve, table.material_factor), []


def _strength_terms(fy: float, gamma: float) -> tuple[Term, Term]:
    return Term("fy", "yield strength", fy, STRESS), Term("γ", "material factor", gamma)


def _working(
    situation: Situation, beam: SteelBeams, compression: float, added: float, factor: float, peak: Floats
) -> Working:
    """`beam` holds the one beam, at the station nearest to the peak."""
    (_, shape, _), table, fy = next(beam.by_section()), situation.table, float(beam.fy[0])
    forces, gamma = beam.forces[0, 0], table.material_factor
    terms = [Term(name, meaning, float(F), of) for (name, meaning, of), F in zip(_FORCES, forces, strict=True)]
    terms += [Term("A", "area", shape.area, AREA), Term("Wy", "elastic modulus about y", shape.Wy, _MODULUS)]
    terms += [Term("Wz", "elastic modulus about z", shape.Wz, _MODULUS), *_strength_terms(fy, gamma)]
    if np.isfinite(factor):
        slenderness = np.sqrt(shape.area * fy / (factor * compression))
        chi = float(reduction_factor(slenderness, table.buckling_curve))
        terms += [
            Term("Nc", "greatest compression in the member", compression, FORCE),
            Term("αcr", "factor on the axial forces at which it buckles", factor),
            Term("λ", "√(A fy / (αcr Nc))", float(slenderness)),
            Term("χ", f"from curve {table.buckling_curve}", chi),
            Term(
                "η",
                "bow over W / A: (1 / χ − 1)(1 − χλ² / γ)",
                float((1 / chi - 1) * (1 - chi * slenderness**2 / gamma)),
            ),
        ]
    normal, shear = map(np.abs, shape.stresses(forces))
    point = ((normal + added) ** 2 + 3 * shear**2).argmax()
    terms += [
        Term("σe", "from imperfections: η (Nc / A) / (1 − 1 / αcr), or a mode's own moments", added, STRESS),
        Term("σ", "from N, My and Mz, at the worst point of the section", float(normal[point]), STRESS),
        Term("τ", "from Vy, Vz and T, at that point", float(shear[point]), STRESS),
        Term("σv", "√((σ + σe)² + 3 τ²), at its peak beside this station", float(peak), STRESS),
    ]
    return Working("σv / (fy / γ)", tuple(terms), "EN 1993-1-1, 6.2.1(5) and 5.3.2(11)", EUROCODE_SOURCE)
