"""The structure that every kind of roof generates, and the one translation of loads onto it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from itertools import chain

import numpy as np

from cablefem.model.case import MemberChanges, pass_on_from_absent
from cablefem.model.loading import Loading, LoadsOnMesh
from cablefem.model.member_loads import add_member_loads
from cablefem.model.mesh import Mesh
from cablefem.model.skin import Skin
from cablefem.model.surface import Surface
from cablefem.model.surface_loading import about_centre, normal_pressure, standing_water
from cablefem.vectors import add_rows
from cables.arrays import Bools, Floats, Ints
from cables.brief import brief_repr
from cables.errors import InputError
from cables.loads import (
    NO_LOAD,
    Forces,
    Load,
    LoadSum,
    MemberLoads,
    Moments,
    Pressure,
    PressureField,
    SelfWeight,
    Settlement,
    Temperature,
)
from cables.surface_loads import Normal, Water

LoadPath = Callable[[Load, LoadsOnMesh], None]  # adds loads to the nodes and members that bear them

_ON_NODES = {"forces": Forces, "moments": Moments, "settlements": Settlement}
LATTICE_WEBS = "lattice webs"  # the group that marks a truss or a grid: its diagonals and verticals


@dataclass(frozen=True, eq=False)
class NodeFinder:
    """Finds a node's number from its name. `advice` tells a user who gave a wrong one how the nodes are named."""

    mesh: Mesh
    advice: str = ""

    __repr__ = brief_repr

    def __call__(self, name: str) -> int:
        if name not in self._numbers:
            raise InputError(f"no such node. {self.advice or f'One is named {self.mesh.node_name(0)!r}'}")
        return self._numbers[name]

    def __contains__(self, name: str) -> bool:
        return name in self._numbers

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {self.mesh.node_name(node): node for node in range(len(self.mesh.nodes))}


@dataclass(frozen=True, eq=False)
class Structure:
    """A mesh, with all that is needed to load it and check it, whatever kind of roof it came from."""

    mesh: Mesh
    _: KW_ONLY
    find_node: Callable[[str], int]
    span: float  # the shorter size of the plan
    noun: str = "a structure"  # for messages
    reference: Load = NO_LOAD  # the load under which it has its drawn shape
    surface: Surface | None = None
    load_paths: Mapping[tuple[type[Load], ...], LoadPath] = field(default_factory=dict)  # for a roof's own loads
    named_groups: Mapping[str, Ints] = field(default_factory=dict)  # of members, beyond the families of the runs
    unbraced_lengths: Floats | None = None  # (m,) between lateral restraints, where that is more than a member
    in_plane: bool = False  # it carries load only in the x–z plane

    __repr__ = brief_repr

    @cached_property
    def groups(self) -> dict[str, Ints]:
        """The members of each family of runs ("x", "upper", "ring"), and of each other named group."""
        families: dict[str, list[Ints]] = {}
        for run in self.mesh.runs:
            families.setdefault(run.family, []).append(run.members)
        return {name: np.concatenate(members) for name, members in families.items()} | dict(self.named_groups)

    @cached_property
    def skin(self) -> Skin | None:
        """The surface, on the members that are present."""
        return None if self.surface is None else self.surface.skin_on(self.mesh)

    def changed(self, changes: MemberChanges) -> "Structure":
        mesh = changes.applied_to(self.mesh)
        return self if mesh is self.mesh else replace(self, mesh=mesh)

    def loading(self, load: Load) -> Loading:
        """The whole `load`, as the mesh sees it. Raises InputError for a part that nothing here could bear."""
        paths = dict(self.load_paths)
        if self.surface is not None:
            paths[Pressure, PressureField] = self.surface.add_pressure
            load = about_centre(self.surface, load)
        if load.select(MemberLoads):
            paths[MemberLoads,] = add_member_loads
        own = [kind for kinds in paths for kind in kinds] + ([] if self.surface is None else [Normal, Water])
        load.require_only(*dict.fromkeys([*own, *_ON_NODES.values(), Temperature, SelfWeight]), on=self.noun)
        onto = LoadsOnMesh(self.mesh)
        for kinds, path in paths.items():
            if parts := tuple(part for part in load.parts if isinstance(part, kinds)):
                path(LoadSum(parts), onto)
        self._add_on_nodes(LoadSum(tuple(part for part in load.parts if type(part) not in own)), onto)
        pass_on_from_absent(onto)
        loading = onto.loading(load.temperature, 0.0 if SelfWeight in own else load.self_weight)
        if (surface := self.surface) is None or (skin := self.skin) is None:
            return loading
        return replace(loading, normal=normal_pressure(surface, skin, load), water=standing_water(surface, skin, load))

    def _add_on_nodes(self, load: Load, onto: LoadsOnMesh) -> None:
        for key, kind in _ON_NODES.items():
            for part in load.select(kind):
                values = np.fromiter(chain.from_iterable(part.vectors.values()), float)
                add_rows(getattr(onto, key), self._nodes(part.vectors, key), values)
        if self.in_plane:
            self._refuse(
                onto.forces[:, 1] != 0, "forces", f"must have y = 0, since {self.noun} carries load only in its plane"
            )
        if load.select(Moments):
            self._refuse(onto.moments.any(axis=1) & ~self.mesh.turns, "moments", "acts on a node that no beam ends at")
        if load.select(Settlement):
            unheld = self.mesh.unsupported(onto.settlements)
            self._refuse(unheld, "settlements", "moves the node in a direction in which no support holds it")

    def _nodes(self, names: Iterable[str], key: str) -> Ints:
        nodes = []
        try:
            for name in names:
                nodes.append(self.find_node(name))
        except InputError as error:
            raise InputError(error.message, (key, name)) from None
        return np.array(nodes, dtype=np.int64)

    def _refuse(self, faulty: Bools, key: str, message: str) -> None:
        if faulty.any():
            raise InputError(message, (key, self.mesh.node_name(int(faulty.argmax()))))


def plan_span(mesh: Mesh) -> float:
    """The shorter size of the plan or, of a structure that lies in one vertical plane or line, its length."""
    plan = mesh.nodes[:, :2] - mesh.nodes[:, :2].mean(axis=0)
    axes = np.linalg.eigh(plan.T @ plan)[1]
    # The least of the widths along x, y and the principal axes, so that a turned plan is not given a longer span.
    widths = np.ptp(np.vstack([plan.T, axes.T @ plan.T]).copy(), axis=1)
    if widths.min() > 1e-6 * widths.max():
        return float(widths.min())
    return float(widths.max() or np.ptp(mesh.nodes[:, 2]))
