# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""A roster as the review needs it: every row, with who has left and who each person's manager is."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ...module_utils._names import fold, join_truncated
from .._roster.ansible_side import OPTIONS
from .._roster.cells import is_address
from .._roster.distinguished import key_of
from .._roster.faults import RosterError
from .._roster.identity import Identity, comparable_id
from .._roster.leaving import Verdict
from .._roster.listing import Roster
from .._roster.people import RowReader
from .._roster.table import Row


@dataclass(frozen=True)
class _Seen:
    addresses: list[str]
    identity: Identity
    has_left: bool
    last_day: str | None


def read_staff(
    read: Callable[..., Roster], given: Mapping[str, Any], warn: Callable[[str], None]
) -> list[dict[str, Any]]:
    """``read`` takes the options of ``read_roster``. Raises RosterError."""
    if unknown := sorted(set(given) - set(OPTIONS)):
        raise RosterError(f"roster_options has no {', '.join(unknown)}. The options are {', '.join(OPTIONS)}.")
    seen: dict[str, list[_Seen]] = {}
    ambiguous: list[str] = []

    # A manager needs no account, so the rows that only, skip and rules leave out count too.
    def on_row(reader: RowReader, row: Row, verdict: Verdict, identity: Identity) -> None:
        day = reader.leaving.day_of_leaving(row.cells) or verdict.expires if verdict.has_left else None
        if day and reader.leaving.has_ambiguous_date(row.cells):
            day = None
            ambiguous.append(reader.label(row))
        addresses = list(dict.fromkeys(map(fold, reader.addresses(row))))
        if addresses:
            seen.setdefault(addresses[0], []).append(_Seen(addresses, identity, verdict.has_left, day and str(day)))

    roster = read(**{**given, "explain": False, "create_disabled": False}, on_row=on_row)
    if partial := roster.sources[0].get("partial"):
        raise RosterError(f"{partial} Everyone on the other pages would seem not to be staff. Export all of them.")
    for warning in roster.warnings:
        warn(warning)
    if ambiguous:
        warn(
            f"The last day of {join_truncated(ambiguous)} can be read in two ways, and so counts as unknown. Set "
            "date_order in roster_options to day_first or month_first, or export dates as 2027-03-31."
        )
    listed = {fold(entry["username"]): entry for entry in roster.entries}
    spare = set(map(fold, roster.sources[0].get("file", {}).get("spare", ())))
    people = [_current(rows, listed.get(address)) for address, rows in seen.items()]
    managers = _managers(people, warn)
    return [
        {
            "addresses": person.addresses,
            "employee_id": comparable_id(person.identity.employee_id),
            "manager": managers.get(person.identity.manager),
            "is_listed": person.has_left or any(name in listed or name in spare for name in person.addresses),
            "has_left": person.has_left or listed.get(person.addresses[0], {}).get("state") == "absent",
            "last_day": person.last_day,
        }
        for person in people
    ]


def _current(rows: list[_Seen], entry: Mapping[str, Any] | None) -> _Seen:
    """Of the rows with one address, the one that a sync would go by."""
    has_left = entry is not None and entry.get("source", {}).get("create") is False
    return max(rows, key=lambda row: (row.has_left == has_left, row.last_day or "")) if rows[1:] else rows[0]


def _managers(people: list[_Seen], warn: Callable[[str], None]) -> dict[str, str]:
    """The first address of each manager, by the text that names them. A full name is never taken for a person."""
    named = {person.identity.manager for person in people if not person.has_left} - {""}
    by_address = {name: person.addresses[0] for person in people for name in person.addresses}
    by_address.update((person.addresses[0], person.addresses[0]) for person in people)
    managers = {text: by_address.get(fold(text), fold(text)) for text in named if is_address(text)}
    by_key: dict[str, set[str]] = {}
    for person in people if named - managers.keys() else ():
        for text in filter(None, (person.identity.employee_id, person.identity.distinguished_name)):
            by_key.setdefault(_key(text), set()).add(person.addresses[0])
    for text in named - managers.keys():
        if len(found := by_key.get(_key(text), set())) == 1:
            (managers[text],) = found
    if unknown := sorted(named - managers.keys()):
        warn(
            "These managers are not one person of the roster, so reviewer decides in their place: "
            f"{join_truncated(unknown)}. Give a manager as an address, or as the distinguished name or employee ID of "
            "another row."
        )
    return managers


def _key(text: str) -> str:
    return key_of(text) if "=" in text else comparable_id(text)
