"""From the [spectrum] table to the peaks and their checks."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cablefem.solution.state import Equilibrium
from cableroof.analysis.analysis import Analysis
from cableroof.analysis.solving import Progress
from cableroof.inputs.schema.spectrum import SpectrumTable
from cableroof.inputs.units import figure
from cableroof.roofs.extremes import extremes
from cableroof.roofs.model import Model
from cableroof.studies.shaking import Rest, label, worst_checks
from cableroof.studies.spectrum.codes import Spectra
from cableroof.studies.spectrum.result import SpectrumResult
from cables.arrays import Floats
from cables.errors import EquilibriumError, InputError
from cables.ties import first_greatest
from vibration.division import Division
from vibration.spectral import SpectralResponse, spectral_response


def study(analysis: Analysis, progress: Progress) -> SpectrumResult:
    model, table = analysis.model, analysis.model.file.spectrum
    if table is None:
        raise InputError("is missing. docs/motion.md describes it", ("spectrum",))
    try:
        spectra, rest = Spectra.of(model, table), Rest.of(analysis, table, "spectrum")
        try:
            return _study(model, table, spectra, rest, progress)
        except EquilibriumError as error:
            raise error.reworded(f'spectrum about "{rest.about.name}", with the earthquake: {error}') from None
    except InputError as error:
        raise model.source.placed(error.under("spectrum")) from None


def _study(model: Model, table: SpectrumTable, spectra: Spectra, rest: Rest, progress: Progress) -> SpectrumResult:
    progress("spectrum", 0, 1)
    response = spectral_response(
        rest.state,
        spectra.by_axis,
        damping=table.damping,
        mass=rest.mass,
        g=model.units.gravity,
        solver=rest.solver,
        mass_share=table.mass_share,
        most_modes=table.most_modes,
    )
    division = Division.found_in(rest.state, response.modes.state.mesh)
    shaken, state = response.modes.state, rest.state
    high, low = division.joined(shaken.tension + response.tensions, shaken.least_tension - response.tensions)
    values, places = _peaks(response, division, high, low)
    states = [_with_tensions(state, low), _with_tensions(state, high)]
    for forces in response.beam_loads() if model.file.checks else ():
        start = replace(state, loading=state.loading.with_water_held())
        states.append(
            rest.solver.exact(replace(start.loading, forces=start.loading.forces + division.lumped(forces)), start)
        )
    checks = [
        check.of(label(model, "spectrum")) for check in worst_checks(model, states, rest.limit_states, values, places)
    ]
    slack = [state.mesh.member_name(m) for m in np.flatnonzero(states[0].slack & ~state.slack).tolist()]
    warnings = [*rest.warnings, *(f"spectrum: {each}." for each in _doubts(response, spectra, slack))]
    return SpectrumResult(
        rest.about.name, spectra, response, extremes(state)[0], values, places, slack, checks, warnings
    )


def _with_tensions(state: Equilibrium, tensions: Floats) -> Equilibrium:
    mesh = state.mesh
    kept = np.where(mesh.is_cable, np.maximum(tensions, 0.0), tensions)
    along = np.where(mesh.is_axial, kept, state.tension), np.where(mesh.is_axial, kept, state.least_tension)
    return replace(state, tension=along[0], least_tension=along[1], slack=state.slack | mesh.is_cable & (tensions <= 0))


def _peaks(
    response: SpectralResponse, division: Division, high: Floats, low: Floats
) -> tuple[dict[str, float], dict[str, str]]:
    """The state's value with the peak change added in the worse sense. A cable's least tension may be negative."""
    shaken, mesh = response.modes.state, division.whole.mesh
    values, places = dict(extremes(division.whole)[0]), dict(extremes(division.whole)[1])
    rises, swings = shaken.displacements[:, 2] + division.rises, response.displacements[:, 2]
    for name, moves in (("max_deflection", swings - rises), ("max_uplift", swings + rises)):
        if moves.max() > values[name]:
            values[name], places[name] = float(moves.max()), shaken.mesh.node_name(first_greatest(moves))
    if (axial := np.flatnonzero(mesh.is_axial)).size:
        for name, sign, tensions in (("max_tension", 1, high), ("min_tension", -1, low)):
            member = int(axial[first_greatest(sign * tensions[axial])])
            values[name], places[name] = float(tensions[member]), mesh.member_name(member)
    return values, places


def _doubts(response: SpectralResponse, spectra: Spectra, slack: list[str]) -> Iterator[str]:
    modes, wanted = response.modes, spectra.table.mass_share
    shares = {axis: response.mass_shares["xyz".index(axis)] for axis in spectra.by_axis}
    if missing := [
        f"{1 - share:.0%} of the mass along {axis}" for axis, share in shares.items() if share < wanted - 1e-9
    ]:
        yield (
            f"the first {len(modes)} modes leave out {', '.join(missing)}. That is added as if it followed "
            f"the ground, at the greatest acceleration below {figure(modes.periods[-1], 3)} s. most_modes finds more"
        )
    if (end := min(spectra.longest.values(), default=np.inf)) < modes.periods[0]:
        yield f"the spectrum ends at {end:g} s, and its last value is used up to {figure(modes.periods[0], 3)} s"
    if slack:
        others = f" and {len(slack) - 1:,} more" * (len(slack) > 1)
        yield f"the linear answer would slacken {slack[0]}{others}, so it does not hold. Use a [history]"
