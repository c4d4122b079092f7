# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""People whom a list knows by another name than Tenable does. A Tenable username cannot change."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from .._api.ownership import read_ownership
from .._api.user_records import User
from .._errors import InputError
from .._http.client import Client
from .._names import fold


def read_renames(renamed: Mapping[str, Any]) -> dict[str, str]:
    """Tenable's usernames, by the folded name in the list."""
    for name, username in renamed.items():
        if not isinstance(username, str) or not username.strip():
            raise InputError(f"renamed must give the Tenable username of {name}, as in {{{name}: old@example.com}}.")
    return {fold(str(name)): username.strip() for name, username in renamed.items()}


def with_tenable_names(entries: Any, renames: Mapping[str, str]) -> Any:
    if not renames or not isinstance(entries, list):
        return entries

    def translated(entry: Any) -> Any:
        if isinstance(entry, str):
            return renames.get(fold(entry), entry)
        if isinstance(entry, Mapping) and isinstance(entry.get("username"), str):
            return {**entry, "username": translated(entry["username"])}
        return entry

    return [translated(entry) for entry in entries]


class FormerNames:
    """Finds the account that a listed person may already have, among those that no entry names."""

    def __init__(self, unlisted: Iterable[User]) -> None:
        self._by_address: dict[str, list[User]] = {}
        for user in unlisted:
            # A service account often has its keeper's address.
            if _is_for_the_api(user):
                continue
            for address in (fold(user.username), fold(user.email or user.username)):
                self._by_address.setdefault(address, []).append(user)

    def of(self, *addresses: str | None) -> list[User]:
        found = {user.uuid: user for name in addresses for user in self._by_address.get(fold(name or ""), ())}
        return list(found.values())


class Lookalikes:
    """For a tenant file. It leaves out an email that equals the username, so the rest of an entry has to tell."""

    def __init__(self, client: Client, doomed: Iterable[User]) -> None:
        self._scans = cache(lambda: read_ownership(client, ("scans",)))
        self._by_likeness: dict[tuple[str, str], list[User]] = {}
        for user in doomed:
            self._by_likeness.setdefault(_likeness(user), []).append(user)

    def of(self, new: User) -> list[User]:
        """A role alone is weak evidence, so it counts only where a wrong disable would stop unattended work."""
        name, _role = likeness = _likeness(new)
        return [
            old
            for old in self._by_likeness.get(likeness, ())
            if name or (_is_for_the_api(old) and _is_for_the_api(new)) or any(self._scans().of(old).values())
        ]


def _likeness(user: User) -> tuple[str, str]:
    """The full name, or else the role. An account that was made without a name may show its username there."""
    name = "" if "@" in (user.name or "") else fold(user.name or "")
    return name, "" if name else fold(user.role.name)


def _is_for_the_api(user: User) -> bool:
    return user.authorizations.password_permitted is False and user.authorizations.saml_permitted is False
