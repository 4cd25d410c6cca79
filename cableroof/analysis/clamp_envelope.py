"""Each clamp's greatest slip force over the combinations."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from cablefem.model.mesh import Mesh
from cablefem.solution.clamps import Clamps
from cablefem.solution.state import Equilibrium
from cableroof.inputs.json_types import JsonTree
from cables.arrays import Floats, Ints
from cables.ties import TIE, first_greatest


@dataclass(frozen=True, eq=False)
class ClampEnvelope:
    clamps: Clamps
    combinations: list[str]
    greatest: Floats  # (k,)
    greatest_in: Ints  # (k,) places in `combinations`

    @classmethod
    def over(cls, mesh: Mesh, states: Mapping[str, Equilibrium]) -> "ClampEnvelope":
        clamps = Clamps.of(mesh)
        greatest, greatest_in = np.zeros(len(clamps)), np.zeros(len(clamps), dtype=np.int64)
        for number, state in enumerate(states.values()):
            slip = clamps.slip_forces(state)
            greatest_in[slip > greatest + TIE * slip.max(initial=0.0)] = number
            greatest = np.maximum(greatest, slip)
        return cls(clamps, list(states), greatest, greatest_in)

    def by_cable(self) -> list[Ints]:
        """The clamps of each cable that has any, from its start."""
        starts = np.flatnonzero(np.diff(self.clamps.runs)) + 1
        return np.split(np.arange(len(self.clamps)), starts) if len(self.clamps) else []

    def worst_of(self, clamps: Ints) -> int:
        return int(clamps[first_greatest(self.greatest[clamps])])

    def to_dict(self) -> JsonTree:
        tree: JsonTree = {}
        for clamps in self.by_cable():
            worst = self.worst_of(clamps)
            tree[self.clamps.cable_name(worst)] = {
                "max": float(self.greatest[worst]),
                "max_at": self.clamps.node_name(worst),
                "max_in": self.combinations[self.greatest_in[worst]],
                "slip_forces": self.greatest[clamps].tolist(),
            }
        return tree
