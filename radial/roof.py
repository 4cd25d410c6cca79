"""A radial roof: cables from a hub to an outer ring."""

from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property

import numpy as np

from cablefem.model.mesh import Mesh, require_meshable
from cablefem.model.ring import Ring
from cablefem.model.structure import Structure
from cablefem.solution.roof import Roof
from cablefem.solution.state import Equilibrium
from cables.arrays import Floats
from cables.brief import brief_repr
from cables.errors import InputError, NotApplicableError, require_finite, require_positive
from cables.loads import NO_LOAD, Forces, HubLoad, Load, Pressure, PressureField, SelfWeight, Temperature
from radial.classical.method import ClassicalResult, solve_real, solve_smeared
from radial.exact import ExactResult, read_state
from radial.fan import Fan
from radial.frame import Frame, lay_out_frame
from radial.load_points import is_on_a_cable, places_named, stations_with
from radial.meshing import mesh_roof
from radial.numbering import RadialMesh
from radial.outline import TURN, Outline
from radial.parts import Column, InnerRing, Layer
from radial.reference import ReferenceState, find_reference
from radial.roofing import on_hub
from radial.surface import radial_structure
from radial.tributary import HubLoading
from radial.wheel.forces import wheel_forces
from radial.wheel.parts import Hoop, Web, check_wheel
from radial.wheel.plan import HoopPlan, hoop_plan
from radial.wheel.reference import WheelProblem


