"""The lengths of a roof that is stressed too much or too little."""

import numpy as np

from cablefem.model.mesh import Kind, Mesh
from cablefem.vectors import norms
from cables.arrays import Floats, Ints
from cables.catenary import catenary_members

_HALVINGS = 50


def lengths_for_prestress(mesh: Mesh, factor: float) -> Floats:
    """(m,) the L0 that gives each member `factor` times its force at its drawn length. A slack cable keeps its own."""
    if factor == 1:
        return mesh.unstressed
    strain = mesh.misfit() / mesh.unstressed
    stressed = np.where(mesh.is_cable, strain > 0, strain != 0)
    lengths = np.where(stressed, mesh.lengths / (1 + factor * strain), mesh.unstressed)
    if (hung := np.flatnonzero((mesh.kinds == Kind.CATENARY) & (mesh.weight > 0))).size:
        lengths[hung] = _catenary_lengths(mesh, hung, factor)
    return lengths


def _catenary_lengths(mesh: Mesh, hung: Ints, factor: float) -> Floats:
    """By bisection on the tension at mid-length, which falls as a catenary grows."""
    chords, built = mesh.chords[hung], mesh.unstressed[hung]

    def tension(L0: Floats) -> Floats:
        weight = mesh.weight[hung] * built / L0
        return norms(catenary_members(chords, L0, mesh.EA[hung], weight, np.ones(len(hung)))[0].mean(axis=1))

    target = factor * tension(built)
    short, long = (0.5 * built, built) if factor > 1 else (built, 2 * built)
    for _ in range(_HALVINGS):
        middle = (short + long) / 2
        too_taut = tension(middle) > target
        short, long = np.where(too_taut, middle, short), np.where(too_taut, long, middle)
    return (short + long) / 2
