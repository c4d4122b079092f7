"""Permissions: who may do what with which assets and tags."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from ..call import Call, Route
from ..records import ADMINISTRATOR, BASIC, ZERO_UUID, Permission, User, now
from ..tenant import ACTIONS
from ..wire import Refusal, Reply, json_reply

_BASE = "/api/v3/access-control/permissions"
# The spec's rule leaves out the space, which all its examples hold.
_NAME = re.compile(r"[\w \-()\[\]:]{1,255}")
_TYPES = {"objects": ("Tag", "AllAssets", "AllTags"), "subjects": ("User", "UserGroup", "AllUsers")}


def list_permissions(call: Call) -> Reply:
    return json_reply({"permissions": [_record(permission) for permission in call.tenant.permissions.values()]})


def read_permission(call: Call, uuid: str) -> Reply:
    return json_reply(_record(call.about(call.tenant.permissions.get(uuid))))


def create_permission(call: Call) -> Reply:
    permission = Permission("", [], [], [], call.caller.username)
    _save(call, permission)
    call.tenant.permissions[permission.uuid] = permission
    return json_reply(_record(call.about(permission)))


def replace_permission(call: Call, uuid: str) -> Reply:
    permission = _editable(call, uuid)
    _save(call, permission)
    permission.updated, permission.updated_by = now(), call.caller.username
    return Reply()


def delete_permission(call: Call, uuid: str) -> Reply:
    del call.tenant.permissions[_editable(call, uuid).uuid]
    return Reply()


def of_user(call: Call, uuid: str) -> Reply:
    return _split(call, _identities(call, call.user_by_uuid(uuid)))


def of_group(call: Call, uuid: str) -> Reply:
    # As in the spec's example, only permissions that name the group.
    return _split(call, {call.about(call.tenant.group_with_uuid(uuid)).uuid})


def of_caller(call: Call) -> Reply:
    mine = _identities(call, call.caller)
    granted = [
        {**_record(permission), "subjects": [entry for entry in permission.subjects if _key(entry) in mine]}
        for permission in call.tenant.permissions.values()
        if mine & _keys(permission.subjects)
    ]
    return json_reply({"permissions_granted": granted, "permissions_available": []})


def _identities(call: Call, user: User) -> set[str]:
    administrators = ["AllAdmins"] if user.permissions == ADMINISTRATOR else []
    return {user.uuid, *administrators, *(group.uuid for group in call.tenant.memberships(user))}


def _split(call: Call, identities: set[str]) -> Reply:
    lists: dict[str, list[dict[str, Any]]] = {"permissions_granted": [], "permissions_available": []}
    for permission in call.tenant.permissions.values():
        granted = identities & _keys(permission.subjects)
        lists["permissions_granted" if granted else "permissions_available"].append(_record(permission))
    return json_reply(lists)


def _key(entry: dict[str, str]) -> str:
    """The two forms of "everyone" share a key."""
    return ZERO_UUID if entry["type"] == "AllUsers" else entry.get("uuid", entry["type"])


def _keys(entries: Iterable[dict[str, str]]) -> set[str]:
    return {_key(entry) for entry in entries}


def _editable(call: Call, uuid: str) -> Permission:
    permission = call.about(call.tenant.permissions.get(uuid))
    if {"AllAdmins", "AllObjects"} & _keys([*permission.subjects, *permission.objects]):
        raise Refusal(403, "A system permission cannot be changed", key="message")
    return permission


def _invalid(message: str) -> Refusal:
    return Refusal(400, message, key="message")


def _save(call: Call, permission: Permission) -> None:
    name, actions = call.name(), call.strings("actions")
    objects, subjects = _entries(call, "objects"), _entries(call, "subjects")
    # Tenable's own names break its rule, and they must survive a PUT.
    if name != permission.name and not _NAME.fullmatch(name):
        raise _invalid("A name has at most 255 letters, digits, spaces and _-()[]:")
    if not set(actions) <= set(ACTIONS):
        raise _invalid(f"Actions must be among {', '.join(ACTIONS)}")
    # The spec also keeps tags to CanUse and CanEdit. That is not enforced: the spec names a 400 only for AllAssets,
    # and pyTenable's own example grants CanView on a tag.
    if "AllAssets" in _keys(objects) and not set(actions) <= {"CanView", "CanScan"}:
        raise _invalid("AllAssets takes only CanView and CanScan")
    others = [other for other in call.tenant.permissions.values() if other is not permission]
    if any(other.name == name for other in others):
        raise Refusal(409, "Name already exists", key="message")
    # No source defines an overlap. Here it is one action on one object for one subject, granted twice.
    # The grants that Tenable makes for tags' owners are no overlap, or a tag's maker could be given nothing on it.
    for other in (other for other in others if not (other.is_tag_owners or permission.is_tag_owners)):
        if (
            set(other.actions) & set(actions)
            and _keys(other.objects) & _keys(objects)
            and _keys(other.subjects) & _keys(subjects)
        ):
            raise Refusal(409, "Permission scope is overlapping existing permissions", key="message")
    permission.name, permission.actions, permission.objects, permission.subjects = name, actions, objects, subjects


def _entries(call: Call, field: str) -> list[dict[str, str]]:
    entries = []
    for entry in call.required(field, list):
        if not isinstance(entry, dict) or entry.get("type") not in _TYPES[field]:
            raise _invalid(f'Each of "{field}" needs a type among {", ".join(_TYPES[field])}')
        named = all(isinstance(entry.get(key), str) and entry[key] for key in ("uuid", "name"))
        if not named and not entry["type"].startswith("All"):
            raise _invalid(f"A {entry['type']} needs a uuid and a name")
        try:
            entries.append(call.tenant.reference(entry))
        except LookupError as missing:
            raise _invalid(str(missing)) from None
        if entry["type"] == "Tag":
            tag = call.tenant.tags[entry["uuid"]]
            # The spec asks for the comma. Refusing the colon catches a client that sends back what it read.
            if entry["name"] != f"{tag.category},{tag.value}":
                raise _invalid("A tag is sent as Category,Value")
    return entries


def _record(permission: Permission) -> dict[str, Any]:
    record: dict[str, Any] = {
        "permission_uuid": permission.uuid,
        "name": permission.name,
        "subjects": permission.subjects,
        "actions": permission.actions,
        "objects": permission.objects,
    }
    if permission.uuid != ZERO_UUID:
        record.update(created_at=int(permission.created.timestamp() * 1000), created_by=permission.created_by)
    if permission.updated:
        record.update(updated_at=int(permission.updated.timestamp() * 1000), updated_by=permission.updated_by)
    return record


ROUTES = [
    Route("GET", _BASE, list_permissions),
    Route("POST", _BASE, create_permission, logs="permission.create"),
    Route("GET", _BASE + "/users/me", of_caller, BASIC),
    Route("GET", _BASE + "/users/{}", of_user),
    Route("GET", _BASE + "/user-groups/{}", of_group),
    Route("GET", _BASE + "/{}", read_permission),
    Route("PUT", _BASE + "/{}", replace_permission, logs="permission.update"),
    Route("DELETE", _BASE + "/{}", delete_permission, logs="permission.delete"),
]
