"""The shape to which a ring is built, so that the stressed cables pull it into the one that is drawn."""

from dataclasses import dataclass

import numpy as np

from cablefem.elements.corotation import beam_axes
from cablefem.model.mesh import Mesh, Run
from cablefem.vectors import apply
from cables.arrays import Floats, Ints
from cables.section import Section

_ON_A_SUPPORT = 1e4  # the weight, in the fit, of the height of a node that stands on one


@dataclass(frozen=True, eq=False)
class RingCamber:
    """A ring with no stress in it, at its k nodes, anticlockwise."""

    name: str
    section: Section
    nodes: tuple[str, ...]
    drawn_length: float
    length: float  # free of stress
    offsets: Floats  # (k, 3) from each drawn node to the stress-free one
    outward: Floats  # (k,) the part of that which is square to the ring in plan


def ring_cambers(mesh: Mesh, temperature: float = 0.0) -> list[RingCamber]:
    """Each ring of beams, at `temperature` kelvin above the reference state. It stands level on its supports."""
    return [_camber(mesh, run, temperature) for run in mesh.runs if run.family == "ring"]


def _camber(mesh: Mesh, run: Run, temperature: float) -> RingCamber:
    members, nodes = run.members, mesh.ends[run.members, 0]
    chords, drawn = mesh.chords[members], mesh.lengths[members]
    lengths, axes = drawn - mesh.misfit(temperature)[members], beam_axes(chords)
    camber = np.zeros((len(members), 2, 3)) if mesh.camber is None else mesh.camber[members]
    # Walk round the ring: a beam with no stress turns from its chord by just its camber, at each end.
    turns = _walk(apply(axes, camber[:, 1] - camber[:, 0]), drawn) - apply(axes, camber[:, 0])
    offsets = _walk(np.cross(turns, chords) + axes[..., 0] * (lengths - drawn)[:, None], drawn)
    offsets -= _rigid_part(mesh, nodes, offsets, drawn + np.roll(drawn, 1))
    along = (axes[..., 0] + np.roll(axes[..., 0], 1, axis=0))[:, :2]
    outward = (offsets[:, 0] * along[:, 1] - offsets[:, 1] * along[:, 0]) / np.hypot(*along.T)
    names, section = tuple(map(mesh.node_name, nodes.tolist())), mesh.sections[mesh.section_of[members[0]]]
    return RingCamber(run.name, section, names, float(drawn.sum()), float(lengths.sum()), offsets, outward)


def _walk(steps: Floats, lengths: Floats) -> Floats:
    """The sum of the steps before each node. What second-order effects leave unclosed is spread along the ring."""
    steps = steps - np.outer(lengths / lengths.sum(), steps.sum(axis=0))
    return steps.cumsum(axis=0) - steps


def _rigid_part(mesh: Mesh, nodes: Ints, offsets: Floats, shares: Floats) -> Floats:
    arms = mesh.nodes[nodes] - mesh.nodes[nodes].mean(axis=0)
    shifts = [np.broadcast_to(axis, arms.shape) for axis in np.eye(3)]
    movements = np.stack([*shifts, *(np.cross(axis, arms) for axis in np.eye(3))], axis=-1).reshape(-1, 6)
    weights = np.repeat(np.sqrt(shares)[:, None], 3, axis=1)
    weights[mesh.held[nodes, 2], 2] *= _ON_A_SUPPORT
    fit = np.linalg.lstsq(movements * weights.reshape(-1, 1), (offsets * weights).ravel())[0]
    return (movements @ fit).reshape(-1, 3)
