# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""User groups and their members."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from .._errors import RejectedError
from .._http.client import Client
from .._names import NameIndex
from .wire import ZERO_UUID, flag, listed, text


@dataclass(frozen=True)
class Group:
    id: int
    uuid: str
    name: str
    managed_by_saml: bool = False
    user_count: int | None = None

    @property
    def is_all_users(self) -> bool:
        return self.uuid == ZERO_UUID or self.id == 0


def parse_group(wire: dict[str, Any]) -> Group:
    return Group(
        id=int(wire["id"]),
        uuid=text(wire["uuid"]),
        name=text(wire["name"]),
        managed_by_saml=bool(flag(wire.get("managed_by_saml"))),
        user_count=wire.get("user_count"),
    )


def list_groups(client: Client) -> list[Group]:
    return client.get("/groups", lambda content: [parse_group(wire) for wire in listed(content, "groups")])


def index_groups(groups: Iterable[Group]) -> NameIndex[Group]:
    return NameIndex("group", groups, lambda group: group.name)


def member_ids(client: Client, group: Group) -> frozenset[int]:
    """Only the ids: the rest of a record in this list can be stale."""
    path = f"/groups/{group.id}/users"
    return client.get(path, lambda content: frozenset(int(wire["id"]) for wire in listed(content, "users")))


def set_membership(client: Client, group: Group, user_id: int, is_member: bool) -> None:
    def shows() -> bool:
        return (user_id in member_ids(client, group)) == is_member

    try:
        client.write("POST" if is_member else "DELETE", f"/groups/{group.id}/users/{user_id}", took_effect=shows)
    except RejectedError as error:
        # Another fork may have made the same change first.
        if error.status == 429 or not shows():
            raise
