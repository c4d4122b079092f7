# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Decide which column of a table gives which field."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from .cells import ACCOUNT_STATUSES, is_address
from .faults import Findings, quoted
from .headers import FIELD_OF_HEADER, FIELDS, SECOND_CHOICES, CellReader, header_key, reader_for
from .table import Table


@dataclass(frozen=True)
class Column:
    field: str
    index: int
    read: CellReader


@dataclass(frozen=True)
class Layout:
    columns: tuple[Column, ...]
    unused: tuple[str, ...]
    holds_passwords: bool


@dataclass(frozen=True)
class Rules:
    """What the user and the format say, over and above the headers."""

    mapped: Mapping[str, str]
    ignored: frozenset[str]
    email_may_be_username: bool = True
    state_is_ours: bool = False


def plan_layout(table: Table, rules: Rules, findings: Findings) -> Layout:
    keys = [header_key(header) for header in table.headers]
    claims = _claims(keys, rules)
    if "username" not in claims and "username" not in rules.mapped:
        _stand_in_for_username(table, keys, claims, rules)
    if "state" not in rules.mapped and not rules.state_is_ours:
        for index in claims.pop("state", []):
            _check_state_is_a_place(table, index, findings)
    _settle_name(claims, rules)
    chosen = {field: _choose(table, keys, field, indexes, findings) for field, indexes in claims.items() if indexes}
    # A password that is also another field would be shown wherever that field is.
    if "password" in chosen and list(chosen.values()).count(chosen["password"]) > 1:
        raise findings.refusal("'columns' gives the password's column to another field too. Give each its own.")
    passed_over = [
        index
        for index, key in enumerate(keys)
        if index not in chosen.values() and FIELD_OF_HEADER.get(key) not in rules.ignored
    ]
    return Layout(
        columns=tuple(
            Column(field, chosen[field], reader_for(field, keys[chosen[field]])) for field in FIELDS if field in chosen
        ),
        unused=tuple(
            quoted(table.headers[index]) if keys[index] else f"column {index + 1} (no header)"
            for index in passed_over
            if keys[index] or table.texts(index)
        ),
        holds_passwords="password" in chosen or any(key.endswith(("password", "pwd")) for key in keys),
    )


def _claims(keys: list[str], rules: Rules) -> dict[str, list[int]]:
    claims: dict[str, list[int]] = {}
    for index, key in enumerate(keys):
        fields = [field for field, mapped_key in rules.mapped.items() if mapped_key == key]
        usual = FIELD_OF_HEADER.get(key)
        if not fields and usual and usual not in rules.mapped and usual not in rules.ignored:
            fields = [usual]
        for field in fields:
            claims.setdefault(field, []).append(index)
    return claims


def _stand_in_for_username(table: Table, keys: list[str], claims: dict[str, list[int]], rules: Rules) -> None:
    """Tenable's user table keeps the username under Name. Elsewhere Name is the person's, and the email stands in."""
    names = [index for index, key in enumerate(keys) if key == "name" and rules.mapped.get("name") != key]
    addresses = any(is_address(text) for index in names for _number, text in table.texts(index))
    beside_full_name, has_email = "fullname" in keys, "email" in claims
    if names and ((addresses and beside_full_name) if has_email else (addresses or beside_full_name)):
        claims["username"] = names
        claims["name"] = [index for index in claims.get("name", []) if index not in names]
    elif has_email and rules.email_may_be_username:
        claims["username"] = claims["email"] if "email" in rules.mapped else claims.pop("email")


def _check_state_is_a_place(table: Table, index: int, findings: Findings) -> None:
    """Ignoring a state of absent or disabled would keep a leaver's access, and obeying it unasked could delete."""
    for number, text in table.texts(index):
        word = text.lower()
        if word == "absent":
            advice = "To delete these accounts for good, set columns: {state: %s}"
        elif ACCOUNT_STATUSES.get(word) is False:
            advice = "To disable these accounts, set columns: {enabled: %s}"
        else:
            continue
        problem = f"this says {word}, but in a directory's export a state is a place. {advice % table.headers[index]}"
        findings.fault(number, table.place(number, index), problem + "; to ignore the column, {state: false}.")
        return


def _settle_name(claims: dict[str, list[int]], rules: Rules) -> None:
    """A name is one column, or a first and a last name joined. Half of one would shorten everybody's name."""
    halves = ("first_name", "last_name")
    if "name" not in rules.mapped and any(half in rules.mapped for half in halves):
        claims.pop("name", None)
    elif claims.get("name") or "name" in rules.ignored or not all(half in claims for half in halves):
        for half in halves:
            claims.pop(half, None)


def _choose(table: Table, keys: list[str], field: str, indexes: list[int], findings: Findings) -> int:
    present = {keys[index] for index in indexes}
    first, *rivals = (index for index in indexes if present.isdisjoint(SECOND_CHOICES.get(keys[index], ())))
    for rival in rivals:
        both = f"{quoted(table.headers[first])} and {quoted(table.headers[rival])} both give {field}."
        advice = "Rename or remove one." if keys[first] == keys[rival] else f"Choose with columns: {{{field}: HEADER}}."
        findings.fault(table.header_number, table.place(table.header_number, rival), f"{both} {advice}")
    return first
