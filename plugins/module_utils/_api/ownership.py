# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What users own."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from .._errors import ForbiddenError, RejectedError, TenableError, attempt
from .._http.client import Client
from .._names import fold
from .user_records import User
from .wire import Page, all_pages, flag, listed, objects, page_of

# The schedule of an agent scan that runs on triggers, and so has no recurrence rule.
TRIGGERED = "TRIGGERED"


@dataclass(frozen=True)
class OwnedObject:
    id: Any
    name: str | None
    # Every way in which the reply names the owner: username, number or UUID.
    owner: frozenset[str]
    # The recurrence rule or TRIGGERED, if it is set to run by itself.
    schedule: str | None = None
    # The entry of the list, which shows some things that the object's own route does not.
    entry: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)


@dataclass(frozen=True)
class Ownership:
    """All owned objects of a tenant, by kind. A kind that could not be read is in ``unreadable`` instead."""

    objects: dict[str, list[OwnedObject]]
    unreadable: dict[str, str] = field(default_factory=dict)
    # Kinds that the tenant does not have: unlicensed or retired.
    unavailable: tuple[str, ...] = ()
    # The kind and position of each object, by each name of its owner. A field, so that a copy keeps it.
    places: dict[str, list[tuple[str, int]]] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        for kind, items in () if self.places else self.objects.items():
            for position, name in ((position, name) for position, item in enumerate(items) for name in item.owner):
                self.places.setdefault(name, []).append((kind, position))

    def of(self, user: User) -> dict[str, list[OwnedObject]]:
        owned = sorted({place for name in names_as_owner(user) for place in self.places.get(name, ())})
        return {kind: [items[at] for of_kind, at in owned if of_kind == kind] for kind, items in self.objects.items()}

    def running(self, user: User) -> list[OwnedObject] | None:
        """The scans of every kind that stop when the user is disabled. None if the scans could not be read."""
        if "scans" not in self.objects:
            return None
        return [item for items in self.of(user).values() for item in items if item.schedule]

    def after_handover(self, moved: Iterable[Mapping[str, Any]], successor: User) -> Ownership:
        """``moved`` has the ``kind`` and ``id`` of each object that the successor got, or would get."""
        keys, owner = {(entry["kind"], entry["id"]) for entry in moved}, names_as_owner(successor)
        handed = {
            kind: [replace(item, owner=owner) if (kind, item.id) in keys else item for item in items]
            for kind, items in self.objects.items()
        }
        return replace(self, objects=handed, places={})


def names_as_owner(user: User) -> frozenset[str]:
    return _owner(user.username, user.login_name, user.id, user.uuid)


def _owner(*names: Any) -> frozenset[str]:
    return frozenset(fold(str(name)) for name in names if name not in (None, ""))


def _owned(wire: dict[str, Any], schedule: str | None = None, id_key: str = "id") -> OwnedObject:
    owner = _owner(wire.get("owner"), wire.get("owner_id"), wire.get("owner_uuid"))
    if not {"owner", "owner_id", "owner_uuid"} & wire.keys():
        # Not knowing whose it is must not pass for "nobody's".
        raise KeyError("owner")
    return OwnedObject(wire[id_key], wire.get("name"), owner, schedule, wire)


def _schedule(wire: dict[str, Any], rule_key: str) -> str | None:
    if flag(wire.get("enabled")) is False:
        return None
    return TRIGGERED if flag(wire.get("has_triggers")) else wire.get(rule_key) or None


def _scan(wire: dict[str, Any]) -> OwnedObject:
    return _owned(wire, _schedule(wire, "rrules"))


def parse_scans(content: Any) -> list[OwnedObject]:
    return [_scan(wire) for wire in listed(content, "scans")]


def parse_remediation_scans(content: Any) -> Page[OwnedObject]:
    return page_of(content, "scans", _scan)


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
    return page_of(
        content, "items", lambda wire: _owned(wire, _schedule(wire.get("schedule") or {}, "rrule"), "config_id")
    )


