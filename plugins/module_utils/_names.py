# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Find things by the names people know them by."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Generic, TypeVar
from unicodedata import normalize

from ._errors import InputError, UnknownNameError

T = TypeVar("T")

_MAX_LISTED = 12
# Each suggestion goes through every name, and a damaged file can have thousands of unknown ones.
_MAX_SUGGESTIONS = 20


def fold(name: str) -> str:
    """The form in which two names are compared: letter case, padding and Unicode composition aside."""
    return normalize("NFC", name.strip().casefold())


def nearest(name: str, candidates: Iterable[str]) -> list[str]:
    from difflib import get_close_matches

    # A shared domain would make every two usernames look alike.
    by_stem: dict[str, list[str]] = {}
    for candidate in candidates:
        by_stem.setdefault(fold(candidate).partition("@")[0], []).append(candidate)
    stems = get_close_matches(fold(name).partition("@")[0], by_stem, n=3, cutoff=0.6)
    return [candidate for stem in stems for candidate in by_stem[stem]][:3]


def did_you_mean(name: str, candidates: Iterable[str]) -> str:
    near = nearest(name, candidates)
    return f" Did you mean {' or '.join(map(repr, near))}?" if near else ""


def join_truncated(names: Iterable[str]) -> str:
    """A list for a message, cut off where it would stop being readable."""
    listed = list(names)
    more = f" and {len(listed) - _MAX_LISTED} more" if len(listed) > _MAX_LISTED else ""
    return ", ".join(listed[:_MAX_LISTED]) + more


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number} {noun if number == 1 else plural or noun + 's'}"


class NameIndex(Generic[T]):
    """Records of one kind, by name in any letter case."""

    def __init__(self, kind: str, records: Iterable[T], name_of: Callable[[T], str]) -> None:
        self._kind = kind
        self._records = list(records)
        self._name_of = name_of
        self._suggestions: dict[str, str] = {}
        self._by_name: dict[str, list[T]] = {}
        for record in self._records:
            self._by_name.setdefault(fold(name_of(record)), []).append(record)

    def __iter__(self) -> Iterator[T]:
        return iter(self._records)

    def __len__(self) -> int:
        return len(self._records)

    def find_all(self, name: str) -> Sequence[T]:
        return self._by_name.get(fold(name), ())

    def suggest(self, name: str) -> str:
        if name not in self._suggestions and len(self._suggestions) < _MAX_SUGGESTIONS:
            self._suggestions[name] = did_you_mean(name, map(self._name_of, self._records))
        return self._suggestions.get(name, "")

    def find(self, name: str) -> T | None:
        matches = self.find_all(name)
        if len(matches) > 1:
            spellings = join_truncated(repr(self._name_of(match)) for match in matches)
            raise InputError(
                f"{name!r} matches more than one {self._kind}: {spellings}. Remove or rename one in Tenable."
            )
        return matches[0] if matches else None

    def require(self, name: str) -> T:
        record = self.find(name)
        if record is None:
            raise UnknownNameError(f"There is no {self._kind} {name!r}.{self.suggest(name)} {self._choices}")
        return record

    @cached_property
    def _choices(self) -> str:
        if self._kind == "user":
            return "Give the username, as Tenable's user list shows it."
        return f"The tenant has: {join_truncated(map(self._name_of, self._records)) or 'none'}."
