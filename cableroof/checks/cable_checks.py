"""The checks of cables: their strength, and the tension that they keep."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

import numpy as np

from cablefem.model.mesh import Kind, Mesh
from cablefem.solution.state import Equilibrium
from cableroof.checks.check import Check, Term, Working, on_members
from cableroof.checks.situation import Situation
from cableroof.inputs.factor import FROM_FILE, Factor
from cableroof.inputs.units import FORCE
from cables.arrays import Floats
from cables.section import Section
from cables.ties import first_greatest
from cables.wording import listed

_NO_TENSION = 1e-10  # of EA: what rounding leaves in a member that is drawn unstressed
_CLAUSES = {"JGJ 257": "JGJ 257, 5.6.1", "EN 1993-1-11": "EN 1993-1-11, 6.2"}


def cable_checks(situation: Situation) -> Iterator[Check]:
    """Strength at the ultimate state, and the tension that is kept in service."""
    state, table, factors = situation.state, situation.table, situation.factors
    if not situation.mesh.is_cable.any():
        return
    if situation.takes_cable_strength:
        yield strength(state, factors)
    if situation.limit_state != "service":
        return
    if table.slack:
        yield slack(state, situation.model.system.reference_tension)
    if table.least_tension is not None:
        yield least_tension(state, table.least_tension)
    if "service_share" in factors:
        yield service_tension(state, factors["service_share"])


def strength(state: Equilibrium, factors: Mapping[str, Factor]) -> Check:
    """Tension against the lesser of the factored breaking and proof loads."""
    if "resistance_factor" not in factors:
        return Check.not_made("strength", "[checks] gives neither code nor resistance_factor")
    mesh, factor = state.mesh, factors["resistance_factor"].value
    capacity = _of_sections(mesh, "breaking_load") / factor
    rule = f"tension ≤ breaking load / {factor:g}"
    if "proof_factor" in factors:
        by_proof = _of_sections(mesh, "proof_load") / factors["proof_factor"].value
        capacity = np.where(by_proof < capacity, by_proof, capacity)
        rule += f", and ≤ proof load / {factors['proof_factor'].value:g} where a section gives one"
    return _tension_against("strength", state, capacity, rule, partial(_strength_working, factors))


def _strength_working(factors: Mapping[str, Factor], section: Section, tension: Term) -> Working:
    factor, formula = factors["resistance_factor"], "T / (Fu / γ)"
    terms = [tension, _breaking_load(section), Term("γ", "resistance factor", factor.value)]
    if section.proof_load and "proof_factor" in factors:
        terms += [Term("Fk", "proof load", section.proof_load, FORCE)]
        terms += [Term("γp", "proof factor", factors["proof_factor"].value)]
        formula = "T / min(Fu / γ, Fk / γp)"
    return Working(formula, tuple(terms), _CLAUSES.get(factor.source, ""), factor.cited)


def service_tension(state: Equilibrium, share: Factor) -> Check:
    """Tension in service against a share of the breaking load."""
    capacity, rule = (
        share.value * _of_sections(state.mesh, "breaking_load"),
        f"tension ≤ {share.value:g} × breaking load",
    )
    return _tension_against("service_tension", state, capacity, rule, partial(_service_working, share))


def _service_working(share: Factor, section: Section, tension: Term) -> Working:
    terms = tension, _breaking_load(section), Term("k", "share allowed in service", share.value)
    return Working("T / (k Fu)", terms, source=share.cited)


def _breaking_load(section: Section) -> Term:
    return Term("Fu", f"breaking load of section {section.name}", section.breaking_load or np.nan, FORCE)


def slack(state: Equilibrium, reference: Floats) -> Check:
    """The greatest share of its reference tension that a cable loses. One that had none fails if it is slack."""
    mesh = state.mesh
    cables = np.flatnonzero(mesh.is_cable)
    before = reference[cables]
    # A straight member's reference tension is that at its middle.
    now = np.where(mesh.kinds == Kind.CATENARY, state.tension, (state.tension + state.least_tension) / 2)[cables]
    stressed = before > _NO_TENSION * mesh.EA[cables]
    lost = np.where(state.slack[cables], 1.0, np.where(stressed, 1 - now / np.where(stressed, before, 1.0), 0.0))
    worst = first_greatest(lost)
    place, rule = mesh.member_name(int(cables[worst])), "tension lost < reference tension"
    share = max(float(lost[worst]), 0.0)
    by_member, T0 = partial(on_members, len(mesh.ends), cables, np.maximum(lost, 0.0)), float(before[worst])
    if not stressed[worst]:
        working = partial(Working, "s", (Term("s", "1 if a cable with no reference tension is slack, else 0", share),))
        return Check(
            "slack", share, 1.0, place=place, rule=rule, fails_at_one=True, working=working, by_member=by_member
        )
    terms = Term("T0", "reference tension", T0, FORCE), Term("T", "tension", float(now[worst]), FORCE)
    working = partial(Working, "max(T0 − T, 0) / T0", terms)
    return Check("slack", share * T0, T0, FORCE, place, rule, fails_at_one=True, working=working, by_member=by_member)


def least_tension(state: Equilibrium, required: float) -> Check:
    """The tension that every cable must keep, against the least that one does."""
    cables = np.flatnonzero(state.mesh.is_cable)
    worst = int(cables[first_greatest(-state.least_tension[cables])])
    kept = max(float(state.least_tension[worst]), 0.0)
    terms = Term("Tr", "required tension", required, FORCE), Term("T", "least tension", kept, FORCE)
    with np.errstate(divide="ignore"):
        used = required / np.maximum(state.least_tension[cables], 0.0)
    return Check(
        *("least_tension", required, kept, FORCE, state.mesh.member_name(worst), "required ≤ least tension"),
        working=partial(Working, "Tr / T", terms, source=FROM_FILE),
        by_member=partial(on_members, len(state.tension), cables, used),
    )


def sections_without(mesh: Mesh, key: str) -> list[str]:
    """The names of the cables' sections that do not give a key."""
    used = [mesh.sections[place] for place in np.flatnonzero(np.bincount(mesh.section_of[mesh.is_cable]))]
    return list(dict.fromkeys(section.name for section in used if getattr(section, key) is None))


def _of_sections(mesh: Mesh, key: str) -> Floats:
    """(m,) a property of each member's section, NaN where it is not given."""
    return np.array([getattr(section, key) or np.nan for section in mesh.sections])[mesh.section_of]


def _tension_against(
    name: str, state: Equilibrium, capacity: Floats, rule: str, working: Callable[[Section, Term], Working]
) -> Check:
    mesh = state.mesh
    lacking = sections_without(mesh, "breaking_load")
    reason = f"section {listed(lacking)} has no breaking_load" if lacking else ""
    known = np.flatnonzero(mesh.is_cable & ~np.isnan(capacity))
    if not known.size:
        return Check.not_made(name, reason)
    used = state.tension[known] / capacity[known]
    worst = int(known[first_greatest(used)])
    tension = Term("T", "greatest tension", float(state.tension[worst]), FORCE)
    return Check(
        *(name, tension.value, float(capacity[worst]), FORCE, mesh.member_name(worst), rule, reason),
        working=partial(working, mesh.sections[mesh.section_of[worst]], tension),
        by_member=partial(on_members, len(mesh.ends), known, used),
    )
