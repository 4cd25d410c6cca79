"""A prestressed ring of beams on springs, as OpenSees commands.

Both ends of a truss element must have the same unknowns. So each of the ring's nodes has a twin with rotations, which
`equalDOF` ties to it. A beam is one corotational dispBeamColumn, whose initial strains give its length and camber.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np
import openseespy.opensees as ops

from cablefem.model.loading import Loading
from cablefem.model.mesh import Kind, Mesh
from cables.arrays import Floats

_GAUSS = (0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)).tolist()
_UP = (0.0, 0.0, 1.0)


def ring_commands(mesh: Mesh) -> list[tuple]:
    """What follows the nodes and the cables. The twin of node i is i + n."""
    n, beams = len(mesh.nodes), np.flatnonzero(mesh.kinds == Kind.BEAM).tolist()
    if not beams:
        return []
    tags = count(2 * n + len(mesh.ends))
    commands: list[tuple] = [(ops.model, "basic", "-ndm", 3, "-ndf", 6), (ops.geomTransf, "Corotational", 1, *_UP)]
    for node in np.unique(mesh.ends[beams]).tolist():
        commands.append((ops.node, node + n, *mesh.nodes[node].tolist(), "-ndf", 6))
        commands.append((ops.fix, node + n, *map(int, mesh.held[node]), 0, 0, 0))
        commands.append((ops.equalDOF, node, node + n, *(np.flatnonzero(~mesh.held[node]) + 1).tolist()))
        commands += _springs(mesh, node, tags)
    return commands + [command for beam in beams for command in _beam(mesh, beam, tags)]


def fixed_end_moments(mesh: Mesh, loading: Loading) -> dict[int, list[float]]:
    """Of the beams' weight, on the twins."""
    beams = np.flatnonzero(mesh.kinds == Kind.BEAM)
    weights = loading.self_weight * (mesh.weight * mesh.unstressed)[beams, None]
    moments, at_start = np.zeros_like(mesh.nodes), np.cross(_UP, mesh.chords[beams]) * weights / 12
    np.add.at(moments, mesh.ends[beams], np.stack([at_start, -at_start], axis=1))
    return {node + len(moments): moments[node].tolist() for node in np.unique(mesh.ends[beams]).tolist()}


def _strained(stiffness: Floats, strains: Floats, laws: list[int], tags: Iterator[int]) -> Iterator[tuple]:
    for law, k, strain in zip(laws, stiffness.tolist(), strains.tolist(), strict=True):
        yield ops.uniaxialMaterial, "Elastic", (elastic := next(tags)), k
        yield ops.uniaxialMaterial, "InitStrainMaterial", law, elastic, strain


def _springs(mesh: Mesh, node: int, tags: Iterator[int]) -> Iterator[tuple]:
    if mesh.springs is None or mesh.spring_preload is None:
        raise ValueError("only a prestressed ring on springs is passed on to OpenSees")
    if (ways := np.flatnonzero(mesh.springs[node])).size:
        laws, ground, rates = [next(tags) for _ in ways], next(tags), mesh.springs[node, ways]
        yield from _strained(rates, -mesh.spring_preload[node, ways] / rates, laws, tags)
        yield ops.node, ground, *mesh.nodes[node].tolist(), "-ndf", 3
        yield ops.fix, ground, 1, 1, 1
        yield ops.element, "zeroLength", ground, ground, node, "-mat", *laws, "-dir", *(ways + 1).tolist()


def _beam(mesh: Mesh, beam: int, tags: Iterator[int]) -> Iterator[tuple]:
    section = mesh.sections[mesh.section_of[beam]]
    start, end = np.zeros((2, 3)) if mesh.camber is None else mesh.camber[beam]
    L, L0, sections = mesh.lengths[beam], mesh.unstressed[beam], [next(tags) for _ in _GAUSS]
    rigidities = np.array([section.EA * L / L0, section.GJ, section.EIy, section.EIz])
    for tag, x in zip(sections, _GAUSS, strict=True):
        P, T, My, Mz = laws = [next(tags) for _ in rigidities]
        strains = np.r_[L - L0, start[0] - end[0], (4 - 6 * x) * start[1:] + (2 - 6 * x) * end[1:]] / L
        yield from _strained(rigidities, strains, laws, tags)
        yield ops.section, "Aggregator", tag, P, "P", T, "T", My, "My", Mz, "Mz"
    yield ops.beamIntegration, "UserDefined", beam, 2, *sections, *_GAUSS, 0.5, 0.5
    yield ops.element, "dispBeamColumn", beam, *(mesh.ends[beam] + len(mesh.nodes)).tolist(), 1, beam
