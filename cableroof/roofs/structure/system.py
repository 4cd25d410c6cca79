"""A [structure] as a system."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, Self, cast

import numpy as np

from cablefem.model.mesh import Kind, Mesh
from cablefem.model.panels import Panels
from cablefem.model.spread import Spread, SpreadPath
from cablefem.model.structure import Structure, plan_span
from cablefem.model.surface import PanelSurface, pressures_in
from cablefem.solution.roof import Roof
from cablefem.solution.state import Equilibrium
from cablefem.vectors import extent
from cableroof.inputs.coincident_nodes import unjoined_pairs
from cableroof.inputs.editing import Changes
from cableroof.inputs.json_types import JsonTree
from cableroof.inputs.linked_files import LinkedFiles
from cableroof.inputs.parts import Parts, under
from cableroof.inputs.schema.model_file import ModelFile
from cableroof.inputs.source import Source
from cableroof.roofs.answer import MEASURES, Fact, Measure
from cableroof.roofs.extremes import by_name
from cableroof.roofs.ring import RING_MEASURES
from cableroof.roofs.sizing import Sizing
from cableroof.roofs.structure.built_in import (
    cambered_and_weighed,
    lattice_groups,
    unbraced_lengths,
    with_rings_and_families,
)
from cableroof.roofs.structure.form import form_changes, found_form, has_form_to_find, with_whole_cables
from cableroof.roofs.structure.form_movement import FormMovement
from cableroof.roofs.structure.linked_files import with_linked_files
from cableroof.roofs.structure.meshing import Numbering, require_joined, structure_mesh
from cableroof.roofs.structure.panels import given_panels, vet_panels
from cableroof.roofs.structure.schema import MemberTable, StructureFile
from cableroof.roofs.structure.sizing import structure_sizing
from cableroof.roofs.structure.sliding import evenly_strained, refuse_motion, uneven_forms
from cableroof.roofs.system import System
from cables.arrays import Floats, Ints
from cables.brief import brief_repr
from cables.errors import InputError
from cables.loads import Load
from cables.surface_loads import Normal, Water
from cables.wording import listed

_BEAM_FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")
_LOOK_JOINED = 1e-5  # of the structure's size
_MOST_FORMS = 100


@dataclass(frozen=True, eq=False)
class DrawnRoof(Roof):
    """A structure that the user has given node by node."""

    mesh: Mesh
    find_node: Callable[[str], int]
    reference: Load
    panels: Panels | None = None  # either way round
    named_groups: Mapping[str, Ints] = field(default_factory=dict)
    unbraced_lengths: Floats | None = None

    __repr__ = brief_repr

    @cached_property
    def structure(self) -> Structure:
        mesh = self.mesh
        surface = None if self.panels is None else PanelSurface(mesh, self.panels.upward(mesh.nodes[:, :2]))
        return Structure(
            mesh,
            find_node=self.find_node,
            span=plan_span(mesh),
            reference=self.reference,
            surface=surface,
            load_paths={(Spread,): SpreadPath(mesh)},
            named_groups=self.named_groups,
            unbraced_lengths=self.unbraced_lengths,
        )

    def in_found_form(self, members: Mapping[str, MemberTable]) -> "DrawnRoof":
        """The form is found again under the pressure on its own plan, until that no longer changes."""
        roof, before = self, None
        for _ in range(_MOST_FORMS):
            with under("reference"):
                loading = roof.loading(self.reference)
            if before is not None and np.abs(loading.forces - before).max() <= 1e-10 * np.abs(before).max():
                return roof
            with under("structure"):
                roof, before = replace(self, mesh=found_form(self.mesh, members, loading)), loading.forces
        raise InputError("has a pressure under which the form does not settle. Lessen it", ("reference", "factors"))


@dataclass(frozen=True, eq=False)
class StructureSystem(System[DrawnRoof]):
    form_movement: FormMovement | None = None

    kind = "structure"
    file_class = StructureFile
    mesh_methods = ("exact", "linear")
    measures: ClassVar[Mapping[str, Measure]] = {**MEASURES, **RING_MEASURES}

    __repr__ = brief_repr

    @classmethod
    def build(cls, file: StructureFile, parts: Parts) -> Self:
        table, nodes = file.structure, Numbering(file.structure.nodes, "node")
        with under("structure"):
            mesh = cambered_and_weighed(structure_mesh(table, parts, nodes), table.members)
            if table.cables:
                mesh = with_whole_cables(mesh, table)
            mesh = with_rings_and_families(mesh, table)
            panels = given_panels(table, mesh, nodes, parts)
            if panels is not None:
                require_joined(mesh, panels.panels.sides[:, 0])
        refuse_motion(mesh, file)
        if panels is None:
            _refuse_surface_loads(parts.loads)
        roof = DrawnRoof(
            mesh,
            nodes.of,
            parts.reference,
            None if panels is None else panels.panels,
            lattice_groups(table.members),
            unbraced_lengths(table.members),
        )
        movement = None
        if has_form_to_find(table.members):
            roof = roof.in_found_form(table.members)
            movement = FormMovement(mesh, roof.mesh)
            parts.warnings.extend([*movement.warnings(parts.units), *uneven_forms(roof.mesh)])
        roof = replace(roof, mesh=evenly_strained(roof.mesh))
        if panels is not None:
            with under("structure"):
                parts.warnings.extend(vet_panels(panels, roof.mesh))
        points = roof.mesh.nodes
        pairs = unjoined_pairs(points, mesh.ends, _LOOK_JOINED * extent(points))
        pairs = pairs[~mesh.held[pairs].all(axis=(1, 2))]  # two anchors may share a place
        for body in mesh.bodies:
            pairs = pairs[~np.isin(pairs, [body.centre, *body.followers]).all(axis=1)]
        if pairs.size:
            names = listed([f"{mesh.node_name(a)} and {mesh.node_name(b)}" for a, b in pairs.tolist()], 4)
            parts.warnings.append(f"These nodes lie at one place, and are not joined: {names}.")
        return cls(roof, movement)

    @classmethod
    def with_linked_files(cls, source: Source, files: LinkedFiles) -> Source:
        return with_linked_files(source, files)

    def describe(self) -> str:
        plurals = {Kind.CABLE: "cables", Kind.BAR: "bars", Kind.CATENARY: "catenaries", Kind.BEAM: "beams"}
        *others, last = [name for kind, name in plurals.items() if (self.mesh.kinds == kind).any()]
        return f"Structure of {', '.join(others)} and {last}" if others else f"Structure of {last}"

    def reference_facts(self) -> Mapping[str, Fact]:
        return self.form_movement.facts() if self.form_movement else {}

    def assumptions(self) -> Sequence[str]:
        start = "found form" if self.form_movement else "drawn geometry"
        return [f"Movements are measured from the {start}, in which a catenary hangs between its drawn ends."]

    def rigid_parts(self) -> Sequence[str]:
        return [self.mesh.node_name(body.centre) for body in self.mesh.bodies]

    def sizing(self, file: StructureFile) -> Sizing:
        return structure_sizing(self.structure, file.structure)

    def form_changes(self, file: ModelFile, tree: JsonTree) -> Changes | None:
        table = cast(StructureFile, file).structure
        if not has_form_to_find(table.members):
            raise InputError("there is no form to find: no member has a force_density or a force", ("structure",))
        return form_changes(self.mesh, table, tree)

    @cached_property
    def reference_tension(self) -> Floats:
        """As drawn or, where the file gives a reference load, in equilibrium under it."""
        if self.roof.reference.parts:
            state = self.solver.exact(self.loading(self.roof.reference))
            return np.where(self.mesh.is_divided, (state.tension + state.least_tension) / 2, state.tension)
        return self.mesh.EA * (self.mesh.lengths / self.mesh.unstressed - 1)

    def own_details(self, state: Equilibrium) -> JsonTree:
        mesh = self.mesh
        tree = {
            "displacements": by_name(mesh.node_name, np.arange(len(mesh.nodes)), state.displacements),
            "forces": by_name(mesh.member_name, np.arange(len(mesh.ends)), state.tension),
        }
        beams = np.flatnonzero(mesh.kinds == Kind.BEAM)
        if state.beam_forces is not None and beams.size:
            tree["rotations"] = by_name(mesh.node_name, np.flatnonzero(mesh.turns), state.rotations)
            at_ends = by_name(mesh.member_name, beams, state.beam_forces.transpose(0, 2, 1))
            tree["beam_forces"] = {name: dict(zip(_BEAM_FORCES, rows, strict=True)) for name, rows in at_ends.items()}
        return tree


def _refuse_surface_loads(loads: Mapping[str, Load]) -> None:
    for name, load in loads.items():
        for key, found in (
            ("pressure", pressures_in(load)),
            ("normal", load.select(Normal)),
            ("water", load.select(Water)),
        ):
            if found:
                message = (
                    'needs a surface to act on. Add panels = "auto" to [structure], or list them in [structure.panels]'
                )
                raise InputError(message, ("loads", name, key))
