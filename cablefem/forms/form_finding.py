"""Form finding: from force densities or target forces to a shape and a prestress in equilibrium."""

from dataclasses import replace

import numpy as np

from cablefem.forms.balance import balanced
from cablefem.forms.prestress import prestress_frame
from cablefem.forms.rounding import rounding_of
from cablefem.forms.target_forces import shape_for_forces
from cablefem.model.graph import parts
from cablefem.model.loading import Loading
from cablefem.model.mesh import Kind, Mesh
from cablefem.vectors import extent
from cables.arrays import Bools, Floats
from cables.errors import InputError


def find_form(
    mesh: Mesh,
    loading: Loading | None = None,
    *,
    density: Floats | None = None,
    force: Floats | None = None,
    stated: Bools | None = None,
) -> Mesh:
    """The mesh with its nodes moved and its members cut so that it is in equilibrium as drawn.

    Where the targets allow several forms, it is the nearest to the given one that the search finds.

    Parameters
    ----------
    mesh : Mesh
        Its supports stay where they are, as do both ends of a member with no target: a mast, a stay or a beam.
    loading : Loading, optional
        What the form carries. The default is nothing.
    density, force : ndarray, optional
        (m,) each member's target, as force / length or as force. Tension is positive, and NaN means no target.
    stated : ndarray, optional
        (m,) true where a member with no target keeps its unstressed length. Others take the force that holds the form.
    """
    count = len(mesh.ends)
    density, force = (
        np.full(count, np.nan) if given is None else np.asarray(given, float) for given in (density, force)
    )
    loading = Loading(np.zeros_like(mesh.nodes)) if loading is None else loading
    _require_targets(mesh, density, force, loading)
    formed = ~(np.isnan(density) & np.isnan(force))
    fixed = _fixed_coordinates(mesh, formed)
    # A site's coordinates would take the digits that the balance needs.
    centre = np.rint(mesh.nodes.mean(axis=0))
    origin = np.where(np.abs(centre) > 2 * extent(mesh.nodes), centre, 0.0)
    local = replace(mesh, nodes=mesh.nodes - origin)
    net = local.of_members(np.flatnonzero(formed))
    _require_anchored(net, fixed)
    on_net = replace(loading, member_loads=None)  # the nodes of beams stay where they are drawn
    net = shape_for_forces(net, density[formed], force[formed], on_net, fixed)
    _require_lengths(net, np.isnan(force[formed]))
    unstressed = mesh.unstressed.copy()
    unstressed[formed] = net.unstressed
    found = replace(mesh, nodes=net.nodes, unstressed=unstressed)
    if not formed.all():
        unknown = ~formed if stated is None else ~formed & ~stated
        found = _held_in_place(found, loading, unknown, rounding_of(mesh.nodes))
    if origin.any():
        placed = replace(found, nodes=np.where(fixed, mesh.nodes, found.nodes + origin))
        found = replace(placed, unstressed=found.unstressed * (placed.lengths / found.lengths))
    return prestress_frame(found, loading) if (mesh.kinds == Kind.BEAM).any() or mesh.springs is not None else found


def _require_targets(mesh: Mesh, density: Floats, force: Floats, loading: Loading) -> None:
    if np.isnan(density).all() and np.isnan(force).all():
        raise InputError("no member has a force_density or a force, so there is no form to find", ("members",))
    if loading.temperature or (loading.settlements is not None and loading.settlements.any()):
        raise InputError(
            "temperatures and settlements are measured from the found form: leave them out", ("reference",)
        )
    straight = (mesh.kinds == Kind.CABLE) | (mesh.kinds == Kind.BAR)
    for key, values in (("force_density", density), ("force", force)):
        faults = {
            "give a force_density or a force, not both": ~np.isnan(density) & ~np.isnan(force),
            "must be a finite number": np.isinf(values),
            "only a cable or a bar can have one": ~np.isnan(values) & ~straight,
            'must be greater than 0 for a cable; a strut needs type = "bar"': mesh.is_cable & (values <= 0),
        }
        for message, members in faults.items():
            if members.any():
                raise InputError(message, ("members", mesh.member_name(int(members.argmax())), key))


def _fixed_coordinates(mesh: Mesh, formed: Bools) -> Bools:
    fixed = mesh.held.copy()
    if mesh.springs is not None:
        fixed |= mesh.springs[:, :3] > 0
    fixed[list(mesh.support_axes)] = True
    fixed[mesh.ends[~formed]] = True
    return fixed


def _require_anchored(net: Mesh, fixed: Bools) -> None:
    part = parts(len(net.nodes), net.ends)
    for axis, name in enumerate("xyz"):
        adrift = ~np.isin(part, part[fixed[:, axis]])
        if adrift.any():
            node = net.node_name(int(adrift.argmax()))
            raise InputError(f"nothing holds this node along {name}, so it has no place in the form", ("nodes", node))


def _require_lengths(net: Mesh, by_density: Bools) -> None:
    collapsed = ~(net.lengths > 1e-7 * net.lengths.max())
    crushed = ~(np.isfinite(net.unstressed) & (net.unstressed > 0))
    for members, fault in ((collapsed, "shrinks to no length"), (crushed, "is pressed harder than its EA")):
        if members.any():
            member = int(members.argmax())
            key = ("members", net.member_name(member), "force_density" if by_density[member] else "force")
            raise InputError(f"this member {fault} in the found form: change it, or what pulls on its ends", key)


def _held_in_place(mesh: Mesh, loading: Loading, unknown: Bools, rounding: float) -> Mesh:
    try:
        return balanced(mesh, loading, unknown & ((mesh.kinds == Kind.CABLE) | (mesh.kinds == Kind.BAR)), rounding)
    except InputError as error:
        advice = "Move or add a stay, or give these members a force_density so that their ends can move"
        raise InputError(f"{error.message}. {advice}", error.key) from None
