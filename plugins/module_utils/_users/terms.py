# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What an entry says beside the account's settings: until when it holds, and where it came from."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from .._errors import InputError
from .._times import from_iso

TERM_KEYS = ("expires", "elevated_role", "elevated_until", "source")


@dataclass(frozen=True)
class Ending:
    # "access", or the name of the elevated role.
    what: str
    # The last day or the exact time, as the entry gives it.
    until: str
    moment: datetime


@dataclass(frozen=True)
class Expiry:
    """What an entry gives only for a time."""

    # Those that are still to come.
    endings: tuple[Ending, ...] = ()
    # The role that follows an elevated one.
    later_role: str | None = None

    @property
    def elevation(self) -> Ending | None:
        return self.endings[0] if self.later_role and self.endings else None


@dataclass(frozen=True)
class Provenance:
    """Why the entry says what it does."""

    # False for someone who has left, who needs no account.
    may_create: bool = True
    # The rule or the column behind each field. Under "groups", behind each group.
    because: Mapping[str, Any] = field(default_factory=dict)
    # Why the person's access or role is only a guess.
    guess: str | None = None
    # Why the run must fail for this username.
    failure: str | None = None
    # The person's other addresses.
    aliases: Sequence[str] = ()


NO_EXPIRY, NO_PROVENANCE = Expiry(), Provenance()


def read_terms(entry: Mapping[str, Any], now: datetime) -> tuple[Mapping[str, Any], Expiry, Provenance]:
    """The user options that the entry stands for at this moment, and the rest of what it says."""
    if entry.keys().isdisjoint(TERM_KEYS):
        return entry, NO_EXPIRY, NO_PROVENANCE
    options = {key: value for key, value in entry.items() if key not in TERM_KEYS}
    source = source_of(entry)
    because, may_create = source.get("because") or {}, source.get("create") is not False
    notes = source.get("guess"), source.get("failure"), source.get("aliases") or ()
    if len(options) == len(entry) - ("source" in entry):
        return options, NO_EXPIRY, Provenance(may_create, because, *notes)

    because, endings, later_role = dict(because), [], None
    elevated = _given(entry, "elevated_role")
    elevation = read_ending("elevated_until", _given(entry, "elevated_until"), elevated)
    if bool(elevated) != bool(elevation):
        problem = "elevated_role and elevated_until go together. Give both, or neither."
        raise InputError(problem).about("elevated_role", "elevated_until")
    if elevation:
        role = _given(entry, "role") or _given(entry, "permissions")
        if not role:
            raise InputError("elevated_role needs role too, which is the role to go back to.").about("elevated_role")
        if elevation.moment > now:
            options = {**options, "role": elevated, "permissions": None}
            because["role"] = f"elevated_role, until {elevation.until}"
            endings, later_role = [elevation], role
        else:
            because["role"] = f"elevated_until was {elevation.until}"

    expiry = read_ending("expires", _given(entry, "expires"), "access")
    if expiry and expiry.moment > now:
        endings.append(expiry)
    elif expiry:
        column = because.get("expires")
        because["enabled"] = f"access ended with {expiry.until}" + (f", by {column}" if column else "")
        options["enabled"], may_create, endings = False, False, []
    return options, Expiry(tuple(endings), later_role), Provenance(may_create, because, *notes)


def source_of(entry: Any) -> Mapping[str, Any]:
    """What the roster lookup noted about the entry's row and its file."""
    source = (entry.get("source") if isinstance(entry, dict) else None) or {}
    is_dict = isinstance(source, dict)
    if is_dict and isinstance(source.get("because") or {}, dict) and isinstance(source.get("file") or {}, dict):
        return source
    raise InputError("source is for the notes of the roster lookup. Leave it out, or as the lookup returned it.")


def _given(entry: Mapping[str, Any], key: str) -> str:
    # 0 is a role.
    return "" if entry.get(key) is None else str(entry[key]).strip()


def read_ending(key: str, text: str, what: str) -> Ending | None:
    if not text:
        return None
    try:
        moment = from_iso(text)
    except ValueError:
        raise InputError(
            f"{key} must be the last day, such as 2027-03-31, or a time, such as 2027-03-31T17:00:00Z, not {text!r}."
        ).about(key) from None
    # A day counts to its end. HR systems write "never" as the last day of the year 9999, which has no day after it.
    is_day = ":" not in text and moment.year < 9999
    return Ending(what, text, moment + timedelta(days=is_day))
