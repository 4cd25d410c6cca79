"""What is reported of every state of a mesh."""

from collections.abc import Callable
from weakref import WeakKeyDictionary

import numpy as np

from cablefem.solution.state import Equilibrium, rises_along
from cableroof.inputs.json_types import JsonTree
from cables.arrays import Floats, Ints
from cables.ties import first_greatest

Extremes = tuple[dict[str, float], dict[str, str]]  # values and places, by measure

_FOUND: WeakKeyDictionary[Equilibrium, Extremes] = WeakKeyDictionary()  # both the result and the checks ask


def extremes(state: Equilibrium) -> Extremes:
    """The four measures that every roof has, and their places."""
    if state not in _FOUND:
        _FOUND[state] = _extremes(state)
    return _FOUND[state]


def _extremes(state: Equilibrium) -> Extremes:
    values, places = {}, {}
    deflections, point_name = _deflections(state)
    noise = 1e-9 * np.abs(deflections).max()
    for name, movements in (("max_deflection", deflections), ("max_uplift", -deflections)):
        values[name] = greatest if (greatest := float(movements.max())) > noise else 0.0
        if values[name]:
            places[name] = point_name(first_greatest(movements))
    axial = np.flatnonzero(state.mesh.is_axial)
    for name, sign, tensions in (("max_tension", 1, state.tension), ("min_tension", -1, state.least_tension)):
        signed = sign * tensions[axial]
        values[name] = sign * float(signed.max()) + 0.0 if axial.size else 0.0
        if axial.size:
            places[name] = state.mesh.member_name(int(axial[first_greatest(signed)]))
    return values, places


def _deflections(state: Equilibrium) -> tuple[Floats, Callable[[int], str]]:
    """The downward movement of the nodes and of points along curved members, and the name of each."""
    mesh = state.mesh
    curved, rises = rises_along(state)

    def name(point: int) -> str:
        inside = point - len(mesh.nodes)
        return mesh.node_name(point) if inside < 0 else f"along {mesh.member_name(curved[inside // rises.shape[1]])}"

    return np.append(state.deflections, -rises), name


def by_name(name: Callable[[int], str], numbers: Ints, rows: Floats) -> JsonTree:
    """Some rows of an array, under the names of their nodes or members."""
    return dict(zip(map(name, numbers.tolist()), (rows[numbers] + 0.0).tolist(), strict=True))


def supports_and_slack(state: Equilibrium) -> JsonTree:
    """The reactions and their sum, the slack members and the residual."""
    mesh = state.mesh
    tree: JsonTree = {"reactions": by_name(mesh.node_name, mesh.supports, state.reactions)}
    tree["total_reaction"] = (state.reactions.sum(axis=0) + 0.0).tolist()
    if state.reaction_moments[mesh.supports].any():
        tree["reaction_moments"] = by_name(mesh.node_name, mesh.supports, state.reaction_moments)
    tree["slack"] = [mesh.member_name(member) for member in np.flatnonzero(state.slack).tolist()]
    return tree | {"residual": float(state.residual), "iterations": int(state.iterations)}
