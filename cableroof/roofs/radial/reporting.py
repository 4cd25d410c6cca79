"""What the JSON and the report say of a radial roof."""

from collections.abc import Iterator

import numpy as np

from cableroof.inputs.json_types import JsonTree
from cableroof.inputs.units import FORCE, LENGTH, MOMENT, Dimension
from cableroof.roofs.answer import Fact
from cableroof.roofs.ring import ring_assumptions
from cables.loads import Load
from cables.ties import first_greatest
from radial import ClassicalResult, RadialResult, RadialRoof
from radial.parts import rings_of
from radial.reference import loaded_beams
from radial.wheel.reference import WheelState

_SHEAR_INTEGRAL = Dimension("an integral of squared shear", "900 kN2 m", force=2, length=1)


def places_of_H(result: RadialResult) -> dict[str, str]:
    return {
        f"H_{name}_{end}": layer.fan.cable_name(int(layer.remaining[first_greatest(sign * layer.H[layer.remaining])]))
        for name, layer in result.layers.items()
        for end, sign in (("max", 1), ("min", -1))
        if layer.remaining.size
    }


def details(result: RadialResult) -> JsonTree:
    """The hub's movement, H(θ), and each cable's force on both rings."""
    arrays = ("angles", "H", "inner_forces", "outer_forces")
    return {
        "hub_displacement": (result.hub_displacement + 0.0).tolist(),
        "hub_rotation": (result.hub_rotation + 0.0).tolist(),
        "hoop_forces": result.hoop_forces,
        "slack_cables": list(result.slack),
        "layers": {
            name: {key: (getattr(layer, key) + 0.0).tolist() for key in arrays} for name, layer in result.layers.items()
        },
    }


def classical_details(result: ClassicalResult) -> JsonTree:
    tree: JsonTree = {"history": [{"hub": each.hub.tolist(), "residual": each.residual} for each in result.history]}
    if result.rings:
        tree["rings"] = {
            name: {key: values.tolist() for key, values in vars(ring).items()} for name, ring in result.rings.items()
        }
    return tree


def wheel_facts(roof: RadialRoof) -> dict[str, Fact]:
    """What was found for a spoke wheel's reference state, by its name in the JSON."""
    state, plan, facts = roof.reference_state, roof.hoop_plan, {}
    if plan is None or not isinstance(state, WheelState):
        return {}
    for name, hoop in state.hoops.items():
        facts[name.replace(" ", "_")] = Fact(name.replace(" ", ", ").capitalize(), float(hoop.tension.max()), FORCE)
    inner = state.layers[0].fan.inner
    if not plan.is_circle:
        H = max(sum(roof.prestress[name] for name in names) for names in rings_of(roof.layers, False).values())
        facts["prestress_least"] = Fact("Least prestress over the mean", float(plan.H.min()))
        facts["prestress_greatest"] = Fact("Greatest", float(plan.H.max()))
        facts["hoop_size_x"] = Fact("Hoop along x", float(np.ptp(inner[:, 0])), LENGTH)
        facts["hoop_size_y"] = Fact("Along y", float(np.ptp(inner[:, 1])), LENGTH)
        facts["ring_moment_plan"] = Fact("Ring's bending in plan", H * plan.ring_moment, MOMENT)
    if np.ptp(inner[:, 2]):
        facts["hoop_warp"] = Fact("Hoop's highest node over its lowest", float(np.ptp(inner[:, 2])), LENGTH)
    return facts


def describe(roof: RadialRoof) -> str:
    count = sum(layer.count for layer in roof.layers.values())
    if roof.hoop is None:
        words = f"{'Double' if len(roof.layers) == 2 else 'Single'}-layer radial roof of {count} cables"
    else:
        hoops = "two tension hoops" if roof.hoop.post else "one tension hoop"
        words = f"{'Open spoke' if roof.open else 'Spoke'} wheel of {count // len(roof.layers)} spokes and {hoops}"
    if roof.web is not None:
        words += ", with hangers" if roof.web.hangers else ", with struts"
    return words + (" on a central column" if roof.column else "")


def hoop_facts(result: RadialResult) -> list[Fact]:
    return [Fact(f"Mean axial force in the {name}", force, FORCE) for name, force in result.hoop_forces.items()]


def classical_steps(roof: RadialRoof, load: Load, result: ClassicalResult) -> Iterator[Fact]:
    """The hub's iteration, then the equation for H of the most loaded cable in each layer."""
    yield Fact("Load on the hub", roof.hub_loading(load).force, FORCE)
    for number, trial in enumerate(result.history):
        yield Fact(f"Trial {number}: hub deflection", 0.0 - float(trial.hub[2]), LENGTH)
        yield Fact(f"Trial {number}: out of balance", trial.residual, FORCE)
    layers = roof.balance([layer.fan for layer in result.layers.values()]).layers
    for hanging, beams in zip(layers, loaded_beams(layers, load), strict=True):
        layer = result.layers[hanging.fan.name]
        k = first_greatest(layer.H)
        name = layer.fan.cable_name(k)
        S0, S = (float(np.linalg.norm(points[k, -1] - points[k, 0])) for points in (layer.drawn, layer.positions))
        yield Fact(f"{name}: span l", float(layer.fan.span[k]), LENGTH)
        yield Fact(f"{name}: H0", float(hanging.H0[k]), FORCE)
        yield Fact(f"{name}: D0", float(hanging.beams.D[k]), _SHEAR_INTEGRAL)
        yield Fact(f"{name}: D", float(beams.D[k]), _SHEAR_INTEGRAL)
        yield Fact(f"{name}: chord S0", S0, LENGTH)
        yield Fact(f"{name}: S − S0", S - S0, LENGTH)
        yield Fact(f"{name}: simple-beam reaction at the hub", float(beams.V_inner[k]), FORCE)
        yield Fact(f"{name}: H", float(layer.H[k]), FORCE)
    yield from hoop_facts(result)


def assumptions(roof: RadialRoof) -> Iterator[str]:
    yield (
        f"The roof rests on the {next(iter(roof.layers))} cables, each of which carries its own part of the plan. "
        "The deck adds no stiffness, and shares no load between cables."
    )
    if roof.open:
        yield "The opening has no roofing, and takes no pressure."
    if roof.web is not None:
        yield (
            "The web's members are pin-ended and clamped to the cables, which are straight between them. The roofing "
            "bears on the upper layer at those points."
        )
    else:
        if len(roof.layers) == 2:
            yield "The two layers are joined only at their ends: there are no struts or ties along the span."
        yield f"The exact method divides each loaded cable into {roof.divisions} parts."
    if roof.hoop is not None:
        yield (
            "Each hoop is straight between the spokes and does not slip at them. The hub's movement is the rigid one "
            "that fits the hoops' nodes best. The prestress leaves a convex ring free of bending in plan only under "
            "the reference load, and only if the ring is straight between its anchors."
        )
    elif roof.inner_ring is None:
        yield "The hub is rigid and does not expand. Its load acts on it midway between the layers' inner heights."
    else:
        yield (
            "The hub is a frame of elastic beams. Its load is spread round its rings, "
            "and its movement is the rigid one that fits its anchors best."
        )
    if roof.outer_ring is None:
        yield "The outer ring is rigid and does not expand. A ring that gives way takes prestress and adds deflection."
    else:
        yield from ring_assumptions(roof.outer_ring)
    if roof.column is not None:
        elastic = (
            "an elastic cantilever" if roof.column.EI else "a pin-ended strut, whose own buckling is left to the checks"
        )
        yield f"The column is {'rigid' if roof.column.is_rigid else elastic}."
