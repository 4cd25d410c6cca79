"""Formulas compiled by running them on symbols, with their derivatives.

Numba takes seconds over a long formula. Here each operation on a `Number` writes its own LLVM instruction, and those
for its slopes by the chain rule. So a formula is plain Python, which branches and loops on a value only by the
methods here, and compiles in a moment. It can also be run on several cases side by side, one in each lane of a vector.
"""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from cablefem.sparse.machine import spread

_DOUBLE, _INDEX = ir.DoubleType(), ir.IntType(32)
_FUSED = ("contract",)  # a product and a sum may be one instruction


class Number:
    """A value in the code being written, with its slopes by some variables, or None if it depends on none."""

    def __init__(self, builder: ir.IRBuilder, value: ir.Value, slopes: ir.Value | None = None) -> None:
        self._builder, self.value, self.slopes = builder, value, slopes

    def __add__(self, other: "Number | float") -> "Number":
        other = self._number(other)
        return self._new(self._builder.fadd(self.value, other.value, flags=_FUSED), self.slopes, other.slopes)

    def __mul__(self, other: "Number | float") -> "Number":
        other = self._number(other)
        return self._new(
            self._builder.fmul(self.value, other.value, flags=_FUSED), self._chain(other), other._chain(self)
        )

    def __neg__(self) -> "Number":
        return self._new(self._builder.fneg(self.value), self.slopes and self._builder.fneg(self.slopes))

    def __abs__(self) -> "Number":
        return self.if_above(0.0, self, -self)

    def __sub__(self, other: "Number | float") -> "Number":
        return self + -other

    def __rsub__(self, other: float) -> "Number":
        return -self + other

    def __truediv__(self, other: "Number | float") -> "Number":
        return self * (other.inverse if isinstance(other, Number) else 1 / other)

    def __rtruediv__(self, other: float) -> "Number":
        return self.inverse * other

    __radd__, __rmul__ = __add__, __mul__

    @cached_property
    def inverse(self) -> "Number":
        return self._function(self._builder.fdiv(self.value.type(1.0), self.value), lambda r: -r * r)

    def sqrt(self) -> "Number":
        return self._function(self._root(), lambda root: 0.5 / root)

    def sin(self) -> "Number":
        return self._function(self._call("llvm.sin.f64"), lambda _: self._new(self._call("llvm.cos.f64")))

    def atan(self) -> "Number":
        return self._function(self._call("atan"), lambda _: 1 / (1 + self.constant * self.constant))

    def if_above(self, limit: "Number | float", then: "Number | float", otherwise: "Number | float") -> "Number":
        """Both are worked out, and the one that is not taken may be NaN."""
        builder, a, b = self._builder, self._number(then), self._number(otherwise)
        above, some = builder.fcmp_ordered(">", self.value, self._number(limit).value), a.slopes or b.slopes
        slopes = some and builder.select(above, a.slopes or some.type(None), b.slopes or some.type(None))
        return self._new(builder.select(above, a.value, b.value), slopes)

    def rarely_above(self, limit: float, then: Callable[[], Sequence["Number"]], *usual: "Number") -> list["Number"]:
        """The `usual` numbers or, above the limit, those that `then` works out. For work that is worth skipping."""
        builder, before = self._builder, self._builder.block
        with builder.if_then(self._any_above(limit), likely=False):
            rare = [self.if_above(limit, a, b) for a, b in zip(then(), usual, strict=True)]
            inside = builder.block

        def joined(a: ir.Value, b: ir.Value) -> ir.Value:
            either = builder.phi(a.type)
            either.add_incoming(a, before)
            either.add_incoming(b, inside)
            return either

        pairs = zip(usual, rare, strict=True)
        return [self._new(joined(a.value, b.value), a.slopes and joined(a.slopes, b.slopes)) for a, b in pairs]

    def iterated(self, improve: Callable[["Number"], Sequence["Number"]], most: int) -> Sequence["Number"]:
        """What `improve` last gives: the next value, a number that is positive until it has converged, and any more."""
        builder, before = self._builder, self._builder.block
        loop, after = builder.append_basic_block(), builder.append_basic_block()
        builder.branch(loop)
        builder.position_at_end(loop)
        value, count = builder.phi(self.value.type), builder.phi(_INDEX)
        found = improve(self._new(value))
        for phi, first, later in (
            (value, self.value, found[0].value),
            (count, _INDEX(1), builder.add(count, _INDEX(1))),
        ):
            phi.add_incoming(first, before)
            phi.add_incoming(later, builder.block)
        goes_on = found[1]._any_above(0.0)
        builder.cbranch(builder.and_(goes_on, builder.icmp_signed("<", count, _INDEX(most))), loop, after)
        builder.position_at_end(after)
        return found

    def as_variable(self, place: int, count: int) -> "Number":
        """This value as one of the `count` by which slopes are taken. Side by side, there can be only one."""
        if self._lanes:
            return self._new(self.value, self.value.type(1.0))
        return self._new(self.value, ir.VectorType(_DOUBLE, count)([float(i == place) for i in range(count)]))

    @property
    def constant(self) -> "Number":
        """The value without its slopes."""
        return self._new(self.value)

    def slope(self, place: int) -> "Number":
        return self._new(self.slopes if self._lanes else self._builder.extract_element(self.slopes, _INDEX(place)))

    def _new(self, value: ir.Value, first: ir.Value | None = None, second: ir.Value | None = None) -> "Number":
        """The number whose slopes are the sum of those given."""
        return Number(
            self._builder,
            value,
            self._builder.fadd(first, second, flags=_FUSED) if first and second else first or second,
        )

    def _number(self, other: "Number | float") -> "Number":
        return other if isinstance(other, Number) else self._new(self.value.type(float(other)))

    def _chain(self, factor: "Number") -> ir.Value | None:
        """The slopes times a factor."""
        if self.slopes is None:
            return None
        each = factor.value if self._lanes else spread(self._builder, factor.value, self.slopes)
        return self._builder.fmul(self.slopes, each, flags=_FUSED)

    def _function(self, value: ir.Value, derivative: Callable[["Number"], "Number"]) -> "Number":
        """A function of this number, from its value and the derivative in terms of that value."""
        return self._new(value, self.slopes and self._chain(derivative(self._new(value))))

    @property
    def _lanes(self) -> int:
        """How many cases lie side by side; 0 for a plain number."""
        return getattr(self.value.type, "count", 0)

    def _any_above(self, limit: float) -> ir.Value:
        above, bits = self._builder.fcmp_ordered(">", self.value, self.value.type(limit)), ir.IntType(self._lanes or 1)
        return self._builder.icmp_unsigned("!=", self._builder.bitcast(above, bits), bits(0))

    def _root(self) -> ir.Value:
        return _called(self._builder, f"llvm.sqrt.v{self._lanes}f64" if self._lanes else "llvm.sqrt.f64", self.value)

    def _call(self, name: str) -> ir.Value:
        """A function that takes only plain numbers."""
        return _together(
            self._builder, [_called(self._builder, name, each) for each in _apart(self._builder, self.value)]
        )


