"""The worst of each measure over the combinations: what a summary or a report leads with."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from cableroof.analysis.case_result import CaseResult
from cableroof.inputs.units import FORCE, LENGTH, Dimension
from cables.ties import first_greatest

_RANKINGS = {"max": np.positive, "min": np.negative, "size": np.abs}
_ROUND_OFF = 1e-9
_BESIDE_A_MOVEMENT = 1e-4  # of the greatest, which is printed to four digits


@dataclass(frozen=True)
class Extreme:
    key: str
    label: str
    value: float
    dimension: Dimension
    combination: str
    place: str


def extremes_over_combinations(outcomes: Mapping[str, CaseResult]) -> Iterator[Extreme]:
    """By the governing method, and then the greatest reaction."""
    system = next(iter(outcomes.values())).model.system
    names, answers = list(outcomes), [outcome.governing for outcome in outcomes.values()]
    for key, measure in system.measures.items():
        if key in answers[0].values:
            worst = first_greatest(_RANKINGS[measure.worst]([answer.values[key] for answer in answers]))
            value = without_round_off(outcomes[names[worst]], key, answers[worst].values[key])
            combination = names[worst] if value or measure.worst == "min" else ""
            place = answers[worst].places.get(key, "") if combination else ""
            yield Extreme(key, measure.label, value, measure.dimension, combination, place)
    supports = system.mesh.supports
    sizes = np.array([np.linalg.norm(outcome.state.reactions[supports], axis=1) for outcome in outcomes.values()])
    if sizes.size:
        worst, support = divmod(first_greatest(sizes.ravel()), len(supports))
        place = system.mesh.node_name(int(supports[support]))
        yield Extreme("max_reaction", "Greatest reaction", float(sizes[worst, support]), FORCE, names[worst], place)


def without_round_off(outcome: CaseResult, key: str, value: float) -> float:
    """A value of a measure, or zero where only round-off keeps it from zero."""
    system, values = outcome.model.system, outcome.governing.values
    dimension = system.measures[key].dimension
    scale = abs(values["max_tension"]) ** dimension.force * system.span**dimension.length
    noise = _ROUND_OFF * scale
    if dimension == LENGTH:  # the solver's tolerance leaves more in a movement than rounding does
        noise = max(10 * noise, _BESIDE_A_MOVEMENT * max(values["max_deflection"], values["max_uplift"]))
    return value if abs(value) > noise else 0.0
