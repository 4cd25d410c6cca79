"""The out-of-balance forces and the tangent of a whole mesh."""

from copy import copy
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from cablefem.elements.action import Action
from cablefem.elements.beams import Beams
from cablefem.elements.bodies import Bodies
from cablefem.elements.body_kernels import turn_moments
from cablefem.elements.catenaries import Catenaries
from cablefem.elements.group import Group, MemberGroup
from cablefem.elements.pressure import Couplings, LoadStiffness, add_pressure_gradient, places_among
from cablefem.elements.ropes import Ropes
from cablefem.elements.springs import Springs
from cablefem.elements.straight import Straights, lengthenings
from cablefem.elements.unknowns import Unknowns
from cablefem.elements.water import add_water_gradient, add_water_tangent
from cablefem.model.facets import Facets
from cablefem.model.loading import Loading, nodal_loads
from cablefem.model.mesh import Kind, Mesh, differ_only_in_kinds
from cablefem.sparse.factor import Factor
from cablefem.sparse.pattern import BlockPattern
from cablefem.vectors import add_rows, apply
from cables.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Tangent:
    """A stiffness matrix, in which a held direction is coupled to nothing."""

    pattern: BlockPattern
    diagonal: Floats
    off_diagonal: Floats

    def factorise(self, shift: Floats | None = None) -> Factor:
        """The Cholesky factor, after adding a (blocks,) shift to the diagonal; or NotPositiveDefiniteError."""
        return self.pattern.cholesky(self.diagonal, self.off_diagonal, shift)


