"""The long tables of a file that a program wrote, read as JSON, which takes under half the time of a TOML parser.

Only lines of two strict forms are taken, in which TOML and JSON differ by punctuation alone. The parser gets all the
rest, and the whole text if there is any doubt, so it alone decides what is wrong with a file.
"""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
from pydantic_core import from_json

_LONG = 50_000  # characters
_KEY, _TEXT, _NUMBER = r"[A-Za-z0-9_-]++", r'"[A-Za-z0-9_ .:+/-]++"', r"[0-9.eE+-]{1,24}+"
_ENTRY = rf"{_KEY} = (?:{_TEXT}|{_NUMBER}|\[{_TEXT}, {_TEXT}\])"
_VECTORS = re.compile(rf"(?:{_KEY} = \[{_NUMBER}, {_NUMBER}, {_NUMBER}\]\n)++")
_RECORDS = re.compile(rf"(?:{_KEY} = \{{ {_ENTRY}(?:, {_ENTRY})*+ \}}\n)++")
_HEADER = re.compile(rf"\n\[({_KEY}(?:\.{_KEY})*+)\]\n")


def with_long_tables(text: str, loads: Callable[[str], dict[str, Any]]) -> dict[str, Any] | None:
    """The tree of a text, with the TOML parser `loads` for all but its long tables. None if that cannot be done."""
    if len(text) < _LONG or '"""' in text or "'''" in text:  # a header might be inside such a string
        return None
    text, rest, tables, place = text + "\n", [], {}, 0
    try:
        while header := _HEADER.search(text, max(place - 1, 0)):
            rest.append(text[place : header.end()])
            place = header.end()
            if (lines := _VECTORS.match(text, place) or _RECORDS.match(text, place)) and lines.end() - place > _LONG:
                tables[header[1]], place = _entries(lines[0], lines.re is _RECORDS), lines.end()
        tree = loads("".join(rest) + text[place:])
    except ValueError:
        return None
    for name, entries in tables.items():
        *path, last = name.split(".")
        parent: Any = tree
        for key in path:
            parent = parent.get(key) if isinstance(parent, dict) else None
        if not isinstance(parent, dict) or not isinstance(parent.get(last), dict) or entries.keys() & parent[last]:
            return None
        entries.update(parent[last])
        parent[last] = entries
    return tree


def _entries(lines: str, are_records: bool) -> dict[str, Any]:
    json = lines[:-1].replace(" = ", '" :')  # edits that keep the length are much the quickest
    given = np.count_nonzero(np.frombuffer(lines.encode(), np.uint8) == ord("="))
    if are_records:
        json = json.replace("{ ", '{"').replace('", "', '" ,"').replace(", ", ',"')
    entries: dict[str, Any] = from_json('{"' + json.replace("\n", ',"') + "}", cache_strings="all")
    if len(entries) + are_records * sum(map(len, entries.values())) != given:
        raise ValueError("a key is given twice")
    return entries
