"""The check of the clamps against slipping."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from cablefem.solution.clamps import Clamps
from cablefem.solution.state import Equilibrium
from cableroof.checks.check import Check, Term, Working
from cableroof.checks.situation import Situation
from cableroof.inputs.factor import FROM_FILE
from cableroof.inputs.units import FORCE
from cables.arrays import Floats
from cables.ties import first_greatest


def clamp_checks(situation: Situation) -> Iterator[Check]:
    """The greatest slip force, where the file says what a clamp holds."""
    resistance = situation.table.clamp_resistance
    if resistance is None or situation.limit_state == "service":
        return
    clamps = Clamps.of(situation.model.system.mesh)
    if not len(clamps):
        yield Check.not_made("clamp_slip", "clamp_resistance is given, and no whole cable passes through a clamp")
        return
    slip = clamps.slip_forces(situation.state)
    worst, rule = first_greatest(slip), "difference of a cable's tensions across a clamp ≤ clamp_resistance"
    yield Check(
        *("clamp_slip", float(slip[worst]), resistance, FORCE, clamps.name(worst), rule),
        working=partial(_working, clamps, situation.state, worst, resistance),
        by_member=partial(_beside_clamps, clamps, situation.state, slip / resistance),
    )


def _working(clamps: Clamps, state: Equilibrium, clamp: int, resistance: float) -> Working:
    sides = (int(clamps.before[clamp]), 1), (int(clamps.after[clamp]), 0)
    low, high = sorted((float(np.linalg.norm(state.end_forces[side])), side[0]) for side in sides)
    tensions = (
        Term(symbol, f"tension of {clamps.mesh.member_name(member)} at the clamp", tension, FORCE)
        for symbol, (tension, member) in (("T1", high), ("T2", low))
    )
    return Working("(T1 − T2) / R", (*tensions, Term("R", "clamp_resistance", resistance, FORCE)), source=FROM_FILE)


def _beside_clamps(clamps: Clamps, state: Equilibrium, used: Floats) -> Floats:
    """(m,) the greater utilisation of the clamps at each member's two ends."""
    spread = np.full(len(clamps.mesh.ends), np.nan)
    np.fmax.at(spread, np.append(clamps.before, clamps.after), np.tile(used, 2))
    return np.where(state.mesh.is_cable, spread, np.nan)
