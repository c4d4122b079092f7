# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""JSON, parsed at the standard library's speed. Positions are worked out only when a fault needs one."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from .document import REPEATED_KEY, TOO_DEEP, Document, Path
from .faults import Findings

_TOKEN = r'("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[\[\]{}]|[^\s,\[\]{}]+'


def parse_json(text: str, findings: Findings) -> Document:
    repeats = False

    def dictionary(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        nonlocal repeats
        built = dict(pairs)
        repeats = repeats or len(built) < len(pairs)
        return built

    try:
        root = json.loads(text, object_pairs_hook=dictionary, parse_int=str, parse_float=str, parse_constant=_constant)
    except json.JSONDecodeError as error:
        problem = f"this is not valid JSON ({_cause(text, error)}). Correct it, or export the file again."
        raise findings.refusal(problem, f"line {error.lineno}, column {error.colno}") from None
    except RecursionError:
        raise findings.refusal(TOO_DEEP) from None

    if repeats:
        seen = set()
        for path, place in _places(text):
            if path in seen:
                findings.fault(0, place, REPEATED_KEY)
            seen.add(path)

    @cache
    def places() -> dict[Path, str]:
        return dict(_places(text))

    return Document(root, lambda path: places().get(path))


def _constant(name: str) -> str | None:
    # pandas writes NaN for an empty cell.
    return None if name == "NaN" else name


def _cause(text: str, error: json.JSONDecodeError) -> str:
    if text.startswith(("//", "/*", "#"), error.pos):
        return "it allows no comments"
    # Python 3.13 points at the comma, and earlier versions at the bracket.
    if "trailing comma" in error.msg or re.search(r",\s*[\]}]$", text[max(error.pos - 200, 0) : error.pos + 1]):
        return "it allows no comma after the last item"
    return "the people must be in one list" if error.msg == "Extra data" else error.msg


def _places(text: str) -> Iterator[tuple[Path, str]]:
    """Yield the path and place of each key and list item in valid JSON."""
    path: list[str | int] = []
    line, line_start, counted = 1, 0, 0
    for token in re.finditer(_TOKEN, text):
        if token[0] in ("]", "}"):
            path.pop()
            continue
        start = token.start()
        line += text.count("\n", counted, start)
        line_start = max(line_start, text.rfind("\n", counted, start) + 1)
        counted = start
        if path and (token[2] or isinstance(path[-1], int)):
            path[-1] = path[-1] + 1 if isinstance(path[-1], int) else json.loads(token[1])
            yield tuple(path), f"line {line}, column {start - line_start + 1}"
        if token[0] in ("[", "{"):
            path.append(-1 if token[0] == "[" else "")
