"""The few things that the kernels need and Numba lacks: bare pointers, calls to BLAS, and tiles held in registers."""

import ctypes
from collections.abc import Callable
from functools import cache, reduce
from itertools import accumulate
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.base import BaseContext
from numba.core.types import Array, IntegerLiteral, Type
from numba.core.types.containers import Tuple
from numba.core.types.misc import CPointer
from numba.core.typing import Context, Signature
from numba.extending import get_cython_function_address, intrinsic

from cables.arrays import Ints

Pointer = Any  # to numbers. It is indexed like an array, at no cost in bounds, signs or reference counts
Intrinsic = tuple[Signature, Callable[..., ir.Value]]  # its signature, and the function that writes its LLVM

SYRK, TRSM, POTRF = range(3)
# Fortran's one-letter options.
LOWER, RIGHT, PLAIN, TRANSPOSED = (ord(letter) for letter in "LRNT")


@cache
def routines(precision: type) -> Ints:
    """The addresses of SciPy's routines. Kernels take them as an argument: one that held them could not be cached."""
    homes = {"syrk": "blas", "trsm": "blas", "potrf": "lapack"}
    letter = "s" if precision is np.float32 else "d"
    return np.array(
        [get_cython_function_address(f"scipy.linalg.cython_{home}", letter + name) for name, home in homes.items()]
    )


def _require_contiguous(numbers: Array | CPointer) -> None:
    if isinstance(numbers, Array) and numbers.layout != "C":
        raise TypeError("a kernel was given an array that is not stored by rows")


@intrinsic
def at(_: Context, numbers: Array | CPointer, offset: Type) -> Intrinsic:
    """A pointer `offset` numbers into a contiguous array, or beyond another pointer."""
    _require_contiguous(numbers)

    def generate(context: BaseContext, builder: ir.IRBuilder, _: Signature, arguments: list[ir.Value]) -> ir.Value:
        base = arguments[0]
        if isinstance(numbers, Array):
            base = context.make_array(numbers)(context, builder, base).data
        return builder.gep(base, [arguments[1]])

    return CPointer(numbers.dtype)(numbers, types.int64), generate


@intrinsic
def row(_: Context, table: Array, index: Type) -> Intrinsic:
    """A pointer to `table[index]`, in a contiguous array of two or more dimensions."""

    _require_contiguous(table)

    def generate(context: BaseContext, builder: ir.IRBuilder, _: Signature, arguments: list[ir.Value]) -> ir.Value:
        array = context.make_array(table)(context, builder, arguments[0])
        return builder.gep(
            array.data, [reduce(builder.mul, cgutils.unpack_tuple(builder, array.shape)[1:], arguments[1])]
        )

    return CPointer(table.dtype)(table, types.int64), generate


