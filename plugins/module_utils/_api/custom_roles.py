# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Custom roles: telling them from Tenable's own, and making, changing and deleting them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from .._http.client import Client
from .._names import fold
from .confirmed import delete_confirmed, put_confirmed
from .roles import ROLES_PATH, list_roles_as, parse_role_definition


@dataclass(frozen=True)
class RoleRecord:
    name: str
    uuid: str | None = None
    description: str = ""
    privileges: frozenset[str] = frozenset()
    enabled: bool = True
    built_in: bool = False
    level: int | None = None


def parse_role_record(wire: dict[str, Any]) -> RoleRecord:
    definition = parse_role_definition(wire)
    role = definition.role
    return RoleRecord(
        name=role.name,
        uuid=role.uuid,
        description=definition.description or "",
        privileges=frozenset(definition.privileges),
        enabled=definition.enabled,
        # Tenable may ship roles beyond the six that have a number.
        built_in=role.level is not None or wire.get("type") == "STANDARD",
        level=role.level,
    )


def list_role_records(client: Client) -> list[RoleRecord]:
    return list_roles_as(client, parse_role_record)


def create_role(client: Client, wanted: RoleRecord) -> tuple[RoleRecord, bool]:
    """Returns the role, and False if someone else made it first."""

    def find() -> RoleRecord | None:
        return next((role for role in list_role_records(client) if fold(role.name) == fold(wanted.name)), None)

    return client.create(ROLES_PATH, _body(wanted), parse_role_record, find)


def update_role(client: Client, wanted: RoleRecord, satisfies: Callable[[RoleRecord], bool]) -> RoleRecord:
    """Returns the role as Tenable has stored it, which may be with more privileges than were sent."""
    stored: list[RoleRecord] = []

    def shows() -> bool:
        stored[:] = [role for role in list_role_records(client) if role.uuid == wanted.uuid and satisfies(role)]
        return bool(stored)

    put_confirmed(client, _path(wanted), _body(wanted), shows, f"the role {wanted.name!r}")
    return stored[0]


def delete_role(client: Client, role: RoleRecord) -> None:
    def is_gone() -> bool:
        return all(other.uuid != role.uuid for other in list_role_records(client))

    delete_confirmed(client, _path(role), is_gone, f"the role {role.name!r}")


def _path(role: RoleRecord) -> str:
    return f"{ROLES_PATH}/{quote(role.uuid or '', safe='')}"


def _body(role: RoleRecord) -> dict[str, Any]:
    return {
        "name": role.name,
        "description": role.description,
        "role_permission_strings": sorted(role.privileges),
        "type": "CUSTOM",
        "status": "ENABLED" if role.enabled else "DISABLED",
    }
