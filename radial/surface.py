"""The surface of a radial roof, and the structure that it is part of."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy.sparse import csr_array

from cablefem.model.drainage import Drainage
from cablefem.model.loading import LoadsOnMesh
from cablefem.model.mesh import Kind, Mesh
from cablefem.model.panels import Panels
from cablefem.model.structure import NodeFinder, Structure
from cablefem.model.surface import Surface
from cablefem.vectors import add_rows
from cables.arrays import Bools, Floats, Ints
from cables.brief import brief_repr
from cables.errors import InputError
from cables.loads import Forces, HubLoad, Load, Pressure, PressureField
from cables.regions import Patch, Zone
from radial.fan import Fan
from radial.load_points import is_on_a_cable, places_named
from radial.numbering import RadialMesh
from radial.roofing import on_hub, roofing_shares, round_ring

_NODE_NAMES = 'Name a cable and a radius, as in "lower 3 at radius 17.5"'


def radial_structure(meshed: RadialMesh, fans: Mapping[str, Fan], reference: Load, span: float) -> Structure:
    """The structure of a meshed roof, whose roofing rests on the first of its layers."""
    surface = RadialSurface(meshed.mesh, meshed, next(iter(fans.values())))
    find_node = NodeFinder(meshed.mesh, _NODE_NAMES)
    return Structure(
        meshed.mesh,
        find_node=find_node,
        span=span,
        noun="a radial roof",
        reference=reference,
        surface=surface,
        load_paths={(HubLoad,): surface.add_on_hub, (Forces,): partial(_add_forces, meshed, fans, find_node)},
    )


def _add_forces(meshed: RadialMesh, fans: Mapping[str, Fan], find: NodeFinder, load: Load, onto: LoadsOnMesh) -> None:
    nodes = dict(zip(fans, meshed.cable_nodes, strict=True))
    for name, force in (item for part in load.select(Forces) for item in part.vectors.items()):
        try:
            if name in find or not is_on_a_cable(name):
                onto.forces[find(name)] += force
                continue
            for places in places_named(name, fans):
                np.add.at(onto.forces, nodes[places.layer][places.cables, places.stations(fans[places.layer])], force)
        except InputError as error:
            raise error.under("forces", name) from None


@dataclass(frozen=True, eq=False)
class RadialSurface(Surface):
    """Each cable of the first layer bears its wedge of the plan, and the hub bears its own disc."""

    meshed: RadialMesh
    bearing: Fan

    __repr__ = brief_repr

    def add_pressure(self, pressures: Load, onto: LoadsOnMesh) -> None:
        self._require_roofing(pressures)
        members = self.meshed.cable_members[0]
        remaining = (onto.mesh.kinds[members] != Kind.ABSENT).all(axis=1)
        shares = _on_remaining(roofing_shares(self.bearing, pressures), remaining)
        if self.bearing.joints is None:
            add_rows(onto.spread, members, shares)
        else:
            np.subtract.at(onto.forces[:, 2], self.mesh.ends[members], shares)
        self.add_on_hub(pressures, onto)

    def _require_roofing(self, pressures: Load) -> None:
        """Refuse a pressure that lies wholly in an opening."""
        for region in (part.region for part in pressures.select(Pressure) if self.bearing.is_open):
            if isinstance(region, Patch | Zone) and not roofing_shares(self.bearing, Pressure(1.0, region)).max() > 0:
                raise InputError(
                    "covers none of the roofing, so it would load nothing", (type(region).__name__.lower(),)
                )

    def add_on_hub(self, load: Load, onto: LoadsOnMesh) -> None:
        """Add hub loads and the pressure on the hub's disc: at a rigid hub's centre, or round an elastic one."""
        meshed, hub = self.meshed, on_hub(self.bearing, load)
        if meshed.hub is None:
            for anchors in (nodes[:, 0] for nodes in meshed.cable_nodes):
                onto.forces[anchors, 2] -= round_ring(hub, self.mesh.nodes[anchors]) / len(meshed.cable_nodes)
        else:
            onto.forces[meshed.hub, 2] -= hub.force
            onto.moments[meshed.hub] += hub.moment

    def on_corners(self, pressure: Pressure | PressureField) -> Floats:
        """The disc's load is on the inner ends of the bearing cables, where its roofing is."""
        loads, ends = np.zeros(len(self.mesh.nodes)), self.meshed.cable_nodes[0][:, 0]
        add_rows(
            loads, self.mesh.ends.take(self.meshed.cable_members[0], axis=0), roofing_shares(self.bearing, pressure)
        )
        if self._has_disc:
            loads[ends] += round_ring(on_hub(self.bearing, pressure), self.mesh.nodes[ends])
        return loads

    @property
    def halves_may_differ(self) -> bool:
        """A cable takes the pressure on its own line, and an odd number of them may not divide equally."""
        return self.bearing.layer.count % 2 == 1

    @property
    def _has_disc(self) -> bool:
        return self.bearing.inner_radius > 0 and not self.bearing.is_open

    @cached_property
    def centre(self) -> Floats:
        return np.zeros(2)

    def hub_nodes(self) -> Ints:
        return self.meshed.cable_nodes[0][:, 0]

    def bearers(self, mesh: Mesh) -> csr_array:
        """A lost cable's roofing goes to the nearest remaining cable on each side, at equal stations."""
        nodes, n = self.meshed.cable_nodes[0], len(mesh.nodes)
        remaining = (mesh.kinds[self.meshed.cable_members[0]] != Kind.ABSENT).all(axis=1)
        shares = _on_remaining(np.eye(len(nodes)), remaining)
        to, lost = np.nonzero(shares * ~remaining)
        moved = mesh.detached[nodes[lost]]
        stays = np.setdiff1d(np.arange(n), nodes[lost][moved])
        values = np.concatenate([np.broadcast_to(shares[to, lost, None], moved.shape)[moved], np.ones(len(stays))])
        rows, columns = (np.concatenate([nodes[cables][moved], stays]) for cables in (to, lost))
        return csr_array((values, (rows, columns)), shape=(n, n))

    @cached_property
    def panels(self) -> Panels:
        """Between neighbouring cables at equal stations or a web's members, and the hub's disc unless it is open."""
        here, beside = self._corners
        corners = np.stack([here[:, :-1], here[:, 1:], beside[:, 1:], beside[:, :-1]], axis=-1)
        if self.bearing.inner_radius > 0:
            return Panels.with_corners([corners.reshape(-1, 4), *[here[None, :, 0]] * self._has_disc])
        return Panels.with_corners([corners[:, 1:].reshape(-1, 4), corners[:, 0, :3]])

    @cached_property
    def drainage(self) -> Drainage:
        """That of any surface, with each side of the panels listed once, and no search for their rim."""
        here, beside = self._corners
        starts, ends = np.append(here[:, :-1], here), np.append(here[:, 1:], beside)
        outlets = here[:, [0, -1] if self.bearing.is_open else -1]
        return Drainage(
            np.array([starts, ends]).compress(starts != ends, axis=1).T,
            np.unique(outlets),
            self.on_corners(Pressure(1.0)),
        )

    @property
    def _corners(self) -> tuple[Ints, Ints]:
        """The panels' corners along each cable, and along the next."""
        here = self.meshed.cable_nodes[0][:, slice(None) if self.bearing.joints is None else self.bearing.joints]
        return here, np.roll(here, -1, axis=0)


def _on_remaining(shares: Floats, remaining: Bools) -> Floats:
    """The roofing of an absent cable goes to the nearest remaining cable on each side, half to each."""
    if remaining.all():
        return shares
    kept, lost = np.flatnonzero(remaining), np.flatnonzero(~remaining)
    if not kept.size:
        raise InputError("no cable is left to bear the roofing")
    after = np.searchsorted(kept, lost)
    np.add.at(shares, kept[np.stack([after - 1, after % len(kept)])], shares[lost] / 2)
    shares[lost] = 0.0
    return shares
