"""[loss]: the roof without each cable in turn."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property, partial
from threading import Event

import numpy as np

from cablefem.solution.parallel import run_series
from cablefem.solution.symmetry import first_alike
from cableroof.analysis.analysis import Analysis
from cableroof.analysis.case_result import CaseResult
from cableroof.analysis.result_table import Cell, Column, ResultTable, Row, columns
from cableroof.analysis.solving import Progress
from cableroof.analysis.study_result import StudyResult
from cableroof.checks.check import Check
from cableroof.inputs.json_types import JsonTree
from cableroof.inputs.schema.loss import LossTable
from cableroof.inputs.table import find_name
from cableroof.inputs.units import FORCE, LENGTH, NUMBER
from cableroof.roofs.cable_names import Pieces
from cableroof.roofs.model import Model
from cableroof.studies.one_loss import MEASURES, Loss, without
from cables.arrays import Ints
from cables.errors import InputError
from cables.ties import first_greatest
from cables.wording import listed

_LEADING = 5  # losses in the short table
_THREADED = range(1_000, 300_000)  # nodes: below, Python outweighs the kernels; above, one factor at a time is enough


@dataclass(frozen=True, eq=False)
class Losses(StudyResult):
    intact: CaseResult
    pieces: Pieces
    losses: Mapping[str, Loss]
    sudden: bool

    @property
    def title(self) -> str:
        return f"{'Sudden loss' if self.sudden else 'Loss'} of a cable, under {self.intact.combination.name}"

    @cached_property
    def ranked(self) -> list[str]:
        """The names, the most harmful loss first."""
        return sorted(self.losses, key=lambda name: self.losses[name].severity, reverse=True)

    def to_dict(self) -> JsonTree:
        tensions = {name: loss.values["max_tension"] for name, loss in self.losses.items() if not loss.finding}
        worst = list(tensions)[first_greatest(np.array(list(tensions.values())))] if tensions else None
        return {
            "about": self.intact.combination.name,
            "sudden": self.sudden,
            "worst": worst,
            "max_tension": max(tensions.values(), default=None),
            "no_equilibrium": [name for name, loss in self.losses.items() if loss.collapses],
            "cables": {name: loss.to_dict() for name, loss in self.losses.items()},
        }

    def tables(self) -> list[ResultTable]:
        heads = [
            *(Column("lost cable"), Column("greatest tension", FORCE), Column("place")),
            *columns("greatest deflection", "greatest uplift", of=LENGTH),
            *(Column("utilisation", NUMBER, "{:.3f}".format), Column("alike", NUMBER)),
        ]
        solved, units = [name for name in self.ranked if not self.losses[name].same_as], self.intact.model.units
        intact = self.intact.governing
        first: Row = (
            "none",
            intact.values["max_tension"],
            intact.places.get("max_tension"),
            *(intact.values[key] for key in MEASURES[1:]),
        )
        if self.sudden:
            heads += [Column("static tension", FORCE), Column("dynamic factor", NUMBER, "{:.2f}".format)]
        meaning = (
            "Values are the peaks of the motion."
            if self.sudden
            else "Each is static: a cable that snaps does more harm."
        )
        note = f"The worst of {len(self.losses)} losses. {meaning}"
        return [
            ResultTable("worst", "", heads, [first, *map(self._row, solved[:_LEADING])], units, [note]),
            ResultTable(
                "cables",
                "Every loss, with those that are alike by symmetry in one row",
                heads,
                list(map(self._row, solved)),
                units,
            ),
        ]

    @property
    def checks(self) -> Sequence[Check]:
        """The worst of each kind, and of those not made in full."""
        worst: dict[tuple[str, bool], Check] = {}
        for name in self.ranked:
            for check in () if self.losses[name].same_as else self.losses[name].checks:
                kind = check.name, check.passed is None
                if kind not in worst or check.severity > worst[kind].severity + 1e-7:
                    worst[kind] = check.of(f"loss of {name}")
        return list(worst.values())

    @property
    def warnings(self) -> Sequence[str]:
        solved = [name for name in self.ranked if not self.losses[name].same_as]
        fatal, warned = (
            [name for name in solved if getattr(self.losses[name], key)] for key in ("collapses", "warnings")
        )
        lines = []
        if fatal:
            every = [name for name in self.ranked if self.losses[name].collapses]
            lines.append(f"No equilibrium without {listed(every)}. Without {fatal[0]}, {self.losses[fatal[0]].finding}")
        if unknown := [name for name in solved if self.losses[name].finding and name not in fatal]:
            finding = self.losses[unknown[0]].finding
            lines.append(f"No peaks are given without {listed(unknown)}. Without {unknown[0]}, {finding}")
        if warned:
            others = f" (and warnings for {listed(warned[1:], 3)})" if warned[1:] else ""
            lines += [f"Without {warned[0]}{others}: {warning}" for warning in self.losses[warned[0]].warnings]
        return lines

    def _row(self, name: str) -> Row:
        loss, alike = self.losses[name], 1 + sum(other.same_as == name for other in self.losses.values())
        if loss.finding:
            what = Cell("no equilibrium" if loss.collapses else "not followed", style="fails")
            return name, None, what, None, None, None, alike
        dynamic = (loss.motion["static"]["max_tension"], loss.motion["dynamic_factor"]) if loss.motion else ()
        tension, *movements = (loss.values[key] for key in MEASURES)
        return name, tension, loss.places.get("max_tension"), *movements, loss.utilisation, alike, *dynamic


def study(analysis: Analysis, progress: Progress) -> Losses:
    """Solve the roof without each cable of [loss], starting from its intact state. Symmetric losses are solved once."""
    model, table = analysis.model, analysis.model.file.loss
    if table is None:
        raise InputError("is missing", ("loss",))
    try:
        intact = analysis.outcomes[find_name(table.about, analysis.outcomes, "combination", ("loss", "about"))]
        pieces = _pieces(model, table, intact)
    except InputError as error:
        raise model.source.placed(error) from None
    names, members = list(pieces), list(pieces.values())
    first = first_alike(intact.state, members).tolist()
    series, solved = [[place] for place in sorted(set(first))], {}
    threads = len(series) if len(intact.state.mesh.nodes) in _THREADED else 1
    greatest: dict[str, float] = {}
    with closing(run_series(series, partial(_solve_series, intact, table, members), threads)) as finished:
        for place, loss in finished:
            solved[place] = replace(loss, checks=[_kept_if_worst(check, greatest) for check in loss.checks])
            progress("loss of a cable", len(solved), len(series))
    losses = (
        solved[own] if own == place else replace(solved[own], same_as=names[own]) for place, own in enumerate(first)
    )
    return Losses(intact, pieces, dict(zip(names, losses, strict=True)), table.sudden)


def _kept_if_worst(check: Check, greatest: dict[str, float]) -> Check:
    """A check's working holds its whole state, so it is kept only while the check may govern."""
    if check.severity < greatest.get(check.name, -np.inf) - 1e-6:
        return replace(check, working=None, by_member=None)
    greatest[check.name] = check.severity
    return check


def _pieces(model: Model, table: LossTable, intact: CaseResult) -> Pieces:
    names, chosen = model.condition.names, dict[str, Ints]()
    for pattern in table.cables:
        chosen |= dict(names.cables if pattern.casefold() == "all" else names.find(pattern, ("loss", "cables")))
    absent = intact.case.changes.absent
    present = {name: members for name, members in chosen.items() if absent is None or not absent[members].all()}
    if not present:
        raise InputError("has no cable to lose. Name the members that are lost", ("loss", "cables"))
    return present


def _solve_series(
    intact: CaseResult, table: LossTable, members: Sequence[Ints], places: list[int], stop: Event
) -> Iterator[Loss]:
    return (Loss() if stop.is_set() else without(intact, members[place], table) for place in places)
