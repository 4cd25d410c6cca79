"""Catenary members as chains of short cables, so that their own mass can move."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cablefem.model.builder import MeshBuilder
from cablefem.model.loading import Loading
from cablefem.model.mesh import Kind, Mesh, Run
from cablefem.solution.solver import Solver
from cablefem.solution.state import Equilibrium
from cablefem.vectors import norms
from cables.arrays import Floats, Ints
from cables.catenary import catenary_points
from cables.errors import InputError

_LEAST_PARTS, _USUAL_PARTS, _USUAL_MEMBERS = 12, 64, 60_000


@dataclass(frozen=True, eq=False)
class Division:
    """A state whose catenaries are each cut in `parts`. The first part keeps the member's number; nodes keep theirs."""

    whole: Equilibrium
    hung: Ints  # the members to cut
    parts: int

    @classmethod
    def of(cls, state: Equilibrium, mass: Loading, count: int) -> "Division":
        """A division that is fine enough for `count` modes, even if they all belong to one cable."""
        mesh = state.mesh
        weighs = bool(state.loading.self_weight or mass.self_weight)
        hung = np.flatnonzero((mesh.kinds == Kind.CATENARY) & (mesh.weight > 0) & weighs)
        parts = min(max(_USUAL_PARTS, 4 * count), _USUAL_MEMBERS // max(len(hung), 1))
        return cls(state, hung, max(parts, _LEAST_PARTS))

    @classmethod
    def found_in(cls, state: Equilibrium, divided: Mesh) -> "Division":
        """The division that made a mesh, which may be the state's own."""
        mesh, added = state.mesh, len(divided.nodes) - len(state.mesh.nodes)
        hung = np.flatnonzero((mesh.kinds == Kind.CATENARY) & (mesh.weight > 0) & (added > 0))
        return cls(state, hung, added // max(len(hung), 1) + 1)

    def solve(self) -> tuple[Solver, Equilibrium]:
        """The divided mesh in equilibrium, reached from the catenaries' own curves."""
        whole, solver = self.whole, Solver(self.mesh)
        displacements = np.concatenate([whole.displacements, self.inner_displacements])
        loading, rotations = self.loading(whole.loading), self._on_nodes(whole.rotations)
        start = replace(whole, mesh=self.mesh, loading=loading, displacements=displacements, rotations=rotations)
        return solver, solver.exact(loading, start)

    def loading(self, loading: Loading) -> Loading:
        """A loading of the whole mesh, on the divided one. Wind and water keep the forces that they have."""
        loading = loading.held()
        moments, settlements = (
            None if v is None else self._on_nodes(v) for v in (loading.moments, loading.settlements)
        )
        spread, along = (None if v is None else self._on_nodes(v) for v in (loading.spread, loading.member_loads))
        forces = self._on_nodes(loading.forces)
        return replace(
            loading, forces=forces, spread=spread, moments=moments, settlements=settlements, member_loads=along
        )

    @cached_property
    def mesh(self) -> Mesh:
        mesh, hung, parts = self.whole.mesh, self.hung, self.parts
        for rope in (rope for rope in mesh.ropes if np.isin(rope.members, hung).any()):
            message = (
                f"cannot be found while cable {rope.name} slides and hangs as a catenary. Leave out one of the two"
            )
            raise InputError(message, ("modes",))
        n, m = len(mesh.nodes), len(mesh.ends)
        inner = n + np.arange(self._added).reshape(-1, parts - 1)
        paths = np.column_stack([mesh.ends[hung, 0], inner, mesh.ends[hung, 1]])
        members = np.column_stack([hung, inner - n + m])
        origin = self.origin
        ends, unstressed = mesh.ends[origin], mesh.unstressed[origin]
        ends[members] = np.stack([paths[:, :-1], paths[:, 1:]], axis=-1)
        unstressed[members] = self._unstressed(np.concatenate([self.whole.positions, self._inner_positions])[paths])
        names = [mesh.member_name(member) for member in hung.tolist()]
        places = [f"{name} at {k}/{parts}" for name in names for k in range(1, parts)]
        builder = MeshBuilder(mesh)
        builder.nodes(self._inner_positions - self.inner_displacements, places)
        return replace(
            builder.mesh().of_members(origin),
            ends=ends,
            kinds=np.where(mesh.kinds == Kind.CATENARY, Kind.CABLE, mesh.kinds)[origin],
            unstressed=unstressed,
            weighed_lengths=None if mesh.weighed_lengths is None else self._weighed(origin, members),
            spring_preload=None if mesh.spring_preload is None else self._on_nodes(mesh.spring_preload),
            runs=[Run(name, "catenary", row, clamped=False) for name, row in zip(names, members, strict=True)]
            + mesh.ropes,
        )

    @cached_property
    def origin(self) -> Ints:
        """For each member of the divided mesh, the whole one that it is a part of."""
        return np.concatenate([np.arange(len(self.whole.mesh.ends)), np.repeat(self.hung, self.parts - 1)])

    @cached_property
    def rises(self) -> Floats:
        """What to add to each node's displacement in z, to measure it from where a drawn catenary hangs."""
        mesh, hung = self.whole.mesh, self.hung
        rises = np.zeros(len(mesh.nodes) + self._added)
        if hung.size:
            law = mesh.unstressed[hung], mesh.EA[hung], mesh.weight[hung], np.ones(len(hung))
            curves = catenary_points(mesh.chords[hung], *law, self._shares)
            heights = (mesh.nodes[mesh.ends[hung, 0], None] + curves)[..., 2].ravel()
            rises[len(mesh.nodes) :] = (self._inner_positions - self.inner_displacements)[:, 2] - heights
        return rises

    def joined(self, high: Floats, low: Floats) -> tuple[Floats, Floats]:
        """The greatest of `high` and the least of `low`, over the parts of each whole member."""
        m = len(self.whole.mesh.ends)
        highest, lowest = high[:m].copy(), low[:m].copy()
        np.maximum.at(highest, self.origin[m:], high[m:])
        np.minimum.at(lowest, self.origin[m:], low[m:])
        return highest, lowest

    def lumped(self, forces: Floats) -> Floats:
        """Forces on the divided mesh's nodes, with those along a catenary passed to its ends by the lever rule."""
        mesh = self.whole.mesh
        whole, inner = forces[: len(mesh.nodes)].copy(), forces[len(mesh.nodes) :]
        levers = np.array([1 - self._shares, self._shares])
        np.add.at(whole, mesh.ends[self.hung], levers @ inner.reshape(len(self.hung), self.parts - 1, 3))
        return whole

    def _weighed(self, origin: Ints, members: Ints) -> Floats:
        """The lengths that give the members' weights, shared out among the parts."""
        lengths = self.whole.mesh.weighed[origin]
        lengths[members] /= self.parts
        return lengths

    def _unstressed(self, points: Floats) -> Floats:
        """(catenaries, parts) the lengths that give each chord the tension of its arc, so that nothing need move.

        A part that is bent double, at the foot of a loop, keeps its true length and so its weight.
        """
        whole, mesh, hung = self.whole, self.whole.mesh, self.hung
        middles = (np.arange(self.parts) + 0.5) / self.parts
        tension = norms(np.column_stack([1 - middles, middles]) @ whole.end_forces[hung])
        stretch = 1 + whole.loading.temperature * mesh.expansion[hung, None] + tension / mesh.EA[hung, None]
        fitted, true = norms(np.diff(points, axis=1)) / stretch, mesh.unstressed[hung, None] / self.parts
        return np.where(fitted > 0.99 * true, fitted, true)

    @property
    def _added(self) -> int:
        """As many nodes as members."""
        return len(self.hung) * (self.parts - 1)

    @property
    def _shares(self) -> Floats:
        return np.arange(1, self.parts) / self.parts

    @cached_property
    def _inner_positions(self) -> Floats:
        mesh, hung, loading = self.whole.mesh, self.hung, self.whole.loading
        if not hung.size:
            return np.zeros((0, 3))
        start, end = self.whole.positions[mesh.ends[hung].T]
        weight, heated = loading.self_weight * mesh.weight[hung], 1 + loading.temperature * mesh.expansion[hung]
        curves = catenary_points(end - start, mesh.unstressed[hung], mesh.EA[hung], weight, heated, self._shares)
        return (start[:, None] + curves).reshape(-1, 3)

    @property
    def inner_displacements(self) -> Floats:
        start, end = self.whole.displacements[self.whole.mesh.ends[self.hung].T]
        return (start[:, None] + self._shares[:, None] * (end - start)[:, None]).reshape(-1, 3)

    def _on_nodes(self, vectors: Floats) -> Floats:
        return np.pad(vectors, ((0, self._added), (0, 0)))
