"""The data of the 3D view, which templates/view.js draws.

A scene is a combination or a mode: a movement of each point of a wire. Scenes share a wire where they can.
"""

import base64
from collections.abc import Iterator
from dataclasses import asdict

import numpy as np
from numpy.typing import ArrayLike

from cablefem.model.mesh import Kind
from cablefem.solution.state import Equilibrium
from cablefem.vectors import extent
from cableroof.analysis.analysis import Analysis
from cableroof.analysis.case_result import CaseResult
from cableroof.analysis.modes.found import FoundModes
from cableroof.analysis.modes.wording import motion
from cableroof.analysis.utilisations import greatest_utilisations, member_checks
from cableroof.checks.check import Check
from cableroof.inputs.json_types import JsonTree
from cableroof.inputs.units import FORCE, LENGTH
from cableroof.output.modes.sheet import distinct_modes
from cableroof.output.plots.colours import BOTH_SIGNS, FAILING, NOT_COVERED, UTILISATION, force_scale, movement_scale
from cableroof.output.plots.lines import bearings, magnification, vertical_plane
from cableroof.output.plots.style import SLACK
from cableroof.output.plots.wire import Wire, wire_of
from cableroof.output.report.blocks import number, quantity
from cableroof.output.report.escaping import for_plotly, printable
from cableroof.output.report.places import leading_combinations
from cables.arrays import Floats

_MOST_LINES = 15_000  # that a browser turns smoothly
_ALL_LINES = 200_000  # over the combinations, which bounds the size of the file
_MOST_COMBINATIONS, _MOST_MODES = 40, 12
_SWING = 0.05  # of the roof's size: a mode's amplitude as it is drawn


