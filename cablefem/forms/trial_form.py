"""A shape that is tried against target forces: what it leaves out of balance, and how that changes as it moves."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy.sparse.linalg

from cablefem.forms.force_density import chords_of, loads_with_weight, pulls, unstressed_lengths
from cablefem.model.loading import Loading
from cablefem.model.mesh import Mesh
from cablefem.sparse.pattern import BlockPattern
from cablefem.vectors import extent
from cables.arrays import Bools, Floats

_TOLERANCE = 1e-10  # of the greatest force


@dataclass(frozen=True, eq=False)
class TrialForm:
    nodes: Floats
    chords: Floats
    lengths: Floats
    density: Floats
    loads: Floats
    residual: Floats

    @property
    def error(self) -> float:
        return float(np.linalg.norm(self.residual))

    @property
    def imbalance(self) -> float:
        """The greatest force that is left, over the greatest in a member."""
        return float(np.abs(self.residual).max() / (np.abs(self.density * self.lengths).max() or 1.0))

    @property
    def is_balanced(self) -> bool:
        return self.imbalance <= _TOLERANCE


@dataclass(frozen=True, eq=False)
class FormProblem:
    """Each member of the drawn `mesh` has a `density` or a `force`, and NaN for the other."""

    mesh: Mesh
    density: Floats
    force: Floats
    loading: Loading
    fixed: Bools

    @cached_property
    def size(self) -> float:
        return extent(self.mesh.nodes) or 1.0

    def form(self, nodes: Floats) -> TrialForm:
        chords, lengths = chords_of(nodes, self.mesh.ends)
        lengths = np.maximum(lengths, 1e-12 * lengths.max())
        density = np.where(np.isnan(self.force), self.density, self.force / lengths)
        loads = loads_with_weight(self.mesh, self.loading, unstressed_lengths(lengths, density * lengths, self.mesh.EA))
        residual = (pulls(nodes, self.mesh.ends, density) + loads) * ~self.fixed
        return TrialForm(nodes, chords, lengths, density, loads, residual)

    def is_whole(self, form: TrialForm) -> bool:
        """Whether no member has shrunk to nothing or grown without end."""
        return bool(form.lengths.min() > 1e-7 * self.size and form.lengths.max() < 1e4 * self.size)

    def distance(self, form: TrialForm) -> float:
        return float(np.linalg.norm(form.nodes - self.mesh.nodes))

    def solve(self, form: TrialForm, forces: Floats, mu: float = 0.0, shift: complex = 0.0) -> np.ndarray:
        """(n, 3) (H + shift)⁻¹ forces, or zeros if that is singular. Each member resists stretching by μ |T| / l."""
        n = form.chords / form.lengths[:, None] * ~np.isnan(self.force)[:, None]
        q = form.density[:, None, None]
        blocks = q * np.eye(3) + (mu * np.abs(q) - q) * n[:, :, None] * n[:, None, :]
        diagonal = np.zeros((len(form.nodes), 3, 3))
        np.add.at(diagonal, self.mesh.ends, blocks[:, None])
        free = np.flatnonzero(~self.fixed)
        matrix = self._pattern.matrix(diagonal, -blocks).tocsr()[free][:, free]
        matrix = (matrix + shift * scipy.sparse.eye_array(len(free))).tocsc()
        step = np.zeros(form.nodes.size, dtype=matrix.dtype)
        with suppress(RuntimeError):
            step[free] = scipy.sparse.linalg.splu(matrix).solve(forces.ravel()[free].astype(matrix.dtype))
        return step.reshape(-1, 3)

    @cached_property
    def _pattern(self) -> BlockPattern:
        return BlockPattern(len(self.mesh.nodes), self.mesh.ends, self.mesh.nodes)
