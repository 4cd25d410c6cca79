"""Whether uplift has turned a hanging roof, or a part of one, into an arch."""

import numpy as np

from cablefem.model.graph import parts
from cablefem.solution.state import Equilibrium
from cablefem.vectors import dot, norms
from cables.arrays import Bools, Ints

_MOVED = 0.05  # of the greatest movement; rings, masts and anchors move less
_MOST = 2 / 3
_ON_THE_WAY = np.linspace(0.1, 0.9, 9)


def is_turned_over(state: Equilibrium) -> bool:
    """True if a part that moved is now held down by cables that were slack on the straight way there.

    It is judged from the cables of that part alone, so the weight of a ring or of another roof does not hide it.
    """
    mesh, movements = state.mesh, norms(state.displacements)
    moved = movements > _MOVED * movements.max()
    cables = np.flatnonzero(mesh.is_cable & ~state.slack & moved[mesh.ends].any(axis=1))
    if not cables.size or state.max_uplift == 0:
        return False
    ends = mesh.ends[cables]
    part = _moving_parts(state, moved)[np.where(moved[ends[:, 0]], ends[:, 0], ends[:, 1])]
    lift = (state.end_forces[cables, :, 2] * [1, -1] * moved[ends])[~moved[ends].all(axis=1)].sum(axis=1)
    held_down = np.bincount(part[~moved[ends].all(axis=1)], lift, part.max() + 1) < 0
    if not held_down.any():
        return False

    drawn, change = mesh.chords[cables], mesh.across(state.displacements, cables)
    tension, lengths = state.tension[cables], norms(drawn + change)
    taut = np.minimum(norms(drawn), lengths - tension * mesh.unstressed[cables] / mesh.EA[cables])
    stretches = np.array([norms(drawn + share * change) - taut for share in _ON_THE_WAY])
    # A cable's segments share out their stretch, so it is summed. A cable that stays taut, as in a saddle, prevents the
    # flap if it does much of the work of resisting the movement.
    goes_slack = np.min([np.bincount(part, tension * stretch) for stretch in stretches], axis=0) < 0
    work = np.maximum(tension * dot(drawn + change, change) / lengths, 0)
    by_slack = np.bincount(part, work * (stretches.min(axis=0) < 0)) > _MOST * np.bincount(part, work)
    rises = np.bincount(part, tension * state.displacements[ends, 2].sum(axis=1)) > 0
    return bool((held_down & goes_slack & by_slack & rises).any())


def _moving_parts(state: Equilibrium, moved: Bools) -> Ints:
    mesh = state.mesh
    rigid = [np.column_stack(np.broadcast_arrays(body.centre, body.followers)) for body in mesh.bodies]
    links = np.concatenate([mesh.ends, *rigid])
    return parts(len(mesh.nodes), links[moved[links].all(axis=1)])
