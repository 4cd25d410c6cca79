"""The loop over beams, which runs `beam_formulas`."""

from cablefem.elements import beam_formulas
from cablefem.elements.tracing import traced
from cablefem.sparse.compiling import callee, kernel
from cablefem.sparse.machine import Pointer, at, row
from cables.arrays import Floats, Ints

ROWS = 17  # of three numbers, found for each beam. `BeamStates` names them
_N = 10  # its place among those numbers

_state, _rates = traced(beam_formulas.state), traced(beam_formulas.rates)


@callee
def _four(table: Floats, e: int) -> tuple[Pointer, ...]:
    """Four rows from the e-th on, for the four lanes. The first stands in for any that are not there."""
    left = len(table) - e
    second, third, fourth = e + (left > 1), e + 2 * (left > 2), e + 3 * (left > 3)
    return row(table, e), row(table, second), row(table, third), row(table, fourth)


@kernel
def evaluate(
    blocks: Ints,
    table: Floats,
    actions: Floats,
    q: Floats,
    moves: Floats,
    rows: Floats,
    rates: Floats,
    gradient: Floats,
) -> None:
    """Fill `rows`; and the (k, 10, 9) `rates` and the gradient, unless they are empty. `moves`, (k, 9), is scratch."""
    for e in range(len(blocks)):
        own, move = row(blocks, e), row(moves, e)
        for i in range(3):
            move[i], move[3 + i], move[6 + i] = q[own[1], i] - q[own[0], i], q[own[2], i], q[own[3], i]
    for e in range(0, len(blocks), 4):
        _state((_four(table, e), _four(actions, e), _four(moves, e)), _four(rows, e))
    for e in range(len(rates)):
        _rates((row(table, e), row(actions, e), row(moves, e), at(row(rows, e), _N)), row(rates, e))
    for e in range(len(blocks) if len(gradient) else 0):
        own, found = row(blocks, e), row(rows, e)
        for i in range(3):
            row(gradient, own[0])[i] -= found[i]
            for part in range(3):
                row(gradient, own[part + 1])[i] += found[3 * part + i]
