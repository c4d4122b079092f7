# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The list of leavers, in the forms that people and other systems write it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timezone
from typing import Any

from ..._errors import InputError
from ..._names import fold
from ..._times import utc_now
from ..._users.passwords import may_hold_password
from ..._users.terms import Ending, read_terms

_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.I)
_ADDRESS = re.compile(r"[\w+][\w.+'&#=%/-]*@[\w-]+(\.[\w-]+)+")
_NAME_AND_ADDRESS = re.compile(r"([^<>]*)<([^<>]+)>")
_NO = ("false", "no", "n", "f", "off", "0")
_LONG_AGO = datetime.min.replace(tzinfo=timezone.utc)


@dataclass(frozen=True)
class Entry:
    # What accounts are matched against. It can be a password, if the list was mistyped.
    text: str
    # What may be shown of it.
    label: str
    # The address beside the username in a dictionary. It may be somebody else's, such as a service account's keeper.
    email: str | None = None
    last_day: Ending | None = None
    # Why the row is no leaver's, and whether it also says that the person has left.
    why_active: str | None = None
    is_contradictory: bool = False
    # The roster has kept this row, and dropped that of an employee with the same username.
    is_shared: bool = False

    @property
    def is_uuid(self) -> bool:
        return bool(_UUID.fullmatch(self.text))

    @property
    def is_well_formed(self) -> bool:
        return self.is_uuid or bool(_ADDRESS.fullmatch(fold(self.text)))


def read_entries(users: Any) -> list[Entry]:
    """Each person once. An entry that names nobody is kept, to be reported after the others are disabled."""
    if isinstance(users, str):
        users = re.findall(r'(?:"[^"\r\n]*"|[^,;\r\n])+', users)
    items = users if isinstance(users, (list, tuple)) else [users]
    entries = {number: _read(item) for number, item in enumerate(items, 1) if item is not None and str(item).strip()}
    # Mistyped YAML arrives cut at every comma and line end, so the rest of a password may be in any other entry.
    is_risky = any(not entry.is_well_formed and may_hold_password(entry.text) for entry in entries.values())
    # A row that says "active" must not hide another that says "left", nor the other way round.
    unique: dict[tuple[str, bool], Entry] = {}
    for number, entry in entries.items():
        if not entry.text or (is_risky and not entry.is_well_formed):
            unique[f"entry {number}", False] = replace(entry, label=f"entry {number}", email=None)
        else:
            key = (fold(entry.text), bool(entry.why_active))
            first = unique.setdefault(key, entry)
            if entry.last_day and not first.last_day:
                unique[key] = replace(first, last_day=entry.last_day)
    return list(unique.values())


def partial_notes(users: Any) -> set[str]:
    """What the roster lookup says of a file that is one page of several."""
    sources = (item.get("source") for item in users if isinstance(item, Mapping)) if isinstance(users, list) else ()
    return {str(source["partial"]) for source in sources if isinstance(source, Mapping) and source.get("partial")}


def _read(item: Any) -> Entry:
    if not isinstance(item, Mapping):
        name = _address_in(_text(item))
        return Entry(name, name)
    name = _address_in(next(filter(None, (_text(item.get(key)) for key in ("username", "uuid", "email"))), ""))
    entry = Entry(name, name, _text(item.get("email")) or None)
    # In a user that a module returned, "enabled" is the state of the account, and says nothing of the person.
    return entry if item.keys() >= {"uuid", "login_name", "last_login"} else _with_standing(entry, item)


def _with_standing(entry: Entry, row: Mapping[str, Any]) -> Entry:
    """What a roster's row says of the person's employment. As in a sync, a last day that has passed decides."""
    source = row["source"] if isinstance(row.get("source"), Mapping) else {}
    enabled, state = (fold(str("" if row.get(key) is None else row[key])) for key in ("enabled", "state"))
    entry = replace(entry, is_shared=bool(source.get("failure")))
    says_left = enabled in _NO or state == "absent"
    try:
        endings = read_terms({"expires": source.get("last_day") or row.get("expires")}, _LONG_AGO)[1].endings
    except InputError:
        return entry if says_left else replace(entry, why_active="its last day is not a date", is_contradictory=True)
    # HR systems write "never" as a day in the year 9999.
    day = next((ending for ending in endings if ending.moment.year < 9999), None)
    if day and day.moment > utc_now():
        why = f"its last day, {day.until}, is still to come"
        return replace(entry, last_day=day, why_active=why, is_contradictory=says_left)
    if day or says_left or not (endings or enabled or state or source.get("active")):
        return replace(entry, last_day=day)
    return replace(entry, why_active="it says that the person is active")


def _text(value: Any) -> str:
    return value.strip().lstrip("\ufeff") if isinstance(value, str) else ""


def _address_in(text: str) -> str:
    match = _NAME_AND_ADDRESS.fullmatch(text)
    address = re.sub(r"(?i)^mailto:", "", match[2].strip() if match else text)
    # Another address before the brackets is a second person, who must not be dropped.
    return text if match and "@" in fold(match[1]).replace(fold(address), "") else address
