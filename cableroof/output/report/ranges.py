"""Tables of the greatest and least values over the combinations, with like members on one row."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cableroof.analysis.result_table import Cell, Row
from cableroof.output.report.blocks import MOST_ROWS, cut_short
from cableroof.output.report.like_rows import ALIKE, in_natural_order, like_rows, names_in_short
from cableroof.output.tables.numbering import case_number
from cables.arrays import Floats, Ints
from cables.ties import first_greatest

NOISE = 1e-7  # of the greatest value in a table
_MOST_GROUPED = 3000
_SHARED = f"Those that differ by under {100 * ALIKE:g} % of the greatest share a row, which gives their extremes."


@dataclass(frozen=True, eq=False)
class Ranges:
    """For k named things, j values that are greatest and least by turns, and the combination of each."""

    names: Sequence[str]
    kinds: Sequence[object]  # only things of one kind share a row
    values: Floats  # (k, j)
    cases: Ints  # (k, j) places among the model's combinations

    @classmethod
    def over(cls, names: Sequence[str], kinds: Sequence[object], highs: Floats, lows: Floats, cases: Ints) -> "Ranges":
        """From (c, k, j / 2) values in the combinations whose places are `cases`. NaN is a member that is absent."""
        signed = np.nan_to_num(np.stack([highs, -lows], axis=-1).reshape(len(cases), len(names), -1), nan=-np.inf)
        greatest = signed.max(axis=0)
        noise = NOISE * np.abs(greatest[np.isfinite(greatest)]).max(initial=0.0)
        values = np.where(np.abs(greatest) > noise, greatest * _signs(greatest), 0.0)
        there = np.flatnonzero(np.isfinite(greatest).all(axis=1)).tolist()
        first = cases[(signed >= greatest - noise).argmax(axis=0)]
        return cls([names[k] for k in there], [kinds[k] for k in there], values[there], first[there])

    def groups(self, by_column: bool) -> list[Ints]:
        """Those that are alike, each in the order of their names. Of a great many, only the most extreme."""
        ranks = (-self.values * _signs(self.values)).argsort(axis=0, kind="stable").argsort(axis=0).min(axis=1)
        kept = np.argsort(ranks, kind="stable")[:_MOST_GROUPED].tolist()
        order = np.array(sorted(kept, key=lambda k: in_natural_order(self.names[k])), dtype=np.int64)
        groups = [order[group] for group in like_rows(self.values[order], [self.kinds[k] for k in order], by_column)]
        worst_first = np.argsort([ranks[group].min() for group in groups], kind="stable")
        return [groups[k] for k in np.sort(worst_first[:MOST_ROWS])]

    def cells(self, group: Ints) -> list[Cell]:
        """The extremes of a group, each with its combination."""
        worst = [group[first_greatest(column)] for column in (self.values[group] * _signs(self.values)).T]
        return [cased(self.values[k, j], self.cases[k, j]) for j, k in enumerate(worst)]

    def rows(self, what: str, by_column: bool = False) -> tuple[list[Row], list[str]]:
        """Each group's names, their number and its cells; and the notes that go under them.

        `by_column` is for columns that differ in their dimensions.
        """
        groups = self.groups(by_column)
        rows: list[Row] = [(names_in_short([self.names[k] for k in g]), len(g), *self.cells(g)) for g in groups]
        cut = cut_short(sum(map(len, groups)), len(self.names), f"{what}, those with the greatest and least values")
        return rows, cut + [_SHARED] * any(len(group) > 1 for group in groups)

    def extremes(self, group: Ints, column: int) -> list[Cell]:
        """The greatest of a group's values in a column and the least in the next, each followed by whose it is."""
        cells = []
        for j, sign in ((column, 1), (column + 1, -1)):
            k = group[first_greatest(sign * self.values[group, j])]
            cells += [cased(self.values[k, j], self.cases[k, j]), Cell(self.names[k] if self.values[k, j] else "")]
        return cells


def cased(value: float, case: int) -> Cell:
    return Cell(float(value), case_number(case), "cased") if value else Cell(0.0, " ", "cased")


def _signs(values: Floats) -> Ints:
    return np.resize([1, -1], values.shape[-1])