def _called(builder: ir.IRBuilder, name: str, value: ir.Value) -> ir.Value:
    function = cgutils.get_or_insert_function(builder.module, ir.FunctionType(value.type, [value.type]), name)
    return builder.call(function, [value])


def _apart(builder: ir.IRBuilder, value: ir.Value) -> list[ir.Value]:
    if value.type == _DOUBLE:
        return [value]
    return [builder.extract_element(value, _INDEX(lane)) for lane in range(value.type.count)]


def _together(builder: ir.IRBuilder, values: Sequence[ir.Value]) -> ir.Value:
    if len(values) == 1:
        return values[0]
    vector = ir.VectorType(_DOUBLE, len(values))(ir.Undefined)
    for lane, value in enumerate(values):
        vector = builder.insert_element(vector, value, _INDEX(lane))
    return vector


Source = Iterator[Number]


def take(source: Source, *shape: int) -> Any:
    """The next numbers of a source, as an array of this shape."""
    return np.array(list(itertools.islice(source, math.prod(shape)))).reshape(shape)


def traced(formula: Callable[..., Sequence[Number]]) -> Callable[..., None]:
    """For kernels: `f(sources, target)` runs the formula on a tuple of pointers, and stores what it returns.

    The formula gets, for each source, an endless iterator over the numbers there. For cases side by side, each source
    and the target is a tuple, with a pointer for each case.
    """

    def generate(_: Any, builder: ir.IRBuilder, __: Any, arguments: list[ir.Value]) -> None:
        def places(given: ir.Value) -> Iterator[list[ir.Value]]:
            pointers = cgutils.unpack_tuple(builder, given) if isinstance(given.type, ir.ArrayType) else [given]
            return ([builder.gep(pointer, [_INDEX(place)]) for pointer in pointers] for place in itertools.count())

        def read(source: ir.Value) -> Source:
            return (Number(builder, _together(builder, list(map(builder.load, each)))) for each in places(source))

        results = formula(*map(read, cgutils.unpack_tuple(builder, arguments[0])))
        for result, targets in zip(results, places(arguments[1]), strict=False):
            for value, target in zip(_apart(builder, result.value), targets, strict=True):
                builder.store(value, target)

    return intrinsic(lambda _, sources, target: (types.void(sources, target), generate))
