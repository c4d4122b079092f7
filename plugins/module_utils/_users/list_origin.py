# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What the roster lookup noted about the files that a list was read from."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .._errors import InputError
from .._names import fold
from .terms import source_of


@dataclass
class ListOrigin:
    files: list[str] = field(default_factory=list)
    # Why the list is only one page of several.
    partial: str | None = None
    # How many rows were skipped for each reason, and the accounts that they name.
    skipped: Counter[str] = field(default_factory=Counter)
    spare: set[str] = field(default_factory=set)
    # The people who have left, by rows that gave no entry.
    left: set[str] = field(default_factory=set)
    # What the rules give, and the rules that match nobody.
    managed_groups: list[str] = field(default_factory=list)
    rule_roles: list[str] = field(default_factory=list)
    empty_rules: list[str] = field(default_factory=list)
    # The names that match nobody, in rules that have several.
    idle_names: list[str] = field(default_factory=list)
    has_rules: bool = False


def packed(entries: list[dict[str, Any]]) -> list[dict[str, str]]:
    """A roster as one text, since Ansible takes longer to look through each value of a list than a whole sync does."""
    # Most rows have the same notes as many others, and one copy of those is enough.
    sources: dict[str, tuple[int, Any]] = {}
    notes = (entry.pop("source", None) for entry in entries)
    numbers = [sources.setdefault(repr(source), (len(sources), source))[0] for source in notes]
    return [{"_packed": json.dumps([entries, numbers, [source for _number, source in sources.values()]])}]


def unpacked(given: Any) -> Any:
    if not (isinstance(given, list) and len(given) == 1 and isinstance(given[0], Mapping) and "_packed" in given[0]):
        return given
    entries, numbers, sources = json.loads(given[0]["_packed"])
    for entry, number in zip(entries, numbers):
        entry["source"] = sources[number]
    return entries


def origin_of(entries: Any) -> ListOrigin:
    origin = ListOrigin()
    for entry in entries if isinstance(entries, list) else ():
        try:
            source = source_of(entry)
        except InputError:
            # Planning reports it, with the entry's number.
            continue
        origin.partial = origin.partial or source.get("partial")
        if source.get("file"):
            _add_file(origin, source["file"])
    return origin


def _add_file(origin: ListOrigin, file: Mapping[str, Any]) -> None:
    origin.files.append(str(file.get("name") or "the roster"))
    origin.skipped.update({reason: int(number) for reason, number in (file.get("skipped") or {}).items()})
    origin.has_rules |= any(map(file.get, ("managed_groups", "rule_roles", "access_rules")))
    for key in ("spare", "left"):
        getattr(origin, key).update(fold(str(name)) for name in file.get(key) or ())
    for key in ("managed_groups", "rule_roles", "empty_rules", "idle_names"):
        getattr(origin, key).extend(str(name) for name in file.get(key) or ())
