"""The faces that a structure's members enclose in plan."""

import numpy as np
import shapely

from cablefem.model.mesh import Mesh
from cableroof.inputs.table import folded, suggestion
from cables.arrays import Ints
from cables.errors import InputError
from cables.wording import listed

_UPRIGHT = 1e-6  # a member's length in plan, over its length
_ADVICE = 'List the sections or layers that bear the roofing, as in panels = ["upper"], or give the panels by name'


def enclosed_faces(mesh: Mesh, bearing: list[str] | None, warnings: list[str]) -> list[list[int]]:
    """The corners of each face of the members in the `bearing` sections or layers, or else of all members."""
    members = (
        np.arange(len(mesh.ends))
        if bearing is None
        else np.unique(np.concatenate([_named(mesh, name) for name in bearing]))
    )
    members = members[np.hypot(*mesh.chords[members][:, :2].T) > _UPRIGHT * mesh.lengths[members]]
    members = members[np.sort(np.unique(np.sort(mesh.ends[members], axis=1), axis=0, return_index=True)[1])]
    nodes = np.unique(mesh.ends[members])
    node_at = dict(zip(map(tuple, mesh.nodes[nodes, :2].tolist()), nodes.tolist(), strict=True))
    if len(node_at) < len(nodes):
        low = next(node for node in nodes.tolist() if node_at[tuple(mesh.nodes[node, :2])] != node)
        high = node_at[tuple(mesh.nodes[low, :2])]
        raise InputError(f"nodes {mesh.node_name(low)} and {mesh.node_name(high)} are at one place in plan. {_ADVICE}")
    lines = shapely.linestrings(mesh.nodes[mesh.ends[members], :2])
    _refuse_crossings(mesh, members, lines)
    faces = shapely.get_parts(shapely.polygonize(lines))
    if not len(faces):
        raise InputError("finds no face that members enclose in plan. Give the panels by name, or in a file")
    corners = [[node_at[point] for point in face.exterior.coords[:-1]] for face in faces]
    if (holed := np.flatnonzero(shapely.get_num_interior_rings(faces))).size:
        names = listed([mesh.node_name(node) for node in corners[holed[0]]])
        raise InputError(f"the face on {names} has members inside it that nothing joins to its sides. {_ADVICE}")
    bare = members[~np.isin(mesh.ends[members], np.concatenate(corners)).all(axis=1)]
    if bare.size:
        warnings.append(
            f"No panel lies beside member {listed([mesh.member_name(member) for member in bare.tolist()])}, since "
            "members enclose no face there. If the roofing reaches that far, give the panels by name."
        )
    return corners


def _named(mesh: Mesh, name: str) -> Ints:
    """The members of a section or, failing that, of a drawing's layer, after which they are named."""
    if sections := [k for k, section in enumerate(mesh.sections) if folded(section.name) == folded(name)]:
        return np.flatnonzero(np.isin(mesh.section_of, sections))
    layers = [mesh.member_name(member).rpartition("-")[0] for member in range(len(mesh.ends))]
    if not (found := np.flatnonzero([folded(layer) == folded(name) for layer in layers])).size:
        known = dict.fromkeys([*(section.name for section in mesh.sections), *filter(None, layers)])
        raise InputError(f'there is no section or layer named "{name}". {suggestion(name, known)}')
    return found


def _refuse_crossings(mesh: Mesh, members: Ints, lines: np.ndarray) -> None:
    if shapely.is_simple(shapely.multilinestrings(lines)):
        return
    one, other = shapely.STRtree(lines).query(lines, "intersects")
    at_ends_only = shapely.relate_pattern(lines[one], lines[other], "FF*F0****")
    pair = int(((one != other) & ~at_ends_only).argmax())
    first, second = (mesh.member_name(int(members[each[pair]])) for each in (one, other))
    raise InputError(f"members {first} and {second} cross in plan where they have no common node. {_ADVICE}")
