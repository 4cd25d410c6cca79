"""A case: a load on the members that are present. A combination, the loss of a cable and a stage are all cases."""

from dataclasses import dataclass, replace

import numpy as np

from cablefem.model.loading import LoadsOnMesh
from cablefem.model.mesh import Kind, Mesh
from cables.arrays import Bools, Floats
from cables.brief import brief_repr
from cables.loads import Load
from cables.section import Section


@dataclass(frozen=True, eq=False)
class MemberChanges:
    """How the m members differ from those that were built. Their numbers and their weights never change."""

    absent: Bools | None = None  # (m,)
    unstressed: Floats | None = None  # (m,) L0
    area_factors: Floats | None = None  # (m,) on EA, and on the area and the breaking and proof loads

    __repr__ = brief_repr

    def applied_to(self, mesh: Mesh) -> Mesh:
        if self.absent is not None:
            mesh = mesh.without(_with_loose_web(mesh, _with_whole_ropes(mesh, self.absent)))
        if self.unstressed is not None:
            mesh = replace(mesh, unstressed=self.unstressed, weighed_lengths=mesh.weighed)
        if self.area_factors is not None:
            pairs, section_of = np.unique(mesh.section_of + 1j * self.area_factors, return_inverse=True)
            sections = tuple(_with_area_factor(mesh.sections[int(pair.real)], float(pair.imag)) for pair in pairs)
            mesh = replace(mesh, sections=sections, section_of=section_of)
        return mesh


AS_BUILT = MemberChanges()


@dataclass(frozen=True, eq=False)
class Case:
    """A whole load, on the structure as built or changed. Cases that share their `changes` share a solver."""

    load: Load
    changes: MemberChanges = AS_BUILT


def _with_whole_ropes(mesh: Mesh, absent: Bools) -> Bools:
    """Nothing grips a sliding cable between its ends, so the loss of a part is that of the whole."""
    absent = absent.copy()
    for rope in mesh.ropes:
        absent[rope.members] = absent[rope.members].any()
    return absent


def _with_loose_web(mesh: Mesh, absent: Bools) -> Bools:
    """A strut or hanger between two cables goes with either of them, since nothing is left to hold its end."""
    web = np.array([member for run in mesh.runs if run.family == "web" for member in run.members], dtype=np.int64)
    if not web.size:
        return absent
    alone = (mesh.gather((~absent).astype(float)) == 1) & ~mesh.held.any(axis=1)
    absent = absent.copy()
    absent[web] |= alone[mesh.ends[web]].any(axis=1)
    return absent


def _with_area_factor(section: Section, factor: float) -> Section:
    keys = ("EA", "area", "breaking_load", "proof_load")
    return replace(section, **{key: factor * value for key in keys if (value := getattr(section, key)) is not None})


def pass_on_from_absent(loads: LoadsOnMesh) -> None:
    """Move the load of each node that has lost all its members equally to its neighbours, so that none is dropped."""
    mesh = loads.mesh
    absent = np.flatnonzero(mesh.kinds == Kind.ABSENT)
    if not absent.size:
        return
    np.subtract.at(loads.forces[:, 2], mesh.ends[absent].ravel(), loads.spread[absent].ravel())
    loads.spread[absent] = 0.0
    links = np.concatenate([mesh.ends[absent], mesh.ends[absent, ::-1]])
    reached, steps = ~mesh.detached, []
    while len(step := links[~reached[links[:, 0]] & reached[links[:, 1]]]):
        reached[step[:, 0]] = True
        steps.append(step)
    for source, target in (step.T for step in reversed(steps)):  # from the nodes farthest from what remains
        np.add.at(loads.forces, target, loads.forces[source] / np.bincount(source)[source, None])
        loads.forces[source] = 0.0
