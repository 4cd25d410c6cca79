"""The shape in which members of given force densities are in equilibrium (Schek's method).

With q = T / l in each member, the pull on node i is Σ q (x_j − x_i): linear in the positions, and the same for
x, y and z. So the shape follows from one weighted Laplacian, whatever the start.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cablefem.model.loading import Loading, nodal_loads
from cablefem.model.mesh import Mesh
from cables.arrays import Bools, Floats, Ints
from cables.errors import EquilibriumError

_ROUND_OFF = 16 * np.finfo(float).eps
_MAX_PASSES = 200


def _net_pull(ends: Ints, pull: Floats, node_count: int) -> Floats:
    """(n,) the sum at each node of one component of the members' pulls on their starts."""
    return np.subtract(
        np.bincount(ends[:, 0], pull, node_count), np.bincount(ends[:, 1], pull, node_count), dtype=float
    )


def unstressed_lengths(lengths: Floats, tension: Floats, EA: Floats) -> Floats:
    """L0 of members that have these lengths at these tensions."""
    return lengths / (1 + tension / EA)


def chords_of(nodes: Floats, ends: Ints) -> tuple[Floats, Floats]:
    """Each member's vector from its start to its end, and its length."""
    chords = nodes[ends[:, 1]] - nodes[ends[:, 0]]
    return chords, np.linalg.norm(chords, axis=1)


def pulls(nodes: Floats, ends: Ints, density: Floats) -> Floats:
    """(n, 3) the force of the members on the nodes."""
    chords, _ = chords_of(nodes, ends)
    return np.column_stack([_net_pull(ends, density * chord, len(nodes)) for chord in chords.T])


def drawn_tension(mesh: Mesh) -> Floats:
    """(m,) the force of each straight member in the drawn geometry."""
    tension = mesh.EA * mesh.misfit() / mesh.unstressed
    return np.where(mesh.is_cable, np.maximum(tension, 0), tension)


def drawn_pulls(mesh: Mesh) -> Floats:
    """(n, 3) the force of the members on the nodes in the drawn geometry."""
    return pulls(mesh.nodes, mesh.ends, drawn_tension(mesh) / mesh.lengths)


def loads_with_weight(mesh: Mesh, loading: Loading, unstressed: Floats) -> Floats:
    """(n, 3) the loads on a mesh whose members are cut to these lengths."""
    return nodal_loads(replace(mesh, unstressed=unstressed), loading)


def shape_for_densities(mesh: Mesh, density: Floats, loading: Loading, fixed: Bools) -> Mesh:
    """The mesh with its nodes moved to equilibrium, and its members cut to carry `density` × their length there.

    The coordinates marked in `fixed` (n, 3) stay as drawn. A shape that is already in equilibrium costs no
    factorisation. Self-weight depends on the lengths, so it takes a few passes with the one factor.
    """
    coordinates = mesh.nodes.T.copy()
    start, end = np.ascontiguousarray(mesh.ends.T)
    count = len(mesh.nodes)
    stiffness = np.bincount(start, np.abs(density), count) + np.bincount(end, np.abs(density), count)
    laplacian = _Laplacian(mesh.ends, density, count)
    for _ in range(_MAX_PASSES):
        chords = coordinates.take(end, axis=1) - coordinates.take(start, axis=1)
        lengths = np.sqrt(np.einsum("im,im->m", chords, chords))
        unstressed = unstressed_lengths(lengths, density * lengths, mesh.EA)
        settled = True
        for axis in (axis for axis in range(3) if not fixed[:, axis].all()):
            residual = loading.forces[:, axis] + _net_pull(mesh.ends, density * chords[axis], count)
            if axis == 2 and loading.self_weight:
                residual -= loading.self_weight * mesh.gather(mesh.weight * unstressed / 2)
            free = ~fixed[:, axis]
            noise = _ROUND_OFF * max(np.abs(coordinates[axis]).max(), lengths.max()) * stiffness
            if not (np.abs(residual) <= noise)[free].all():
                coordinates[axis, free] += laplacian.solver(free)(residual[free])
                settled = False
        if settled:
            return replace(mesh, nodes=np.ascontiguousarray(coordinates.T), unstressed=unstressed)
        if not np.abs(coordinates).max() < 1e100:
            break
    raise EquilibriumError("no form was found: the members are too lightly stressed to carry their own weight")


class _Laplacian:
    """The force density matrix, factorised once for each set of free nodes, and only if it is needed."""

    def __init__(self, ends: Ints, density: Floats, node_count: int) -> None:
        self._ends, self._density, self._count = ends, density, node_count
        self._solvers: dict[bytes, Callable[[Floats], Floats]] = {}

    def solver(self, free: Bools) -> Callable[[Floats], Floats]:
        key = free.tobytes()
        if key not in self._solvers:
            self._solvers[key] = self._factorise(free)
        return self._solvers[key]

    def _factorise(self, free: Bools) -> Callable[[Floats], Floats]:
        import scipy.sparse.linalg

        (i, j), q = self._ends.T, self._density
        places = (np.concatenate([i, j, i, j]), np.concatenate([i, j, j, i]))
        matrix = scipy.sparse.csc_array((np.concatenate([q, q, -q, -q]), places), shape=(self._count, self._count))
        kept = np.flatnonzero(free)
        pivoting = 0.0 if (q >= 0).all() else 0.1  # struts can make the matrix indefinite
        try:
            # Narrow panels suit so sparse a matrix: they save a third of the time.
            lu = scipy.sparse.linalg.splu(
                matrix[kept][:, kept].tocsc(),
                "MMD_AT_PLUS_A",
                pivoting,
                relax=1,
                panel_size=1,
                options={"SymmetricMode": True},
            )
        except RuntimeError:
            raise EquilibriumError("no form was found: the force densities leave a node free to drift") from None
        return lu.solve
