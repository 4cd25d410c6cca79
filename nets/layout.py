"""Where a net's cables run and cross, in plan."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cables.arrays import Floats, Ints
from cables.brief import brief_repr
from cables.errors import InputError
from nets.plans import Chords, Plan

# A crossing nearer to the edge than this share of a bay lies on it, and is an anchor of both its cables.
# A shorter segment would change no result, and its stiffness would swamp the others' digits.
ON_EDGE = 1e-4
ON_RING = 1e-2  # the same for a ring, whose beams stiffen with the cube of their shortness


@dataclass(frozen=True, eq=False)
class NetLayout:
    """n nodes, and m segments that make up c cables. Each cable runs toward +x or +y; the x family comes first."""

    points: Floats  # (n, 2) the crossings, then the anchors
    crossing_count: int
    ends: Ints  # (m, 2) cable by cable, in order along each
    first: Ints  # (c + 1,) where each cable's segments start
    axis: Ints  # (c,) 0 for the x family, 1 for the y family
    line: Ints  # (c,) spacings from the plan's centre
    centre: int  # the crossing nearest to the plan's centre

    __repr__ = brief_repr

    @cached_property
    def cable_of(self) -> Ints:
        """(m,) each segment's cable."""
        return np.repeat(np.arange(len(self.axis)), np.diff(self.first))

    @cached_property
    def axis_of(self) -> Ints:
        """(m,) each segment's family."""
        return np.repeat(self.axis, np.diff(self.first))

    @cached_property
    def bays(self) -> Floats:
        """(m,) each segment's length in plan."""
        along = self.points.ravel()
        return along[2 * self.ends[:, 1] + self.axis_of] - along[2 * self.ends[:, 0] + self.axis_of]

    @cached_property
    def reaches(self) -> Floats:
        """(2, crossings, 2) how far each cell extends behind its crossing and ahead of it, along x and y."""
        halves = np.zeros((2, self.points.size))
        for side in (0, 1):
            halves[side][2 * self.ends[:, 1 - side] + self.axis_of] = self.bays / 2
        return halves.reshape(2, -1, 2)[:, : self.crossing_count]

    @cached_property
    def cells(self) -> Floats:
        """(crossings,) the plan area that each crossing carries."""
        sides = self.reaches[0] + self.reaches[1]
        return sides[:, 0] * sides[:, 1]

    def centre_segments(self, axis: int) -> Ints:
        """The two segments of one family that meet at the centre."""
        before = np.flatnonzero(self.ends[:, 1] == self.centre)[axis]
        return np.array([before, before + 1])


class Lines(NamedTuple):
    """Where a family's cables may lie: at whole spacings from the centre, out to beyond the plan."""

    numbers: Ints
    offsets: Floats

    @classmethod
    def of(cls, plan: Plan, axis: int, spacing: float) -> "Lines":
        reach = int(plan.size[1 - axis] / 2 / spacing) + 1
        numbers = np.arange(-reach, reach + 1)
        return cls(numbers, plan.centre[1 - axis] + numbers * spacing)


class _Cables(NamedTuple):
    """One family's cables."""

    line: Ints
    counts: Ints  # of crossings on each
    crossings: Ints  # cable by cable
    anchors: Floats  # (cables, 2 ends, 2)


def lay_out(plan: Plan, lines: tuple[Lines, Lines], on_edge: float = ON_EDGE) -> NetLayout:
    """The cables of both families, cut off at the plan's edge."""
    stations = (lines[1].offsets, lines[0].offsets)  # a family is crossed at the other's offsets
    chords = [_snapped(plan.chords(k, lines[k].offsets), stations[k], on_edge) for k in (0, 1)]
    chord_at = [_chord_at_stations(chords[k], len(lines[k].offsets), stations[k]) for k in (0, 1)]
    crosses = (chord_at[0] >= 0) & (chord_at[1].T >= 0)
    row, column = np.nonzero(crosses)
    if len(row) == 0:
        raise InputError("no two cables cross inside the plan: make it smaller", ("x", "spacing"))
    number = np.full(crosses.shape, -1)
    number[crosses] = np.arange(len(row))
    families = [_cables(k, chords[k], chord_at[k], number.T if k else number, lines) for k in (0, 1)]
    line, counts, crossings, ends_at = (np.concatenate(parts) for parts in zip(*families, strict=True))
    # As complex numbers the points sort quickly. Cables that end at one point share their anchor.
    anchors, anchor_of = np.unique(ends_at[..., 0].ravel() + 1j * ends_at[..., 1].ravel(), return_inverse=True)
    x, y = stations[0][column], stations[1][row]
    first = np.concatenate([[0], np.cumsum(counts + 1)])
    return NetLayout(
        points=np.column_stack([np.concatenate([x, anchors.real]), np.concatenate([y, anchors.imag])]),
        crossing_count=len(row),
        ends=_segments(first, crossings, len(row) + anchor_of.reshape(-1, 2)),
        first=first,
        axis=np.repeat([0, 1], [len(family.line) for family in families]),
        line=line,
        centre=int(((x - plan.centre[0]) ** 2 + (y - plan.centre[1]) ** 2).argmin()),
    )


