"""Catenary members. Their weight is among the nodal loads, half at each end, which leaves the mean tension vector."""

import numpy as np

from cablefem.elements.action import Action
from cablefem.model.mesh import Mesh
from cables.arrays import Floats, Ints
from cables.catenary import catenary_members


class Catenaries:
    """The catenaries of a mesh."""

    def __init__(self, mesh: Mesh, members: Ints) -> None:
        self.members = members
        self.pairs = mesh.ends[members]
        self._mesh = mesh

    def pulls(self, q: Floats, action: Action) -> Floats:
        return self._hang(q, action)[0].mean(axis=1)

    def add_gradient(self, q: Floats, action: Action, gradient: Floats) -> None:
        pulls = self.pulls(q, action)
        np.add.at(gradient, self.pairs, np.stack([-pulls, pulls], axis=1))

    def add_tangent(self, q: Floats, action: Action, diagonal: Floats, off_diagonal: Floats) -> None:
        stiffness = self._hang(q, action)[1]
        np.add.at(diagonal, self.pairs, stiffness[:, None])
        off_diagonal[:] = -stiffness

    def _hang(self, q: Floats, action: Action) -> tuple[Floats, Floats]:
        mesh, members = self._mesh, self.members
        L0, EA = mesh.unstressed[members], mesh.EA[members]
        # Sag is a catenary's own smoothing. A cable that is just taut has 24 H³ = EA W², so this weight gives H = μ.
        weight = np.hypot(action.self_weight * mesh.weight[members], np.sqrt(24 * action.smoothing**3 / EA) / L0)
        chords = mesh.chords[members] + mesh.across(q, members)
        thermal_factor = np.maximum((mesh.lengths[members] - action.misfit[members]) / L0, 1e-3)
        return catenary_members(chords, L0, EA, weight, thermal_factor)
