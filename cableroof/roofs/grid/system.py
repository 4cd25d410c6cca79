"""A [grid] as a system."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self, TypeVar

import numpy as np

from cablefem import Equilibrium
from cableroof.inputs.json_types import JsonTree
from cableroof.inputs.parts import Parts, under
from cableroof.inputs.units import FORCE, PRESSURE
from cableroof.roofs.answer import MEASURES, Answer, Fact, Measure
from cableroof.roofs.extremes import by_name
from cableroof.roofs.grid.hand_methods import applicable, hand_methods
from cableroof.roofs.grid.schema import GridFile, SectionsTable
from cableroof.roofs.system import HandMethod, System
from cables.ties import first_greatest
from trusses.grid import Grid, Zone
from trusses.grid.handbook import DEFLECTION_LIMIT
from trusses.grid.layout import Role
from trusses.grid.sections import FAMILIES

Value = TypeVar("Value")

_BRACING = {"perimeter": "round the top layer's edge", "top": "all over the top layer", "both": "all over both layers"}
_SUPPORTS = {"perimeter": "its perimeter", "three-sides": "three sides", "two-sides": "two sides"}


@dataclass(frozen=True, eq=False)
class GridSystem(System[Grid]):
    kind = "grid"
    file_class = GridFile
    place_names = (
        "T3_0 is the top node on line 3 from the −x edge and line 0 from the −y edge, and B is for the bottom. "
        "A member is named by its two nodes."
    )
    usual_deflection_limit = DEFLECTION_LIMIT, "Tang's handbook of space grids"
    governing = "linear"
    mesh_methods = ("linear", "exact")
    measures = {  # noqa: RUF012
        **MEASURES,
        "top_chord_min": Measure("Top chord", FORCE, "min"),
        "bottom_chord_max": Measure("Bottom chord", FORCE),
    }
    compared = ("max_deflection", "top_chord_min", "bottom_chord_max")

    @classmethod
    def build(cls, file: GridFile, parts: Parts) -> Self:
        if file.reference and file.combinations:
            parts.warnings.append("A grid has no reference state: [reference] is not used, and it starts unloaded.")
        table = file.grid
        with under("grid"):
            zones = []
            for index, zone in enumerate(table.zones):
                with under("zones", index):
                    zones.append(Zone(zone.extent, **_sections(zone, parts)))
            grid = Grid(
                table.type,
                _one_or_pair(table.bays),
                _one_or_pair(table.bay),
                table.depth,
                **_sections(table, parts),
                plan=table.plan,
                supports=table.supports,
                columns=table.columns,
                bracing=table.bracing,
                zones=zones,
            )
            if table.bracing == "auto" and grid.bracing_used != "none":
                parts.warnings.append(
                    f"Alone this grid is a mechanism, so bracing is added {_BRACING[grid.bracing_used]}. "
                    f'It must be built. Write bracing = "{grid.bracing_used}" in [grid] to accept it.'
                )
        return cls(grid)

    def describe(self) -> str:
        grid = self.roof
        on = _SUPPORTS[grid.walls] if grid.walls else f"{len(self.mesh.supports)} columns"
        return f"{grid.type.capitalize()} grid on a {grid.plan}, supported on {on}"

    def reference_facts(self) -> Mapping[str, Fact]:
        grid, facts = self.roof, {}
        if self.mesh.weight.all():
            facts["steel_per_area"] = Fact("Weight of the members", grid.weight_per_area, PRESSURE)
        if braces := len(grid.layout.members(Role.BRACE)):
            facts["bracing"] = Fact("Bracing", f"{braces} members {_BRACING[grid.bracing_used]}")
        return facts

    def assumptions(self) -> Sequence[str]:
        held = (
            "Each supported top node is held vertically and along its side: the walls take forces along their length."
            if self.roof.walls
            else "The columns hold the grid vertically. In plan the first is pinned, and one more stops it turning."
        )
        return [
            "Members are straight and pin-jointed, and edge members join the nodes all round the perimeter.",
            "Each top node takes the pressure on the part of the plan that is nearest to it.",
            held,
            "Joints, bearings, local buckling and the bending of members between nodes are not checked.",
        ]

    def answer(self, state: Equilibrium) -> Answer:
        answer = super().answer(state)
        values, places = dict(answer.values), dict(answer.places)
        for name, role, sign in (("top_chord_min", Role.TOP, -1), ("bottom_chord_max", Role.BOTTOM, 1)):
            chords = self.roof.layout.members(role)
            worst = int(chords[first_greatest(sign * state.tension[chords])])
            values[name], places[name] = float(state.tension[worst]), self.mesh.member_name(worst)
        return replace(answer, values=values, places=places)

    def own_details(self, state: Equilibrium) -> JsonTree:
        return {"forces": by_name(self.mesh.member_name, np.arange(len(state.tension)), state.tension)}

    def hand_methods(self) -> Mapping[str, HandMethod]:
        return {name: hand_methods(self.roof)[name] for name in applicable(self.roof)}

    def hand_method(self, name: str) -> HandMethod | None:
        return hand_methods(self.roof).get(name)


def _sections(table: SectionsTable, parts: Parts) -> dict[str, Any]:
    names = {family: getattr(table, family) for family in FAMILIES}
    return {family: parts.section(name, family) for family, name in names.items() if name is not None}


def _one_or_pair(values: tuple[Value, ...]) -> Value | tuple[Value, Value]:
    return values[0] if len(values) == 1 else (values[0], values[1])
