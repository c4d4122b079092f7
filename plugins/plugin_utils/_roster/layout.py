# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Decide which column of a table gives which field."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass

from .cells import is_address, word_of
from .exports import ENABLED_HEADERS, LEAVING_HEADERS, SECOND_CHOICES, SPELLED_TWICE, STATUS_HEADER, STATUS_WORDS
from .faults import Findings, quoted
from .headers import FALLBACKS, FIELD_OF_HEADER, LEAVING_FIELDS, READERS, header_key
from .options import Options
from .survey import Survey
from .table import Table

# "expires" is the kind of the field's own column, in which a time with a zone is exact even at midnight.
_DATE_KINDS = ("expires", "last day", "moment")


@dataclass(frozen=True)
class Signal:
    """A column that can say that someone has left. The kinds are explained in exports.py."""

    index: int
    kind: str
    may_enable: bool = False
    is_mapped: bool = False
    # The user chose another column for ``enabled``, so this one counts only where it plainly says "left".
    is_overruled: bool = False

    @property
    def field(self) -> str:
        return "expires" if self.kind in _DATE_KINDS else "enabled"


@dataclass(frozen=True)
class Layout:
    # The index of each field's column.
    columns: Mapping[str, int]
    signals: tuple[Signal, ...]
    unused: tuple[int, ...]
    holds_passwords: bool

    def indexes_of(self, field: str) -> list[int]:
        own = [self.columns[field]] if field in self.columns else []
        return own + [signal.index for signal in self.signals if signal.field == field]


@dataclass(frozen=True)
class Hints:
    """What the user and the format say, over and above the headers."""

    mapped: Mapping[str, list[str]]
    email_may_be_username: bool = True
    state_is_ours: bool = False
    foreign: frozenset[str] = frozenset()


def plan_layout(table: Table, hints: Hints, survey: Survey, options: Options, findings: Findings) -> Layout:
    keys = [header_key(header) for header in table.headers]
    ignored = options.columns.ignored
    passed_over = options.columns.ignored_headers | hints.foreign | survey.foreign
    # Rules decide the role and the groups, and an export's own columns of that name are something else.
    unread = {*ignored, *LEAVING_FIELDS, *(("role", "groups") if options.rules else ())}
    claims = _claims(table, keys, hints, unread, passed_over | survey.system_words.keys())
    if "username" not in claims and "username" not in hints.mapped:
        _stand_in_for_username(table, keys, claims, hints)
    if "state" not in hints.mapped and not hints.state_is_ours:
        for index in claims.pop("state", []):
            _check_state_is_a_place(table, index, findings)
    for field in ("first_name", "last_name", "name") if survey.short_usernames else ("first_name", "last_name"):
        if survey.rows > 1 and all(survey.is_empty(keys[index]) for index in claims.get(field, ())):
            claims.pop(field, None)
    _settle_name(claims, hints, ignored)
    chosen = {field: _choose(table, keys, field, indexes, findings) for field, indexes in claims.items() if indexes}
    signals = [
        signal
        for index, key in enumerate(keys)
        if (signal := _signal(index, key, hints, survey, key in passed_over or index in chosen.values()))
        and (signal.is_mapped or signal.field not in ignored)
    ]
    used = [*chosen.values(), *(signal.index for signal in signals)]
    # A password that is also another field would be shown wherever that field is.
    if "password" in chosen and used.count(chosen["password"]) > 1:
        raise findings.refusal("'columns' gives the password's column to another field too. Give each its own.")
    return Layout(
        columns={field: chosen[field] for field in READERS if field in chosen},
        signals=tuple(signals),
        unused=tuple(
            index
            for index, key in enumerate(keys)
            if index not in used
            and FIELD_OF_HEADER.get(key) not in ignored
            and key not in options.columns.ignored_headers
            and (key or table.texts(index))
        ),
        holds_passwords="password" in chosen or any(key.endswith(("password", "pwd")) for key in keys),
    )