class Assembly:
    """The elements of a mesh on its unknowns. It holds nothing of one solve, so threads may share it."""

    def __init__(self, mesh: Mesh, couplings: Ints | None = None) -> None:
        self.mesh = mesh
        self.unknowns = unknowns = Unknowns(mesh)
        # Absent members stay among these with no stiffness, so that the pattern of the whole structure still serves.
        straight = np.flatnonzero((mesh.kinds != Kind.CATENARY) & (mesh.kinds != Kind.BEAM))
        hung, beams = np.flatnonzero(mesh.kinds == Kind.CATENARY), np.flatnonzero(mesh.kinds == Kind.BEAM)
        self.ropes = Ropes(mesh) if mesh.ropes else None
        if self.ropes:
            straight, hung = (np.setdiff1d(each, self.ropes.members) for each in (straight, hung))
        self.beams = Beams(mesh, beams, unknowns) if beams.size else None
        self.springs = None if mesh.springs is None else Springs(mesh, unknowns, mesh.springs)
        self._straights = Straights(mesh, straight)
        members = (self._straights, Catenaries(mesh, hung) if hung.size else None, self.beams, self.ropes)
        self.member_groups: list[MemberGroup] = [group for group in members if group]
        self._groups: list[Group] = [*self.member_groups, *([self.springs] if self.springs else [])]
        if couplings is not None:
            self._groups.append(Couplings(couplings))
        self._rooms: WeakKeyDictionary[Facets, tuple[Assembly | None, Ints]] = WeakKeyDictionary()
        self._load_stiffness: LoadStiffness | None = None  # the last, which is replaced whole
        self.struts = np.flatnonzero((mesh.kinds == Kind.BAR) | (mesh.kinds == Kind.BEAM))  # the members that can push

        pairs = np.concatenate([group.pairs for group in self._groups])
        self.bodies = Bodies(mesh, unknowns, pairs) if mesh.bodies else None
        self.pairs = np.concatenate([pairs, self.bodies.pairs]) if self.bodies else pairs
        rows, columns = self.pairs.T
        self.pairs[unknowns.is_fixed[rows] | unknowns.is_fixed[columns] | (rows == columns)] = -1

    @cached_property
    def pattern(self) -> BlockPattern:
        return BlockPattern(self.unknowns.count, self.pairs, self.mesh.nodes[self.unknowns.node])

    def less_cables(self, mesh: Mesh) -> "Assembly | None":
        """That of a mesh which lacks only some clamped cables, and no node. None if it differs in any other way."""
        lost = np.flatnonzero(mesh.kinds != self.mesh.kinds) if differ_only_in_kinds(mesh, self.mesh) else None
        if lost is None or self.ropes or not np.array_equal(mesh.detached, self.mesh.detached):
            return None
        if not ((self.mesh.kinds[lost] == Kind.CABLE) & (mesh.kinds[lost] == Kind.ABSENT)).all():
            return None
        other = copy(self)
        straights = self._straights.without(lost)
        other.mesh, other._straights, other._rooms, other._load_stiffness = mesh, straights, WeakKeyDictionary(), None
        other.member_groups, other._groups = [straights, *self.member_groups[1:]], [straights, *self._groups[1:]]
        return other

    def share_pattern(self, other: "Assembly") -> None:
        """Take the other's pattern if it has room for every block of this one."""
        if self.unknowns.count == other.unknowns.count and self.pairs.shape == other.pairs.shape:
            differs = np.flatnonzero(self.pairs != other.pairs) // 2
            ends = other.pairs[differs]
            if (self.pairs[differs] < 0).all() and self.mesh.detached[self.unknowns.node[ends]].any(axis=1).all():
                self.pattern = other.pattern

    @property
    def is_convex(self) -> bool:
        """Cables alone have no path to follow. Their energy is convex, unless one slides under its own weight."""
        return not self.struts.size and not self.bodies

    def action(self, loading: Loading, share: float = 1.0) -> Action:
        """What a share of the loading does to the elements."""
        mesh, unknowns = self.mesh, self.unknowns
        loads = np.zeros((unknowns.count, 3))
        loads[: unknowns.node_count] = share * nodal_loads(mesh, loading)
        if loading.moments is not None:
            turns = np.flatnonzero(unknowns.rotation_block >= 0)
            add_rows(loads, unknowns.rotation_block[turns], share * loading.moments.take(turns, axis=0))
        ground = None
        if loading.settlements is not None:
            ground = unknowns.join(share * loading.settlements, np.zeros_like(mesh.nodes))
        normal = None if loading.normal is None or not share else loading.normal.scaled(share)
        water = None if loading.water is None or not share else loading.water.scaled(share)
        along = None if loading.member_loads is None else share * loading.member_loads
        misfit = mesh.misfit(share * loading.temperature)
        return Action(
            loads, misfit, share * loading.self_weight, ground, normal=normal, water=water, member_loads=along
        )

    def with_room_for(self, action: Action) -> "Assembly":
        """This assembly or, if a normal pressure couples nodes that no member joins, one with a wider pattern."""
        if action.normal is None or action.first_order:
            return self
        return self._room(action.normal.skin.facets)[0] or self

    def with_supports_moved(self, q: Floats, action: Action) -> Floats:
        """q with its held components set to the supports' movements."""
        free = self.unknowns.keep_free(q.copy())
        return free if action.ground is None else free + self.unknowns.held_part(action.ground)

    def expand(self, q: Floats, action: Action) -> Floats:
        """q with the displacements of the nodes that follow rigid bodies."""
        return self.bodies.expand(q, action.first_order) if self.bodies else q

    def imbalance(self, q: Floats, action: Action) -> Floats:
        """(blocks, 3) what the blocks need from outside to stay at q: in held directions, the reactions."""
        gradient = self._node_by_node(self.expand(q, action), action)
        if self.bodies:
            self.bodies.collect(0 * q if action.first_order else q, gradient)
        return gradient

    def gradient(self, q: Floats, action: Action) -> Floats:
        """The imbalance in the free directions: the gradient of the potential energy."""
        gradient = self.unknowns.keep_free(self.imbalance(q, action))
        return gradient if action.restraint is None else gradient - action.restraint

    def tangent(self, q: Floats, action: Action) -> Tangent:
        if (wider := self.with_room_for(action)) is not self:
            return wider.tangent(q, action)
        moved = self.expand(q, action)
        diagonal, off_diagonal = np.zeros((self.unknowns.count, 3, 3)), np.empty((len(self.pairs), 3, 3))
        start = 0
        for group in self._groups:
            group.add_tangent(moved, action, diagonal, off_diagonal[start : start + len(group.pairs)])
            start += len(group.pairs)
        if action.normal is not None and not action.first_order:
            places = self._room(action.normal.skin.facets)[1]
            if (stiffness := self._load_stiffness) is None or stiffness.shares is not action.normal.shares:
                stiffness = self._load_stiffness = LoadStiffness(action.normal, self._own_pairs[places])
            off_diagonal[places] += stiffness.at(moved[: self.unknowns.node_count])
        if action.water is not None:
            add_water_tangent(action.water, moved, diagonal)
        if self.bodies and not action.first_order:
            self.bodies.add_lever_stiffness(q, self._node_by_node(moved, action), diagonal)
        self.constrain(0 * q if action.first_order else q, diagonal, off_diagonal)
        self._fill_held(diagonal)
        return Tangent(self.pattern, diagonal, off_diagonal)

    def constrain(self, q: Floats, diagonal: Floats, off_diagonal: Floats) -> None:
        """Turn a matrix on the nodes into one on the free unknowns, in place. Held directions are left empty."""
        if self.bodies:
            self.bodies.condense(q, diagonal, off_diagonal)
        guided, P = self.unknowns.guided, self.unknowns.projectors
        diagonal[self.unknowns.fixed] = 0.0
        if guided.size:
            diagonal[guided] = P @ diagonal[guided] @ P
            (in_rows, row_P), (in_columns, column_P) = self._guided_pairs
            off_diagonal[in_rows] = row_P @ off_diagonal[in_rows]
            off_diagonal[in_columns] = off_diagonal[in_columns] @ column_P

    def pulls(self, moved: Floats, action: Action) -> Floats:
        """(m, 3) the mean tension vector of each member, from an expanded q."""
        pulls = [group.pulls(moved, action) for group in self.member_groups]
        return pulls[0] if len(pulls) == 1 else np.concatenate(pulls).take(self._place_in_groups, axis=0)

    def chords(self, q: Floats, action: Action, members: Ints | slice = slice(None)) -> Floats:
        return self.mesh.chords[members] + self.mesh.across(self.expand(q, action), members)

    def elongations(self, q: Floats, action: Action) -> Floats:
        """(m,) the chord less the free length. A sliding cable's is spread evenly along it."""
        elongations = self.chord_elongations(self.expand(q, action), action, slice(None))
        return self.ropes.shared(elongations) if self.ropes else elongations

    def chord_elongations(self, moved: Floats, action: Action, members: Ints | slice) -> Floats:
        """The chord less the free length of some members, from an expanded q."""
        mesh = self.mesh
        chosen = np.arange(len(mesh.ends))[members]
        drawn = np.require(mesh.ends, np.int64, ["C", "W"]), np.require(mesh.chords, float, "C"), mesh.lengths
        return action.misfit[members] + lengthenings(chosen, *drawn, np.ascontiguousarray(moved))

    def nodal_step(self, q: Floats, step: Floats) -> Floats:
        """How the nodes move, to first order, when q changes by a step."""
        if not self.bodies:
            return step
        bodies, moved = self.bodies, step.copy()
        moved[bodies.followers] = step[bodies.centres] + apply(bodies.jacobians(q), step[bodies.turns])
        return moved

    def _node_by_node(self, moved: Floats, action: Action) -> Floats:
        gradient = -action.loads
        n = self.unknowns.node_count
        if len(gradient) > n and not action.first_order and gradient[n:].any():
            turn_moments(np.ascontiguousarray(moved[n:]), gradient[n:])
        for group in self._groups:
            group.add_gradient(moved, action, gradient)
        if action.normal is not None and not action.first_order:
            add_pressure_gradient(action.normal, moved, gradient)
        if action.water is not None:
            add_water_gradient(action.water, moved, gradient)
        return gradient

    @cached_property
    def _place_in_groups(self) -> Ints:
        return np.argsort(np.concatenate([group.members for group in self.member_groups]), kind="stable")

    @cached_property
    def _own_pairs(self) -> Ints:
        """The groups' pairs, before rigid bodies and supports have changed any."""
        return np.concatenate([group.pairs for group in self._groups])

    def _room(self, facets: Facets) -> tuple["Assembly | None", Ints]:
        """The wider assembly that some facets need, if they need one, and the places of their couplings here."""
        if facets not in self._rooms:
            still = self.unknowns.is_fixed[: self.unknowns.node_count] & ~self.mesh.turns | self.mesh.held.all(axis=1)
            wanted = facets.couplings[~still[facets.couplings].any(axis=1)]
            places = places_among(self._own_pairs, wanted)
            self._rooms[facets] = Assembly(self.mesh, wanted[places < 0]) if (places < 0).any() else None, places
        return self._rooms[facets]

    def _fill_held(self, diagonal: Floats) -> None:
        """Give each held direction a stiffness like its block's own, so that skew supports lose no digits."""
        unknowns = self.unknowns
        diagonal[unknowns.fixed] = np.eye(3)
        if unknowns.guided.size:
            own = np.abs(diagonal[unknowns.guided]).max(axis=(1, 2), keepdims=True)
            diagonal[unknowns.guided] += np.where(own > 0, own, 1.0) * (np.eye(3) - unknowns.projectors)

    @cached_property
    def _guided_pairs(self) -> list[tuple[Ints, Floats]]:
        """For rows, then columns: the pairs whose block on that side is partly held, and its projector."""
        guided, projectors = self.unknowns.guided, self.unknowns.projectors
        places = [np.flatnonzero(np.isin(side, guided)) for side in self.pairs.T]
        return [(at, projectors[np.searchsorted(guided, self.pairs[at, side])]) for side, at in enumerate(places)]