@intrinsic
def clear(_: Context, pointer: CPointer, count: Type) -> Intrinsic:
    """Set so many numbers to zero."""

    def generate(context: BaseContext, builder: ir.IRBuilder, _: Signature, arguments: list[ir.Value]) -> ir.Value:
        cgutils.memset(builder, arguments[0], builder.mul(arguments[1], _index(pointer.dtype.bitwidth // 8)), 0)
        return context.get_dummy_value()

    return types.void(pointer, types.int64), generate


@intrinsic
def prefetch(_: Context, pointer: CPointer, offset: Type) -> Intrinsic:
    """Have the processor fetch the memory round `pointer[offset]`, which need not exist."""

    def generate(context: BaseContext, builder: ir.IRBuilder, _: Signature, arguments: list[ir.Value]) -> ir.Value:
        place = builder.bitcast(builder.gep(arguments[0], [arguments[1]]), cgutils.voidptr_t)
        hints = [ir.IntType(32)(hint) for hint in (0, 3, 1)]  # to be read, kept in every cache, as data
        kind = ir.FunctionType(ir.VoidType(), [each.type for each in (place, *hints)])
        builder.call(builder.module.declare_intrinsic("llvm.prefetch", [place.type], kind), [place, *hints])
        return context.get_dummy_value()

    return types.void(pointer, types.int64), generate


@intrinsic
def add_to(_: Context, pointer: CPointer, terms: Tuple) -> Intrinsic:
    """Add a tuple of numbers to those at the pointer, with no loop."""

    def generate(context: BaseContext, builder: ir.IRBuilder, _: Signature, arguments: list[ir.Value]) -> ir.Value:
        places = [builder.gep(arguments[0], [_index(i)]) for i in range(len(terms))]
        sums = list(map(builder.fadd, map(builder.load, places), cgutils.unpack_tuple(builder, arguments[1])))
        for place, value in zip(places, sums, strict=True):
            builder.store(value, place)
        return context.get_dummy_value()

    return types.void(pointer, types.UniTuple(pointer.dtype, len(terms))), generate


@intrinsic
def like(_: Context, pointer: CPointer, value: Type) -> Intrinsic:
    """A number in the precision of these numbers. A bare one would turn single-precision arithmetic into double."""

    def generate(context: BaseContext, builder: ir.IRBuilder, _: Signature, arguments: list[ir.Value]) -> ir.Value:
        return context.cast(builder, arguments[1], value, pointer.dtype)

    return pointer.dtype(pointer, value), generate


@intrinsic
def is_single(_: Context, pointer: CPointer) -> Intrinsic:
    """Whether these numbers are in single precision, which is known when the kernel is compiled."""
    return types.boolean(pointer), lambda context, *_: context.get_constant(types.boolean, pointer.dtype.bitwidth == 32)


@intrinsic
def fortran(_: Context, address: Type, values: Tuple) -> Intrinsic:
    """Call a routine with a tuple of arguments, each passed by reference. Returns the last: LAPACK's `info`."""

    def generate(context: BaseContext, builder: ir.IRBuilder, _: Signature, arguments: list[ir.Value]) -> ir.Value:
        references = []
        for value, kind in zip(cgutils.unpack_tuple(builder, arguments[1]), values, strict=True):
            if isinstance(kind, types.Integer):  # a letter too: its first byte is read, on a little-endian machine
                value = builder.trunc(value, ir.IntType(8 * ctypes.sizeof(ctypes.c_int)))
            references.append(value if isinstance(kind, CPointer) else cgutils.alloca_once_value(builder, value))
        routine = ir.FunctionType(ir.VoidType(), [reference.type for reference in references])
        builder.call(builder.inttoptr(arguments[0], routine.as_pointer()), references)
        return builder.sext(builder.load(references[-1]), ir.IntType(64))

    return types.int64(address, values), generate


class _Tile:
    """Writes LLVM for a small matrix stored by columns, each column as vectors of at most 256 bits.

    LLVM fits such vectors to the registers of whatever processor it runs on.
    """

    def __init__(self, builder: ir.IRBuilder, height: int, pointer: ir.Value, ld: ir.Value) -> None:
        self.builder, self.pointer, self.ld = builder, pointer, ld
        self.number = pointer.type.pointee
        most = 4 if self.number == ir.DoubleType() else 8
        self.lengths = [most] * (height // most) + [length for length in (4, 2, 1) if height % most & length]

    def addresses(self, column: int | ir.Value) -> list[ir.Value]:
        builder = self.builder
        top = builder.gep(self.pointer, [builder.mul(self.ld, _index(column))])
        return [
            builder.bitcast(builder.gep(top, [_index(row)]), ir.VectorType(self.number, length).as_pointer())
            for row, length in zip(accumulate(self.lengths, initial=0), self.lengths, strict=False)
        ]

    def load(self, column: int | ir.Value) -> list[ir.Value]:
        return [self.builder.load(address, align=4) for address in self.addresses(column)]

    def store(self, column: int, vectors: list[ir.Value]) -> None:
        for vector, address in zip(vectors, self.addresses(column), strict=True):
            self.builder.store(vector, address, align=4)

    def store_less_product(
        self, first: list[list[ir.Value]], A: "_Tile", b: ir.Value, down: ir.Value, across: ir.Value, depth: ir.Value
    ) -> None:
        """Store the columns `first`, less A B, where B[k, j] is b[k down + j across]."""
        builder = self.builder
        totals = [[cgutils.alloca_once_value(builder, vector) for vector in column] for column in first]
        with cgutils.for_range(builder, depth) as loop:
            a_k, b_k = A.load(loop.index), builder.gep(b, [builder.mul(loop.index, down)])
            for j, column in enumerate(totals):
                b_kj = builder.load(builder.gep(b_k, [builder.mul(across, _index(j))]))
                b_kj = b_kj if b_kj.type == self.number else builder.fpext(b_kj, self.number)
                for total, vector in zip(column, a_k, strict=True):
                    term = builder.fmul(vector, spread(builder, b_kj, vector), flags=["contract"])
                    builder.store(builder.fsub(builder.load(total), term, flags=["contract"]), total)
        for j, column in enumerate(totals):
            self.store(j, [builder.load(total) for total in column])


def _index(value: int | ir.Value) -> ir.Value:
    return ir.IntType(64)(value) if isinstance(value, int) else value


def spread(builder: ir.IRBuilder, number: ir.Value, vector: ir.Value) -> ir.Value:
    """A vector like this one, with the number in every lane."""
    first = builder.insert_element(vector, number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), vector.type.count)(None))


@intrinsic(prefer_literal=True)
def add_tile(_: Context, height: IntegerLiteral, c: CPointer, ldc: Type, a: CPointer, lda: Type) -> Intrinsic:
    """C += A, both `height` × 3 and stored by columns. `height` is a constant."""

    def generate(context: BaseContext, builder: ir.IRBuilder, _: Signature, arguments: list[ir.Value]) -> ir.Value:
        C, A = (_Tile(builder, height.literal_value, *arguments[i : i + 2]) for i in (1, 3))
        for j in range(3):
            C.store(j, list(map(builder.fadd, C.load(j), A.load(j))))
        return context.get_dummy_value()

    return types.void(height, c, types.int64, a, types.int64), generate


@intrinsic(prefer_literal=True)
def subtract_tile(
    _: Context,
    height: IntegerLiteral,
    width: IntegerLiteral,
    c: CPointer,
    ldc: Type,
    a: CPointer,
    lda: Type,
    b: CPointer,
    steps: Type,
    depth: Type,
) -> Intrinsic:
    """C −= A B, where C is `height` × `width`, both constants, and B[k, j] is b[k steps[0] + j steps[1]].

    A has `depth` columns, and B may be of lower precision. C stays in registers throughout, which no plain loop
    persuades the compiler to do.
    """

    def generate(context: BaseContext, builder: ir.IRBuilder, _: Signature, arguments: list[ir.Value]) -> ir.Value:
        C, A = (_Tile(builder, height.literal_value, *arguments[i : i + 2]) for i in (2, 4))
        down, across = cgutils.unpack_tuple(builder, arguments[7])
        C.store_less_product(
            [C.load(j) for j in range(width.literal_value)], A, arguments[6], down, across, arguments[8]
        )
        return context.get_dummy_value()

    index = types.int64
    return types.void(height, width, c, index, a, index, b, types.UniTuple(index, 2), index), generate


@intrinsic(prefer_literal=True)
def set_tile(
    _: Context, vectors: IntegerLiteral, c: CPointer, ldc: Type, a: CPointer, ld: Type, b: CPointer, depth: Type
) -> Intrinsic:
    """C = −A Bᵀ, where C has three columns of so many whole `vectors`, a constant. A and B have `depth` columns."""

    def generate(context: BaseContext, builder: ir.IRBuilder, _: Signature, arguments: list[ir.Value]) -> ir.Value:
        height = vectors.literal_value * 256 // c.dtype.bitwidth
        C, A = (_Tile(builder, height, *arguments[i : i + 2]) for i in (1, 3))
        zeros = [ir.VectorType(C.number, length)(None) for length in C.lengths]
        C.store_less_product([zeros] * 3, A, arguments[5], arguments[4], _index(1), arguments[6])
        return context.get_dummy_value()

    return types.void(vectors, c, types.int64, a, types.int64, b, types.int64), generate
