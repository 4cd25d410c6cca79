"""What the solver solves for: a (blocks, 3) array q.

Block i is the displacement of node i. After these come the rotation vectors of the nodes that turn: those of beams,
and the centres of rigid bodies. Since rotations are total, q lives in a plain vector space and steps simply add.
"""

import numpy as np

from cablefem.elements.idle_rotations import idle_rotations
from cablefem.model.mesh import Kind, Mesh
from cablefem.vectors import apply, outer
from cables.arrays import Bools, Floats


class Unknowns:
    """The numbering of the blocks, and the directions in which each is free."""

    def __init__(self, mesh: Mesh) -> None:
        self.node_count = n = len(mesh.nodes)
        leader = np.arange(n)
        for body in mesh.bodies:
            leader[body.followers] = body.centre
        centres = np.array([body.centre for body in mesh.bodies], dtype=np.int64)
        self.turning = np.union1d(leader[mesh.ends[mesh.kinds == Kind.BEAM]], centres)
        self.node = np.concatenate([np.arange(n), self.turning])  # of each block
        self.count = len(self.node)
        own_rotation = np.full(n, -1)
        own_rotation[self.turning] = np.arange(n, self.count)
        self.rotation_block = own_rotation[leader]  # of each node; −1 where it has none
        self.spins = idle_rotations(mesh)
        self.grounded = np.flatnonzero(mesh.held[:, 0] & mesh.held[:, 1] & mesh.held[:, 2])

        held = np.zeros((self.count, 3), dtype=bool)
        held[:n] = mesh.held
        held[np.flatnonzero((leader != np.arange(n)) | mesh.detached)] = True  # a follower has no unknowns of its own
        if mesh.held_rotations is not None:
            held[n:] = mesh.held_rotations[self.turning]
        spinning = self.rotation_block[[node for node, _ in self.spins]]
        held[spinning[np.bincount(spinning)[spinning] + held[spinning].sum(axis=1) >= 3]] = True
        self.is_fixed: Bools = held[:, 0] & held[:, 1] & held[:, 2]
        self.fixed = np.flatnonzero(self.is_fixed)
        self._fixed_entries = (3 * self.fixed[:, None] + np.arange(3)).ravel()
        restrained = held[:, 0] | held[:, 1] | held[:, 2]
        restrained[spinning] = True
        self.guided = np.flatnonzero(restrained & ~self.is_fixed)  # held in some directions only
        axes = mesh.axes_at(self.node[self.guided])
        self.projectors = axes.mT @ (~held[self.guided, :, None] * axes)  # onto their free directions
        for block, (_, axis) in zip(spinning, self.spins, strict=True):
            if self.is_fixed[block]:
                continue
            projector = self.projectors[np.searchsorted(self.guided, block)]
            spin = apply(projector, axis)
            projector -= outer(spin, spin) / (spin @ spin)

    def keep_free(self, vector: Floats) -> Floats:
        """Clear the held components of a (blocks, 3) array, in place."""
        vector.put(self._fixed_entries, 0.0)
        if self.guided.size:
            vector[self.guided] = apply(self.projectors, vector[self.guided])
        return vector

    def held_part(self, vector: Floats) -> Floats:
        return vector - self.keep_free(vector.copy())

    def nodal_rotations(self, vector: Floats) -> Floats:
        """(n, 3) the rotation block of each node, or zero."""
        rotations = np.zeros((self.node_count, 3))
        turns = np.flatnonzero(self.rotation_block >= 0)
        rotations[turns] = vector[self.rotation_block[turns]]
        return rotations

    def join(self, translations: Floats, rotations: Floats) -> Floats:
        """Two (n, 3) arrays as one of blocks."""
        return np.concatenate([translations, rotations[self.turning]], dtype=float)
