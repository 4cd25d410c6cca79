"""An equilibrium of the mesh, read as a radial roof."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from cablefem.model.mesh import Kind
from cablefem.solution.ring_forces import RingForces
from cablefem.solution.state import Equilibrium
from cablefem.vectors import norms
from cables.arrays import Floats, Ints
from cables.brief import brief_repr
from radial.numbering import RadialMesh
from radial.parts import Column
from radial.reference import Hanging
from radial.result import LayerResult, RadialResult


@dataclass(frozen=True, eq=False)
class ExactResult(RadialResult):
    """The geometrically exact answer, from `RadialRoof.exact`.

    Attributes
    ----------
    layers, hub_displacement, hub_rotation, column_force, warnings : see RadialResult
        With the same units and signs.
    state, rings : Equilibrium, mapping
        Every node, member and reaction; and the forces round each elastic ring, by its name.
    wheel_forces : mapping
        A spoke wheel's extreme forces, such as "hoop_upper_max" and "web_min", each with its member's name.
    """

    state: Equilibrium
    rings: Mapping[str, RingForces]
    wheel_forces: Mapping[str, tuple[float, str]] = field(default_factory=dict)

    @property
    def max_tension(self) -> float:
        """The greatest in any cable, hoop or web member."""
        return max([super().max_tension, *(force for force, _ in self.wheel_forces.values())])

    def measures(self) -> dict[str, float]:
        """The single numbers that describe the result, by name."""
        return super().measures() | {name: force for name, (force, _) in self.wheel_forces.items()}

    def __repr__(self) -> str:
        return brief_repr(self, "hub_deflection", "hub_tilt")


def read_state(
    state: Equilibrium, layout: RadialMesh, hanging: tuple[Hanging, ...], column: Column | None
) -> ExactResult:
    parts = zip(hanging, layout.cable_nodes, layout.cable_members, strict=True)
    layers = {layer.fan.name: _read_layer(state, layer, nodes, members) for layer, nodes, members in parts}
    column_force = None
    if column is not None:
        pull = sum(float(layer.inner_forces[:, 2].sum()) for layer in layers.values())
        on_hub = np.unique(np.concatenate([[layout.hub], *(nodes[:, 0] for nodes in layout.cable_nodes)]))
        direct = state.loading.held().forces[on_hub, 2]
        column_force = pull + float(direct.sum()) - state.loading.self_weight * column.weight / 2
    rings = {run.name: RingForces.of(state, run.name) for run in state.mesh.runs if run.family == "ring"}
    are_free = len(layers) == 2 and hanging[0].fan.joints is None
    warnings = state.warnings + (_crossing(*layers.values()) if are_free else ())
    return ExactResult(layers, *_hub_movement(layout, state), column_force, warnings, state, rings)


def _crossing(upper: LayerResult, lower: LayerResult) -> tuple[str, ...]:
    """Nothing in the model keeps the layers apart, so say where the upper sinks through the lower."""
    stations = upper.fan.stations
    below = np.rint((upper.fan.angles - lower.fan.angles[0]) / lower.fan.wedge).astype(int) % lower.fan.layer.count
    # On a warped edge neighbouring cables end at different heights: compare them as if they did not.
    offset = upper.fan.layer.outer_height - lower.fan.layer.outer_height
    level = offset - (upper.drawn[:, -1, 2] - lower.drawn[below, -1, 2])
    z = lower.positions[below, :, 2]
    if not np.array_equal(lower.fan.stations, stations):
        place = np.interp(stations, lower.fan.stations, np.arange(z.shape[1]))
        panel = np.minimum(place.astype(int), lower.fan.panels - 1)
        z = z[:, panel] + (place - panel) * np.diff(z)[:, panel]
    gap = upper.positions[..., 2] - z + level[:, None] * stations
    gap[upper.absent | np.broadcast_to(lower.absent, len(lower.H))[below]] = np.inf
    if min(offset, gap[:, 0].min()) < -1e-9 or gap.min() > -1e-3 * upper.fan.span.min():
        return ()  # layers that are drawn to cross are meant to
    name = upper.fan.cable_name(int(gap.min(axis=1).argmin()))
    return (f"{name} sinks {-gap.min():.3g} below the lower layer; contact between the layers is not modelled",)


def _read_layer(state: Equilibrium, layer: Hanging, nodes: Ints, members: Ints) -> LayerResult:
    ends = state.end_forces.take(members, axis=0)
    at_ends = norms(ends)
    tension = np.concatenate([at_ends[..., 0], at_ends[:, -1:, 1]], axis=1)
    tension[:, 1:] = np.maximum(tension[:, 1:], at_ends[..., 1])  # a force on a node makes the tension jump there
    absent = (state.mesh.kinds[members] == Kind.ABSENT).any(axis=1)
    positions = state.positions.take(nodes, axis=0)
    return LayerResult(layer.fan, layer.points, positions, tension, ends[:, 0, 0].copy(), -ends[:, -1, 1], absent)


def _hub_movement(layout: RadialMesh, state: Equilibrium) -> tuple[Floats, Floats]:
    """For an elastic hub, the rigid movement that fits its anchors best."""
    if layout.hub is not None:
        return state.displacements[layout.hub], state.rotations[layout.hub]
    from scipy.spatial.transform import Rotation

    anchors = np.concatenate([nodes[:, 0] for nodes in layout.cable_nodes])
    weights = np.concatenate([np.full(len(nodes), 1 / len(nodes)) for nodes in layout.cable_nodes])
    drawn, moved = state.mesh.nodes[anchors], state.positions[anchors]
    before, after = (np.average(points, axis=0, weights=weights) for points in (drawn, moved))
    return after - before, Rotation.align_vectors(moved - after, drawn - before, weights)[0].as_rotvec()
