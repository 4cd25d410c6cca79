"""Names that tell the place, made only when they are asked for.

Cable `x+3` runs along x, three spacings to the + side of the centre. Where a concave plan cuts its line, the pieces
are `x+3.1`, `x+3.2`. Its segments are `x+3:1`, `x+3:2`, its anchors `x+3:start` and `x+3:end`, and it crosses `y-2`
at `x+3/y-2`.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import overload

import numpy as np

from cablefem.model.mesh import Mesh, Run
from cablefem.model.structure import NodeFinder
from cables.arrays import Ints
from cables.errors import InputError
from nets.layout import NetLayout


@dataclass(frozen=True, eq=False)
class Cables(Sequence[Run]):
    """A layout's whole cables, and the names of their parts."""

    layout: NetLayout

    def __len__(self) -> int:
        return len(self.layout.axis)

    def __iter__(self) -> Iterator[Run]:
        return iter(self._runs)

    @overload
    def __getitem__(self, index: int) -> Run: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Run]: ...
    def __getitem__(self, index: int | slice) -> Run | Sequence[Run]:
        return self._runs[index]

    def member_name(self, member: int) -> str:
        cable = self.layout.cable_of[member]
        return f"{self._names[cable]}:{member - self.layout.first[cable] + 1}"

    def node_name(self, node: int) -> str:
        leaving, arriving = self._cables_at[:, node].tolist()
        if node < self.layout.crossing_count:
            return "/".join(self._lines[cable] for cable in leaving)
        return f"{self._names[max(leaving)]}:start" if max(leaving) >= 0 else f"{self._names[max(arriving)]}:end"

    @cached_property
    def _runs(self) -> list[Run]:
        first, members = self.layout.first.tolist(), np.arange(len(self.layout.ends))
        return [Run(name, name[0], members[first[k] : first[k + 1]]) for k, name in enumerate(self._names)]

    @cached_property
    def _lines(self) -> list[str]:
        places = zip(self.layout.axis.tolist(), self.layout.line.tolist(), strict=True)
        return ["xy"[axis] + (f"{line:+d}" if line else "0") for axis, line in places]

    @cached_property
    def _names(self) -> list[str]:
        pieces, seen, names = Counter(self._lines), Counter[str](), []
        for line in self._lines:
            seen[line] += 1
            names.append(line if pieces[line] == 1 else f"{line}.{seen[line]}")
        return names

    @cached_property
    def _cables_at(self) -> Ints:
        """(2, n, 2) the cable of each family that leaves each node, and that arrives at it; or −1."""
        cables = np.full((2, self.layout.points.size), -1)
        for side in (0, 1):
            cables[side][2 * self.layout.ends[:, side] + self.layout.axis_of] = self.layout.cable_of
        return cables.reshape(2, -1, 2)


@dataclass(frozen=True, eq=False)
class NodeNumbers:
    """Finds a node from its name, from "centre", or from its place in plan written as "x, y"."""

    mesh: Mesh
    centre: int

    def find(self, name: str) -> int:
        if name == "centre":
            return self.centre
        try:
            x, y = map(float, name.split(","))
        except ValueError:
            return self._named(name)
        distance = np.hypot(self.mesh.nodes[:, 0] - x, self.mesh.nodes[:, 1] - y)
        node = int(distance.argmin())
        if distance[node] <= 1e-4 * np.ptp(self.mesh.nodes[:, :2]):
            return node
        place = ", ".join(f"{value:.6g}" for value in self.mesh.nodes[node, :2])
        raise InputError(f'no node lies there; the nearest is "{place}"')

    @cached_property
    def _named(self) -> NodeFinder:
        return NodeFinder(self.mesh, f'Give a crossing as "{self.mesh.node_name(0)}", a place as "x, y", or "centre"')