class Scenes:
    """The combinations, always with the one that is `shown`, and then the modes."""

    def __init__(self, analysis: Analysis, shown: CaseResult) -> None:
        self._analysis, self._shown = analysis, shown
        self._wires: list[JsonTree] = []
        self._mesh = analysis.model.system.mesh
        self._centre = self._mesh.nodes.mean(axis=0)  # taken off, so that site coordinates survive single precision
        room = min(_MOST_COMBINATIONS, _ALL_LINES // min(len(self._mesh.ends), _MOST_LINES))
        # Deflection covers every member, so with it a beam that has no check of strength would not be grey.
        self._checks = [check for check in member_checks(analysis) if check.name != "deflection"]
        leading = set(leading_combinations(analysis))
        ranked = sorted(analysis.outcomes, key=lambda name: (name != shown.combination.name, name not in leading))
        kept = set(ranked[:room])
        self._outcomes = [each for name, each in analysis.outcomes.items() if name in kept]
        self._worst = self._utilisations(self._checks)

    @property
    def note(self) -> str:
        """What the view leaves out."""
        notes = []
        if len(self._mesh.ends) > _MOST_LINES:
            notes.append(f"Only some of the {len(self._mesh.ends):,} members are drawn. The results are of them all.")
        if len(self._outcomes) < len(self._analysis.outcomes):
            count = len(self._outcomes)
            notes.append(
                f"It holds {count} combinations, with those that govern: add “--combination NAME” for another."
            )
        return " ".join(notes)

    def to_dict(self) -> JsonTree:
        modes, units = self._analysis.modes, self._analysis.model.units
        scenes = [*map(self._combination, self._outcomes), *(self._modes(modes.governing) if modes else ())]
        plane = vertical_plane(self._mesh.nodes, self._shown.state.positions)
        return {
            "units": {"length": units.length, "force": units.force},
            "centre": self._centre.tolist(),
            "camera": "oblique" if plane is None else "front" if abs(plane[0, 0]) >= abs(plane[1, 0]) else "side",
            "slackColour": SLACK,
            "utilisation": asdict(UTILISATION) | {"failing": FAILING, "none": NOT_COVERED} if self._checks else None,
            "first": self._outcomes.index(self._shown),
            "scenes": scenes,
            "wires": self._wires,
        }

    def _combination(self, outcome: CaseResult) -> JsonTree:
        state, values, units = outcome.state, outcome.governing.values, outcome.model.units
        wire, slack = wire_of(state, _MOST_LINES), int(state.slack.sum())
        own = [check for check in self._checks if check.combination == outcome.combination.name]
        absent = int((state.mesh.kinds == Kind.ABSENT).sum())
        keys = ("max_deflection", "max_uplift", "max_tension", "min_tension")
        down, up, high, low = (
            quantity(values[key], dimension, units)
            for key, dimension in zip(keys, (LENGTH, LENGTH, FORCE, FORCE), strict=True)
        )
        return {
            "label": printable(outcome.combination.name),
            "caption": f"Deflection up to {down}, uplift up to {up}. Axial force from {low} to {high}."
            + f" Slack members, in pink: {slack:,}." * bool(slack)
            + f" Absent members, not drawn: {absent:,}." * bool(absent),
            "wire": self._place_of(wire, state),
            "movement": _packed(wire.movement),
            "scale": magnification(state),
            "force": _packed(state.tension[wire.members]),
            "used": _packed(self._utilisations(own)[wire.members]) if own else None,
            "slack": np.flatnonzero(state.slack[wire.members]).tolist(),
            "colours": {
                "force": asdict(force_scale(state)),
                "deflection": asdict(movement_scale(-wire.movement[:, 2])),
            },
        }

    def _utilisations(self, checks: list[Check]) -> Floats:
        return greatest_utilisations(checks, len(self._mesh.ends))

    def _modes(self, found: FoundModes) -> Iterator[JsonTree]:
        modes = found.modes
        wire = wire_of(modes.state, _MOST_LINES, curves=False)
        place = self._place_of(wire, modes.state, at_rest=False)
        for index in distinct_modes(modes)[:_MOST_MODES]:
            shape, way = modes.shapes[index], motion(modes, index)
            axis = 2 if way == "vertical" else int(np.abs(shape[:, :2]).max(axis=0).argmax())
            size = float(np.abs(shape[:, axis]).max())
            yield {
                "label": f"Mode {index + 1}: {number(modes.frequencies[index])} Hz",
                "caption": f"Mainly {way}, with a period of {number(modes.periods[index])} s. "
                "Neither the size nor the speed of the swing is to scale.",
                "wire": place,
                "movement": _packed(shape[wire.nodes]),
                "scale": _SWING * extent(self._mesh.nodes),
                "axis": axis,
                "colours": {"mode": {"shades": BOTH_SIGNS[::-1], "low": -size, "high": size}},
            }

    def _place_of(self, wire: Wire, state: Equilibrium, at_rest: bool = True) -> int:
        """Combinations move from the drawn shape, and modes from the loaded one."""
        mesh = state.mesh
        points = wire.rest if at_rest else wire.rest + wire.movement
        packed = {"points": _packed(points - self._centre), "ends": _packed(wire.ends, "<i4")}
        for place, known in enumerate(self._wires):
            if packed.items() <= known.items():
                return place
        self._wires.append(
            packed
            | {
                "beams": np.flatnonzero(mesh.kinds[wire.members] == Kind.BEAM).tolist(),
                "supports": np.flatnonzero(np.isin(wire.nodes, bearings(mesh))).tolist(),
                "names": [for_plotly(mesh.member_name(member)) for member in wire.members.tolist()] if at_rest else [],
                "nodes": [for_plotly(mesh.node_name(node)) for node in wire.nodes.tolist()] if at_rest else [],
                "worst": _packed(self._worst[wire.members]) if at_rest and self._checks else None,
            }
        )
        return len(self._wires) - 1


def _packed(values: ArrayLike, kind: str = "<f4") -> str:
    return base64.b64encode(np.asarray(values).astype(kind).tobytes()).decode()
