"""A [truss] as a system."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np

from cablefem.solution.state import Equilibrium
from cableroof.inputs.json_types import JsonTree
from cableroof.inputs.parts import Parts, under
from cableroof.inputs.units import FORCE
from cableroof.roofs.answer import MEASURES, Answer, Fact, Measure
from cableroof.roofs.system import HandMethod, System
from cableroof.roofs.truss.schema import TrussFile
from cables.errors import InputError
from cables.loads import Load
from cables.ties import first_greatest
from trusses.grid.handbook import DEFLECTION_LIMIT
from trusses.plane.truss import Truss, TrussForces

_UNBRACED = (
    "the bottom chord is in compression, and is taken to be held sideways at every joint. "
    "Give bottom_bracing, the length between its restraints"
)


@dataclass(frozen=True, eq=False)
class TrussSystem(System[Truss]):
    kind = "truss"
    file_class = TrussFile
    place_names = (
        "From the left, joints are T along the top and B along the bottom. Members are O (top chord), U (bottom "
        "chord), D (diagonals) and V (verticals)."
    )
    usual_deflection_limit = DEFLECTION_LIMIT, "Tang's handbook of space grids, taken for a truss too"
    governing = "linear"
    mesh_methods = ("linear", "exact")
    measures = {**MEASURES, "min_tension": Measure("Greatest compression", FORCE, "min")}  # noqa: RUF012
    compared = ("max_tension", "min_tension")

    @classmethod
    def build(cls, file: TrussFile, parts: Parts) -> Self:
        table = file.truss
        if parts.reference.parts:
            raise InputError("does not suit a truss, which is unstressed as drawn. Remove it", ("reference",))
        given = table.model_dump(exclude_none=True)
        given |= {
            key: parts.section(given[key], "truss", key) for key in ("section", "top", "bottom", "tie") if key in given
        }
        given["members"] = {
            member: parts.section(name, "truss", "members", member) for member, name in table.members.items()
        }
        with under("truss"):
            system = cls(Truss(**given))
        for name, load in parts.loads.items():
            with under("loads", name):
                system.loading(load)
        return system

    def describe(self) -> str:
        roof = self.roof
        name = "Three-hinged arch" if roof.frame.crown is not None else f"{roof.outline.capitalize()} truss"
        web = "triangular web with verticals" if roof.web == "triangular-with-verticals" else f"{roof.web} web"
        return f"{name}{', tied' * bool(roof.tie)}, {web}"

    def assumptions(self) -> Sequence[str]:
        return [
            "The joints are pins, and loads between them reach them by the lever rule: no member bends.",
            "Purlins and bracing keep the truss in its plane. For buckling they hold every joint of a chord, "
            "unless top_bracing or bottom_bracing gives a longer length.",
        ]

    def own_details(self, state: Equilibrium) -> JsonTree:
        return {
            "forces": dict(zip(self.roof.member_names, (state.tension + 0.0).tolist(), strict=True)),
            "displacements": dict(zip(self.roof.frame.joint_names, (state.displacements + 0.0).tolist(), strict=True)),
        }

    def answer(self, state: Equilibrium) -> Answer:
        """With a warning where a buckling check would rest on bracing that a bottom chord seldom has."""
        answer, mesh = super().answer(state), self.mesh
        struts = np.flatnonzero(state.tension < -0.01 * np.abs(state.tension).max() - 1e-12 * mesh.EA)
        checked = (mesh.member_name(int(i)) for i in struts if mesh.sections[mesh.section_of[i]].gyration_radius)
        if self.roof.bottom_bracing is None and any(name[0] == "U" for name in checked):
            return replace(answer, warnings=(*answer.warnings, _UNBRACED))
        return answer

    def hand_methods(self) -> Mapping[str, HandMethod]:
        return {method.__name__: partial(self._by_hand, method) for method in (self.roof.joints, self.roof.sections)}

    def _by_hand(self, method: Callable[[Load], TrussForces], load: Load) -> Answer:
        solved = method(load)
        forces, frame = solved.forces, self.roof.frame
        names, values = list(forces), np.array(list(forces.values()))
        places = {"max_tension": names[first_greatest(values)], "min_tension": names[first_greatest(-values)]}
        reactions = dict(zip((frame.joint_names[j] for j in frame.supports), solved.reactions.tolist(), strict=True))
        return Answer(
            {measure: forces[member] for measure, member in places.items()},
            places,
            solution=solved,
            details=lambda: {"forces": dict(forces), "reactions": reactions, "working": dict(solved.working)},
            steps=lambda: [Fact(f"{member}: {how}", forces[member], FORCE) for member, how in solved.working.items()],
        )
