"""A factorised tangent that turns with the structure.

Cables are hundreds of times stiffer along their length than across it. Once they have turned by a degree or two, an old
tangent takes a soft movement for a stiff one. Turning each node's axes as its members have turned puts that right, at a
small part of the cost of a new factorisation: K⁻¹ ≈ R K_old⁻¹ Rᵀ.
"""

from dataclasses import dataclass

import numpy as np

from cablefem.elements.assembly import Assembly
from cablefem.sparse.compiling import kernel
from cablefem.sparse.factor import Factor
from cablefem.sparse.machine import add_to, at, clear, row
from cablefem.sparse.threads import share_nodes
from cables.arrays import Floats, Ints

_DAMPING = 0.01  # on a turn that the members do not fix, such as that about a lone cable


@dataclass(frozen=True, eq=False)
class Factorised:
    """The factor of the tangent at q."""

    factor: Factor
    q: Floats


@kernel
def _fit_turns(
    low: int, high: int, nodes: Floats, ends: Ints, old: Floats, new: Floats, sums: Floats, half_turns: Floats
) -> None:
    """Half of each node's ω that best fits dn = ω × n over its members: Σ (I − n nᵀ) ω = Σ n × dn."""
    clear(row(sums, low), 9 * (high - low))
    for e in range(len(ends)):
        pair = row(ends, e)
        owns_start, owns_end = low <= pair[0] < high, low <= pair[1] < high
        if not (owns_start or owns_end):
            continue
        a, b = row(old, pair[0]), row(old, pair[1])
        u, v, w = b[0] - a[0], b[1] - a[1], b[2] - a[2]
        a, b = row(nodes, pair[0]), row(nodes, pair[1])
        x, y, z = b[0] - a[0] + u, b[1] - a[1] + v, b[2] - a[2] + w
        a, b = row(new, pair[0]), row(new, pair[1])
        u, v, w = b[0] - a[0] - u, b[1] - a[1] - v, b[2] - a[2] - w
        chord, change = x * x + y * y + z * z + 1e-300, u * u + v * v + w * w
        scale = 1 / (chord if chord > change else change)
        X, Y, Z = scale * x, scale * y, scale * z
        xx, yy, zz = X * x, Y * y, Z * z
        terms = yy + zz, xx + zz, xx + yy, -Y * z, -X * z, -X * y, Y * w - Z * v, Z * u - X * w, X * v - Y * u
        if owns_start:
            add_to(row(sums, pair[0]), terms)
        if owns_end:
            add_to(row(sums, pair[1]), terms)
    for i in range(low, high):
        own, turn = row(sums, i), row(half_turns, i)
        xx, yy, zz = own[0] + _DAMPING, own[1] + _DAMPING, own[2] + _DAMPING
        yz, xz, xy, x, y, z = own[3], own[4], own[5], own[6], own[7], own[8]
        XX, XY, XZ = yy * zz - yz * yz, xz * yz - xy * zz, xy * yz - xz * yy  # cofactors
        YY, YZ, ZZ = xx * zz - xz * xz, xy * xz - xx * yz, xx * yy - xy * xy
        scale = 0.5 / (xx * XX + xy * XY + xz * XZ)
        turn[0] = scale * (XX * x + XY * y + XZ * z)
        turn[1] = scale * (XY * x + YY * y + YZ * z)
        turn[2] = scale * (XZ * x + YZ * y + ZZ * z)


@kernel
def _turn(low: int, high: int, vector: Floats, half_turns: Floats, sign: float) -> None:
    """Rotate each block in place by Cayley's formula, v + 2 (g × v + g × (g × v)) / (1 + g²)."""
    for i in range(low, high):
        g, block = row(half_turns, i), at(vector, 3 * i)
        a, b, c, x, y, z = sign * g[0], sign * g[1], sign * g[2], block[0], block[1], block[2]
        u, v, w = b * z - c * y, c * x - a * z, a * y - b * x
        scale = 2 / (1 + a * a + b * b + c * c)
        add_to(block, (scale * (u + b * w - c * v), scale * (v + c * u - a * w), scale * (w + a * v - b * u)))


class TurningFactor:
    """Solves with an old factor whose nodes' axes follow the members."""

    def __init__(self, assembly: Assembly, old: Factorised) -> None:
        self._assembly, self._old = assembly, old
        self._half_turns: Floats | None = None

    def turn_to(self, q: Floats) -> None:
        mesh, unknowns = self._assembly.mesh, self._assembly.unknowns
        nodes, ends = np.require(mesh.nodes, float, ["C", "W"]), np.require(mesh.ends, np.int64, ["C", "W"])
        self._half_turns = np.empty(nodes.shape)
        old, q = np.ascontiguousarray(self._old.q), np.ascontiguousarray(q)
        share_nodes(len(nodes), _fit_turns, nodes, ends, old, q, np.empty((len(nodes), 9)), self._half_turns)
        self._half_turns[unknowns.guided] = 0.0  # a support's axes stay as they are

    def solve(self, vector: Floats) -> Floats:
        """The solution for a flat vector, which is overwritten."""
        if self._half_turns is None:
            return self._old.factor.solve_in_place(vector)
        share_nodes(len(self._half_turns), _turn, vector, self._half_turns, -1.0)
        vector = self._old.factor.solve_in_place(vector)
        share_nodes(len(self._half_turns), _turn, vector, self._half_turns, 1.0)
        return vector