def web_app_template_fields(wire: dict[str, Any]) -> dict[str, Any]:
    """The spec's schema nests a template's fields under ``data``, and its example does not."""
    return {**{key: value for key, value in wire.items() if key != "data"}, **(wire.get("data") or {})}


def parse_web_app_templates(content: Any) -> Page[OwnedObject]:
    return page_of(content, "items", lambda wire: _owned(web_app_template_fields(wire), None, "user_template_id"))


def parse_shared_collections(content: Any) -> list[OwnedObject]:
    def parse(wire: dict[str, Any]) -> OwnedObject:
        owners = (entry["uuid"] for entry in wire["acl"] if entry["permission"] == "OWNER")
        return OwnedObject(wire["uuid"], wire.get("name"), _owner(*owners))

    return [parse(wire) for wire in objects(content)]


def _paged(
    path: str, parse: Callable[[Any], Page[OwnedObject]], size: int, what: str
) -> Callable[[Client], list[OwnedObject]]:
    def read(client: Client) -> list[OwnedObject]:
        def fetch(offset: int) -> Page[OwnedObject]:
            query = {"limit": size, "offset": offset}
            return client.search(path, {}, parse, query) if path.endswith("/search") else client.get(path, parse, query)

        return all_pages(fetch, size, lambda item: item.id, what)

    return read


def list_target_groups(client: Client) -> list[OwnedObject]:
    """Recorded traffic has the bare path. The spec has only the one that says whether to leave the members out."""
    try:
        return client.get("/target-groups", parse_target_groups)
    except RejectedError as error:
        if error.status not in _UNAVAILABLE_ON["target_groups"]:
            raise
    return client.get("/target-groups/true", parse_target_groups)


_READERS: dict[str, Callable[[Client], list[OwnedObject]]] = {
    "scans": lambda client: client.get("/scans", parse_scans),
    "policies": lambda client: client.get("/policies", parse_policies),
    "target_groups": list_target_groups,
    "credentials": _paged("/credentials", parse_credentials, 300, "credentials"),
    "web_app_scans": _paged("/was/v2/configs/search", parse_web_app_scans, 200, "Web App Scanning configurations"),
    "web_app_templates": _paged("/was/v2/user-templates/search", parse_web_app_templates, 200, "web app templates"),
    "shared_collections": lambda client: client.get("/shared-collections", parse_shared_collections),
    "remediation_scans": _paged("/scans/remediation", parse_remediation_scans, 200, "remediation scans"),
}
KINDS = tuple(_READERS)
SCAN_KINDS = ("scans", "web_app_scans", "remediation_scans")
# Target groups are deprecated. The others are open to an Administrator in any tenant that has the feature.
_UNAVAILABLE_ON = {
    "target_groups": (404, 410),
    **dict.fromkeys(("web_app_scans", "web_app_templates", "shared_collections", "remediation_scans"), (403, 404)),
}


def read_ownership(client: Client, kinds: tuple[str, ...] = KINDS) -> Ownership:
    found: dict[str, list[OwnedObject]] = {}
    unreadable: dict[str, str] = {}
    unavailable = []
    for kind in kinds:
        reply = attempt(partial(_READERS[kind], client))
        if not isinstance(reply, TenableError):
            found[kind] = reply
        elif isinstance(reply, (ForbiddenError, RejectedError)) and reply.status in _UNAVAILABLE_ON.get(kind, ()):
            found[kind] = []
            unavailable.append(kind)
        else:
            unreadable[kind] = reply.msg
    if {"web_app_scans", "web_app_templates"} <= set(unavailable):
        # One licence covers both, and is named once.
        unavailable.remove("web_app_templates")
    # No source says whether the list of scans leaves remediation scans out.
    twice = {scan.id for scan in found.get("remediation_scans", ())}
    if "scans" in found:
        found["scans"] = [scan for scan in found["scans"] if scan.id not in twice]
    return Ownership(found, unreadable, tuple(unavailable))
