"""As many numbers as fill a vector register, which kernels can load, add, multiply and store as one."""

import operator
from collections.abc import Callable
from typing import TypeVar

from llvmlite import ir
from numba import types
from numba.core.base import BaseContext
from numba.core.types import Type
from numba.core.types.misc import CPointer
from numba.core.types.scalars import Float
from numba.core.typing import Context, Signature
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from cablefem.sparse.compiling import callee
from cablefem.sparse.machine import Intrinsic, spread
from cables.arrays import Ints

MOST_LANES = 8
Count = TypeVar("Count", int, Ints)


def in_whole_lanes(count: Count) -> Count:
    """So many numbers, with their padding. Kernels call it as `padded`."""
    return count + -count % MOST_LANES


padded = callee(in_whole_lanes)


class Lanes(Type):
    """Four numbers in double precision, or eight in single."""

    def __init__(self, number: Float) -> None:
        self.number, self.count = number, 256 // number.bitwidth
        super().__init__(f"Lanes({number})")


@register_model(Lanes)
class _Register(models.PrimitiveModel):
    def __init__(self, manager: object, lanes: Lanes) -> None:
        number = ir.DoubleType() if lanes.count == 4 else ir.FloatType()
        super().__init__(manager, lanes, ir.VectorType(number, lanes.count))


def _define(symbol: Callable[..., object], instruction: str) -> None:
    """Lanes with lanes, or with one number of their precision on the right."""
    type_callable(symbol)(lambda _: lambda a, b: a if isinstance(a, Lanes) and b in (a, a.number) else None)

    @lower_builtin(symbol, Lanes, Lanes)
    @lower_builtin(symbol, Lanes, types.Float)
    def generate(_: BaseContext, builder: ir.IRBuilder, __: Signature, arguments: list[ir.Value]) -> ir.Value:
        a, b = arguments
        return getattr(builder, instruction)(a, b if b.type == a.type else spread(builder, b, a), flags=["contract"])


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")


@intrinsic
def lane_count(_: Context, pointer: CPointer) -> Intrinsic:
    """How many of these numbers fill the lanes."""
    return types.int64(pointer), lambda *_: ir.IntType(64)(Lanes(pointer.dtype).count)


@intrinsic
def zeros(_: Context, pointer: CPointer) -> Intrinsic:
    """Lanes of 0, in the precision of these numbers."""
    return Lanes(pointer.dtype)(pointer), lambda context, *_: context.get_constant_null(Lanes(pointer.dtype))


@intrinsic
def load(_: Context, pointer: CPointer, offset: Type) -> Intrinsic:
    """The numbers from `pointer[offset]` on."""

    def generate(context: BaseContext, builder: ir.IRBuilder, call: Signature, arguments: list[ir.Value]) -> ir.Value:
        place = builder.gep(arguments[0], [arguments[1]])
        return builder.load(builder.bitcast(place, context.get_value_type(call.return_type).as_pointer()), align=4)

    return Lanes(pointer.dtype)(pointer, types.int64), generate


@intrinsic
def store(_: Context, pointer: CPointer, offset: Type, lanes: Lanes) -> Intrinsic:
    """Set the numbers from `pointer[offset]` on."""

    def generate(context: BaseContext, builder: ir.IRBuilder, _: Signature, arguments: list[ir.Value]) -> ir.Value:
        place = builder.gep(arguments[0], [arguments[1]])
        builder.store(arguments[2], builder.bitcast(place, arguments[2].type.as_pointer()), align=4)
        return context.get_dummy_value()

    return types.void(pointer, types.int64, Lanes(pointer.dtype)), generate


@intrinsic
def total(_: Context, lanes: Lanes) -> Intrinsic:
    """Their sum, taken by halves."""

    def generate(_: BaseContext, builder: ir.IRBuilder, __: Signature, arguments: list[ir.Value]) -> ir.Value:
        vector, half = arguments[0], lanes.count
        while half := half // 2:
            places = (ir.VectorType(ir.IntType(32), half)(list(range(first, first + half))) for first in (0, half))
            vector = builder.fadd(*[builder.shuffle_vector(vector, vector, each) for each in places])
        return builder.extract_element(vector, ir.IntType(32)(0))

    return lanes.number(lanes), generate