@dataclass(frozen=True, eq=False)
class RadialRoof(Roof):
    """One or two layers of cables between a hub and an outer ring. Use any consistent units.

    Parameters
    ----------
    outer_radius, inner_radius : float
        Of the outer anchors, which may lie on any `Outline`, and of the hub, which is a point if this is 0.
    upper, lower : Layer, optional
        The cables. The roofing rests on the upper layer if there is one.
    reference : Load, optional
        The load under which the roof is in equilibrium as drawn.
    column, outer_ring, inner_ring : Column, Ring, InnerRing or Hoop, optional
        A column under the hub, and elastic rings. A ring that is left out is rigid. A `Hoop` makes a spoke wheel.
    web, open : Web, bool, optional
        Struts or hangers between the layers, and whether the roofing leaves out what is inside the inner radius.
    divisions : int, optional
        How many members the exact model divides each loaded cable into.
    load_points : tuple of str, optional
        Places such as "lower 3 at radius 17.5", at which the cables are divided so that `Forces` can act there.
        `exact` and `classical` add those that their load needs.

    Examples
    --------
    >>> from cables import Pressure, Section
    >>> from radial import Layer, RadialRoof
    >>> roof = RadialRoof(30, 4, lower=Layer(Section(EA=2e5), 24, inner_height=-4), reference=Pressure(1))
    >>> round(roof.exact(Pressure(1.5)).hub_deflection, 3), round(roof.classical(Pressure(1.5)).hub_deflection, 3)
    (0.079, 0.077)
    """

    outer_radius: float | Outline
    inner_radius: float
    _: KW_ONLY
    upper: Layer | None = None
    lower: Layer | None = None
    reference: Load = NO_LOAD
    column: Column | None = None
    outer_ring: Ring | None = None
    inner_ring: InnerRing | Hoop | None = None
    web: Web | None = None
    open: bool = False
    divisions: int = 40
    load_points: tuple[str, ...] = ()

    __repr__ = brief_repr

    def __post_init__(self) -> None:
        self._check_plan()
        self._check_layers()
        self._check_hub()
        check_wheel(self.layers, self.hoop, self.web)
        self._check_reference()
        _ = self.reference_state  # a roof that cannot be prestressed is refused here, not at its first use

    @cached_property
    def outline(self) -> Outline:
        return self.outer_radius if isinstance(self.outer_radius, Outline) else Outline(self.outer_radius)

    @cached_property
    def layers(self) -> dict[str, Layer]:
        """The layers that there are, the upper first."""
        return {name: layer for name, layer in (("upper", self.upper), ("lower", self.lower)) if layer is not None}

    @cached_property
    def hub_centre(self) -> Floats:
        """(3,) on the axis, midway between the layers' inner heights."""
        return np.array([0, 0, np.mean([layer.inner_height for layer in self.layers.values()])])

    @property
    def hub_turns(self) -> bool:
        """False for a hub that is a single point."""
        return self.inner_radius > 0 or len({layer.inner_height for layer in self.layers.values()}) > 1

    @cached_property
    def span(self) -> float:
        """The shorter size of the plan."""
        return float(np.ptp(self._edge_in_plan, axis=1).min())

    @cached_property
    def reference_state(self) -> ReferenceState:
        fans = [self.fan(name) for name in self.layers]
        if self.web is None and self.hoop is None:
            return self.balance(fans)
        parts = self.column, self.web, self.hoop, self.hoop_plan
        return WheelProblem(fans, self.reference, self._hub_weight, *parts).solve()

    @property
    def hoop(self) -> Hoop | None:
        return self.inner_ring if isinstance(self.inner_ring, Hoop) else None

    @cached_property
    def hoop_plan(self) -> HoopPlan | None:
        angles = next(iter(self.layers.values())).angles
        return hoop_plan(self.outline, angles, self.inner_radius, self.hoop.size) if self.hoop else None

    @property
    def prestress(self) -> dict[str, float]:
        """The horizontal force in one cable of each layer in the reference state; its mean, if it varies."""
        return {layer.fan.name: layer.prestress for layer in self.reference_state.layers}

    @property
    def hub_slope(self) -> tuple[float, float]:
        """Along x and y in the reference state. Only a single layer on a lopsided plan hangs with its hub tilted."""
        return self.reference_state.layers[0].fan.hub_slope

    @cached_property
    def frame(self) -> Frame:
        return lay_out_frame(self.layers, self.outline, self.inner_radius, self.outer_ring, self.inner_ring)

    @cached_property
    def layout(self) -> RadialMesh:
        return mesh_roof(self)

    @property
    def mesh(self) -> Mesh:
        return self.layout.mesh

    @cached_property
    def structure(self) -> Structure:
        return self.structure_on(self.layout)

    def structure_on(self, layout: RadialMesh) -> Structure:
        fans = {layer.fan.name: layer.fan for layer in self.reference_state.layers}
        return radial_structure(layout, fans, self.reference, self.span)

    def exact(self, load: Load) -> ExactResult:
        """The geometrically exact answer under the whole `load`, which includes the reference load if that acts."""
        roof = self._divided_for(load)
        return roof.read(roof.solver.exact(roof.loading(load)))

    def classical(self, load: Load, *, smeared: bool = False, tolerance: float = 1e-6) -> ClassicalResult:
        """The answer of Jin's ring equations.

        Parameters
        ----------
        load : Load
            The whole load, and not an addition to the reference.
        smeared, tolerance : bool, float, optional
            Whether to integrate round the ring in place of summing the real cables, and to what relative error.
        """
        if self.web is not None:
            raise NotApplicableError("the ring equations need each cable to hang freely, and a web joins the layers")
        if self.hoop is not None:
            raise NotApplicableError("the ring equations need a hub that keeps its shape, and a hoop of cable does not")
        return solve_smeared(self, load, tolerance) if smeared else solve_real(self._divided_for(load), load)

    def read(self, state: Equilibrium) -> ExactResult:
        """An equilibrium of the mesh, in the roof's own terms."""
        result = read_state(state, self.layout, self.reference_state.layers, self.column)
        return replace(result, wheel_forces=wheel_forces(state, self.structure.groups, self.layers))

    def fan(self, name: str, smeared: tuple[Floats, Floats] | None = None) -> Fan:
        """The lines of a layer's real cables or, given the angles and weights of a quadrature, of smeared ones."""
        stations = self._stations[name]
        joints = np.searchsorted(stations, np.linspace(0, 1, self._panels(name) + 1)) if self.web else None
        return replace(self._lines(name, smeared), stations=stations, joints=joints)

    def _lines(self, name: str, smeared: tuple[Floats, Floats] | None = None) -> Fan:
        layer = self.layers[name]
        wedge = TURN / layer.count
        angles, weights = smeared or (layer.angles, np.full(layer.count, wedge))
        radius, height = self.outline.at(angles)
        fan = Fan(
            name,
            layer,
            angles,
            counts=weights / wedge,
            inner_radius=self.inner_radius,
            span=radius - self.inner_radius,
            rise=height + layer.outer_height - layer.inner_height,
            stations=np.array([0.0, 1.0]),
            carries_roof=name == next(iter(self.layers)),
            wedge=0.0 if smeared else wedge,
            outline=self.outline,
            is_open=self.open,
        )
        return self.hoop_plan.spokes(fan) if self.hoop_plan else fan

    def balance(self, fans: list[Fan]) -> ReferenceState:
        """The reference state of the cables on these lines."""
        return find_reference(fans, self.reference, self.hub_loading(self.reference).force, self.column)

    def hub_loading(self, load: Load) -> HubLoading:
        """The part of a whole load that acts on the hub directly."""
        load.require_only(Pressure, PressureField, HubLoad, Forces, SelfWeight, Temperature, on="a radial roof")
        return on_hub(self._lines(next(iter(self.layers))), load, self._hub_weight)

    @cached_property
    def _edge_in_plan(self) -> Floats:
        """(2, k) the x and y of points round the outline."""
        return self.outline.trace()[:, :2].T.copy()

    @property
    def _hub_weight(self) -> float:
        return self.column.weight / 2 if self.column else self.frame.hub_weight

    @cached_property
    def _stations(self) -> dict[str, Floats]:
        lines = {name: self._lines(name) for name in self.layers}
        loaded: dict[str, list[float]] = {name: [] for name in lines}
        for point in self.load_points:
            try:
                for places in places_named(point, lines):
                    loaded[places.layer] += places.shares.tolist()
            except InputError as error:
                raise error.under("load_points", point) from None
        return {name: stations_with(self._panels(name), loaded[name], self.web is None) for name in lines}

    def _divided_for(self, load: Load) -> "RadialRoof":
        """The roof with a node under each of the load's forces."""
        names = [name for part in load.select(Forces) for name in part.vectors if is_on_a_cable(name)]
        missing = [name for name in names if name not in self.load_points]
        return replace(self, load_points=(*self.load_points, *missing)) if missing else self

    def _panels(self, name: str) -> int:
        """A weightless layer that the roof does not rest on stays straight, as any does between a web's members."""
        if self.web is not None:
            return self.web.count + 1
        return self.divisions if name == next(iter(self.layers)) or self.layers[name].section.weight else 1

    def _check_plan(self) -> None:
        if not isinstance(self.outer_radius, Outline):
            require_positive(outer_radius=self.outer_radius)
        require_finite(inner_radius=self.inner_radius)
        least = np.hypot(*self._edge_in_plan).min()
        if not 0 <= self.inner_radius < least * (1 - 1e-9) and not (self.hoop and self.hoop.size):
            raise InputError(
                f"must be 0 or more, and less than the outer ring's least radius of {least:g}", ("inner_radius",)
            )
        if not isinstance(self.divisions, int) or self.divisions < 2:
            raise InputError(f"must be a whole number of 2 or more, not {self.divisions}", ("divisions",))

    def _check_layers(self) -> None:
        if not self.layers:
            raise InputError("is missing: a radial roof needs an upper layer, a lower layer or both", ("lower",))
        for name, layer in self.layers.items():
            members = sum(each.count * self._panels(key) for key, each in self.layers.items())
            require_meshable(members, (name, "count") if layer.count > self.divisions else ("divisions",))
        missing = [name for name, layer in self.layers.items() if layer.prestress is None]
        if missing and self.column is not None:
            raise InputError(
                "is missing: the column holds the hub up, so the hub's equilibrium cannot give it",
                (missing[0], "prestress"),
            )
        if len(missing) > 1:
            raise InputError(
                "is missing: only one layer's can follow from the hub's equilibrium", ("upper", "prestress")
            )
        if self.upper and self.lower:
            gaps = (
                self.upper.inner_height - self.lower.inner_height,
                self.upper.outer_height - self.lower.outer_height,
            )
            if max(gaps) <= 0 and min(gaps) < 0:
                raise InputError("puts the upper layer below the lower one: exchange them", ("upper", "inner_height"))

    def _check_hub(self) -> None:
        if self.open and self.inner_radius == 0:
            raise InputError("needs an inner_radius above 0: a point hub has no opening", ("open",))
        if self.inner_ring is not None and self.inner_radius == 0:
            raise InputError("needs an inner_radius above 0: a point hub has no ring", ("inner_ring",))
        if self.inner_ring is not None and self.column is not None:
            raise InputError("cannot stand on a column, which needs a rigid hub: leave one out", ("inner_ring",))

    def _check_reference(self) -> None:
        for part in self.reference.parts:
            uneven = isinstance(part, Pressure) and part.region is not None
            if uneven or isinstance(part, PressureField | Forces) or (isinstance(part, HubLoad) and any(part.at)):
                raise InputError(
                    "must be spread evenly: a pressure on the whole plan, a load on the hub's axis, or self-weight",
                    ("reference",),
                )
        if self.reference.temperature:
            raise InputError("cannot hold a temperature, since temperatures are measured from it", ("reference",))
