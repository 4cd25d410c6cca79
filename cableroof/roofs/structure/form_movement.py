"""How far form finding moved the nodes. Results are measured from the found form, so they do not show it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cablefem.model.mesh import Mesh
from cablefem.vectors import extent
from cableroof.inputs.units import LENGTH, Units
from cableroof.roofs.answer import Fact
from cables.arrays import Floats
from cables.ties import first_greatest

_FAR = 0.02  # of the structure's size
_NOISE = 1e-9


@dataclass(frozen=True, eq=False)
class FormMovement:
    drawn: Mesh
    found: Mesh

    def facts(self) -> dict[str, Fact]:
        facts = {"form_movement": Fact("Form finding moved the nodes by at most", self._greatest, LENGTH)}
        return facts | {"form_movement_at": Fact("furthest moved is", self._node)} if self._greatest else facts

    def warnings(self, units: Units) -> Iterator[str]:
        # Free nodes that were all put at one place were never meant to stay there.
        is_drawn = self.drawn.lengths.min() > _NOISE * self._size
        if is_drawn and self._greatest > _FAR * self._size:
            yield (
                f"Form finding moved {self._node} by {units.show(self._greatest, LENGTH)}, which is "
                f"{self._greatest / self._size:.0%} of the structure's size. The results are for that form, and not "
                "for the drawn one. If it is not the roof that you meant, check the members and their targets."
            )

    @cached_property
    def _size(self) -> float:
        return extent(self.drawn.nodes) or extent(self.found.nodes)

    @cached_property
    def _distances(self) -> Floats:
        return np.linalg.norm(self.found.nodes - self.drawn.nodes, axis=1)

    @property
    def _greatest(self) -> float:
        return float(self._distances.max()) if self._distances.max() > _NOISE * self._size else 0.0

    @property
    def _node(self) -> str:
        return self.drawn.node_name(first_greatest(self._distances))
