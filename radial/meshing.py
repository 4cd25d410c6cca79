"""The mesh of a radial roof in its reference state."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from cablefem.forms.prestress import prestress_frame
from cablefem.model.builder import MeshBuilder
from cablefem.model.mesh import Kind, Mesh, RigidBody, Run
from cablefem.model.ring import with_ring, with_ring_beams
from cables.arrays import Ints
from cables.errors import InputError
from radial.fan import Fan
from radial.frame import Frame, RingLine
from radial.numbering import RadialMesh
from radial.reference import Hanging
from radial.wheel.meshing import add_hoops, add_web
from radial.wheel.reference import WheelState

if TYPE_CHECKING:
    from radial.roof import RadialRoof

_COLUMN_BEAMS = 8
RingNodes = Mapping[RingLine, Ints]


def mesh_roof(roof: "RadialRoof") -> RadialMesh:
    builder, frame = MeshBuilder(), roof.frame
    state = roof.reference_state
    hub = None if roof.inner_ring else int(builder.nodes(roof.hub_centre, lambda _: "hub"))
    rings = {line: _add_ring_nodes(builder, line, roof.hub_slope) for line in frame.rings}
    apex = None if roof.hub_turns else hub
    hoops = add_hoops(builder, state) if isinstance(state, WheelState) else {}
    nodes, members = zip(*(_add_layer(builder, each, rings, hoops, apex) for each in state.layers), strict=True)
    if roof.web and isinstance(state, WheelState):
        add_web(builder, state, nodes, roof.web.hangers)
    _add_web(builder, frame, rings)
    foot = None if hub is None else _add_column(builder, roof, hub)
    builder.held[np.concatenate([each[:, -1] for each in nodes] + ([] if foot is None else [[foot]]))] = True
    mesh = builder.mesh()
    if hub is not None:
        mesh = _with_rigid_hub(mesh, roof, hub, foot, np.unique(np.concatenate([each[:, 0] for each in nodes])))
    mesh = _weighed_as_drawn(_with_rings(mesh, roof, rings), roof)
    meshed = RadialMesh(mesh, nodes, members, hub, foot)
    if not rings:
        return meshed
    return replace(meshed, mesh=prestress_frame(mesh, roof.structure_on(meshed).loading(roof.reference)))


def _add_ring_nodes(builder: MeshBuilder, line: RingLine, hub_slope: tuple[float, float]) -> Ints:
    points = line.points.copy()
    if line.is_inner:
        points[:, 2] += points[:, :2] @ hub_slope
    return builder.nodes(points, lambda k: f"{line.name} at {round(np.degrees(line.angles[k]), 3) % 360:g}°")


def _on_ring(fan: Fan, rings: RingNodes, is_inner: bool) -> Ints | None:
    """A layer's anchors, if they are on an elastic ring."""
    for line, nodes in rings.items():
        if line.is_inner == is_inner and fan.name in line.layers:
            return nodes[line.nearest(fan.angles)]
    return None


def _add_layer(
    builder: MeshBuilder, layer: Hanging, rings: RingNodes, hoops: Mapping[str, Ints], apex: int | None
) -> tuple[Ints, Ints]:
    """`apex` is the node that all the cables start from, if the hub is a point."""
    fan, points = layer.fan, layer.points
    digits = 4 if fan.is_even else 6

    def node_name(number: int) -> str:
        k, j = divmod(number, fan.panels - 1)
        return f"{fan.cable_name(k)} at radius {np.hypot(*points[k, j + 1, :2]):.{digits}g}"

    def member_name(number: int) -> str:
        k, panel = divmod(number, fan.panels)
        return fan.cable_name(k) + (f" part {panel + 1} of {fan.panels}" if fan.panels > 1 else "")

    inner, outer = hoops.get(fan.name, _on_ring(fan, rings, True)), _on_ring(fan, rings, False)
    if fan.inner_radius == 0:
        end = builder.nodes(points[0, 0], lambda _: f"hub, {fan.name} end") if apex is None else apex
        inner = np.full(len(points), end)
    if inner is None:
        inner = builder.nodes(points[:, 0], lambda k: f"{fan.cable_name(k)} at the hub")
    if outer is None:
        outer = builder.nodes(points[:, -1], lambda k: f"{fan.cable_name(k)} at the outer ring")
    nodes = np.column_stack([inner, builder.nodes(points[:, 1:-1], node_name), outer])
    members = builder.chains(nodes, Kind.CABLE, fan.layer.section, member_name, layer.unstressed)
    has_web = fan.joints is not None
    unmarked = tuple(j - 1 for j in range(fan.panels) if fan.joints is not None and j not in fan.joints)
    builder.runs += [Run(fan.cable_name(k), fan.name, row, has_web, unmarked) for k, row in enumerate(members)]
    return nodes, members


