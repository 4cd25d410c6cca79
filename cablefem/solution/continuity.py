"""Whether a step stays on one load path.

Both ends of a step over a snap-through are stable, and the iterates between them may be so too. But a structure can
snap only by turning its struts, and the tangents at the two ends do not foresee that turn.
"""

import math
from weakref import WeakKeyDictionary

import numpy as np

from cablefem.elements.action import Action
from cablefem.elements.assembly import Assembly
from cablefem.model.mesh import Kind, Mesh
from cablefem.solution.descent import Unstable
from cablefem.solution.scales import Scales
from cablefem.solution.stability import firm_tangent, shifted_factor, slack_cables
from cablefem.vectors import cross, dot, norms
from cables.arrays import Bools, Floats

SMALL_JUMP = 0.03  # radians, by which struts may move at once as their stays go slack
_TIPS: WeakKeyDictionary[Mesh, Bools] = WeakKeyDictionary()


class Leaps(Unstable):
    """A step ends in a stable state that may lie on another path."""


def leaps(assembly: Assembly, scales: Scales, start: Floats, before: Action, end: Floats, after: Action) -> bool:
    """Whether a strut or a node turns by more than a small jump, and not as the tangent at each end says."""
    step = assembly.unknowns.keep_free(end - start)
    far = _turns(assembly, start, before, step) > SMALL_JUMP
    if not far.any():
        return False
    for q, here, there, taken in ((start, before, after, step), (end, after, before, -step)):
        foreseen = _linear_step(assembly, scales, q, here, there)
        if not (_turns(assembly, q, here, taken - foreseen)[far] <= SMALL_JUMP).all():
            return True
    return False


def loosens_struts(
    assembly: Assembly, scales: Scales, start: Floats, before: Action, end: Floats, after: Action
) -> bool:
    """Whether a cable goes slack at the tip of a strut in compression. Several paths may part at such a point."""
    mesh = assembly.mesh
    if not (tips := _stayed_tips(mesh)).any():
        return False
    newly = slack_cables(assembly, end, after, scales) & ~slack_cables(assembly, start, before, scales)
    pushes = assembly.struts[assembly.elongations(end, after)[assembly.struts] < 0]
    return bool(np.isin(mesh.ends[newly], mesh.ends[pushes][tips[mesh.ends[pushes]]]).any())


def first_slackening(assembly: Assembly, scales: Scales, q: Floats, before: Action, after: Action) -> float:
    """The share of the way from one action to another at which, by the tangent at q, a cable first goes slack."""
    mesh = assembly.mesh
    if not _stayed_tips(mesh).any():
        return math.inf
    step = _linear_step(assembly, scales, q, before, after) + assembly.with_supports_moved(q, after) - q
    chords, elongations = assembly.chords(q, before), assembly.elongations(q, before)
    shortening = before.misfit - after.misfit - dot(chords, mesh.across(assembly.nodal_step(q, step))) / norms(chords)
    falling = mesh.is_cable & (elongations > 0) & (shortening > 0)
    return float((elongations[falling] / shortening[falling]).min(initial=math.inf))


def _stayed_tips(mesh: Mesh) -> Bools:
    """(n,) the free nodes at which a cable meets a bar or the end of a post. A ring, which runs on, has none."""
    if mesh not in _TIPS:
        bars, beams = (mesh.gather(1.0 * (mesh.kinds == kind)) for kind in (Kind.BAR, Kind.BEAM))
        _TIPS[mesh] = (
            ((bars > 0) | (beams == 1)) & (mesh.gather(mesh.is_cable.astype(float)) > 0) & ~mesh.held.all(axis=1)
        )
    return _TIPS[mesh]


def _linear_step(assembly: Assembly, scales: Scales, q: Floats, here: Action, there: Action) -> Floats:
    factor = shifted_factor(firm_tangent(assembly, q, here, scales), scales)[0]
    return -factor.solve(assembly.gradient(assembly.with_supports_moved(q, there), there).ravel()).reshape(-1, 3)


def _turns(assembly: Assembly, q: Floats, action: Action, step: Floats) -> Floats:
    """The angle through which a step from q turns each strut, and then each node that turns, to first order."""
    of_nodes = norms(step[assembly.unknowns.node_count :])
    if not assembly.struts.size:
        return of_nodes
    chords = assembly.chords(q, action, assembly.struts)
    change = assembly.mesh.across(assembly.nodal_step(q, step), assembly.struts)
    turns = norms(cross(chords, change)) / dot(chords, chords)
    return np.concatenate([turns, of_nodes])
