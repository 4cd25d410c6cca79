"""The greatest and least forces of members and supports over the combinations."""

from collections.abc import Iterator, Sequence

import numpy as np

from cablefem.model.mesh import Kind, Mesh
from cablefem.solution.beam_stations import forces_along
from cablefem.solution.state import Equilibrium
from cableroof.analysis.analysis import Analysis
from cableroof.analysis.result_table import Column, ResultTable, Row, columns
from cableroof.analysis.ring_envelopes import FORCES
from cableroof.inputs.units import FORCE, NUMBER, Units
from cableroof.output.plots.ring_envelopes import ring_envelope_plots
from cableroof.output.report.blocks import Block, InBody
from cableroof.output.report.pictures import pictures
from cableroof.output.report.ranges import Ranges
from cableroof.output.report.reactions import reaction_blocks
from cableroof.output.tables.clamps import clamp_table
from cableroof.output.tables.governing import BEAM_FORCES
from cableroof.output.tables.numbering import Numbering
from cableroof.output.tables.rings import ring_table
from cables.arrays import Ints
from cables.ties import first_greatest
from cables.wording import listed

_MOST_CLAMPS = 6
_GREATEST, _LEAST = columns("greatest", "least", of=FORCE)
_ALIKE = Column("alike", NUMBER)


def envelope_blocks(analysis: Analysis) -> Iterator[Block]:
    model, envelopes, numbering = analysis.model, analysis.envelopes, Numbering(analysis.model)
    states, mesh = [outcome.state for outcome in analysis.outcomes.values()], model.system.mesh
    cases = np.flatnonzero([name in analysis.outcomes for name in model.combinations])
    yield (
        f"Over all the combinations, ultimate and service together, by the {model.governing} method. Beside each value "
        "is the number of its combination, in brackets. A greatest and a least value need not act together."
    )
    if analysis.studies:
        yield "The states of the studies are not in these envelopes. Each study gives its own extremes."
    yield from _axial(mesh, states, cases, model.units)
    if envelopes.rings:
        known = [name for k, name in enumerate(FORCES) if any(each.forces[k] is not None for each in envelopes.rings)]
        rings = numbering.table(ring_table(analysis).select("ring", "greatest", *known, "combination", "place"))
        yield InBody(rings)
        yield pictures(list(ring_envelope_plots(model.system, states, model.units)))
    if any(state.beam_forces is not None for state in states):
        yield _beams(mesh, states, cases, model.units)
    if len(envelopes.clamps.clamps):
        yield numbering.table(clamp_table(analysis, _MOST_CLAMPS))
    yield from reaction_blocks(model, states, cases)


def _axial(mesh: Mesh, states: Sequence[Equilibrium], cases: Ints, units: Units) -> Iterator[Block]:
    absent = np.array([state.mesh.kinds == Kind.ABSENT for state in states])
    highs = np.where(absent, np.nan, [state.tension for state in states])
    lows = np.where(absent, np.nan, [state.least_tension for state in states])
    sections = np.array([section.name for section in mesh.sections])[mesh.section_of]
    # Only the members that hold an extreme of their section are named.
    ends = np.nan_to_num([np.fmax.reduce(highs), -np.fmin.reduce(lows)], nan=-np.inf)
    rows: list[Row] = []
    for name in dict.fromkeys(sections[np.sort(np.unique(mesh.section_of, return_index=True)[1])].tolist()):
        if (members := np.flatnonzero((sections == name) & ~absent.all(axis=0))).size:
            two = members[[first_greatest(end[members]) for end in ends]]
            pair = Ranges.over([*map(mesh.member_name, two.tolist())], "  ", highs[:, two], lows[:, two], cases)
            rows.append([name, *pair.extremes(np.arange(2), 0)])
    heads = [Column("section"), _GREATEST, Column("place"), _LEAST, Column("place")]
    yield ResultTable("sections", "Axial force by section", heads, rows, units)

    alone = np.setdiff1d(np.arange(len(mesh.ends)), np.concatenate([[], *(run.members for run in mesh.runs)]))
    order = np.concatenate([*(run.members for run in mesh.runs), alone])
    sizes = np.array([len(run.members) for run in mesh.runs] + [1] * len(alone))
    starts, names = sizes.cumsum() - sizes, [*(run.name for run in mesh.runs), *map(mesh.member_name, alone.tolist())]
    kinds = [*(run.family for run in mesh.runs), *sections[alone]]
    whole = np.fmax.reduceat(highs[:, order], starts, axis=1), np.fmin.reduceat(lows[:, order], starts, axis=1)
    ranges = Ranges.over(names, kinds, *whole, cases)
    rows, notes = ranges.rows("cables and members")
    if len(ranges.names) < len(names):
        there = set(ranges.names)
        notes.append(f"Absent from every combination: {listed([name for name in names if name not in there], 20)}.")
    heads = [Column("member"), _ALIKE, _GREATEST, _LEAST]
    yield ResultTable("members", "Axial force in each whole cable or member", heads, rows, units, notes)


def _beams(mesh: Mesh, states: Sequence[Equilibrium], cases: Ints, units: Units) -> Block:
    beams = np.flatnonzero(mesh.kinds == Kind.BEAM)
    sizes = np.full((len(states), len(beams), 6), np.nan)
    for each, along in zip(sizes, map(forces_along, states), strict=True):
        each[np.searchsorted(beams, along.members)] = np.abs(along.forces).max(axis=1)
    names, sections = [*map(mesh.member_name, beams.tolist())], mesh.section_of[beams].tolist()
    rows, notes = Ranges.over(names, sections, sizes, -sizes, cases).rows("beams", by_column=True)
    notes.append("In each beam's own axes: My bends it in its vertical plane, and Mz in plan.")
    heads = [Column("beam"), _ALIKE, *BEAM_FORCES]
    title = "Greatest size of each force along each beam"
    return ResultTable("beams", title, heads, [(*row[:2], *row[2::2]) for row in rows], units, notes)
