# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""People whom a list knows by another name than Tenable does. A Tenable username cannot change."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from .._api.user_records import User
from .._errors import InputError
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
            if user.authorizations.password_permitted is False and user.authorizations.saml_permitted is False:
                continue
            for address in (fold(user.username), fold(user.email or user.username)):
                self._by_address.setdefault(address, []).append(user)

    def of(self, *addresses: str | None) -> list[User]:
        found = {user.uuid: user for name in addresses for user in self._by_address.get(fold(name or ""), ())}
        return list(found.values())
