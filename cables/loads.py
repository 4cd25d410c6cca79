"""Loads as plain values that add and scale: `1.3 * Pressure(1.2) + Temperature(-30)`.

Vertical loads are positive downward. Vectors are [x, y, z] with z up.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import TypeVar

import numpy as np

from cables.arrays import Floats
from cables.brief import brief_repr
from cables.errors import InputError, require_finite
from cables.regions import Half, Region, Sector

Vector = tuple[float, float, float]
Part = TypeVar("Part", bound="Load")


class Load:
    """The base of every load. Loads add, subtract and scale. A new kind need only say how it is `scaled`.

    Examples
    --------
    >>> from cables import Pressure, Temperature
    >>> (1.5 * (Pressure(2) + Temperature(-20))).parts
    (Pressure(p=3.0, region=None), Temperature(rise=-30.0))
    """

    def scaled(self, factor: float) -> "Load":
        raise NotImplementedError

    @property
    def parts(self) -> tuple["Load", ...]:
        """The simple loads that this one is the sum of."""
        return (self,)

    def select(self, kind: type[Part]) -> tuple[Part, ...]:
        """The parts of one kind."""
        return tuple(part for part in self.parts if isinstance(part, kind))

    def require_only(self, *kinds: type["Load"], on: str) -> None:
        """Refuse a part that the structure `on` would otherwise ignore."""
        for part in self.parts:
            if not isinstance(part, kinds):
                known = ", ".join(kind.__name__ for kind in kinds)
                raise InputError(f"a {type(part).__name__} load cannot act on {on}, which takes {known}")

    @property
    def temperature(self) -> float:
        """The whole rise in temperature."""
        return float(sum(part.rise for part in self.select(Temperature)))

    @property
    def self_weight(self) -> float:
        """The whole factor on the sections' weight."""
        return float(sum(part.factor for part in self.select(SelfWeight)))

    def __add__(self, other: "Load") -> "Load":
        return LoadSum(self.parts + other.parts) if isinstance(other, Load) else NotImplemented

    def __sub__(self, other: "Load") -> "Load":
        return self + -other

    def __mul__(self, factor: float) -> "Load":
        return self.scaled(float(factor))

    __rmul__ = __mul__

    def __neg__(self) -> "Load":
        return self.scaled(-1.0)


@dataclass(frozen=True)
class LoadSum(Load):
    """Several loads acting together."""

    terms: tuple[Load, ...] = ()

    @cached_property
    def parts(self) -> tuple[Load, ...]:
        return tuple(part for term in self.terms for part in term.parts)

    def scaled(self, factor: float) -> "LoadSum":
        return LoadSum(tuple(part.scaled(factor) for part in self.parts))


NO_LOAD = LoadSum()


@dataclass(frozen=True)
class Line(Load):
    """A distributed load.

    Parameters
    ----------
    q, q_end : float
        Force per horizontal length, positive downward. With `q_end` it varies linearly from `q` to that.
    between : tuple[float, float], optional
        The distances from the left support at which it starts and ends. The default is the whole span.
    """

    q: float
    between: tuple[float, float] | None = None
    q_end: float | None = None

    def __post_init__(self) -> None:
        require_finite(line=self.q + (self.q_end or 0.0))
        if self.between is not None and not self.between[0] < self.between[1]:
            raise InputError("must run from the lesser x to the greater", ("between",))

    def scaled(self, factor: float) -> "Line":
        return replace(self, q=factor * self.q, q_end=None if self.q_end is None else factor * self.q_end)


@dataclass(frozen=True)
class Point(Load):
    """A point load on a cable.

    Parameters
    ----------
    x, P : float
        Its distance in plan from the left support, and the force, positive downward.
    """

    x: float
    P: float

    def __post_init__(self) -> None:
        require_finite(points=self.x + self.P)

    def scaled(self, factor: float) -> "Point":
        return replace(self, P=factor * self.P)


@dataclass(frozen=True)
class Pressure(Load):
    """A uniform vertical pressure.

    Parameters
    ----------
    p : float
        Force per plan area, positive downward.
    region : Half, Patch or Sector, optional
        Where it acts. The default is the whole plan.
    """

    p: float
    region: Region | None = None

    def __post_init__(self) -> None:
        require_finite(pressure=self.p)

    def scaled(self, factor: float) -> "Pressure":
        return replace(self, p=factor * self.p)

    def at(self, x: Floats, y: Floats) -> Floats:
        """The pressure at points of the plan: half of it on the region's edge."""
        return self.p * (np.ones(np.broadcast(x, y).shape) if self.region is None else self.region.share(x, y))


