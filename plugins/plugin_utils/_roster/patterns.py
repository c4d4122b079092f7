# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Patterns, the cells that they match, and whether a match is only a guess."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fnmatch import translate
from functools import lru_cache
from itertools import chain, repeat
from typing import NamedTuple

from ...module_utils._names import fold
from .cells import ANSWERS, PADDING, CellError, check_expanded, is_address, read_role, word_of
from .distinguished import key_of, parse_name, parted
from .exports import GROUP_HEADERS, SINGLE_HEADERS
from .faults import listed, quoted
from .survey import Survey
from .table import Cell, Unreadable

# By their plain name, and then by the DN or ID that tells them apart, groups as a message shows them.
GroupsByName = dict[str, dict[str, str]]


class Pattern:
    """A glob in any letter case. A boolean, as YAML makes of yes, matches any such word."""

    def __init__(self, pattern: object) -> None:
        self._answer = pattern if isinstance(pattern, bool) else None
        text = "" if pattern is None else str(pattern)
        self.text, self.exact = text or "empty", _plain(text)
        self._glob = _any_of(self.exact)
        self._whole_name = _any_of(key_of(text.strip(PADDING))) if "=" in text else None
        # "CN=Admins,*" says no more about which group is meant than "Admins" does.
        self.is_plain_name = "=" not in text or bool(re.fullmatch(r"cn=[^,]*(?:,\*)?", key_of(text.strip(PADDING))))
        self._damaged = None if text.isascii() else _any_of(*map(_plain, _damaged_forms(text)))

    def matches(self, value: str, is_group: bool = False) -> bool:
        """Whether it fits one value. Raises CellError."""
        text, name = _plain(value), parse_name(value)
        if not text:
            return not self.exact
        if name is None:
            return (self._answer is not None and ANSWERS.get(word_of(text)) is self._answer) or self._fits(text)
        if self._whole_name:
            return bool(self._whole_name(name.key))
        # *Admins* must not match every group that is kept under OU=Admins.
        return bool((not is_group and self._glob(text)) or (name.common and self._fits(_plain(name.common))))

    def _fits(self, text: str) -> bool:
        if text == self.exact or self._glob(text):
            return True
        if self._damaged and self._damaged(text):
            raise CellError(f"has lost letters in the export, and may be {self.text}. Export the file again as UTF-8.")
        return False


@dataclass(frozen=True, eq=False)
class Condition:
    column: str
    # Any of them may match.
    patterns: tuple[Pattern, ...]

    def __str__(self) -> str:
        return f"{self.column}: {' or '.join(pattern.text for pattern in self.patterns)}"


class Hit(NamedTuple):
    pattern: Pattern
    # Why the match may be wrong, and how to make sure. Empty if it is sure.
    guess: str = ""


class Matcher:
    """Tests the cells of one file against one condition. ``namesakes`` is what ``namesakes_in`` found in it."""

    def __init__(self, condition: Condition, separator: str | None, namesakes: dict[str, str], discreet: bool) -> None:
        self._condition, self._separator, self._namesakes, self._discreet = condition, separator, namesakes, discreet
        self._in_text = lru_cache(maxsize=1024)(self._search_text)
        self._in_value = lru_cache(maxsize=4096)(self._search_value)

    def hits(self, cell: Cell, key: str = "memberof") -> list[Hit]:
        """Match each value of a cell under this header key. Raises CellError."""
        if isinstance(cell, list):
            return list(chain.from_iterable(map(self._in_value, cell, repeat(key in GROUP_HEADERS))))
        if isinstance(cell, Unreadable) and not cell.date:
            raise CellError(cell.problem)
        return self._in_text(cell if isinstance(cell, str) else cell.date, key)

    def _search_text(self, cell: str, key: str) -> list[Hit]:
        check_expanded(cell)
        is_group = key in GROUP_HEADERS
        if not cell or key in SINGLE_HEADERS:
            return self._in_value(cell, is_group)
        values = _values_in(cell, self._separator)
        hits = [Hit(each) for each in self._condition.patterns if len(values) > 1 and each.exact == _plain(cell)]
        mark = "|" if "|" in cell else "," if values == [cell] else ""
        if not mark or self._separator or _as_list(cell):
            return hits + self.hits(values, key)
        for value in values:
            is_one = mark not in value or parse_name(value)
            hits += self._in_value(value, is_group) if is_one else self._search_both_ways(value, mark, is_group)
        return hits

    def _search_both_ways(self, value: str, mark: str, is_group: bool) -> list[Hit]:
        """Names hold commas and bars too, so what matches only one side of such a mark is a guess."""
        whole = {hit.pattern for hit in self._in_value(value, is_group)}
        parts = [hit for part in parted(value, re.escape(mark)) for hit in self._in_value(part, is_group)]
        guess = (
            f"{'a cell' if self._discreet else quoted(value)} matches {self._condition} only if {mark!r} parts it into "
            f"several values. If it does, set separator: {mark!r}. If it is one name, set separator: ';'."
        )
        hits = [hit if hit.guess or hit.pattern in whole else Hit(hit.pattern, guess) for hit in parts]
        # A star must not reach from one group into the next.
        may_span = mark == "," and not is_group
        return hits + [Hit(pattern) for pattern in whole if may_span or pattern.exact == _plain(value)]

    def _search_value(self, value: str, is_group: bool) -> list[Hit]:
        patterns = [pattern for pattern in self._condition.patterns if pattern.matches(value, is_group)]
        name = parse_name(value) if patterns else None
        others = patterns and self._namesakes.get(_plain(name.common if name else value))
        guess = f"{self._condition} fits {others}" if others else ""
        return [Hit(pattern, guess if pattern.is_plain_name else "") for pattern in patterns]


