"""A short way to validate a long table whose entries are all plain: bare numbers in range, and exact words.

The validators of units, spelling and letter case are written in Python, and would be called for every value.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, ValuesView
from contextlib import suppress
from functools import cached_property
from itertools import chain, repeat
from typing import Any, TypeVar

from pydantic import ValidationError, field_validator
from pydantic_core import CoreSchema, SchemaValidator, core_schema

from cableroof.inputs.quantities import LARGEST, SMALLEST
from cableroof.inputs.table import Table
from cables.loads import Vector

AnyTable = TypeVar("AnyTable", bound=Table)

NUMBER = core_schema.float_schema(strict=True, allow_inf_nan=False, ge=-LARGEST, le=LARGEST)
POSITIVE_NUMBER = core_schema.float_schema(strict=True, allow_inf_nan=False, ge=SMALLEST, le=LARGEST)
TEXT = core_schema.str_schema(strict=True)

_LONG = 200  # entries


class Columns(Mapping[str, AnyTable]):
    """Tables by name, held as a column for each key that any of them gives. They are made only if asked for."""

    def __init__(self, table: type[AnyTable], names: list[str], given: dict[str, list[Any]]) -> None:
        self._table, self._names, self.given = table, names, given

    def __len__(self) -> int:
        return len(self._names)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __getitem__(self, name: str) -> AnyTable:
        return self._tables[name]

    def column(self, key: str) -> list[Any]:
        return self.given.get(key) or [self._table.model_fields[key].default] * len(self)

    @cached_property
    def _tables(self) -> dict[str, AnyTable]:
        rows = (zip(self.given, row, strict=True) for row in zip(*self.given.values(), strict=True))
        tables = (self._table(**{key: value for key, value in row if value is not None}) for row in rows)
        return dict(zip(self._names, tables, strict=True))


class Vectors(Mapping[str, Vector]):
    """Vectors by name, held as one list of numbers. A tuple for each would keep the garbage collector busy."""

    def __init__(self, names: list[str], numbers: list[float]) -> None:
        self._names, self._numbers = names, numbers

    def __len__(self) -> int:
        return len(self._names)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __getitem__(self, name: str) -> Vector:
        return self._by_name[name]

    def values(self) -> ValuesView[Vector]:
        return _InThrees(self, self._numbers)

    @cached_property
    def _by_name(self) -> dict[str, Vector]:
        return dict(zip(self._names, self.values(), strict=True))


class _InThrees(ValuesView[Vector]):
    def __init__(self, vectors: Vectors, numbers: list[float]) -> None:
        super().__init__(vectors)
        self._numbers = numbers

    def __iter__(self) -> Iterator[Vector]:
        each = iter(self._numbers)
        return zip(each, each, each, strict=True)


def column(tables: Mapping[str, Table], key: str) -> list[Any]:
    """Each table's value of one key."""
    return tables.column(key) if isinstance(tables, Columns) else [getattr(table, key) for table in tables.values()]


def is_given(tables: Mapping[str, Table], *keys: str) -> bool:
    """Whether any of the tables has a value other than None for any of these keys."""
    possible = (key for key in keys if not isinstance(tables, Columns) or key in tables.given)
    return any(value is not None for key in possible for value in column(tables, key))


def plain_vectors(key: str) -> Any:
    """For the class of a table, whose `key` holds `NAME = [x, y, z]`."""

    def as_vectors(given: dict[str, Any]) -> Vectors | None:
        if set(map(type, given.values())) != {list} or set(map(len, given.values())) != {3}:
            return None
        return Vectors(list(given), _each(NUMBER, chain.from_iterable(given.values())))

    return _first_try(key, as_vectors)


def plain_tables(key: str, table: type[Table], usual: Mapping[str, CoreSchema], most: int) -> Any:
    """For the class of a table, whose `key` holds at `most` so many tables. Plain ones give only the `usual` keys."""

    def as_columns(given: dict[str, Any]) -> Columns[Table] | None:
        if len(given) > most or set(map(type, given.values())) != {dict}:
            return None
        fields, columns = table.model_fields, {}
        keys = {name for name, field in fields.items() if field.is_required()}.union(*given.values())
        if not keys <= usual.keys():
            return None
        for name in sorted(keys):
            default = fields[name].default  # which fails, for a key that is required
            schema = core_schema.nullable_schema(usual[name]) if default is None else usual[name]
            columns[name] = _each(schema, map(dict.get, given.values(), repeat(name), repeat(default)))
        return Columns(table, list(given), columns)

    return _first_try(key, as_columns)


def _each(schema: CoreSchema, values: Iterable[Any]) -> list[Any]:
    return SchemaValidator(core_schema.list_schema(schema, fail_fast=True)).validate_python(list(values))


def _first_try(key: str, quickly: Callable[[dict[str, Any]], object]) -> Any:
    """If the quick way gives nothing, the table is validated in full, which also words any fault."""

    def validate(given: Any, in_full: Callable[[Any], Any]) -> Any:
        if isinstance(given, dict) and len(given) > _LONG:
            with suppress(ValidationError):
                if found := quickly(given):
                    return found
        return in_full(given)

    return field_validator(key, mode="wrap")(validate)
