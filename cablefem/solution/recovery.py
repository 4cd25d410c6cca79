"""From the solved unknowns to forces and reactions."""

import numpy as np

from cablefem.elements.action import Action
from cablefem.elements.assembly import Assembly
from cablefem.model.loading import Loading
from cablefem.model.mesh import Kind, Mesh
from cablefem.solution import stability
from cablefem.solution.scales import Scales
from cablefem.solution.sliding import require_settled
from cablefem.solution.state import Equilibrium
from cablefem.vectors import dot, norms, rotation
from cables.arrays import Floats

_WORST_RESIDUAL = 1e-4  # of the greatest force, however much round-off could excuse


def recover(assembly: Assembly, q: Floats, loading: Loading, action: Action, scales: Scales) -> Equilibrium:
    """The state at q, with its residual recomputed under the true law."""
    mesh, unknowns = assembly.mesh, assembly.unknowns
    moved = assembly.expand(q, action)
    if assembly.ropes:
        require_settled(assembly, q, action)
        mesh = assembly.ropes.slid_mesh(moved, action)
    pulls = assembly.pulls(moved, action)
    axial = norms(pulls)
    slack = mesh.is_cable & (axial <= 10 * scales.tolerance) & ~mesh.hangs(action.self_weight)
    if (signed := np.arange(len(axial)) if action.first_order else assembly.struts).size:
        chords = assembly.chords(0 * q if action.first_order else q, action, signed)
        axial[signed] = dot(pulls[signed], chords) / norms(chords)
    end_forces, tension, least_tension = _along_members(mesh, loading, pulls, axial)

    beam_forces = None
    if beams := assembly.beams:
        beam_forces = np.zeros((len(mesh.ends), 2, 6))
        beam_forces[beams.members] = beams.section_forces(moved, action, end_forces[beams.members])
        N = beam_forces[beams.members, :, 0]
        tension[beams.members], least_tension[beams.members] = N.max(axis=1), N.min(axis=1)

    imbalance = assembly.imbalance(q, action)
    left_over = unknowns.keep_free(imbalance.copy())
    residuals = norms(left_over) / scales.sizes.arm
    if not residuals.max() <= _WORST_RESIDUAL * max(scales.P, np.abs(axial).max()):
        message = "round-off hides the balance of {nodes}: a member there is too stiff beside the others and the load"
        raise stability.refusal(assembly, message, np.array([residuals.argmax()]))
    reactions, reaction_moments = _reactions(assembly, moved, action, imbalance - left_over)
    return Equilibrium(
        mesh=mesh,
        loading=loading if action.first_order else loading.acting_at(moved[: unknowns.node_count]),
        displacements=moved[: unknowns.node_count],
        rotations=unknowns.nodal_rotations(q),
        end_forces=end_forces,
        tension=tension,
        least_tension=least_tension,
        reactions=reactions,
        reaction_moments=reaction_moments,
        slack=slack,
        residual=float(residuals.max()),
        iterations=1,
        beam_forces=beam_forces,
        first_order=action.first_order,
    )


def _along_members(mesh: Mesh, loading: Loading, pulls: Floats, axial: Floats) -> tuple[Floats, Floats, Floats]:
    """End forces, and the greatest and least tension, once the load that lies along members is put back on them."""
    end_forces = np.repeat(pulls, 2, axis=0).reshape(-1, 2, 3)
    tension, least = axial.copy(), axial.copy()
    if loading.member_loads is not None:
        end_forces += (loading.member_loads * mesh.lengths[:, None] / 2)[:, None] * [[1], [-1]]
    if loading.spread is None and not loading.self_weight:
        return end_forces, tension, least
    continuous = (mesh.kinds == Kind.CATENARY) | (mesh.kinds == Kind.BEAM) | mesh.is_divided
    half_weight = 0.5 * loading.self_weight * mesh.weight * mesh.unstressed * continuous
    at_start, at_end = (
        (half_weight, half_weight) if loading.spread is None else (half_weight + each for each in loading.spread.T)
    )
    start, end = end_forces[:, 0, 2], end_forces[:, 1, 2]
    start -= at_start
    end += at_end
    curved = mesh.is_cable & np.logical_or(at_start, at_end) & (axial >= 0)
    level, V = pulls[:, 0] ** 2 + pulls[:, 1] ** 2, (start * start, end * end)
    np.sqrt(level + np.maximum(*V), out=tension, where=curved)
    np.sqrt(level + np.minimum(*V) * (start * end > 0), out=least, where=curved)
    return end_forces, tension, least


def _reactions(assembly: Assembly, moved: Floats, action: Action, held: Floats) -> tuple[Floats, Floats]:
    """Forces and moments about the fixed axes, from what the held directions need and what the springs give."""
    unknowns, n = assembly.unknowns, assembly.unknowns.node_count
    if springs := assembly.springs:
        held[springs.blocks] += springs.forces(moved, action)
    moments = np.zeros((n, 3))
    if (fixed := np.flatnonzero(held[n:].any(axis=1))).size:
        T = rotation(moved[n + fixed] * (not action.first_order))[1]
        moments[unknowns.turning[fixed]] = (np.linalg.pinv(T.mT) @ held[n + fixed, :, None])[..., 0]
    return held[:n], moments
