"""The one builder of meshes. It starts empty, or adds a ring, edge cables or masts to a mesh."""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from cablefem.model.mesh import Kind, Mesh, Run
from cablefem.vectors import norms
from cables.arrays import Floats, Ints
from cables.section import Section

Namer = Callable[[int], str]  # from a place in a block, so that names are made only when they are asked for

_NO_NUMBERS = np.empty(0, dtype=np.int64)
_EMPTY = Mesh(
    np.empty((0, 3)), _NO_NUMBERS.reshape(0, 2), _NO_NUMBERS, (), _NO_NUMBERS, np.empty(0), np.empty((0, 3), bool)
)


class _Numbering:
    """Blocks of consecutive numbers, each with its own way of naming them."""

    def __init__(self, size: int, namer: Namer) -> None:
        self.size, self._starts, self._namers = size, [0], [namer]
        self.renamed: dict[int, str] = {}

    def take(self, shape: tuple[int, ...], namer: Namer) -> Ints:
        self._starts.append(self.size)
        self._namers.append(namer)
        self.size += math.prod(shape)
        return np.arange(self._starts[-1], self.size).reshape(shape)

    def name(self, number: int) -> str:
        block = bisect_right(self._starts, number) - 1
        return self.renamed.get(int(number)) or self._namers[block](int(number) - self._starts[block])


class MeshBuilder:
    """Collects nodes, members and runs, numbered after those of the mesh that it starts from."""

    def __init__(self, start: Mesh = _EMPTY) -> None:
        self.runs = list(start.runs)
        self.points, self.held = start.nodes, start.held.copy()
        self._start, self._sections = start, list(start.sections)
        self._nodes = _Numbering(len(start.nodes), start.node_name)
        self._members = _Numbering(len(start.ends), start.member_name)
        self._blocks = [(start.ends, start.kinds, start.section_of, start.unstressed)]

    def nodes(self, points: Floats, names: Namer | Sequence[str], held: bool = False) -> Ints:
        """Add (..., 3) nodes, and return their numbers in the shape that the points had."""
        added = points.reshape(-1, 3)
        self.points = np.concatenate([self.points, added])
        self.held = np.concatenate([self.held, np.full(added.shape, held)])
        return self._nodes.take(points.shape[:-1], names if callable(names) else names.__getitem__)

    def rename(self, node: int, name: str) -> None:
        self._nodes.renamed[node] = name

    def chains(self, nodes: Ints, kind: Kind, section: Section, namer: Namer, L0: Floats | None = None) -> Ints:
        """Join each row of nodes in order, and return the members. With no `L0` they are unstressed as drawn."""
        ends = np.stack([nodes[..., :-1], nodes[..., 1:]], axis=-1).reshape(-1, 2)
        if section not in self._sections:
            self._sections.append(section)
        unstressed = norms(self.points[ends[:, 1]] - self.points[ends[:, 0]]) if L0 is None else L0.ravel()
        kinds, sections = (np.full(len(ends), int(value)) for value in (kind, self._sections.index(section)))
        self._blocks.append((ends, kinds, sections, unstressed))
        return self._members.take(nodes[..., 1:].shape, namer)

    def run(self, path: Ints, kind: Kind, section: Section, name: str, family: str) -> Ints:
        """Add a whole cable, bar or ring through the nodes of `path`, unstressed as drawn, and return its members."""
        members = self.chains(path, kind, section, lambda k: name if len(path) == 2 else f"{name}:{k + 1}")
        self.runs.append(Run(name, family, members))
        return members

    def mesh(self) -> Mesh:
        start = self._start
        ends, kinds, section_of, unstressed = (np.concatenate(arrays) for arrays in zip(*self._blocks, strict=True))
        rows = ((0, len(self.points) - len(start.nodes)), (0, 0))
        added = (0, len(ends) - len(start.ends))
        return replace(
            start,
            nodes=self.points,
            ends=ends,
            kinds=kinds,
            sections=tuple(self._sections),
            section_of=section_of,
            unstressed=unstressed,
            held=self.held.copy(),
            held_rotations=None if start.held_rotations is None else np.pad(start.held_rotations, rows),
            springs=None if start.springs is None else np.pad(start.springs, rows),
            releases=None if start.releases is None else np.pad(start.releases, (added, (0, 0), (0, 0))),
            roll=None if start.roll is None else np.pad(start.roll, added),
            node_name=self._nodes.name,
            member_name=self._members.name,
            runs=tuple(self.runs),
        )
