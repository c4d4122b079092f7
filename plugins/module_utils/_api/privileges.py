# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The tenant's catalogue of the privileges that a custom role can hold."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from .._errors import BrokenReplyError
from .._http.client import Client
from .wire import objects, text


@dataclass(frozen=True)
class Privilege:
    name: str
    title: str | None
    category: str | None
    implies: frozenset[str]


@dataclass(frozen=True)
class Catalogue:
    privileges: dict[str, Privilege]

    def with_implied(self, names: Iterable[str]) -> frozenset[str]:
        found: set[str] = set()
        waiting = list(names)
        while waiting:
            name = waiting.pop()
            if name not in found and name in self.privileges:
                waiting.extend(self.privileges[name].implies)
            found.add(name)
        return frozenset(found)


def parse_catalogue(content: Any) -> Catalogue:
    privileges = [
        Privilege(
            name=text(wire["role_permission_string"]),
            title=wire.get("name"),
            category=wire.get("category"),
            implies=frozenset((*(wire.get("included_role_permissions") or ()), *(wire.get("direct_children") or ()))),
        )
        for wire in objects(content)
    ]
    if not privileges:
        raise BrokenReplyError("it lists no privilege")
    return Catalogue({privilege.name: privilege for privilege in privileges})


def read_catalogue(client: Client) -> Catalogue:
    return client.get("/access-control/v1/role-permissions", parse_catalogue)
