"""The loops over the followers of rigid bodies, and over the moments on nodes that have turned.

A follower's three `blocks` are its own, and the translation and the rotation of its body.
"""

import numpy as np

from cablefem.elements.moving_axes import Symbols, cross, rotation_coefficients, swept
from cablefem.elements.tracing import Number, Source, take, traced
from cablefem.sparse.compiling import callee, kernel
from cablefem.sparse.machine import Pointer, add_to, at, row
from cables.arrays import Floats, Ints

NOWHERE = -1  # a target of `condense`. One that is lower stands for the diagonal block NOWHERE − 1 − target


def _lever(theta: Symbols, arm: Symbols, force: Symbols) -> list[Number]:
    """(R − I) arm, which keeps the digits of a small turn; then Jᵀ force, the moment that does the force's work."""
    (sinc, a, b), once = rotation_coefficients(theta), cross(theta, arm)
    movement = once * sinc + cross(theta, once) * a
    return [*movement, *swept(theta, -a, b, cross(arm + movement, force))]


@traced
def _turned(theta: Source, arm: Source, force: Source) -> list[Number]:
    return _lever(take(theta, 3), take(arm, 3), take(force, 3))


@traced
def _rates(theta: Source, arm: Source, force: Source) -> list[Number]:
    variables = np.array([turn.as_variable(place, 3) for place, turn in enumerate(take(theta, 3))])
    return [value.slope(place) for value in _lever(variables, take(arm, 3), take(force, 3)) for place in range(3)]


@traced
def _on_rotation(theta: Source, moment: Source) -> list[Number]:
    _, a, b = rotation_coefficients(turn := take(theta, 3))
    return list(swept(turn, -a, b, take(moment, 3)))


@kernel
def collect(blocks: Ints, arms: Floats, q: Floats, forces: Floats, found: Floats) -> None:
    """Move each follower's force, and its moment, to its body. `found` is scratch, for six numbers."""
    for f in range(len(blocks)):
        own = row(blocks, f)
        force = row(forces, own[0])
        _turned((row(q, own[2]), row(arms, f), force), at(found, 0))
        add_to(row(forces, own[1]), (force[0], force[1], force[2]))
        add_to(row(forces, own[2]), (found[3], found[4], found[5]))
        force[0] = force[1] = force[2] = 0.0


@kernel
def find_rates(blocks: Ints, arms: Floats, q: Floats, forces: Floats, rates: Floats) -> None:
    """Fill (k, 2, 3, 3) with the derivatives by θ of each follower's movement, and of the moment of its force."""
    for f in range(len(blocks)):
        own = row(blocks, f)
        _rates((row(q, own[2]), row(arms, f), row(forces, own[0])), row(rates, f))


@kernel
def move_followers(blocks: Ints, arms: Floats, q: Floats, found: Floats) -> None:
    """Fill in the followers' displacements. `found` is scratch, for six numbers."""
    for f in range(len(blocks)):
        own = row(blocks, f)
        follower, centre = row(q, own[0]), row(q, own[1])
        _turned((row(q, own[2]), row(arms, f), follower), at(found, 0))
        for i in range(3):
            follower[i] = centre[i] + found[i]


@kernel
def turn_moments(thetas: Floats, moments: Floats) -> None:
    """Replace moments about the fixed axes by those that do their work on the rotation vectors: Tᵀ m."""
    for i in range(len(thetas)):
        _on_rotation((row(thetas, i), row(moments, i)), row(moments, i))


@callee
def _product(target: Pointer, a: Pointer, down: int, b: Pointer) -> None:
    """A B of 3 × 3 matrices. A's rows lie `down` apart: 3 as it is stored, or 1 for its transpose."""
    across = 4 - down
    for i in range(3):
        x, y, z = a[i * down], a[i * down + across], a[i * down + 2 * across]
        for j in range(3):
            target[3 * i + j] = x * b[j] + y * b[3 + j] + z * b[6 + j]


@kernel
def condense(sides: Ints, targets: Ints, J: Floats, parts: Floats, diagonal: Floats, off_diagonal: Floats) -> None:
    """Send B, B J, Jᵀ B and Jᵀ B J to their four `targets`, for each B in `parts[:, 0]` and the J of its `sides`."""
    for e in range(len(sides)):
        B, left, right = row(parts, e), row(J, row(sides, e)[0]), row(J, row(sides, e)[1])
        _product(at(B, 9), B, np.int64(3), right)
        _product(at(B, 18), left, np.int64(1), B)
        _product(at(B, 27), left, np.int64(1), at(B, 9))
        for part in range(4):
            block, target = at(B, 9 * part), row(targets, e)[part]
            for i in range(0 if target == NOWHERE else 9):
                if target < NOWHERE:
                    row(diagonal, NOWHERE - 1 - target)[i] += block[i] + block[i % 3 * 3 + i // 3]
                else:
                    row(off_diagonal, target)[i] = block[i]
