"""The discrete model that every system builds: n nodes joined by m members."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from enum import IntEnum
from functools import cached_property

import numpy as np

from cablefem.vectors import apply, norms
from cables.arrays import Bools, Floats, Ints
from cables.brief import brief_repr
from cables.errors import InputError, Key, NotApplicableError
from cables.section import Section

MAX_MEMBERS = 4_000_000
_BY_MEMBER = ("ends", "kinds", "section_of", "unstressed", "camber", "weighed_lengths", "releases", "roll", "unslid")
_TRUE_WITHOUT_MEMBERS = ("EA", "expansion", "chords", "lengths", "_starts_and_ends")  # of the cached properties


def require_meshable(members: float, key: Key) -> None:
    """Refuse a mesh that is too large, from an estimate made before it is built."""
    if not members <= MAX_MEMBERS:
        raise InputError(f"gives about {members:,.0f} members; the limit is {MAX_MEMBERS:,}. Make it coarser", key)


class Kind(IntEnum):
    """How a member carries load."""

    CABLE = 0
    BAR = 1
    CATENARY = 2
    BEAM = 3
    ABSENT = 4  # lost, or not yet built. It keeps its number, so that results line up


@dataclass(frozen=True, eq=False)
class RigidBody:
    """Nodes that move as one body.

    Parameters
    ----------
    centre, followers : int, ndarray
        The node that carries the body's three translations and three rotations, and the numbers of its other nodes.
    """

    centre: int
    followers: Ints

    __repr__ = brief_repr


@dataclass(frozen=True, eq=False)
class Run:
    """A whole cable or ring, as it is made.

    Parameters
    ----------
    name, family : str
        Its own name, and that of the runs that share its role and colour: "x", "upper", "edge", "ring".
    members : ndarray
        Their numbers, in order. Each starts where the one before it ends.
    clamped : bool, optional
        False where the inner nodes only divide a continuous cable.
    unmarked : tuple of int, optional
        The inner nodes of a clamped one that have no clamp, counted from 0.
    sliding : bool, optional
        True for a cable that runs over its inner nodes with no friction, and so has only one unstressed length.
    """

    name: str
    family: str
    members: Ints
    clamped: bool = True
    unmarked: tuple[int, ...] = ()
    sliding: bool = False

    __repr__ = brief_repr


@dataclass(frozen=True, eq=False)
class Mesh:
    """The drawn geometry of n nodes and m members, from which displacements are measured. Use any consistent units.

    Parameters
    ----------
    nodes, ends, kinds : ndarray
        (n, 3) coordinates with z upward, (m, 2) node numbers, and (m,) each member's `Kind`.
    sections, section_of : tuple of Section, ndarray
        The distinct sections, and (m,) each member's index among them.
    unstressed : ndarray
        (m,) the lengths L0. A member that is shorter than it is drawn is in tension.
    held, held_rotations : ndarray
        (n, 3) true where a support holds a translation or a rotation.
    node_name, member_name : callable, optional
        The name for a number. They are functions so that a large mesh need not make every name.
    runs, bodies : sequence of Run, tuple of RigidBody, optional
        The whole cables and rings (a member in none is a piece by itself), and the rigid bodies.
    springs : ndarray, optional
        (n, 6) the stiffness to the ground, for three translations and three rotations.
    support_axes : Mapping[int, ndarray], optional
        For each node on a skew support, a (3, 3) matrix whose rows are the axes that it acts along.
    camber, spring_preload : ndarray, optional
        Set by `prestress_frame`: (m, 2, 3) the rotations of a beam's unstressed ends from its chord, in
        its own axes; and (n, 6) the springs' forces and moments on the structure, in global axes.
    weighed_lengths : ndarray, optional
        (m,) the lengths that give the members' weights; NaN where that is L0.
    releases, roll : ndarray, optional
        (m, 2, 3) true where a beam's start or end carries no moment about its own x, y or z; and (m,) the right-handed
        turn of its section about its x, in radians.
    unslid : ndarray, optional
        Set in the mesh of a state with sliding cables: (m,) the lengths L0 that the members had before any slid.
    """

    nodes: Floats
    ends: Ints
    kinds: Ints
    sections: tuple[Section, ...]
    section_of: Ints
    unstressed: Floats
    held: Bools
    node_name: Callable[[int], str] = "n{}".format
    member_name: Callable[[int], str] = "m{}".format
    runs: Sequence[Run] = ()
    bodies: tuple[RigidBody, ...] = ()
    held_rotations: Bools | None = None
    springs: Floats | None = None
    support_axes: Mapping[int, Floats] = field(default_factory=dict)
    camber: Floats | None = None
    spring_preload: Floats | None = None
    weighed_lengths: Floats | None = None
    releases: Bools | None = None
    roll: Floats | None = None
    unslid: Floats | None = None

    @cached_property
    def EA(self) -> Floats:
        return self._per_member("EA")

    @cached_property
    def weight(self) -> Floats:
        """(m,) per unstressed length."""
        weight = self._per_member("weight") * (self.kinds != Kind.ABSENT)
        return weight if self.weighed_lengths is None else weight * self.weighed / self.unstressed

    @property
    def weighed(self) -> Floats:
        """(m,) the length that gives each member's weight."""
        given = self.weighed_lengths
        return self.unstressed if given is None else np.where(np.isnan(given), self.unstressed, given)

    @property
    def axial_stiffness(self) -> Floats:
        """(m,) EA / L0, and 0 for a member that is absent."""
        return self.EA / self.unstressed * (self.kinds != Kind.ABSENT)

    @cached_property
    def expansion(self) -> Floats:
        return self._per_member("expansion")

    @cached_property
    def chords(self) -> Floats:
        """(m, 3) from each member's start to its end, as drawn."""
        return self.across(self.nodes)

    @cached_property
    def lengths(self) -> Floats:
        """(m,) drawn chord lengths."""
        return norms(self.chords)

    @cached_property
    def is_cable(self) -> Bools:
        """(m,) members that carry no compression."""
        return (self.kinds == Kind.CABLE) | (self.kinds == Kind.CATENARY)

    @cached_property
    def is_axial(self) -> Bools:
        """(m,) the cables and bars."""
        return self.is_cable | (self.kinds == Kind.BAR)

    @cached_property
    def is_divided(self) -> Bools:
        """(m,) members that are only the parts into which a continuous cable is divided."""
        parts = np.zeros(len(self.ends), dtype=bool)
        if divided := [run.members for run in self.runs if not (run.clamped or run.sliding) and len(run.members) > 1]:
            parts[np.concatenate(divided)] = True
        return parts & (self.kinds == Kind.CABLE)

    @cached_property
    def ropes(self) -> list[Run]:
        """The sliding cables that are present, and have a node to slide over."""
        return [run for run in self.runs if run.sliding and len(run.members) > 1 and self.is_cable[run.members].all()]

    def refuse_sliding(self, what: str) -> None:
        """Raise NotApplicableError if a cable slides. `what` is the theory that has no place for one."""
        if self.ropes:
            raise NotApplicableError(f"cable {self.ropes[0].name} slides, which {what} cannot follow")

    @cached_property
    def turns(self) -> Bools:
        """(n,) the nodes that have rotations: those of beams and of rigid bodies."""
        turns = np.zeros(len(self.nodes), dtype=bool)
        turns[self.ends[self.kinds == Kind.BEAM]] = True
        for body in self.bodies:
            turns[body.centre] = turns[body.followers] = True
        return turns

    @cached_property
    def detached(self) -> Bools:
        """(n,) the nodes that only absent members reach. They are no part of the structure, and stay as drawn."""
        absent = self.kinds == Kind.ABSENT
        if not absent.any():
            return np.zeros(len(self.nodes), dtype=bool)
        x, y, z = self.held.T
        return (self.gather(1.0 * ~absent) == 0) & ~self.turns & ~(x & y & z)

    @cached_property
    def supports(self) -> Ints:
        """The nodes that have a reaction."""
        supported = self.held.any(axis=1)
        for restraint in (self.held_rotations, self.springs):
            if restraint is not None:
                supported = supported | restraint.any(axis=1)
        return np.flatnonzero(supported)

    def misfit(self, temperature: float = 0.0) -> Floats:
        """(m,) the drawn length less the free length, L − L0 (1 + α ΔT)."""
        misfit = self.lengths - self.unstressed
        return misfit - temperature * self.expansion * self.unstressed if temperature else misfit

    def hangs(self, self_weight: float) -> Bools:
        """(m,) the catenaries that sag under this factor on their weight, and so are never slack."""
        if not self_weight:
            return np.zeros(len(self.ends), dtype=bool)
        return (self.kinds == Kind.CATENARY) & (self.weight != 0)

    def across(self, values: Floats, members: Ints | slice = slice(None)) -> Floats:
        """(m, 3) a nodal vector at each member's end, less that at its start."""
        start, end = self._starts_and_ends
        differences = values.take(end[members], axis=0)
        differences -= values.take(start[members], axis=0)
        return differences

    def gather(self, values: Floats) -> Floats:
        """(n,) the sum at each node of values given for each member (m,), or for each end of each (m, 2)."""
        (start, end), n = self._starts_and_ends, len(self.nodes)
        at_start, at_end = (values, values) if values.ndim == 1 else values.T
        return np.add(np.bincount(start, at_start, n), np.bincount(end, at_end, n), dtype=float)

    def axes_at(self, nodes: Ints) -> Floats:
        """(k, 3, 3) the axes, as rows, along which the supports of some nodes act."""
        axes = np.tile(np.eye(3), (len(nodes), 1, 1))
        for place in np.flatnonzero(np.isin(nodes, list(self.support_axes))) if self.support_axes else ():
            axes[place] = self.support_axes[int(nodes[place])]
        return axes

    def unsupported(self, settlements: Floats) -> Bools:
        """(n,) the nodes that (n, 3) settlements move in a direction in which no support holds them."""
        local = np.abs(apply(self.axes_at(np.arange(len(self.nodes))), settlements))
        supported = self.held if self.springs is None else self.held | (self.springs[:, :3] > 0)
        return (~supported & (local > 1e-9 * local.max(axis=1, keepdims=True))).any(axis=1)

    def without(self, absent: Bools) -> "Mesh":
        """The mesh in which the members that (m,) `absent` marks are absent too."""
        mesh = replace(self, kinds=np.where(absent, Kind.ABSENT, self.kinds))
        vars(mesh).update({name: getattr(self, name) for name in _TRUE_WITHOUT_MEMBERS})
        return mesh

    def of_members(self, members: Ints) -> "Mesh":
        """The same nodes with only these members, numbered anew and in no runs."""
        arrays = {name: values[members] for name in _BY_MEMBER if (values := getattr(self, name)) is not None}
        return replace(self, member_name=lambda member: self.member_name(int(members[member])), runs=(), **arrays)

    @cached_property
    def _starts_and_ends(self) -> tuple[Ints, Ints]:
        return self.ends[:, 0].copy(), self.ends[:, 1].copy()

    def _per_member(self, name: str) -> Floats:
        return np.array([getattr(section, name) for section in self.sections], dtype=float)[self.section_of]

    def __repr__(self) -> str:
        return f"<Mesh of {len(self.nodes):,} nodes and {len(self.ends):,} members>"


def differ_only_in_kinds(one: Mesh, other: Mesh) -> bool:
    """Whether two meshes hold the very same arrays but for `kinds`, as one does with what `without` makes of it."""
    return all(getattr(one, each.name) is getattr(other, each.name) for each in fields(one) if each.name != "kinds")