def _snapped(chords: Chords, stations: Floats, on_edge: float) -> Chords:
    """The chords, with each end that is very near to a station moved onto it."""
    bay = stations[1] - stations[0]
    ends = np.array([chords.start, chords.end])
    nearest = stations[np.rint((ends - stations[0]) / bay).astype(np.int64)]
    near = on_edge * min(bay, float(np.ptp(ends)) if ends.size else bay)
    start, end = np.where(np.abs(ends - nearest) <= near, nearest, ends)
    kept = end - start > near
    return Chords(chords.line[kept], start[kept], end[kept])


def _stations_inside(chords: Chords, stations: Floats) -> tuple[Ints, Ints]:
    """The range of the stations that lie strictly inside each chord."""
    return np.searchsorted(stations, chords.start, "right"), np.searchsorted(stations, chords.end, "left")


def _chord_at_stations(chords: Chords, line_count: int, stations: Floats) -> Ints:
    """(lines, stations) the chord that each point of the grid lies strictly inside, or −1."""
    steps = np.zeros((line_count, len(stations)), dtype=np.int64)
    for station, sign in zip(_stations_inside(chords, stations), (1, -1), strict=True):
        np.add.at(steps, (chords.line, station), sign * np.arange(1, len(chords.line) + 1))
    return steps.cumsum(axis=1) - 1


def _cables(axis: int, chords: Chords, chord_at: Ints, number: Ints, lines: tuple[Lines, Lines]) -> _Cables:
    """Each unbroken row of crossings on a chord is a cable. So is a chord too short to be crossed."""
    stations = lines[1 - axis].offsets
    line, station = np.nonzero(number >= 0)
    chord = chord_at[line, station]
    heads = np.flatnonzero((np.diff(chord, prepend=-1) != 0) | (np.diff(station, prepend=-1) != 1))
    counts = np.diff(heads, append=len(chord))
    # A station on the chord that is no crossing lies on the edge, and the cable ends there.
    start = np.maximum(chords.start[chord[heads]], stations[station[heads] - 1])
    end = np.minimum(chords.end[chord[heads]], stations[station[heads] + counts])
    short = np.flatnonzero(np.equal(*_stations_inside(chords, stations)))
    chord = np.concatenate([chord[heads], short])
    order = np.argsort(chord, kind="stable")
    on_line = chords.line[chord[order]]
    anchors = np.empty((len(order), 2, 2))
    anchors[:, 0, axis] = np.concatenate([start, chords.start[short]])[order]
    anchors[:, 1, axis] = np.concatenate([end, chords.end[short]])[order]
    anchors[:, :, 1 - axis] = lines[axis].offsets[on_line, None]
    counts = np.concatenate([counts, np.zeros_like(short)])[order]
    return _Cables(lines[axis].numbers[on_line], counts, number[line, station], anchors)


def _segments(first: Ints, crossings: Ints, anchors: Ints) -> Ints:
    """(m, 2) each cable goes from its first anchor through its crossings to its second."""
    ends = np.empty((first[-1], 2), dtype=np.int64)
    ends[:, 0] = np.insert(crossings, first[:-1] - np.arange(len(anchors)), anchors[:, 0])
    ends[:-1, 1] = ends[1:, 0]
    ends[first[1:] - 1, 1] = anchors[:, 1]
    return ends
