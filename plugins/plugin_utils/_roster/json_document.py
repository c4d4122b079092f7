# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""JSON and JSON Lines. Positions are worked out only when a fault needs one."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from .document import REPEATED_KEY, TOO_DEEP, Document, Path
from .faults import Findings

_TOKEN = re.compile(r'("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[\[\]{}]|[^\s,\[\]{}]+')
_TEXT = re.compile(r"[^ \t\n\r]")
# An offset, its line, and the offset at which that line starts.
Position = tuple[int, int, int]


def parse_json(text: str, findings: Findings) -> Document:
    has_repeats = False

    def dictionary(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        nonlocal has_repeats
        built = dict(pairs)
        has_repeats = has_repeats or len(built) < len(pairs)
        return built

    # pandas writes NaN for an empty cell.
    decoder = json.JSONDecoder(
        object_pairs_hook=dictionary,
        parse_int=str,
        parse_float=str,
        parse_constant=lambda name: None if name == "NaN" else name,
    )
    try:
        values = list(_values(text, decoder))
    except RecursionError:
        raise findings.refusal(TOO_DEEP) from None
    except json.JSONDecodeError as error:
        problem = f"this is not valid JSON ({_cause(text, error)}). Correct it, or export the file again."
        raise findings.refusal(problem, f"line {error.lineno}, column {error.colno}") from None
    start = (0, 1, 0)
    # JSON Lines counts as a list.
    root, outer = (values, (-1,)) if len(values) > 1 else (values[0], ())

    if has_repeats:
        seen: list[set[str | int]] = []
        for path, position in _positions(text, start, outer):
            seen[len(path) :] = []
            seen += [set() for _level in range(len(path) - len(seen))]
            if path[-1] in seen[-1]:
                findings.fault(0, _place(position), REPEATED_KEY)
            seen[-1].add(path[-1])

    @cache
    def people() -> dict[Path, Position]:
        """Return the position of each person, and of all that stands around them."""
        found = _positions(text, start, outer)
        return {path: position for path, position in found if all(isinstance(step, str) for step in path[:-1])}

    def find(path: Path) -> str | None:
        depth = next((index + 1 for index, step in enumerate(path) if isinstance(step, int)), len(path))
        position = people().get(path[:depth])
        if position and depth < len(path):
            position = dict(_positions(text, position, ())).get(path[depth:])
        return _place(position) if position else None

    return Document(root, find)


def _values(text: str, decoder: json.JSONDecoder) -> Iterator[Any]:
    """Yield the one value, or each dictionary of JSON Lines, which has no list around its people."""
    start = _TEXT.search(text)
    while start:
        value, end = decoder.raw_decode(text, start.start())
        yield value
        start = _TEXT.search(text, end)
        if start and not (start[0] == "{" and isinstance(value, dict)):
            raise json.JSONDecodeError("the people must be in one list", text, start.start())


def _place(position: Position) -> str:
    offset, line, line_start = position
    return f"line {line}, column {offset - line_start + 1}"


def _cause(text: str, error: json.JSONDecodeError) -> str:
    if text.startswith(("//", "/*", "#"), error.pos):
        return "it allows no comments"
    # Python 3.13 points at the comma, and earlier versions at the bracket.
    if "trailing comma" in error.msg or re.search(r",\s*[\]}]$", text[max(error.pos - 200, 0) : error.pos + 1]):
        return "it allows no comma after the last item"
    return error.msg


def _positions(text: str, start: Position, outer: Path) -> Iterator[tuple[Path, Position]]:
    """Yield the path and position of each key and list item in the valid JSON value that begins at ``start``."""
    path = list(outer)
    counted, line, line_start = start
    for token in _TOKEN.finditer(text, counted):
        if token[0] in ("]", "}"):
            path.pop()
        else:
            offset = token.start()
            line += text.count("\n", counted, offset)
            line_start = max(line_start, text.rfind("\n", counted, offset) + 1)
            counted = offset
            if path and (token[2] or isinstance(path[-1], int)):
                path[-1] = path[-1] + 1 if isinstance(path[-1], int) else json.loads(token[1])
                yield tuple(path), (offset, line, line_start)
            if token[0] in ("[", "{"):
                path.append(-1 if token[0] == "[" else "")
        if not path:
            return
