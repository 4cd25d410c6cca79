"""What a generated roof has beyond nodes, members and supports, for a [structure] that states it."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from cablefem.model.mesh import Kind, Mesh, Run
from cablefem.model.structure import LATTICE_WEBS
from cableroof.inputs.plain import column, is_given
from cableroof.roofs.structure.meshing import Numbering
from cableroof.roofs.structure.schema import MemberTable, StructureTable, numbers
from cables.arrays import Floats, Ints
from cables.errors import InputError


def cambered_and_weighed(mesh: Mesh, members: Mapping[str, MemberTable]) -> Mesh:
    camber = None
    for place, (name, member) in enumerate(members.items() if is_given(members, "camber") else ()):
        if member.camber is not None:
            if member.type != "beam":
                raise InputError('is for a beam. Add type = "beam", or leave it out', ("members", name, "camber"))
            camber = np.zeros((len(members), 2, 3)) if camber is None else camber
            camber[place] = np.radians(member.camber)
    weighed = numbers(members, "weighed_length")
    return replace(mesh, camber=camber, weighed_lengths=None if np.isnan(weighed).all() else weighed)


def with_rings_and_families(mesh: Mesh, table: StructureTable) -> Mesh:
    """The mesh with a run for each ring of beams, and for each single member that names a family."""
    runs = list(mesh.runs)
    members = Numbering(table.members if table.rings else {}, "member")
    for name, listed in table.rings.items():
        path = np.array([members.of(member, "rings", name) for member in listed])
        if (mesh.kinds[path] != Kind.BEAM).any() or (mesh.ends[path, 1] != np.roll(mesh.ends[path, 0], -1)).any():
            raise InputError(
                "must be beams that close a loop, each starting where the one before ends", ("rings", name)
            )
        runs.append(Run(name, "ring", path))
    families = (
        zip(table.members, column(table.members, "family"), strict=True) if is_given(table.members, "family") else ()
    )
    alone = {place: (name, family) for place, (name, family) in enumerate(families) if family}
    in_runs = {member for run in runs for member in run.members.tolist()} if alone else set()
    for place, (name, family) in alone.items():
        if place in in_runs or family == "ring":
            message = 'is for a member that is in no whole cable or ring, and cannot be "ring"'
            raise InputError(message, ("members", name, "family"))
        runs.append(Run(name, family, np.array([place])))
    return replace(mesh, runs=tuple(runs)) if runs else mesh


def lattice_groups(members: Mapping[str, MemberTable]) -> dict[str, Ints]:
    """The group that has the bars checked as a truss's or a grid's are."""
    roles = column(members, "lattice")
    return {LATTICE_WEBS: np.flatnonzero([role == "web" for role in roles])} if any(roles) else {}


def unbraced_lengths(members: Mapping[str, MemberTable]) -> Floats | None:
    lengths = np.nan_to_num(numbers(members, "unbraced_length"))
    return lengths if lengths.any() else None
