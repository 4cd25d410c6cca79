"""Whether a state is stable, and which nodes move if it is not."""

from collections.abc import Sequence

import numpy as np

from cablefem.elements.action import Action
from cablefem.elements.assembly import Assembly, Tangent
from cablefem.solution.scales import Scales
from cablefem.sparse.errors import NotPositiveDefiniteError
from cablefem.sparse.factor import Factor
from cablefem.sparse.graph import graph_of, search
from cablefem.vectors import norms
from cables.arrays import Bools, Floats, Ints
from cables.errors import EquilibriumError

_NAMED = 6


def factor_if_definite(tangent: Tangent, shift: Floats | None = None) -> Factor | None:
    try:
        return tangent.factorise(shift)
    except NotPositiveDefiniteError:
        return None


def is_stiff(tangent: Tangent, scales: Scales, assembly: Assembly) -> bool:
    """Whether every movement meets more than a negligible stiffness."""
    return factor_if_definite(tangent, -scales.negligible * ~assembly.unknowns.is_fixed) is not None


def shifted_factor(tangent: Tangent, scales: Scales, least: int = 0) -> tuple[Factor, int]:
    """The factor of the tangent plus 10^level times the negligible stiffness, at the first level that has one."""
    for level in range(least, 40):
        if factor := factor_if_definite(tangent, 10.0**level * scales.negligible):
            return factor, level
    raise EquilibriumError("the stiffness is not a finite number: check the units of the sections and the loads")


def softest_mode(assembly: Assembly, tangent: Tangent, scales: Scales) -> Floats:
    """The movement that meets least stiffness, by inverse iteration. Where several meet none, it is a mix of all."""
    factor, level = shifted_factor(tangent, scales)
    mode = np.random.default_rng(0).uniform(0.5, 1.5, (assembly.unknowns.count, 3))
    for _ in range(30 if level else 6):
        push = assembly.unknowns.keep_free(scales.negligible[:, None] * mode)
        mode = factor.solve(push.ravel()).reshape(-1, 3)
        mode /= max((norms(mode) * scales.sizes.arm).max(), np.finfo(float).tiny)
    return mode


def moving_nodes(assembly: Assembly, q: Floats, mode: Floats, scales: Scales, share: float = 0.3) -> Ints:
    """The nodes that move most in a mode, the greatest first. If no node moves, those that rotate."""
    n = assembly.unknowns.node_count
    moves = norms(assembly.nodal_step(q, mode)[:n])
    turns = norms(assembly.unknowns.nodal_rotations(mode)) * scales.sizes.length
    amounts = moves if moves.max() > 1e-2 * turns.max() else turns
    order = np.argsort(-np.round(amounts / max(amounts.max(), np.finfo(float).tiny), 3), kind="stable")
    return order[amounts[order] > share * amounts.max()]


def listed(names: Sequence[str], count: int) -> str:
    """The first few names of `count`, as a phrase."""
    rest = count - len(names)
    words = [*names, f"{rest:,} more"] if rest else list(names)
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def node_phrase(assembly: Assembly, nodes: Ints) -> tuple[str, tuple[str, ...]]:
    """ "nodes A, B and 3 more", and the names that it gives."""
    names = tuple(assembly.mesh.node_name(int(node)) for node in nodes[:_NAMED])
    return f"node{'s' * (len(nodes) != 1)} {listed(names, len(nodes))}", names


def refusal(assembly: Assembly, message: str, nodes: Ints, load_factor: float | None = None) -> EquilibriumError:
    """The error for a message in which {nodes} stands for the nodes' names."""
    phrase, names = node_phrase(assembly, nodes)
    return EquilibriumError(message.replace("{nodes}", phrase), names, load_factor)


def mechanism(assembly: Assembly, nodes: Ints) -> EquilibriumError:
    message = "the structure is a mechanism: nothing resists the movement of {nodes}. Add a member or a support"
    return refusal(assembly, message, nodes, 0.0)


def slack_cables(assembly: Assembly, q: Floats, action: Action, scales: Scales) -> Bools:
    """(m,) true for the cables whose force is zero within the tolerance."""
    mesh = assembly.mesh
    slack = mesh.is_cable & (assembly.elongations(q, action) <= _least_elongation(assembly, scales))
    hangs = mesh.hangs(action.self_weight)
    return slack & ~(assembly.ropes.throughout(hangs) if assembly.ropes else hangs)


def firm_tangent(assembly: Assembly, q: Floats, action: Action, scales: Scales) -> Tangent:
    """The tangent without the cables that are only just taut, since those resist movement in only one direction."""
    slack = slack_cables(assembly, q, action, scales)
    return assembly.tangent(q, action.stretched(-2 * _least_elongation(assembly, scales) * slack))


def _least_elongation(assembly: Assembly, scales: Scales) -> Floats:
    return assembly.mesh.unstressed * (10 * scales.tolerance / assembly.mesh.EA + 1e-15)


def all_anchored(assembly: Assembly, taut: Bools) -> bool:
    """Whether taut cables join every node to a fixed one. A network of cables alone is then stiff."""
    count, ends = assembly.unknowns.node_count, assembly.mesh.ends
    graph = graph_of(count, ends if taut.all() else ends.compress(taut, axis=0))
    return len(search(graph, assembly.unknowns.fixed, np.zeros(count, dtype=bool))[1]) == count