@dataclass(frozen=True)
class PressureField(Load):
    """A vertical pressure that varies over the plan.

    Parameters
    ----------
    function, factor : callable, float
        Force per plan area, positive downward, at arrays (x, y) from the plan's centre; and a multiplier of it.
    polar : bool, optional
        Whether the function takes (ρ, θ) instead, with θ in radians from 0 to 2π, anticlockwise from +x.
    region, centre : optional
        A Half, Patch, Sector or Zone that it is limited to, and the plan's centre, which the roof fills in.
    """

    function: Callable[[Floats, Floats], Floats | float]
    polar: bool = False
    factor: float = 1.0
    region: Region | None = None
    centre: tuple[float, float] = (0.0, 0.0)

    def scaled(self, factor: float) -> "PressureField":
        return replace(self, factor=factor * self.factor)

    def at(self, x: Floats, y: Floats) -> Floats:
        """The pressure at points of the plan."""
        x, y = np.broadcast_arrays(x, y)
        given = self.function(np.hypot(x, y), np.arctan2(y, x) % (2 * np.pi)) if self.polar else self.function(x, y)
        values = self.factor * np.broadcast_to(np.asarray(given, dtype=float), x.shape)
        if not np.isfinite(values).all():
            raise InputError("the pressure function must be finite over the whole plan", ("pressure",))
        if self.region is None:
            return values
        # A polar field is asked for points from the centre. Halves and sectors are about it, and the others are not.
        shift = self.polar - isinstance(self.region, Half | Sector)
        return values * self.region.share(x + shift * self.centre[0], y + shift * self.centre[1])


@dataclass(frozen=True)
class HubLoad(Load):
    """A vertical force on a radial roof's hub.

    Parameters
    ----------
    P, at : float, tuple
        The force, positive downward, and where it acts: (x, y) from the hub's axis.
    """

    P: float
    at: tuple[float, float] = (0.0, 0.0)

    def __post_init__(self) -> None:
        require_finite(hub=self.P, hub_at=sum(self.at))

    def scaled(self, factor: float) -> "HubLoad":
        return replace(self, P=factor * self.P)


@dataclass(frozen=True)
class _NodeVectors(Load):
    vectors: Mapping[str, Vector]

    __repr__ = brief_repr

    def __post_init__(self) -> None:
        vectors = self.vectors.values()
        if set(map(len, vectors)) == {3} and math.isfinite(sum(chain.from_iterable(vectors))):
            return  # there may be many thousands, so each is looked at only to name a fault
        for node, vector in self.vectors.items():
            if len(vector) != 3:
                raise InputError("must be a vector [x, y, z]", (node,))
            if not math.isfinite(sum(vector)):
                require_finite(**{node: sum(vector)})

    def scaled(self, factor: float) -> "_NodeVectors":
        if factor == 1:
            return self
        return type(self)({node: (factor * x, factor * y, factor * z) for node, (x, y, z) in self.vectors.items()})


class Forces(_NodeVectors):
    """Forces on nodes.

    Parameters
    ----------
    vectors : mapping
        A force (x, y, z) for each node's name. z is upward, so a weight is negative.
    """


class Moments(_NodeVectors):
    """Moments on the nodes of beams.

    Parameters
    ----------
    vectors : mapping
        A right-handed moment about (x, y, z) for each node's name: force × length.
    """


class MemberLoads(_NodeVectors):
    """Loads spread evenly along beams.

    Parameters
    ----------
    vectors : mapping
        A force per drawn length, (x, y, z) in global axes with z upward, for each beam's name.
    """


class Settlement(_NodeVectors):
    """Movements of supports.

    Parameters
    ----------
    vectors : mapping
        A movement (x, y, z), with z upward, for each support's name. A single cable's are "left" and "right".
    """


@dataclass(frozen=True)
class Temperature(Load):
    """A change in the temperature of every member.

    Parameters
    ----------
    rise : float
        In kelvin from the reference state, negative for cooling.
    """

    rise: float

    def __post_init__(self) -> None:
        require_finite(temperature=self.rise)

    def scaled(self, factor: float) -> "Temperature":
        return Temperature(factor * self.rise)


@dataclass(frozen=True)
class SelfWeight(Load):
    """The weight of every member.

    Parameters
    ----------
    factor : float, optional
        Multiplies each section's `weight`. Positive acts downward.
    """

    factor: float = 1.0

    def __post_init__(self) -> None:
        require_finite(self_weight=self.factor)

    def scaled(self, factor: float) -> "SelfWeight":
        return SelfWeight(factor * self.factor)
