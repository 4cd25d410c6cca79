"""The mesh of a [structure], and the faults that its tables can have."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import chain, compress

import numpy as np

from cablefem.model.mesh import Kind, Mesh, RigidBody
from cablefem.vectors import extent
from cableroof.inputs.parts import Parts
from cableroof.inputs.plain import column, is_given
from cableroof.inputs.table import find_name
from cableroof.roofs.structure.schema import MemberTable, StructureTable, SupportTable, numbers
from cables.arrays import Bools, Floats, Ints
from cables.errors import InputError, Key
from cables.wording import listed

_KINDS = {kind.name.lower(): int(kind) for kind in Kind}
_STRESS_KEYS = ("prestress", "length", "force_density", "force")
_SAME_PLACE = 1e-9  # of the structure's size


class Numbering:
    """The place of each name in a table."""

    def __init__(self, table: Mapping[str, object], what: str) -> None:
        self.names = list(table)
        self._places = dict(zip(self.names, range(len(table)), strict=True))
        self._what = what
        self._folded: dict[str, int | None] = {}

    def of(self, name: str, *key: str) -> int:
        """The place of the name that the value at `key` refers to."""
        place = self._places.get(name)
        if place is None:
            place = self._in_any_case().get(name.strip().casefold())
        return self._places[find_name(name, self._places, self._what, key)] if place is None else place

    def of_each(self, names: list[str], key: Callable[[int], tuple[str, ...]]) -> Ints:
        """The places of many names. `key(i)` is where the i-th was given."""
        try:
            return np.fromiter(map(self._places.__getitem__, names), np.int64, len(names))
        except KeyError:
            return np.array([self.of(name, *key(i)) for i, name in enumerate(names)], dtype=np.int64)

    def _in_any_case(self) -> dict[str, int | None]:
        if not self._folded:
            for name, place in self._places.items():
                word = name.strip().casefold()
                self._folded[word] = None if word in self._folded else place
        return self._folded


def structure_mesh(table: StructureTable, parts: Parts, nodes: Numbering) -> Mesh:
    """The mesh as drawn. Keys of errors are within [structure]."""
    sections, members = Numbering(parts.sections, "section"), table.members
    if not (table.nodes and members):
        raise InputError("is missing or empty, and is needed", ("members" if table.nodes else "nodes",))
    points = np.fromiter(chain.from_iterable(table.nodes.values()), float).reshape(-1, 3)
    names = list(members)
    ends = nodes.of_each(
        list(chain.from_iterable(column(members, "ends"))), lambda i: ("members", names[i // 2], "ends")
    )
    mesh = Mesh(
        nodes=points,
        ends=ends.reshape(-1, 2),
        kinds=np.fromiter(map(_KINDS.__getitem__, column(members, "type")), np.int64),
        sections=tuple(parts.sections.values()),
        section_of=sections.of_each(column(members, "section"), lambda i: ("members", names[i], "section")),
        unstressed=np.empty(0),
        held=np.zeros(points.shape, dtype=bool),
        node_name=nodes.names.__getitem__,
        member_name=names.__getitem__,
        bodies=_rigid_bodies(table, nodes),
    )
    _refuse(mesh, mesh.ends[:, 0] == mesh.ends[:, 1], "ends", "are one node, so the member has no length")
    if not table.panels:
        require_joined(mesh)
    _require_beam_sections(mesh)
    mesh = _hinged_and_rolled(mesh, members)
    return _supported(replace(mesh, unstressed=_unstressed(mesh, members)), table.supports, nodes)


def _rigid_bodies(table: StructureTable, nodes: Numbering) -> tuple[RigidBody, ...]:
    bodies = []
    taken: set[int] = set()
    for name, followers in table.bodies.items():
        numbers = [nodes.of(each, "bodies", name) for each in (name, *followers)]
        for node in numbers:
            if node in taken:
                raise InputError(f'names "{nodes.names[node]}", which is in a rigid body already', ("bodies", name))
            taken.add(node)
        bodies.append(RigidBody(numbers[0], np.array(numbers[1:])))
    return tuple(bodies)


def require_joined(mesh: Mesh, corners: Ints | None = None) -> None:
    """Refuse a node that no member reaches, unless it is held and is among the `corners` of panels."""
    joined = np.bincount(mesh.ends.ravel(), minlength=len(mesh.nodes)) > 0
    joined[[body.centre for body in mesh.bodies]] = True
    if corners is not None:
        joined[corners] |= mesh.held[corners].all(axis=1)
    loose = np.flatnonzero(~joined).tolist()
    if loose:
        others = f" So are {listed([mesh.node_name(node) for node in loose[1:]])}." if loose[1:] else ""
        message = f"is loose: no member ends there. Join it to one, or remove it.{others}"
        raise InputError(message, ("nodes", mesh.node_name(loose[0])))


def _require_beam_sections(mesh: Mesh) -> None:
    incomplete = np.array([None in (section.EIy, section.EIz, section.GJ) for section in mesh.sections])
    message = "is a beam's, so it needs E, area, G, J, Iy and Iz"
    _refuse(mesh, (mesh.kinds == Kind.BEAM) & incomplete[mesh.section_of], "section", message)


def _hinged_and_rolled(mesh: Mesh, members: Mapping[str, MemberTable]) -> Mesh:
    if not is_given(members, "releases", "roll"):
        return mesh
    releases, roll = np.zeros((len(members), 2, 3), dtype=bool), np.zeros(len(members))
    for place, member in enumerate(members.values()):
        if member.releases:
            releases[place] = [[axis in end for axis in "xyz"] for end in (member.releases.start, member.releases.end)]
        if member.roll:
            roll[place] = np.radians(member.roll)
    for key, given in (("releases", releases.any(axis=(1, 2))), ("roll", roll != 0)):
        _refuse(mesh, given & (mesh.kinds != Kind.BEAM), key, 'is for a beam. Add type = "beam", or leave it out')
    return replace(mesh, releases=releases if releases.any() else None, roll=roll if roll.any() else None)


def _refuse(mesh: Mesh, faulty: Bools, key: str, message: str) -> None:
    if faulty.any():
        raise InputError(message, ("members", mesh.member_name(int(faulty.argmax())), key))


def _unstressed(mesh: Mesh, members: Mapping[str, MemberTable]) -> Floats:
    values = np.array([numbers(members, key) for key in _STRESS_KEYS]).T
    given = ~np.isnan(values)
    for place, key in enumerate(_STRESS_KEYS):
        message = f"is one too many: give only one of {', '.join(_STRESS_KEYS)}"
        _refuse(mesh, given[:, place] & given[:, :place].any(axis=1), key, message)
    to_be_found = given[:, 2:].any(axis=1)
    too_short = mesh.lengths <= _SAME_PLACE * extent(mesh.nodes)
    _refuse(mesh, too_short & ~to_be_found, "ends", "lie at one place, so the member has no length. Move or merge them")
    prestress = np.nan_to_num(values[:, 0])
    _refuse(
        mesh, mesh.is_cable & (prestress < 0), "prestress", "cannot be negative in a cable. Give length for a slack one"
    )
    _refuse(mesh, prestress <= -mesh.EA, "prestress", "would crush the member to nothing. Check its unit")
    return np.where(given[:, 1], values[:, 1], mesh.lengths / (1 + prestress / mesh.EA))


def _supported(mesh: Mesh, supports: Mapping[str, SupportTable], nodes: Numbering) -> Mesh:
    held, springs = np.zeros((len(mesh.nodes), 6), dtype=bool), np.zeros((len(mesh.nodes), 6))
    preload, axes, taken = np.zeros_like(springs), {}, set[int]()
    for name, support in supports.items():
        key: Key = ("supports", name)
        node = nodes.of(name, "supports", name)
        if node in taken:
            raise InputError(f'is a second support of the node "{nodes.names[node]}". Remove one', key)
        holds = [axis in letters for letters in (support.held, support.rotations) for axis in "xyz"]
        stiffness, forces = support.springs + support.rotational_springs, support.spring_forces + support.spring_moments
        held[node], springs[node], preload[node] = holds, stiffness, forces
        if any(holds) or any(stiffness):
            taken.add(node)
        if any(any(forces[k : k + 3]) and not any(stiffness[k : k + 3]) for k in (0, 3)):
            raise InputError("gives the force or moment in a spring that it does not have. Add the spring", key)
        if support.angle:
            cos, sin = np.cos(np.radians(support.angle)), np.sin(np.radians(support.angle))
            axes[node] = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
        if any(compress(stiffness, holds)):
            raise InputError("has a spring in a direction that is held. Remove one of the two", key)
        if (support.rotations or any(support.rotational_springs)) and not mesh.turns[node]:
            raise InputError("restrains a rotation, but no beam ends at this node", key)
    return replace(
        mesh,
        held=held[:, :3].copy(),
        held_rotations=held[:, 3:].copy() if held[:, 3:].any() else None,
        springs=springs if springs.any() else None,
        spring_preload=preload if preload.any() else None,
        support_axes=axes,
    )
