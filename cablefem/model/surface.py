"""The surface that the roofing forms: what pressure and water act on."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, diags_array

from cablefem.model.coverage import mean_pressure
from cablefem.model.drainage import Drainage
from cablefem.model.facets import Facets
from cablefem.model.loading import LoadsOnMesh, nodal_loads
from cablefem.model.mesh import Mesh
from cablefem.model.panels import Panels
from cablefem.model.skin import Skin, nearest_neighbours
from cables.arrays import Floats, Ints
from cables.errors import InputError
from cables.loads import Load, Pressure, PressureField
from cables.surface_loads import Drains


@dataclass(frozen=True, eq=False)
class Surface(ABC):
    """The roofing on a mesh. Each kind of roof says where its panels lie and how they share a pressure out.

    Normal pressure and water follow from those two, unless the roof has rules of its own for them.
    """

    mesh: Mesh

    @abstractmethod
    def add_pressure(self, pressures: Load, onto: LoadsOnMesh) -> None:
        """Add vertical pressures on the plan to the nodes and members that bear them."""

    @property
    @abstractmethod
    def panels(self) -> Panels: ...

    @cached_property
    def tributary_areas(self) -> Floats:
        """(n,) the plan area that each node bears."""
        return self._nodal(Pressure(1.0))

    def on_corners(self, pressure: Pressure | PressureField) -> Floats:
        """(n,) a vertical pressure as downward forces, none of them on a node that is no panel's corner."""
        return self._nodal(pressure)

    @property
    def halves_may_differ(self) -> bool:
        """Whether a pressure on a half may reach the nodes as more or less than lies there."""
        return False

    @cached_property
    def centre(self) -> Floats:
        """(2,) of the plan, which halves and sectors are about."""
        corners = self.mesh.nodes[self.panels.sides[:, 0], :2]
        return (corners.min(axis=0) + corners.max(axis=0)) / 2

    @cached_property
    def facets(self) -> Facets:
        return Facets.fanned(self.panels, len(self.mesh.nodes))

    def normal_shares(self, pressure: Pressure | PressureField) -> csr_array:
        """(n, k) the force on each node per vector area of each facet. As drawn, its vertical part is `on_corners`."""
        return matched_shares(self.facets, self.mesh.nodes, self.fan_pressures(pressure), self.on_corners(pressure))

    def fan_pressures(self, pressure: Pressure | PressureField, panels: Panels | None = None) -> Floats:
        """The mean pressure on the triangle at each side of each panel."""
        return mean_pressure(pressure, (panels or self.panels).fans(self.mesh.nodes[:, :2]), self.centre)

    @cached_property
    def drainage(self) -> Drainage:
        """Water runs along the panels' sides, and leaves at their rim, which includes that of any opening."""
        return Drainage(self.panels.sides, np.unique(self.panels.rim), self.on_corners(Pressure(1.0)))

    def drained(self, drains: Drains = (), head: float = 0.0) -> Drainage:
        """The drainage with these further outlets, and with water standing `head` deep over each outlet."""
        if not drains and not head:
            return self.drainage
        return replace(self.drainage, outlets=np.union1d(self.drainage.outlets, self.drain_nodes(drains)), head=head)

    def drain_nodes(self, drains: Drains) -> Ints:
        """The node of the surface that is nearest to each drain."""
        if drains == "hub":
            return self.hub_nodes()
        nodes = np.unique(self.drainage.links)
        plan = self.mesh.nodes[nodes, :2]
        return nodes[[int(np.square(plan - place).sum(axis=1).argmin()) for place in np.reshape(drains, (-1, 2))]]

    def hub_nodes(self) -> Ints:
        """The nodes that a drain at the hub empties."""
        raise InputError('can be "hub" only on a radial roof. Give the places of the drains: [[x, y]]', ("drains",))

    def skin_on(self, mesh: Mesh) -> Skin:
        """This surface on its mesh as that is in some case, perhaps with members absent."""
        return Skin(mesh, lambda: self.facets, self.bearers(mesh) if mesh.detached.any() else None)

    def bearers(self, mesh: Mesh) -> csr_array:
        """(n, n) in each node's column, the nodes that take its load once `mesh` has lost members."""
        return nearest_neighbours(mesh)

    def _nodal(self, pressure: Pressure | PressureField) -> Floats:
        loads = LoadsOnMesh(self.mesh)
        self.add_pressure(pressure, loads)
        return -nodal_loads(self.mesh, loads.loading())[:, 2]


@dataclass(frozen=True, eq=False)
class PanelSurface(Surface):
    """Any panels. Each is the fan of triangles from the mean of its corners: see `Facets.fanned`."""

    given: Panels
    about: tuple[float, float] | None = None  # the plan's centre, if that is not the middle of its bounding box

    @property
    def panels(self) -> Panels:
        return self.given

    @cached_property
    def centre(self) -> Floats:
        return super().centre if self.about is None else np.array(self.about)

    def add_pressure(self, pressures: Load, onto: LoadsOnMesh) -> None:
        plan_areas = self.facets.vector_areas(self.mesh.nodes)[:, 2]
        for pressure in pressures_in(pressures):
            onto.forces[:, 2] -= self.facets.sharing @ (plan_areas * self.fan_pressures(pressure))

    def normal_shares(self, pressure: Pressure | PressureField) -> csr_array:
        return csr_array(self.facets.sharing @ diags_array(self.fan_pressures(pressure)))


def matched_shares(facets: Facets, nodes: Floats, pressures: Floats, downward: Floats) -> csr_array:
    """The shares of (k,) pressures on facets, corrected along each node's own normal to give it a `downward` force."""
    plan_areas = facets.vector_areas(nodes)[:, 2]
    borne = facets.sharing @ plan_areas
    lacking = (downward - facets.sharing @ (plan_areas * pressures)) / np.where(borne > 0, borne, np.inf)
    return csr_array(facets.sharing @ diags_array(pressures) + diags_array(lacking) @ facets.sharing)


def pressures_in(load: Load) -> list[Pressure | PressureField]:
    return [part for part in load.parts if isinstance(part, Pressure | PressureField)]
