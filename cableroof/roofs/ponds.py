"""The hollows of a state's surface."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

from cablefem.model.drainage import Drainage
from cablefem.model.surface import Surface
from cablefem.solution.state import Equilibrium
from cables.arrays import Floats
from cables.surface_loads import Water
from cables.ties import first_greatest

_NO_DEPTH = 1e-9  # of the roof's size: round-off on a level roof


@dataclass(frozen=True, eq=False)
class Hollows:
    """The water that a displaced surface holds, or would hold if its shape stayed."""

    depths: Floats  # (n,)
    weight: float  # with no load factor
    place: str  # of the deepest; empty if there is none
    drainage: Drainage

    @property
    def depth(self) -> float:
        return float(self.depths.max())


_FOUND: WeakKeyDictionary[Equilibrium, Hollows] = WeakKeyDictionary()  # the result, the check and the map all ask


def hollows_of(state: Equilibrium, surface: Surface, water: Water) -> Hollows:
    if state not in _FOUND:
        drainage = surface.drained(water.drains, water.head)
        depths = drainage.ponds(surface.skin_on(state.mesh).positions(state.displacements)[:, 2]).depths
        depths[depths < _NO_DEPTH * drainage.areas.sum() ** 0.5] = 0.0
        place = state.mesh.node_name(first_greatest(depths)) if depths.any() else ""
        _FOUND[state] = Hollows(depths, water.unit_weight * float(depths @ drainage.areas), place, drainage)
    return _FOUND[state]
