"""What [erection] gives back: each stage's jack forces and movements, as a tree and as tables."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cablefem.model.mesh import Kind, Mesh
from cablefem.solution.state import Equilibrium
from cablefem.vectors import norms
from cableroof.analysis.result_table import Cell, Column, ResultTable, Row, columns
from cableroof.analysis.study_result import StudyResult
from cableroof.checks.check import Check
from cableroof.inputs.json_types import JsonTree
from cableroof.inputs.units import FORCE, LENGTH, NUMBER
from cableroof.roofs.extremes import extremes
from cableroof.roofs.model import Model
from cableroof.studies.erection.sequence import Step
from cables.arrays import Ints
from cables.brief import brief_repr
from cables.ties import first_greatest
from cables.wording import listed

_MEASURES = ("max_tension", "max_deflection", "max_uplift")


@dataclass(frozen=True, eq=False)
class Stage:
    """The roof at the end of one stage. With no equilibrium it has no state, and `finding` says why."""

    step: Step
    mesh: Mesh
    left_out: Sequence[str]
    notes: Sequence[str]
    checks: Sequence[Check]
    state: Equilibrium | None = None
    before: Equilibrium | None = None  # the state that the stage began with
    finding: str = ""

    __repr__ = brief_repr

    @property
    def name(self) -> str:
        return self.step.combination.name

    def force_in(self, members: Ints) -> float | None:
        """The greatest tension in a piece, or its greatest compression if that is more. None if it is not there."""
        if self.state is None or (self.mesh.kinds[members] == Kind.ABSENT).all():
            return None
        forces = self.state.tension[members]
        return float(forces[np.abs(forces).argmax()]) + 0.0

    @cached_property
    def jack_forces(self) -> Mapping[str, float]:
        """A cable that hangs loose takes none."""
        return {name: self.force_in(members) or 0.0 for name, members in self.step.added.items()}

    @property
    def movement(self) -> float | None:
        """The farthest that a node moves during the stage, of those that are in place before and after it."""
        if self.state is None or self.before is None:
            return None
        there = ~(self.mesh.detached | self.before.mesh.detached)
        return float(norms(self.state.displacements - self.before.displacements)[there].max(initial=0.0))

    @property
    def utilisation(self) -> float | None:
        return max((check.utilisation for check in self.checks if check.utilisation is not None), default=None)

    def to_dict(self) -> JsonTree:
        combination = self.step.combination
        tree: JsonTree = {"factors": dict(combination.factors), "limit_state": combination.limit_state}
        tree |= {"left_out": list(self.left_out), "notes": list(self.notes)}
        if self.state is None:
            return tree | {"error": self.finding}
        values, places = extremes(self.state)
        return tree | {
            "jack_forces": dict(self.jack_forces),
            **{key: values[key] for key in _MEASURES},
            "places": {key: place for key, place in places.items() if key in _MEASURES},
            "movement": self.movement,
            "total_reaction": (self.state.reactions.sum(axis=0) + 0.0).tolist(),
            "utilisation": self.utilisation,
        }

    def row(self, name: str) -> Row:
        added = len(self.step.added) or None
        if self.state is None:
            return name, added, Cell("no equilibrium", style="fails")
        measures = (extremes(self.state)[0][key] for key in _MEASURES)
        return name, added, max(self.jack_forces.values(), default=None), *measures, self.movement, self.utilisation


@dataclass(frozen=True, eq=False)
class Erection(StudyResult):
    model: Model
    start: Stage  # the members that no stage names
    stages: Sequence[Stage]

    @property
    def title(self) -> str:
        return "Erection"

    @cached_property
    def labelled(self) -> list[tuple[str, Stage]]:
        """Each state under the name that a reader sees. A start with no members is not among them."""
        has_start = (self.start.mesh.kinds != Kind.ABSENT).any() or self.start.notes
        return [("(start)", self.start)] * bool(has_start) + [(stage.name, stage) for stage in self.stages]

    def to_dict(self) -> JsonTree:
        return {
            "start": self.start.to_dict(),
            "stages": {stage.name: stage.to_dict() for stage in self.stages},
            "no_equilibrium": [stage.name for stage in self.stages if stage.finding],
        }

    def tables(self) -> list[ResultTable]:
        units = self.model.units
        of_stages = [
            *(Column("stage"), Column("cables", NUMBER)),
            *columns("jack force", "tension", of=FORCE),
            *columns("deflection", "uplift", "movement", of=LENGTH),
            Column("utilisation", NUMBER, "{:.3f}".format),
        ]
        of_cables = [
            *columns("stage", "cable"),
            *columns("jack force", "force after the last stage", "greatest force", of=FORCE),
            Column("greatest at stage"),
        ]
        movements = "Each is the greatest. Movement is during the stage; deflection and uplift are from the reference."
        jacks = "A jack force is the greatest tension in the cable once every cable of its stage is locked off."
        return [
            ResultTable("stages", "", of_stages, [each.row(name) for name, each in self.labelled], units, [movements]),
            ResultTable("jacks", "The force at which each cable is locked off", of_cables, self._jacks, units, [jacks]),
        ]

    @property
    def checks(self) -> Sequence[Check]:
        """The worst of each kind, and of those not made in full. A start that needs props is only a warning."""
        worst: dict[tuple[str, bool], Check] = {}
        for stage in [self.start] * (not self.start.finding) + list(self.stages):
            for check in stage.checks:
                kind = check.name, check.passed is None
                if kind not in worst or check.severity > worst[kind].severity + 1e-7:
                    worst[kind] = check.of("start of erection" if stage is self.start else f"stage {stage.name}")
        return list(worst.values())

    @property
    def warnings(self) -> Sequence[str]:
        lines, stages_with = [], dict[str, list[str]]()
        if self.start.finding:
            lines.append(f"Before its first stage the roof needs props, and is not checked: {self.start.finding}")
        lines += [f"Stage {each.name} has no equilibrium: {each.finding}" for each in self.stages if each.finding]
        for name, stage in self.labelled:
            for note in stage.notes:
                stages_with.setdefault(note, []).append(name)
        lines += [f"At stage {listed(names, 4)}: {note}." for note, names in stages_with.items()]
        if self.model.file.condition is not None:
            lines.append("[condition] is not applied to the stages, which are those of the roof as new.")
        return lines

    def _jacks(self) -> Iterator[Row]:
        for place, stage in enumerate(self.stages):
            for name, members in stage.step.added.items():
                later = {each.name: f for each in self.stages[place:] if (f := each.force_in(members)) is not None}
                peak = list(later)[first_greatest(np.abs(list(later.values())))] if later else ""
                jack = Cell("no equilibrium", style="fails") if stage.finding else stage.jack_forces[name]
                yield stage.name, name, jack, later.get(self.stages[-1].name), later.get(peak), peak or None
