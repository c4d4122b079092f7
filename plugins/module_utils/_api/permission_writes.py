# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Making, replacing and deleting permissions."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any
from urllib.parse import quote

from .._http.client import Client
from .._names import fold
from .confirmed import delete_confirmed, put_confirmed
from .permissions import PERMISSIONS_PATH, Permission, Reference, list_permissions, parse_permission
from .tags import list_tags


def create_permission(client: Client, wanted: Permission) -> tuple[Permission, bool]:
    """Returns the permission, and False if someone else made it first."""

    def find() -> Permission | None:
        return next((other for other in list_permissions(client) if fold(other.name) == fold(wanted.name)), None)

    return client.create(PERMISSIONS_PATH, _body(client, wanted), parse_permission, find)


def replace_permission(client: Client, wanted: Permission, satisfies: Callable[[Permission], bool]) -> None:
    """Whatever ``wanted`` lacks is taken away. Returns once the list, which the next writer starts from, shows it."""

    def shows() -> bool:
        return any(other.uuid == wanted.uuid and satisfies(other) for other in list_permissions(client))

    put_confirmed(client, _path(wanted), _body(client, wanted), shows, f"the permission {wanted.name!r}")


def delete_permission(client: Client, permission: Permission) -> None:
    def is_gone() -> bool:
        return all(other.uuid != permission.uuid for other in list_permissions(client))

    delete_confirmed(client, _path(permission), is_gone, f"the permission {permission.name!r}")


def _path(permission: Permission) -> str:
    return f"{PERMISSIONS_PATH}/{quote(permission.uuid, safe='')}"


def _body(client: Client, permission: Permission) -> dict[str, Any]:
    # A tag is read as Category:Value and sent as Category,Value. Of several colons, only the tag list knows the one.
    is_unclear = any(entry.type == "Tag" and (entry.name or "").count(":") != 1 for entry in permission.objects)
    spellings = {tag.uuid: tag.name_in_requests for tag in list_tags(client)} if is_unclear else {}

    def wire(entry: Reference) -> dict[str, str]:
        name = entry.name
        if entry.type == "Tag":
            name = spellings.get(entry.uuid or "") or (name or "").replace(":", ",", 1)
        return {key: value for key, value in (("type", entry.type), ("uuid", entry.uuid), ("name", name)) if value}

    return {
        "name": permission.name,
        "actions": list(permission.actions),
        "objects": [wire(entry) for entry in permission.objects],
        "subjects": [wire(entry) for entry in permission.subjects],
    }
