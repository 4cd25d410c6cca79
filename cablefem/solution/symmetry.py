"""Which parts of a loaded structure are images of each other, under turns about the vertical and vertical mirrors."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.spatial import KDTree

from cablefem.model.graph import parts
from cablefem.model.mesh import Mesh
from cablefem.solution.state import Equilibrium
from cables.arrays import Floats, Ints

_ALIKE = 1e-6  # of the greatest value of each quantity


def first_alike(state: Equilibrium, pieces: Sequence[Ints]) -> Ints:
    """For each piece (an array of members), the first that a symmetry of the structure and its load maps it to."""
    piece_of = np.full(len(state.mesh.ends), -1)
    for place, members in enumerate(pieces):
        piece_of[members] = place
    links = [(0, 0)]
    for image in _Symmetries(state).generators():
        for place, members in enumerate(pieces):
            other = piece_of[image[members[0]]]
            if other >= 0 and len(pieces[other]) == len(members) and (piece_of[image[members]] == other).all():
                links.append((place, other))
    labels = parts(len(pieces), np.array(links))
    return np.unique(labels, return_index=True)[1][labels]


class _Symmetries:
    def __init__(self, state: Equilibrium) -> None:
        self._state, mesh = state, state.mesh
        # Each node is moved a little toward its neighbours, which tells apart two layers' anchors at one place.
        toward = np.column_stack([mesh.gather(np.outer(along, [1, -1])) for along in mesh.chords.T])
        self._points = mesh.nodes - mesh.nodes.mean(axis=0) + 0.01 * toward
        self._near = _ALIKE * np.abs(self._points).max()
        self._still = 1e-4 * np.abs(state.displacements).max() + 1e-2 * self._near  # the solver's own error
        self._tree = KDTree(self._points)
        self._order = np.argsort(keys := self._keys(mesh.ends))
        self._sorted_keys = keys[self._order]

    def generators(self) -> Iterator[Ints]:
        """(m,) the image of each member under the least turn, and under one mirror, where there are such."""
        mesh, loading = self._state.mesh, self._state.loading
        if not (mesh.releases is None and mesh.roll is None and loading.water is None):
            return  # hinges, rolled sections and drains may differ where the intact state does not show it
        if mesh.ropes:
            return  # nor need it show which nodes a cable slides over
        radii, angles = np.hypot(*self._points[:, :2].T), np.arctan2(self._points[:, 1], self._points[:, 0])
        far = int(radii.argmax())
        alike = np.hypot(radii - radii[far], self._points[:, 2] - self._points[far, 2]) < self._near
        turns = np.sort((angles[alike] - angles[far]) % (2 * np.pi))
        for candidates in (map(_turn, turns[turns > _ALIKE]), map(_mirror, 2 * angles[far] + turns)):
            if (image := next((found for R in candidates if (found := self._image(R)) is not None), None)) is not None:
                yield image

    def _image(self, R: Floats) -> Ints | None:
        """The members' images, if the map keeps everything that the answer depends on."""
        state, mesh = self._state, self._state.mesh
        for sample in (slice(None, None, max(len(self._points) // 50, 1)), slice(None)):  # most maps fail at once
            distances, nodes = self._tree.query(self._points[sample] @ R.T)
            unlike = np.abs(state.displacements[sample] @ R.T - state.displacements[nodes]).max()
            if distances.max() > self._near or unlike > self._still:
                return None
        keys = self._keys(nodes[mesh.ends])
        places = np.minimum(np.searchsorted(self._sorted_keys, keys), len(keys) - 1)
        members, sections = self._order[places], np.array([mesh.sections.index(each) for each in mesh.sections])
        kept = (
            np.array_equal(self._sorted_keys[places], keys)
            and len(np.unique(members)) == len(members)
            and all(np.array_equal(each, each[members]) for each in (mesh.kinds, sections[mesh.section_of]))
            and _same(mesh.misfit(), mesh.misfit()[members])
            and _same(state.loads @ R.T, state.loads[nodes])
            and all(_same(R @ each @ R.T, each[nodes]) for each in _restraints(mesh))
        )
        return members if kept else None

    def _keys(self, ends: Ints) -> Ints:
        return ends.min(axis=1) * len(self._points) + ends.max(axis=1)


def _restraints(mesh: Mesh) -> Iterator[Floats]:
    """(n, 3, 3) tensors of what holds each node."""
    axes = mesh.axes_at(np.arange(len(mesh.nodes)))
    springs = (None, None) if mesh.springs is None else (mesh.springs[:, :3], mesh.springs[:, 3:])
    return (
        axes.mT @ (each[:, :, None] * axes) for each in (mesh.held, mesh.held_rotations, *springs) if each is not None
    )


def _same(first: Floats, second: Floats) -> bool:
    return bool(np.abs(first - second).max() <= _ALIKE * np.abs(first).max())


def _turn(angle: float) -> Floats:
    cos, sin = np.cos(angle), np.sin(angle)
    return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


def _mirror(twice_the_angle: float) -> Floats:
    return _turn(twice_the_angle) * [1, -1, 1]
