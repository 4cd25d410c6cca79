"""The pictures of a cable dome: those of any roof, and a section."""

from typing import cast

import numpy as np

from cableroof.analysis.case_result import CaseResult
from cableroof.output.plots.plot import Plot
from cableroof.output.plots.roof import roof_plots
from cableroof.output.plots.section import section_plot
from cables.arrays import Ints
from cables.ties import first_greatest
from radial import CableDome


def plots(outcome: CaseResult) -> list[Plot]:
    dome, state = cast(CableDome, outcome.model.system.roof), outcome.state
    most = first_greatest(np.abs(state.deflections[dome.layout.heads]).sum(axis=0))
    angle = 360 * most / dome.count
    sides = [_sector(dome, angle + 180), _sector(dome, angle)]
    return [*roof_plots(outcome), section_plot(state, outcome.model.units, angle, sides, np.concatenate(sides))]


def _sector(dome: CableDome, angle: float) -> Ints:
    """The ridge, the diagonal and the strut of each ring that lie nearest to an angle."""
    mesh, toward = dome.layout.mesh, np.exp(1j * np.radians(angle + 1e-6))
    nearness = ((mesh.nodes[mesh.ends].sum(axis=1) @ [1, 1j, 0]) / toward).real
    kinds = ("ridge", "diagonal", "strut")
    return np.array([each[nearness[each].argmax()] for (kind, _), each in dome.layout.members.items() if kind in kinds])