def _add_web(builder: MeshBuilder, frame: Frame, rings: RingNodes) -> None:
    if frame.web_section is None:
        return
    (top, bottom), (above, below), posts = frame.inner, frame.web.T, len(frame.web) // 3

    def name(k: int) -> str:
        return f"hub post {k}" if k < posts else f"hub diagonal {k - posts}"

    ends = np.column_stack([rings[top][above], rings[bottom][below]])
    lengths = np.linalg.norm(top.points[above] - bottom.points[below], axis=1)
    members = builder.chains(ends, Kind.BEAM, frame.web_section, name, lengths)
    builder.runs += [Run(name(k), "hub web", row) for k, row in enumerate(members)]


def _add_column(builder: MeshBuilder, roof: "RadialRoof", hub: int) -> int | None:
    """Returns the node that is held."""
    column = roof.column
    if column is None or column.section is None or column.height is None:
        return None if column is None else hub
    strain = roof.reference_state.column_force / column.section.EA
    if abs(strain) > 0.1:
        raise InputError(f"is too small: the reference state strains it by {strain:.0%}", ("column", "section"))
    parts = _COLUMN_BEAMS if column.EI else 1
    points = roof.hub_centre - np.outer(np.linspace(column.height, 0, parts + 1)[:-1], [0, 0, 1])
    nodes = np.append(builder.nodes(points, lambda j: f"column node {j}" if j else "column foot"), hub)
    kind, L0 = Kind.BEAM if column.EI else Kind.BAR, np.full(parts, column.height / parts / (1 + strain))
    members = builder.chains(nodes, kind, column.section, lambda j: f"column {j + 1}" if parts > 1 else "column", L0)
    builder.runs.append(Run("column", "column", members, clamped=False))
    return int(nodes[0])


def _with_rigid_hub(mesh: Mesh, roof: "RadialRoof", hub: int, foot: int | None, anchors: Ints) -> Mesh:
    held = np.zeros_like(mesh.held)
    if roof.column is not None and (roof.column.EI or (roof.column.is_rigid and roof.hub_turns)):
        held[foot] = True
    elif roof.hub_turns and roof.inner_radius == 0:
        held[hub, 2] = True  # a hub that is only a post between two layers could spin freely
    bodies = (RigidBody(hub, anchors),) if roof.hub_turns else ()
    return replace(mesh, bodies=bodies, held_rotations=held if held.any() else None)


def _with_rings(mesh: Mesh, roof: "RadialRoof", rings: RingNodes) -> Mesh:
    for line, nodes in rings.items():
        if line.is_inner or roof.outer_ring is None:
            mesh = with_ring_beams(mesh, nodes, line.section, line.name)
            continue
        try:
            mesh = with_ring(mesh, nodes, roof.outer_ring, name=line.name)
        except InputError as error:
            raise error.under("outer_ring") from None
    return mesh


def _weighed_as_drawn(mesh: Mesh, roof: "RadialRoof") -> Mesh:
    """The reference state weighed the hub and the column level and as drawn, before their forces were known."""
    inner = {line.name for line in roof.frame.inner}
    runs = [run.members for run in mesh.runs if run.name in inner or run.family in ("hub web", "column")]
    if not any(mesh.weight[members].any() for members in runs):
        return mesh
    members, lengths = np.concatenate(runs), np.full(len(mesh.ends), np.nan)
    chords = mesh.chords[members]
    chords[:, 2] -= chords[:, :2] @ roof.hub_slope
    lengths[members] = np.linalg.norm(chords, axis=1)
    return replace(mesh, weighed_lengths=lengths)
