"""What a state with sliding cables must pass."""

import numpy as np

from cablefem.elements.action import Action
from cablefem.elements.assembly import Assembly
from cablefem.vectors import dot, norms
from cables.arrays import Floats
from cables.errors import EquilibriumError

_RUN_OUT = 0.01  # of a member's drawn length
_UNEVEN = 1e-6  # of the greatest tension


def refuse_running_out(assembly: Assembly, q: Floats, action: Action) -> None:
    """Raise EquilibriumError if a node has slid along its cable as far as the next one, or through it."""
    mesh = assembly.mesh
    for rope in assembly.ropes.each if assembly.ropes else ():
        drawn, chords = mesh.chords[rope.members], assembly.chords(q, action, rope.members)
        change = chords - drawn
        nearest = np.clip(-dot(drawn, change) / np.maximum(dot(change, change), 1e-300), 0, 1)
        left = norms(drawn + nearest[:, None] * change) / mesh.lengths[rope.members]
        if left.min() < _RUN_OUT:
            member = int(rope.members[left.argmin()])
            nodes = tuple(map(mesh.node_name, mesh.ends[member].tolist()))
            raise EquilibriumError(
                f"member {mesh.member_name(member)} of the sliding cable {rope.name} runs out of length: nodes "
                f"{nodes[0]} and {nodes[1]} slide together. Hold one of them, or clamp the cable there",
                nodes,
            )


def require_settled(assembly: Assembly, q: Floats, action: Action) -> None:
    """Raise EquilibriumError unless every sliding cable is at rest over its nodes, and would stay so if disturbed."""
    refuse_running_out(assembly, q, action)
    mesh = assembly.mesh
    for rope in assembly.ropes.each if assembly.ropes else ():
        law = rope.law(assembly.expand(q, action), action)
        shares = law.settle()
        noise = 1e-13 * law.EA
        strains = np.where(law.hangs, np.inf, law.spans / shares.lengths - law.theta)
        if not (shares.is_stable and np.ptp(shares.costs) <= _UNEVEN * np.abs(shares.costs).max() + noise):
            member, advice = shares.curvature.argmin(), "Shorten the cable, or clamp it"
        elif law.EA * strains.min() < -noise and law.EA * strains.max() > noise:
            member, advice = strains.argmin(), 'Give that member type = "catenary", so that it can sag'
        else:
            continue
        raise EquilibriumError(
            f"the sliding cable {rope.name} does not stay where it is: its weight runs it into member "
            f"{mesh.member_name(int(rope.members[member]))}. {advice}",
            tuple(map(mesh.node_name, rope.ends[member].tolist())),
        )
