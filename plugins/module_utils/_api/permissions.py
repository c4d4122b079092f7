# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Permissions: who may do what with which assets."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .._http.client import Client
from .wire import listed, text

PERMISSIONS_PATH = "/api/v3/access-control/permissions"


@dataclass(frozen=True)
class Reference:
    """A permission's subject or object. Those that mean "all" have no UUID."""

    type: str
    uuid: str | None = None
    name: str | None = None


@dataclass(frozen=True)
class Permission:
    uuid: str
    name: str
    actions: tuple[str, ...]
    objects: tuple[Reference, ...]
    subjects: tuple[Reference, ...]


def parse_permission(wire: dict[str, Any]) -> Permission:
    def references(key: str) -> tuple[Reference, ...]:
        return tuple(
            Reference(text(entry["type"]), entry.get("uuid"), entry.get("name")) for entry in listed(wire, key)
        )

    return Permission(
        uuid=text(wire["permission_uuid"]),
        name=wire["name"],
        actions=tuple(sorted(wire["actions"] or ())),
        objects=references("objects"),
        subjects=references("subjects"),
    )


def list_permissions(client: Client) -> list[Permission]:
    return client.get(PERMISSIONS_PATH, lambda content: [parse_permission(p) for p in listed(content, "permissions")])
