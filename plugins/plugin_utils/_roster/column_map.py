# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The ``columns`` option: the user's own word on which header holds which field."""

from __future__ import annotations

import dataclasses
from collections.abc import Collection, Mapping

from .faults import Findings, RosterError, listed, quoted
from .headers import FIELD_NAMED, FIELDS, LEAVING_FIELDS, header_key


@dataclasses.dataclass(frozen=True)
class ColumnMap:
    """``pairs`` are as written. Which side is the header can depend on the file."""

    pairs: tuple[tuple[str, str], ...] = ()
    # Fields, and the keys of single headers.
    ignored: frozenset[str] = frozenset()
    ignored_headers: frozenset[str] = frozenset()
    # The header keys of "employee_id" and "manager", which give no field of an entry.
    identity: Mapping[str, str] = dataclasses.field(default_factory=dict)

    def possible_headers(self) -> dict[str, str]:
        """Return the field of each header key that a pair could mean."""
        meanings = [meaning for pair in self.pairs for meaning in _meanings(*pair)]
        fields = {header_key(header): field for field, header in meanings}
        return {**fields, **{header_key(header): field for field, header in meanings if field == "username"}}

    def resolve(self, headers: Collection[str], place: str, findings: Findings) -> dict[str, list[str]]:
        """Return the header keys of each mapped field. Only enabled and expires can have several."""
        keys = {header_key(header) for header in headers}
        mapped: dict[str, list[str]] = {}
        for left, right in self.pairs:
            meanings = _meanings(left, right)
            found = [(field, header_key(header)) for field, header in meanings if header_key(header) in keys]
            if not found:
                present = listed([quoted(header) for header in headers if header])
                problem = f"'columns' names {quoted(meanings[0][1])}, but the file has only {present}."
                raise findings.refusal(problem, place)
            if len(set(found)) > 1 and left not in FIELDS and right in FIELDS:
                problem = f"'columns' pairs {quoted(left)} with {quoted(right)}, and the file has both."
                raise findings.refusal(f"{problem} Write the field first, in lower case.", place)
            field, key = found[0]
            mapped[field] = list(dict.fromkeys([*mapped.get(field, ()), key]))
            if len(mapped[field]) > 1 and field not in LEAVING_FIELDS:
                raise findings.refusal(f"'columns' gives two headers for {field}. Keep one.")
        return mapped


def parse_column_map(option: object) -> ColumnMap:
    if option is None:
        return ColumnMap()
    if not isinstance(option, Mapping):
        raise RosterError("'columns' must map fields to headers, such as {username: Login ID}.")
    pairs, ignored, ignored_headers, identity = [], set(), set(), {}
    items = [
        (key, header)
        for key, value in option.items()
        for header in (value if key in LEAVING_FIELDS and isinstance(value, (list, tuple)) else [value])
    ]
    for key, value in items:
        left, right = str(key).strip(), "" if value is None else str(value).strip()
        if not right:
            continue
        if value is False and header_key(left) in map(header_key, FIELDS):
            ignored.add(FIELD_NAMED[header_key(left)])
        elif value is False:
            ignored_headers.add(header_key(left))
        elif isinstance(value, bool) or not isinstance(value, (str, int)):
            raise RosterError(f"'columns' needs one header for {quoted(left)}, or false to ignore it.")
        elif _meanings(left, right):
            pairs.append((left, right))
        elif left in ("employee_id", "manager"):
            identity[left] = header_key(right)
        else:
            raise RosterError(f"'columns' names no field in {quoted(left)}: {quoted(right)}. Use {', '.join(FIELDS)}.")
    return ColumnMap(tuple(pairs), frozenset(ignored), frozenset((*ignored_headers, *identity.values())), identity)


def _meanings(left: str, right: str) -> list[tuple[str, str]]:
    """Return each (field, header) that a pair can be read as, the documented order first."""
    orders = ((header_key(left), right), (header_key(right), left))
    return [(FIELD_NAMED[field], header) for field, header in orders if field in FIELD_NAMED]
