# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Roles, and which one a user has."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeVar
from urllib.parse import quote

from .._errors import BrokenReplyError, ForbiddenError, RejectedError
from .._http.client import Client
from .wire import listed, objects, text

T = TypeVar("T")

ROLES_PATH = "/access-control/v1/roles"
READ_ONLY, BASIC, ADMINISTRATOR = 0, 16, 64
MANAGE_ACCESS = "TIO_BACKEND.ACCESS_CONTROL.MANAGE"
BUILT_IN_NAMES = {
    READ_ONLY: "Read-Only",
    BASIC: "Basic",
    24: "Scan Operator",
    32: "Standard",
    40: "Scan Manager",
    ADMINISTRATOR: "Administrator",
}
_LEVELS = {re.sub(r"\W", "", name.lower()): level for level, name in BUILT_IN_NAMES.items()}


@dataclass(frozen=True)
class Role:
    """A role as a user holds it. A custom role has no level."""

    name: str
    level: int | None
    uuid: str | None = None

    def same_as(self, other: Role) -> bool:
        return self.level == other.level and (self.level is not None or self.uuid == other.uuid)


@dataclass(frozen=True)
class RoleDefinition:
    role: Role
    description: str | None
    privileges: tuple[str, ...]
    enabled: bool


@lru_cache(maxsize=256)
def built_in(level: int, uuid: str | None = None) -> Role:
    return Role(BUILT_IN_NAMES.get(level, str(level)), level, uuid)


def may_lower(old: Role, new: Role) -> bool:
    """Custom roles have no rank, so a move that involves one counts as a demotion unless it plainly is not."""
    if old.same_as(new) or new.level == ADMINISTRATOR:
        return False
    if old.level is None:
        return True
    return old.level > (BASIC if new.level is None else new.level)


def is_plainly_lower(new: Role, old: Role) -> bool:
    if old.level is None or new.level is None:
        return old.level == ADMINISTRATOR or (new.level is not None and new.level <= BASIC)
    return new.level < old.level


# Every user record names its role.
@lru_cache(maxsize=256)
def built_in_level(name: str) -> int | None:
    """The level behind any spelling of a built-in role: ``scan_manager``, ``Scan Manager``, ``Basic User``."""
    return _LEVELS.get(re.sub(r"[\s_-]+", "", name.lower()).removesuffix("user"))


def parse_role_definition(wire: dict[str, Any]) -> RoleDefinition:
    name = text(wire["name"])
    level = None if wire.get("type") == "CUSTOM" else built_in_level(name)
    return RoleDefinition(
        role=Role(name, None, text(wire["uuid"])) if level is None else built_in(level, text(wire["uuid"])),
        description=wire.get("description"),
        privileges=tuple(sorted(wire.get("role_permission_strings") or ())),
        enabled=wire.get("status") != "DISABLED",
    )


def list_roles_as(client: Client, parse_role: Callable[[dict[str, Any]], T]) -> list[T]:
    def parse(content: Any) -> list[T]:
        entries = listed(content, "roles") if isinstance(content, dict) else objects(content)
        return [parse_role(entry) for entry in entries]

    return client.get(ROLES_PATH, parse)


def list_roles(client: Client) -> list[RoleDefinition]:
    return list_roles_as(client, parse_role_definition)


def list_roles_if_offered(client: Client) -> list[RoleDefinition]:
    """For callers that can do without: the built-in roles work on a tenant that has no such route."""
    try:
        return list_roles(client)
    except (ForbiddenError, RejectedError) as error:
        if error.status not in (403, 404):
            raise
        return []


def assign_role(client: Client, user_uuid: str, role_uuid: str) -> None:
    """The only way into, and the sure way out of, a custom role."""
    path = f"/access-control/v1/users/{quote(user_uuid, safe='')}/roles"

    def holds() -> bool:
        return client.get(path, lambda content: list(content["role_uuids"] or ())) == [role_uuid]

    reply = client.write("PUT", path, {"role_uuids": [role_uuid]}, took_effect=holds)
    if not (isinstance(reply, dict) and reply.get("role_uuids") == [role_uuid]) and not client.read_back(holds):
        raise BrokenReplyError("Tenable accepted the new role, but the user does not have it. Check it, and run again.")
