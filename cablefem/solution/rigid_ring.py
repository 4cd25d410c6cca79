"""The forces in plan in a ring that the model takes as rigid.

They are those of a closed ring of one section that does not stretch, loaded by the cables where they are drawn.
Whatever of the cables' pull is not in balance leaves as a shear flow round the ring, as into guided supports.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cablefem.solution.state import Equilibrium
from cablefem.vectors import extent
from cables.arrays import Floats, Ints

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / 3**0.5
_SAME_POINT = 1e-6  # of the ring's size


@dataclass(frozen=True, eq=False)
class RigidRing:
    """A polygon of k points, anticlockwise."""

    name: str
    points: Floats  # (k, 2) in plan
    anchors: Ints  # the nodes at which cables pull on it
    places: Ints  # the point that each of them lies at
    is_circle: bool = False  # about the origin
    end_of_hub: int = 0  # +1 for the top ring of a hub that has two, and −1 for its bottom one

    @classmethod
    def through(
        cls, name: str, anchors: Ints, plan: Floats, stations: Floats, is_circle: bool = False, end_of_hub: int = 0
    ) -> "RigidRing":
        """From the `plan` of the anchors and then of any corners, and their `stations` round the ring."""
        order = stations.argsort(kind="stable")
        is_new = np.hypot(*(plan[order] - plan[np.roll(order, 1)]).T) > _SAME_POINT * extent(plan)
        places = ((is_new.cumsum() - 1) % is_new.sum())[order.argsort()]
        return cls(name, plan[order[is_new]], anchors, places[: len(anchors)], is_circle, end_of_hub)

    def pulls(self, state: Equilibrium) -> Floats:
        """(k, 3) the force of the members on each point."""
        point_of = np.full(len(state.mesh.nodes), -1)
        point_of[self.anchors] = self.places
        points, pulls = point_of[state.mesh.ends], np.zeros((len(self.points), 3))
        members, ends = np.nonzero(points >= 0)
        np.add.at(pulls, points[members, ends], (1 - 2 * ends)[:, None] * state.end_forces[members, ends])
        return pulls

    def hoop_force(self, pulls: Floats) -> float:
        """The mean axial force of a circle: Σ outward pull / 2π."""
        return float((pulls[:, :2] * self.points / np.hypot(*self.points.T)[:, None]).sum() / (2 * np.pi))

    def forces(self, pulls: Floats) -> Floats:
        """(k, 2, 3) N, Vy and Mz at both ends of the side that starts at each point, with the signs of a beam's."""
        r, sides, lengths = self._outline
        loads = pulls[:, :2].copy()
        # The shear flow is that of equal springs along the ring, under a rigid movement.
        along, shares = sides + np.roll(sides, 1, axis=0), lengths + np.roll(lengths, 1)
        along /= np.hypot(*along.T)[:, None]
        movement = np.column_stack([along, _cross(r, along)])
        left_over = np.append(loads.sum(axis=0), _cross(r, loads).sum())
        loads -= (shares * (movement @ np.linalg.lstsq(movement.T * shares @ movement, left_over)[0]))[:, None] * along
        # Cut open, then closed by the force and moment that make ∫ M² ds least.
        force = -loads.cumsum(axis=0)
        change = -_cross(sides, force)
        start, weights = change.cumsum() - change, np.sqrt(np.repeat(lengths, 2))
        x, y = (r[:, None] + _GAUSS[:, None] * sides[:, None]).reshape(-1, 2).T
        cut = (start[:, None] + _GAUSS * change[:, None]).ravel()
        M, Sx, Sy = np.linalg.lstsq(np.column_stack([np.ones_like(x), y, -x]) * weights[:, None], -cut * weights)[0]
        force += (Sx, Sy)
        moments = start + M + r[:, 1] * Sx - r[:, 0] * Sy
        N, V = (force * sides).sum(axis=1) / lengths, _cross(sides, force) / lengths
        return np.stack([np.column_stack([N, V, at]) for at in (moments, np.roll(moments, -1))], axis=1)

    @cached_property
    def _outline(self) -> tuple[Floats, Floats, Floats]:
        r = self.points - self.points.mean(axis=0)
        sides = np.roll(r, -1, axis=0) - r
        return r, sides, np.hypot(*sides.T)


def _cross(a: Floats, b: Floats) -> Floats:
    return a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
