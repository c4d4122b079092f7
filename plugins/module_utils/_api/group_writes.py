# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Making, changing and deleting groups."""

from __future__ import annotations

from typing import Any

from .._http.client import Client
from .._names import fold
from .confirmed import delete_confirmed, put_confirmed
from .groups import Group, list_groups, parse_group


def create_group(client: Client, name: str, managed_by_saml: bool | None) -> tuple[Group, bool]:
    """Returns the group, and False if someone else made it first."""

    def find() -> Group | None:
        return next((group for group in list_groups(client) if fold(group.name) == fold(name)), None)

    body: dict[str, Any] = {"name": name}
    if managed_by_saml is not None:
        body["managed_by_saml"] = managed_by_saml
    return client.create("/groups", body, parse_group, find)


def update_group(client: Client, wanted: Group) -> None:
    def shows() -> bool:
        settings = (wanted.id, wanted.name, wanted.managed_by_saml)
        return any((group.id, group.name, group.managed_by_saml) == settings for group in list_groups(client))

    # Nothing says that a flag which is left out is kept.
    body = {"name": wanted.name, "managed_by_saml": wanted.managed_by_saml}
    put_confirmed(client, f"/groups/{wanted.id}", body, shows, f"the group {wanted.name!r}")


def delete_group(client: Client, group: Group) -> None:
    """Tenable deletes only an empty group."""

    def is_gone() -> bool:
        return all(other.id != group.id for other in list_groups(client))

    delete_confirmed(client, f"/groups/{group.id}", is_gone, f"the group {group.name!r}")
