"""Finding that a state, with its masses and supports, is N equal sectors about a vertical axis."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy.sparse

from cablefem.vectors import extent
from cables.arrays import Floats, Ints
from vibration.dynamics import Dynamics

_SAME_PLACE = 1e-6  # of the size
_SAME_RESPONSE = 1e-6
_LARGEST_SECTOR = 400  # blocks


@dataclass(frozen=True, eq=False)
class Sectors:
    """The blocks of unknowns, sector by sector."""

    orbits: Ints  # (N, s): row j holds the images of row 0 after j turns
    axial: Ints  # the blocks on the axis
    angles: Floats  # (s,) where the blocks of row 0 lie
    block_count: int

    @property
    def order(self) -> int:
        return len(self.orbits)

    def rows(self) -> tuple[Ints, Floats]:
        """The unknowns of the first sector and of the axis, and how many unknowns each stands for."""
        first, axial = _unknowns(self.orbits[0]), _unknowns(self.axial)
        return np.concatenate([first, axial]), np.repeat([float(self.order), 1.0], [len(first), len(axial)])

    def basis(self, m: int) -> scipy.sparse.csr_array:
        """(unknowns, size of q): the wave of harmonic m that each component of q stands for."""
        N, s = self.orbits.shape
        entries = self._turns * np.exp(2j * np.pi * m * np.arange(N) / N)[:, None, None] / np.sqrt(N)
        rows, columns, values = np.broadcast_arrays(
            3 * self.orbits[:, :, None, None] + np.arange(3)[:, None],
            np.arange(3 * s).reshape(s, 1, 3),
            entries[:, None],
        )
        size = 3 * self.block_count
        sectors = scipy.sparse.coo_array((values.ravel(), (rows.ravel(), columns.ravel())), shape=(size, 3 * s))
        if m > 1:
            return sectors.tocsr()
        along = np.array([0, 0, 1]) if m == 0 else np.array([1, 1j, 0]) / np.sqrt(2)
        places = _unknowns(self.axial), np.repeat(np.arange(len(self.axial)), 3)
        axis = scipy.sparse.coo_array((np.tile(along, len(self.axial)), places), shape=(size, len(self.axial)))
        return scipy.sparse.hstack([sectors, axis], format="csr")

    def upright(self, q: np.ndarray, m: int) -> complex:
        """The phase that puts a crest of the wave on +x."""
        k = int(np.abs(q).argmax())
        angle = self.angles[k // 3] if k // 3 < len(self.angles) else 0.0
        return complex(np.exp(1j * (m * angle - np.angle(q[k]))))

    def turned(self, vector: Floats) -> Floats:
        """A vector of unknowns, carried on by one sector."""
        blocks, result = vector.reshape(-1, 3), np.zeros((self.block_count, 3))
        result[np.roll(self.orbits, -1, axis=0)] = blocks[self.orbits] @ self._turns[1].T
        result[self.axial] = blocks[self.axial] @ self._turns[1].T
        return result.ravel()

    @cached_property
    def _turns(self) -> Floats:
        return np.array([_turn(2 * np.pi * j / self.order) for j in range(self.order)])


def find_sectors(dynamics: Dynamics) -> Sectors | None:
    """The finest division into equal sectors, if there is one that is worth using."""
    tangent, positions = dynamics.tangent, dynamics.state.positions
    blocks = np.flatnonzero(tangent.projectors.any(axis=(1, 2)))
    points = positions[tangent.block_nodes[blocks]]
    points = (points - points.mean(axis=0)) / extent(positions)
    points[:, 2] += 10 * (blocks >= len(positions))  # so that a rotation is matched with a rotation
    radii = np.hypot(points[:, 0], points[:, 1])
    outermost = points[radii > radii.max() - _SAME_PLACE]
    ring = np.count_nonzero(outermost[:, 2] < outermost[:, 2].min() + _SAME_PLACE)
    # The quarter turns of a square plan are no use to a reader as harmonics.
    for order in range(ring, 2 if dynamics.state.mesh.bodies else 4, -1):
        if ring % order or len(blocks) > order * _LARGEST_SECTOR:
            continue
        sectors = _matched(points, blocks, order, tangent.pattern.block_count)
        if sectors and _responds_alike(dynamics, sectors):
            return sectors
    return None


def _matched(points: Floats, blocks: Ints, order: int, block_count: int) -> Sectors | None:
    from scipy.spatial import KDTree

    axial = np.hypot(points[:, 0], points[:, 1]) < _SAME_PLACE
    around = points[~axial]
    distances, image = KDTree(around).query(around @ _turn(2 * np.pi / order).T)
    if distances.max() > _SAME_PLACE or len(np.unique(image)) < len(image):
        return None
    # The first sector starts in the widest gap between the points, so that it cuts no radial cable in two.
    step, angles = 2 * np.pi / order, np.arctan2(around[:, 1], around[:, 0])
    within = np.sort(angles % step)
    gaps = np.diff(within, append=within[0] + step)
    start = within[gaps.argmax()] + gaps.max() / 2
    orbits = [np.flatnonzero((angles - start) % (2 * np.pi) < step)]
    if order * len(orbits[0]) != len(around):
        return None
    for _ in range(order - 1):
        orbits.append(image[orbits[-1]])
    return Sectors(blocks[~axial][np.array(orbits)], blocks[axial], angles[orbits[0]], block_count)


def _responds_alike(dynamics: Dynamics, sectors: Sectors) -> bool:
    """Equal geometry is not enough: K⁻¹ M must commute with the turn."""
    R = dynamics.root
    vector = np.random.default_rng(0).normal(size=R.shape[1])
    response, of_turned = dynamics.tangent.factor.solve(R.T @ (R @ np.column_stack([vector, sectors.turned(vector)]))).T
    return bool(np.abs(sectors.turned(response) - of_turned).max() < _SAME_RESPONSE * np.abs(response).max())


def _turn(angle: float) -> Floats:
    cos, sin = np.cos(angle), np.sin(angle)
    return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


def _unknowns(blocks: Ints) -> Ints:
    return (3 * blocks[:, None] + np.arange(3)).ravel()
