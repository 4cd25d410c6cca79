"""The equilibrium of cables alone. Their energy is convex, so the answer does not depend on the way to it."""

import math
from contextlib import suppress

import numpy as np

from cablefem.elements.action import Action
from cablefem.elements.assembly import Assembly
from cablefem.solution.descent import Descent, Stalled, rough_factor
from cablefem.solution.scales import Scales
from cablefem.solution.stability import all_anchored, factor_if_definite
from cablefem.solution.turning import Factorised
from cablefem.sparse.errors import NotPositiveDefiniteError
from cables.arrays import Floats

_LEAST_ROUGH = 5_000  # blocks, below which a second set of kernels is not worth loading
_LEAST_ROUGH_RESTART = 2_000  # fewer, since a study that changes members does so many times
_LEAST_STRAIN = 1e-4  # also the ratio of a cable's stiffness across to that along it, which must survive rounding


def stiff_tangent(assembly: Assembly, q: Floats, action: Action) -> Factorised | None:
    """The factorised tangent, if it is clearly positive definite."""
    factor = factor_if_definite(assembly.tangent(q, action))
    return Factorised(factor, q) if factor and factor.least_pivot_ratio > 1e-9 else None


def rough_tangent(assembly: Assembly, q: Floats, action: Action) -> Factorised | None:
    """The initial tangent of a large, well prestressed net, factorised in single precision to guide the iterations.

    Such a factor cannot prove stiffness, so the graph does: taut cables must tie every node to a support.
    """
    mesh = assembly.mesh
    if len(q) < _LEAST_ROUGH or not (action.misfit > _LEAST_STRAIN * mesh.unstressed).all():
        return None
    with suppress(NotPositiveDefiniteError):
        if all_anchored(assembly, mesh.is_cable):
            tangent = assembly.tangent(q, action)
            return Factorised(tangent.pattern.cholesky(tangent.diagonal, tangent.off_diagonal, rough=True), q)
    return None


def restarting_tangent(assembly: Assembly, q: Floats, action: Action) -> Factorised | None:
    """The tangent to go on from a state with other members. If it is in single precision, it proves no stiffness."""
    if len(q) >= _LEAST_ROUGH_RESTART and (factor := rough_factor(assembly.tangent(q, action))):
        return Factorised(factor, q)
    return stiff_tangent(assembly, q, action)


def relax_network(descent: Descent, q: Floats, action: Action, scales: Scales) -> Floats:
    """Use the cables' true law if there is a stiff tangent to start with. If not, or if that stalls, smooth it."""
    descent.factorised = descent.factorised or stiff_tangent(descent.assembly, q, action)
    if descent.factorised is not None:
        try:
            return descent.minimise(q, action, scales, max_factorisations=12)
        except Stalled as stalled:
            q = stalled.q
    return relax_smoothed(descent, q, action, scales)


def relax_smoothed(descent: Descent, q: Floats, action: Action, scales: Scales) -> Floats:
    # The smoothing must outweigh the tension, which in a long chain is the sum of the loads.
    tension = min(max(float(np.abs(action.loads).sum()), scales.P), 1e4 * scales.P)
    return descent.follow_smoothing(q, action, scales, math.sqrt(tension * scales.sizes.EA))
