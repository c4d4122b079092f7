# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Read what someone wants of one account from an entry of a list."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .._errors import InputError
from .._times import utc_now
from .fields import LIST_MODES, WAIVERS, DesiredUser, kinds_of
from .terms import TERM_KEYS, read_terms
from .values import ADDRESS_PATTERN, TEXT, is_blank, read_values

__all__ = ["LIST_MODES", "WAIVERS", "DesiredUser", "check_username", "is_username", "parse_defaults", "parse_entry"]

_KINDS = {**kinds_of(DesiredUser), "permissions": TEXT}
_NOT_IN_USERNAMES = "'!#$%^&*()/\\|{}[]\":;~`<>,\u2018\u2019"


def is_username(text: str) -> bool:
    return bool(ADDRESS_PATTERN.fullmatch(text)) and text.isprintable() and set(text).isdisjoint(_NOT_IN_USERNAMES)


def check_username(username: str) -> None:
    if not is_username(username):
        raise InputError(
            f"{username!r} is not a valid username. It must be name@domain, without spaces or any of "
            f"{' '.join(_NOT_IN_USERNAMES)}"
        )


def parse_entry(entry: Any) -> DesiredUser:
    """Read a username, or a dictionary of tenable_user's options. The error lists all that is wrong with it."""
    if isinstance(entry, str):
        entry = {"username": entry}
    if not isinstance(entry, Mapping):
        raise InputError(f"An entry must be a username or a dictionary, not {type(entry).__name__}.")
    if is_blank(entry.get("username")):
        raise InputError("username is missing.")
    entry, expiry, provenance = read_terms(entry, utc_now())
    return DesiredUser(**_user_fields(entry), expiry=expiry, provenance=provenance)


def parse_defaults(defaults: Any) -> DesiredUser:
    if defaults and not isinstance(defaults, Mapping):
        raise InputError(f"defaults must be a dictionary of user options, not {type(defaults).__name__}.")
    fields = _user_fields(defaults or {})
    personal = sorted(fields.keys() & {"username", "state", "successor", "waive"})
    if personal:
        raise InputError(f"defaults applies to new users, so it cannot hold {', '.join(personal)}.")
    return DesiredUser(username="", **fields)


def _user_fields(entry: Mapping[str, Any]) -> dict[str, Any]:
    fields = read_values(entry, _KINDS, TERM_KEYS if "username" in entry else ())
    if "permissions" in fields:
        if "role" in fields:
            raise InputError("role and permissions are two names for one option. Give only one.")
        fields["role"] = fields.pop("permissions")
    return fields
