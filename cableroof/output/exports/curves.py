"""The members that two points cannot show: catenaries that hang, and beams that bend."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from cablefem.model.mesh import Kind, Mesh
from cablefem.solution.state import Equilibrium
from cables.arrays import Floats, Ints
from cables.catenary import catenary_points

PIECES = 32
SHARES = np.linspace(0, 1, PIECES + 1)
_STRAIGHT = 1e-3  # the offset from its chord, over its length, within which a beam is drawn as a line


@dataclass(frozen=True, eq=False)
class Curves:
    """The k members of a mesh that are curved in some state, each with j points at SHARES of its length."""

    mesh: Mesh
    members: Ints

    @classmethod
    def of(cls, mesh: Mesh, states: Iterable[Equilibrium], scale: float = 1.0) -> "Curves":
        curved = mesh.hangs(1.0)
        beams = cls(mesh, np.flatnonzero(mesh.kinds == Kind.BEAM))
        for state in states:
            offsets = np.linalg.norm(beams.deformed(state) - beams.between(state.positions), axis=2).max(axis=1)
            curved[beams.members] |= scale * offsets > _STRAIGHT * mesh.lengths[beams.members]
        return cls(mesh, np.flatnonzero(curved))

    def between(self, values: Floats) -> Floats:
        """(k, j, 3) a nodal vector, varying linearly along each member."""
        start, end = values[self.mesh.ends[self.members].T]
        return start[:, None] + SHARES[:, None] * (end - start)[:, None]

    def reference(self) -> Floats:
        """(k, j, 3) as drawn: a catenary hangs under its own weight between its drawn ends."""
        mesh, points = self.mesh, self.between(self.mesh.nodes)
        if (hangs := mesh.hangs(1.0)[self.members]).any():
            hung = self.members[hangs]
            law = mesh.unstressed[hung], mesh.EA[hung], mesh.weight[hung]
            points[hangs] = points[hangs, :1] + catenary_points(mesh.chords[hung], *law, 1.0, SHARES)
        return points

    def deformed(self, state: Equilibrium) -> Floats:
        """(k, j, 3)."""
        return state.points_along(self.members, SHARES) if self.members.size else np.empty((0, len(SHARES), 3))
