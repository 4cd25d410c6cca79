"""What is reported of a ring beam, in every roof that has one."""

import numpy as np

from cablefem.model.mesh import Mesh
from cablefem.model.ring import Ring
from cablefem.solution.beam_stations import forces_along, greatest_along
from cablefem.solution.ring_forces import RingForces
from cablefem.solution.state import Equilibrium
from cableroof.inputs.json_types import JsonTree
from cableroof.inputs.units import FORCE, LENGTH, MOMENT
from cableroof.roofs.answer import Measure
from cables.ties import first_greatest

RING_MEASURES = {
    "ring_compression": Measure("Ring compression", FORCE),
    "ring_moment_plan": Measure("Ring moment in plan", MOMENT),
    "ring_moment_vertical": Measure("Ring moment, vertical", MOMENT),
    "ring_sway": Measure("Ring movement in plan", LENGTH),
}

_FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")


def ring_names(mesh: Mesh) -> list[str]:
    return [run.name for run in mesh.runs if run.family == "ring"]


def ring_extremes(state: Equilibrium) -> tuple[dict[str, float], dict[str, str]]:
    """Each of RING_MEASURES over all the roof's rings, between their nodes too, and its place."""
    rings = [RingForces.of(state, name) for name in ring_names(state.mesh)]
    if not rings:
        return {}, {}
    nodes, N, My, Mz = (np.concatenate([getattr(ring, key) for ring in rings]) for key in ("nodes", "N", "My", "Mz"))
    sway = np.linalg.norm(state.displacements[nodes, :2], axis=1)
    values, places = {}, {}
    for key, sizes in zip(RING_MEASURES, (np.maximum(-N, 0.0), np.abs(Mz), np.abs(My), sway), strict=True):
        values[key], places[key] = float(sizes.max()), state.mesh.node_name(int(nodes[first_greatest(sizes)]))
    along = forces_along(state)
    in_rings = np.isin(along.members, np.concatenate([run.members for run in state.mesh.runs if run.family == "ring"]))
    for key, force in (("ring_moment_plan", "Mz"), ("ring_moment_vertical", "My")):
        peaks = greatest_along(np.abs(along.forces[..., _FORCES.index(force)])) * in_rings
        if peaks.max(initial=0.0) > (1 + 1e-6) * values[key]:
            member = state.mesh.member_name(int(along.members[first_greatest(peaks)]))
            values[key], places[key] = float(peaks.max()), f"along {member}"
    return values, places


def ring_details(state: Equilibrium) -> JsonTree:
    """The JSON of the forces round each ring, at both ends of every beam."""
    tree = {}
    for name in ring_names(state.mesh):
        ring = RingForces.of(state, name)
        arrays = {key: (getattr(ring, key) + 0.0).tolist() for key in ("distance", *_FORCES)}
        tree[name] = {"nodes": [state.mesh.node_name(node) for node in ring.nodes.tolist()], **arrays}
    return {"rings": tree} if tree else {}


def ring_assumptions(ring: Ring) -> list[str]:
    """Sentences for the report."""
    where = "at every anchor" if ring.columns is None else f"on {ring.columns} columns"
    springs = "" if ring.stiffness is None else ", and sway elastically"
    return [
        f"The ring is a chain of straight, elastic, second-order beams through the anchors, supported {where}. "
        f"The supports are {ring.support}{springs}.",
        "The drawn shape and the stated prestress are reached on the stressed ring. Cracking, creep and shrinkage are "
        "left to its stated stiffness.",
    ]