def namesakes_in(
    survey: Survey, keys: Iterable[str], groups: Iterable[str], separator: str | None, found: GroupsByName
) -> dict[str, str]:
    """Add the groups of these columns, and ``groups``, to ``found``. Word each name that several bear, and the cure."""
    values = set(groups)
    for key in keys:
        ids = dict(survey.cells(f"{key}id") if key in GROUP_HEADERS else ())
        for number, cell in survey.cells(key):
            values.update(values_of(cell, separator) if "=" in str(cell) else ())
            # JSON gives a group as an object, with an ID.
            if isinstance(cell, list) and len(cell) == len(own_ids := values_of(ids.get(number, []))):
                for label, group_id in zip(cell, own_ids):
                    found.setdefault(_plain(label), {})[group_id] = group_id
    values.update([part for value in values if "|" in value for part in values_of(value, "|")])
    for value in sorted(values):
        if (name := parse_name(value)) and name.common:
            found.setdefault(_plain(name.common), {}).setdefault(name.key, value)
    cures = ("Match the group by its id, as in memberOf.id.", "Put the whole DN in the rule.")
    return {
        common: f"each of {listed([*map(repr, names.values())])}. {cures['=' in max(names)]}"
        for common, names in found.items()
        if len(names) > 1
    }


def values_of(cell: Cell, separator: str | None = None) -> Sequence[str]:
    return cell if isinstance(cell, list) else _values_in(cell, separator) if isinstance(cell, str) else ()


# Every rule looks at the same cell in turn.
@lru_cache(maxsize=1024)
def _values_in(cell: str, separator: str | None) -> list[str]:
    """Part a cell only where that is sure."""
    if values := _as_list(cell):
        return values
    if separator:
        return parted(cell, re.escape(separator))
    # GAM puts spaces between the addresses of groups.
    if "@" in cell and all(map(is_address, cell.split())):
        return cell.split()
    # Splitting first lets parted remember each piece. A DN escapes or quotes its own semicolons.
    pieces = [cell] if "\\" in cell or '"' in cell else cell.split(";")
    return [value for piece in pieces for value in parted(piece, r"(?<!\\);|\n")]


def _as_list(cell: str) -> list[str]:
    """Read a cell that holds a list as JSON or Python writes it."""
    if not (cell.startswith("[") and re.fullmatch(r"""\[\s*["'].*["']\s*\]""", cell, re.DOTALL)):
        return []
    with suppress(ValueError, RecursionError):
        return [str(value) for value in json.loads(cell)]
    return [item for _quote, item in re.findall(r"""(["'])(.*?)\1\s*(?:,\s*(?=["'])|\]\Z)""", cell, re.DOTALL)]


@lru_cache(maxsize=1024)
def _plain(text: str) -> str:
    plain = fold(" ".join(text.strip(PADDING).split()))
    # A spreadsheet may have made 32.0 of 32.
    return read_role(plain) if re.fullmatch(r"\d+[.,]0+", plain) else plain


def _damaged_forms(glob: str) -> tuple[str, str]:
    """What an export in ASCII makes of a name, and what UTF-8 becomes when it is read as Windows-1252."""
    return re.sub(r"[^\x00-\x7f]", "[?]", glob), glob.encode(errors="replace").decode("cp1252", errors="replace")


def _any_of(*globs: str) -> Callable[[str], object]:
    # "[EU] Analysts" is a group's name, so brackets also stand for themselves.
    forms = {form for glob in globs for form in (glob, glob.replace("[", "[[]"))}
    return re.compile("|".join(map(translate, sorted(forms)))).match
