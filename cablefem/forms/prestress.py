"""Building a frame so that it arrives at its drawn shape once the cables are stressed."""

from dataclasses import replace

import numpy as np

from cablefem.elements.action import Action
from cablefem.elements.assembly import Assembly
from cablefem.model.loading import Loading
from cablefem.model.mesh import Kind, Mesh
from cablefem.solution import stability
from cablefem.solution.scales import Scales, Sizes
from cablefem.solution.validation import check_loading, check_mesh
from cablefem.sparse.factor import Factor
from cablefem.vectors import apply, dot, norms
from cables.arrays import Bools, Floats, Ints
from cables.errors import InputError

_ACCEPTED = 1e-6  # of the greatest force on the frame


def prestress_frame(mesh: Mesh, loading: Loading) -> Mesh:
    """The mesh with its beams and springs made so that its drawn geometry is in equilibrium under the loading.

    The frame is the beams, the springs, and the bars that join them to each other or to fixed nodes. It gets the forces
    that a linear analysis of it alone gives under the pull of the other members, and is lengthened and cambered by just
    what those forces take away again. It may hang free. Raises InputError if it cannot carry that pull.
    """
    check_mesh(mesh)
    assembly = Assembly(mesh)
    check_loading(mesh, assembly.unknowns, loading)
    if assembly.beams is None and assembly.springs is None:
        return mesh
    drawn = np.zeros((assembly.unknowns.count, 3))
    scales = Scales(Sizes(assembly), 0.0)
    nodes, bars = _frame(mesh)
    on_frame = nodes[assembly.unknowns.node, None]
    factor = _frame_factor(mesh, np.union1d(bars, np.flatnonzero(mesh.kinds == Kind.BEAM)), on_frame, scales)

    best, least = mesh, np.inf
    for _ in range(12):
        action = assembly.action(loading)
        left_over = on_frame * assembly.gradient(drawn, action)
        residuals = norms(left_over) / scales.sizes.arm
        if not residuals.max() < 0.5 * least:
            break
        best, least, worst = assembly.mesh, residuals.max(), assembly.unknowns.node[residuals.argmax()]
        movement = -factor.solve(left_over.ravel()).reshape(-1, 3)
        assembly = Assembly(_built_for(assembly, bars, movement, action, loading.temperature))
    forces = np.abs(np.where(mesh.kinds == Kind.BEAM, 0, mesh.misfit(loading.temperature)) * mesh.EA / mesh.unstressed)
    round_off = 100 * np.finfo(float).eps * mesh.EA.max()  # an unstressed length holds a force no more closely
    if not least <= _ACCEPTED * max(forces.max(), np.abs(action.loads).max()) + round_off:
        raise InputError(
            f"the frame cannot carry the prestress in its drawn shape: {least:.3g} is out of balance at node "
            f"{mesh.node_name(int(worst))}. Add a support, or balance the cables"
        )
    return best


def _frame(mesh: Mesh) -> tuple[Bools, Ints]:
    """The nodes that the frame acts on, and its bars."""
    touched = mesh.gather(1.0 * (mesh.kinds == Kind.BEAM)) > 0
    if mesh.springs is not None:
        touched |= mesh.springs.any(axis=1)
    for body in mesh.bodies:
        touched[body.centre] = touched[body.followers] = touched[body.centre] | touched[body.followers].any()
    within = (touched | mesh.held.all(axis=1))[mesh.ends].all(axis=1) & touched[mesh.ends].any(axis=1)
    return touched, np.flatnonzero(within & (mesh.kinds == Kind.BAR))


def _frame_factor(mesh: Mesh, members: Ints, on_frame: Bools, scales: Scales) -> Factor:
    """The elastic stiffness of the frame alone, shifted a little: a mast or a hub has none without its cables."""
    frame = Assembly(replace(mesh.of_members(members), camber=None))
    drawn = np.zeros((frame.unknowns.count, 3))
    tangent = frame.tangent(drawn, Action(drawn, np.zeros(len(members)), first_order=True))
    diagonal = tangent.diagonal + ~on_frame[..., None] * np.eye(3)
    return stability.shifted_factor(replace(tangent, diagonal=diagonal), scales)[0]


def _built_for(assembly: Assembly, bars: Ints, movement: Floats, action: Action, temperature: float) -> Mesh:
    """The mesh with its frame cambered and lengthened to carry, as drawn, the forces that this movement would cause."""
    mesh, n = assembly.mesh, assembly.unknowns.node_count
    movement = assembly.nodal_step(0 * movement, movement)
    misfit = action.misfit.copy()
    if beams := assembly.beams:
        camber = np.zeros((len(mesh.ends), 2, 3))
        camber[beams.members], misfit[beams.members] = beams.built_for(movement, action)
        mesh = replace(mesh, camber=camber)
    misfit[bars] += dot(mesh.chords[bars], mesh.across(movement, bars)) / mesh.lengths[bars]
    unstressed = mesh.unstressed - (misfit - action.misfit) / (1 + temperature * mesh.expansion)
    mesh = replace(mesh, unstressed=np.maximum(unstressed, 1e-3 * mesh.unstressed))
    if springs := assembly.springs:
        preload = np.zeros((n, 2, 3)) if mesh.spring_preload is None else mesh.spring_preload.reshape(n, 2, 3).copy()
        blocks = springs.blocks
        preload[assembly.unknowns.node[blocks], 1 * (blocks >= n)] -= apply(springs.stiffness, movement[blocks])
        mesh = replace(mesh, spring_preload=preload.reshape(n, 6))
    return mesh
