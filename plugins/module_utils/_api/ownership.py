# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What users own."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .._errors import AuthenticationError, ForbiddenError, RejectedError, TenableError
from .._http.client import Client
from .._names import fold
from .user_records import User
from .wire import Page, all_pages, flag, listed, page_of


@dataclass(frozen=True)
class OwnedObject:
    id: Any
    name: str | None
    # Every way in which the reply names the owner: username, number or UUID.
    owner: frozenset[str]
    # The recurrence rule, if it is set to run by itself.
    schedule: str | None = None


@dataclass(frozen=True)
class Ownership:
    """All owned objects of a tenant, by kind. A kind that could not be read is in ``unreadable`` instead."""

    objects: dict[str, list[OwnedObject]]
    unreadable: dict[str, str] = field(default_factory=dict)
    # Kinds that the tenant does not have: unlicensed or retired.
    unavailable: tuple[str, ...] = ()

    def of(self, user: User) -> dict[str, list[OwnedObject]]:
        names = names_as_owner(user)
        return {kind: [item for item in items if item.owner & names] for kind, items in self.objects.items()}


def names_as_owner(user: User) -> frozenset[str]:
    return _owner(user.username, user.login_name, user.id, user.uuid)


def _owner(*names: Any) -> frozenset[str]:
    return frozenset(fold(str(name)) for name in names if name not in (None, ""))


def _owned(wire: dict[str, Any], schedule: str | None = None) -> OwnedObject:
    owner = _owner(wire.get("owner"), wire.get("owner_id"), wire.get("owner_uuid"))
    if not {"owner", "owner_id", "owner_uuid"} & wire.keys():
        # Not knowing whose it is must not pass for "nobody's".
        raise KeyError("owner")
    return OwnedObject(wire["id"] if "id" in wire else wire["config_id"], wire.get("name"), owner, schedule)


def _schedule(wire: dict[str, Any], rule_key: str) -> str | None:
    return wire.get(rule_key) or None if flag(wire.get("enabled")) is not False else None


def parse_scans(content: Any) -> list[OwnedObject]:
    return [_owned(wire, _schedule(wire, "rrules")) for wire in listed(content, "scans")]


def parse_policies(content: Any) -> list[OwnedObject]:
    return [_owned(wire) for wire in listed(content, "policies")]


def parse_target_groups(content: Any) -> list[OwnedObject]:
    # A system target group belongs to the tenant, whoever made it.
    return [_owned(wire) for wire in listed(content, "target_groups") if wire.get("type") != "system"]


def parse_credentials(content: Any) -> Page[OwnedObject]:
    def parse(wire: dict[str, Any]) -> OwnedObject:
        return OwnedObject(wire["uuid"], wire.get("name"), _owner((wire.get("created_by") or {}).get("id")))

    return page_of(content, "credentials", parse)


def parse_web_app_scans(content: Any) -> Page[OwnedObject]:
    return page_of(content, "items", lambda wire: _owned(wire, _schedule(wire.get("schedule") or {}, "rrule")))


def _credentials(client: Client) -> list[OwnedObject]:
    def fetch(offset: int) -> Page[OwnedObject]:
        return client.get("/credentials", parse_credentials, {"limit": 300, "offset": offset})

    return all_pages(fetch, 300, lambda item: item.id, "credentials")


def _web_app_scans(client: Client) -> list[OwnedObject]:
    def fetch(offset: int) -> Page[OwnedObject]:
        return client.search("/was/v2/configs/search", {}, parse_web_app_scans, {"limit": 200, "offset": offset})

    return all_pages(fetch, 200, lambda item: item.id, "Web App Scanning configurations")


_READERS: dict[str, Callable[[Client], list[OwnedObject]]] = {
    "scans": lambda client: client.get("/scans", parse_scans),
    "policies": lambda client: client.get("/policies", parse_policies),
    "target_groups": lambda client: client.get("/target-groups", parse_target_groups),
    "credentials": _credentials,
    "web_app_scans": _web_app_scans,
}
KINDS = tuple(_READERS)
# Target groups are deprecated. Any licensed tenant lets even a Basic user search Web App Scanning.
_UNAVAILABLE_ON = {"target_groups": (404, 410), "web_app_scans": (403, 404)}


def read_ownership(client: Client, kinds: tuple[str, ...] = KINDS) -> Ownership:
    objects: dict[str, list[OwnedObject]] = {}
    unreadable: dict[str, str] = {}
    unavailable = []
    for kind in kinds:
        try:
            objects[kind] = _READERS[kind](client)
        except AuthenticationError:
            raise
        except TenableError as error:
            if isinstance(error, (ForbiddenError, RejectedError)) and error.status in _UNAVAILABLE_ON.get(kind, ()):
                objects[kind] = []
                unavailable.append(kind)
            else:
                unreadable[kind] = error.msg
    return Ownership(objects, unreadable, tuple(unavailable))