def _claims(
    table: Table, keys: list[str], hints: Hints, unread: set[str], passed_over: frozenset[str]
) -> dict[str, list[int]]:
    claims: dict[str, list[int]] = {}
    mapped_keys = {key for wanted in hints.mapped.values() for key in wanted}
    for index, key in enumerate(keys):
        if SPELLED_TWICE.get(table.headers[index]) in table.headers:
            continue
        fields = [field for field, wanted in hints.mapped.items() if key in wanted and field in READERS]
        usual = FIELD_OF_HEADER.get(key)
        is_free = key not in mapped_keys and key not in passed_over and (key != "rbacroles" or table.texts(index))
        if is_free and usual and usual not in hints.mapped and usual not in unread:
            fields = [usual]
        for field in fields:
            claims.setdefault(field, []).append(index)
    has_name = "name" in claims or ("first_name" in claims and "last_name" in claims)
    for field, fallbacks in FALLBACKS.items():
        if not (field in claims or field in hints.mapped or field in unread or (field == "name" and has_name)):
            found = [key for key in fallbacks if key in keys and key not in mapped_keys and key not in passed_over]
            if found:
                claims[field] = [keys.index(found[0])]
    return claims


def _signal(index: int, key: str, hints: Hints, survey: Survey, is_taken: bool) -> Signal | None:
    kind = ENABLED_HEADERS.get(key) or LEAVING_HEADERS.get(key) or ("expires" if key == "expires" else None)
    if key in hints.mapped.get("expires", ()):
        return Signal(index, kind if kind in _DATE_KINDS else "expires", is_mapped=True)
    if key in hints.mapped.get("enabled", ()):
        return Signal(index, kind or "switch", may_enable=True, is_mapped=True)
    if key in survey.system_words or re.fullmatch(STATUS_HEADER, key):
        kind = kind or "status"
    if kind is None or is_taken:
        return None
    is_overruled = "enabled" in hints.mapped and key in ENABLED_HEADERS
    return Signal(index, kind, may_enable=key in ENABLED_HEADERS and not is_overruled, is_overruled=is_overruled)


def _stand_in_for_username(table: Table, keys: list[str], claims: dict[str, list[int]], hints: Hints) -> None:
    """Tenable's user table keeps the username under Name. Elsewhere Name is the person's, and the email stands in."""
    names = [index for index, key in enumerate(keys) if key == "name" and key not in hints.mapped.get("name", ())]
    addresses = any(is_address(text) for index in names for _number, text in table.texts(index))
    beside_full_name, has_email = "fullname" in keys, "email" in claims
    if names and ((addresses and beside_full_name) if has_email else (addresses or beside_full_name)):
        claims["username"] = names
        claims["name"] = [index for index in claims.get("name", []) if index not in names]
    elif has_email and hints.email_may_be_username:
        claims["username"] = claims["email"] if "email" in hints.mapped else claims.pop("email")


def _check_state_is_a_place(table: Table, index: int, findings: Findings) -> None:
    """Ignoring a state of absent or disabled would keep a leaver's access, and obeying it unasked could delete."""
    for number, text in table.texts(index):
        word = word_of(text)
        if word == "absent":
            advice = "To delete these accounts for good, set columns: {state: %s}"
        elif STATUS_WORDS.get(word) is False:
            advice = "To disable these accounts, set columns: {enabled: %s}"
        else:
            continue
        problem = f"this says {word}, but in a directory's export a state is a place. {advice % table.headers[index]}"
        findings.fault(number, table.place(number, index), problem + "; to ignore the column, {state: false}.")
        return


def _settle_name(claims: dict[str, list[int]], hints: Hints, ignored: frozenset[str]) -> None:
    """A name is one column, or a first and a last name joined. Half of one would shorten everybody's name."""
    halves = ("first_name", "last_name")
    if "name" not in hints.mapped and any(half in hints.mapped for half in halves):
        claims.pop("name", None)
    elif claims.get("name") or "name" in ignored or not all(half in claims for half in halves):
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
