# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What a permission grants, and what it would grant after a change. Nothing here sends a request."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from .._api.permissions import Permission, Reference
from .._api.wire import ZERO_UUID
from .._errors import InputError, RefusedError
from .._names import fold
from .list_modes import combine
from .plans import View

ACTIONS = (
    "CanView",
    "CanScan",
    "CanUse",
    "CanEdit",
    "CanViewMssp",
    "CanEditMssp",
    "CanImpersonateAdmin",
    "CanImpersonateScanManager",
    "CanImpersonateScanOperator",
)
EVERYONE = "AllUsers"
_NAME = re.compile(r"[\w \-()\[\]:]{1,255}")


@dataclass(frozen=True)
class GrantChange:
    """What a task asks, with every name looked up. None means "leave alone"."""

    actions: tuple[str, ...] | None
    tags: list[Reference] | None
    all_assets: bool | None
    all_tags: bool | None
    users: list[Reference] | None
    groups: list[Reference] | None
    all_users: bool | None
    subjects_mode: str

    @property
    def can_create(self) -> bool:
        has_objects = bool(self.tags or self.all_assets or self.all_tags)
        return self.actions is not None and has_objects and self.subjects_mode != "remove"


def identity(entry: Reference) -> str:
    """The same for both forms of "everyone": the subject AllUsers, and the group with the all-zero UUID."""
    if entry.type == "UserGroup" and entry.uuid == ZERO_UUID:
        return EVERYONE
    return entry.type if entry.type.startswith("All") else entry.uuid or f"{entry.type} {fold(entry.name or '')}"


def identities(entries: Iterable[Reference]) -> set[str]:
    return {identity(entry) for entry in entries}


def is_read_only(permission: Permission) -> bool:
    return bool({"AllAdmins", "AllObjects"} & identities((*permission.subjects, *permission.objects)))


def grant_the_same(one: Permission, other: Permission) -> bool:
    return (
        set(one.actions) == set(other.actions)
        and identities(one.objects) == identities(other.objects)
        and identities(one.subjects) == identities(other.subjects)
    )


def changed_by(permission: Permission, change: GrantChange) -> Permission:
    objects = _with_list(permission.objects, "Tag", change.tags, "exact")
    objects = _with_all(_with_all(objects, "AllAssets", change.all_assets), "AllTags", change.all_tags)
    subjects = _with_list(permission.subjects, "User", change.users, change.subjects_mode)
    subjects = _with_list(subjects, "UserGroup", change.groups, change.subjects_mode)
    wanted = replace(
        permission,
        actions=permission.actions if change.actions is None else change.actions,
        objects=objects,
        subjects=_with_all(subjects, EVERYONE, change.all_users),
    )
    return permission if grant_the_same(permission, wanted) else wanted


def _with_list(
    entries: tuple[Reference, ...], kind: str, named: list[Reference] | None, mode: str
) -> tuple[Reference, ...]:
    if named is None:
        return entries
    current = {identity(entry): entry for entry in entries if entry.type == kind}
    combined = combine(current, {identity(entry): entry for entry in named}, mode)
    others = [entry for entry in entries if entry.type != kind]
    # Everyone is not added in one form where the other is there already.
    covered = identities(others) - current.keys()
    return (*others, *(entry for key, entry in combined.items() if key not in covered))


def _with_all(entries: tuple[Reference, ...], kind: str, wanted: bool | None) -> tuple[Reference, ...]:
    if wanted is None or wanted == (kind in identities(entries)):
        return entries
    return (*entries, Reference(kind)) if wanted else tuple(entry for entry in entries if identity(entry) != kind)


def has_valid_name(permission: Permission) -> bool:
    """Whether a person could have given it this name. Those that Tenable makes for a tag's owner break the rule."""
    return bool(_NAME.fullmatch(permission.name))


def gives_assets(permission: Permission) -> bool:
    return not {"CanView", "CanScan"}.isdisjoint(permission.actions)


def is_named_for_tag_owner(name: str) -> bool:
    return bool(re.fullmatch(r"(?is)Tag '.*' owner permissions", name))


def is_part_of_its_tag(permission: Permission) -> bool:
    """Tenable makes one with each tag. It counts as a grant of its own once someone has widened it."""
    is_narrow = [entry.type for entry in permission.objects] == ["Tag"] and not gives_assets(permission)
    return is_narrow and is_named_for_tag_owner(permission.name)


def refuse_read_only(permission: Permission) -> None:
    if is_read_only(permission):
        raise RefusedError(
            f"The permission {permission.name!r} is Tenable's own grant to administrators or on all objects, and is "
            "read-only. To take it from someone, change their role."
        )


def check_writable(permission: Permission) -> None:
    """Raises for what Tenable would reject, or would be free to read as it likes."""
    name, objects = permission.name, identities(permission.objects)
    instead = " To end it altogether, use state: absent." if permission.uuid else ""
    problems = []

    def fault(problem: str, *options: str) -> None:
        problems.append(InputError(problem).about(*options))

    if not permission.uuid and not has_valid_name(permission):
        rule = "Use at most 255 letters, digits, spaces and _-()[]:"
        fault(f"Tenable does not accept {name!r} as the name of a permission. {rule}", "name")
    if not permission.subjects:
        problem = f"The permission {name!r} would apply to nobody. Give it users, groups or all_users.{instead}"
        fault(problem, "users", "groups", "all_users")
    if not objects:
        problem = f"The permission {name!r} would cover nothing. Give it tags, all_tags or all_assets.{instead}"
        fault(problem, "tags", "all_tags", "all_assets")
    # On all assets, Tenable allows a permission without actions.
    if not permission.actions and objects != {"AllAssets"}:
        fault(f"The permission {name!r} would allow nothing. Give it actions.{instead}", "actions")
    beyond = sorted(set(permission.actions) - {"CanView", "CanScan"})
    if "AllAssets" in objects and beyond:
        advice = "Set all_assets: false, or grant that on tags in another permission."
        fault(f"On all assets Tenable grants only CanView and CanScan, not {', '.join(beyond)}. {advice}", "all_assets")
    if problems:
        raise InputError.listing(problems)


def overlapping(permission: Permission, others: Iterable[Permission], loosely: bool = False) -> list[str]:
    """The names of the others that give one of its subjects one of its actions on one of its objects.

    Tenable does not define an overlap. ``loosely`` asks only for an object in common, counting "all" as one.
    """

    def shares(other: Permission) -> bool:
        objects = identities(permission.objects) & identities(other.objects)
        if loosely:
            kinds = {frozenset((a.type, b.type)) for a in permission.objects for b in other.objects}
            return bool(objects) or frozenset(("Tag", "AllTags")) in kinds
        subjects = identities(permission.subjects) & identities(other.subjects)
        return bool(objects and subjects and set(permission.actions) & set(other.actions))

    return [repr(other.name) for other in others if other.uuid != permission.uuid and shares(other)]


class GrantIndex:
    """Permissions by what they name, so that a question about one does not go through them all."""

    def __init__(self, permissions: Iterable[Permission]) -> None:
        self.by_uuid: dict[str, Permission] = {}
        self._naming: dict[str, dict[str, None]] = {}
        for permission in permissions:
            self.put(permission)

    def put(self, permission: Permission) -> None:
        self.remove(permission.uuid)
        self.by_uuid[permission.uuid] = permission
        for key in identities((*permission.subjects, *permission.objects)):
            self._naming.setdefault(key, {})[permission.uuid] = None

    def remove(self, uuid: str) -> None:
        old = self.by_uuid.pop(uuid, None)
        for key in identities((*old.subjects, *old.objects)) if old else ():
            del self._naming[key][uuid]

    def naming(self, key: str) -> list[Permission]:
        return [self.by_uuid[uuid] for uuid in self._naming.get(key, ())]

    def overlapping(self, permission: Permission | None) -> list[Permission]:
        if permission is None:
            return []
        # An overlap shares a subject and an object. One side is often "all", which too many have to search by.
        sides = (
            [self._naming.get(identity(e), {}) for e in side] for side in (permission.subjects, permission.objects)
        )
        uuids = dict.fromkeys(uuid for each in min(sides, key=lambda side: sum(map(len, side))) for uuid in each)
        return [self.by_uuid[uuid] for uuid in uuids if overlapping(permission, [self.by_uuid[uuid]])]


def names_of(entries: Iterable[Reference], kind: str) -> list[str]:
    return sorted((entry.name or entry.uuid or "" for entry in entries if entry.type == kind), key=fold)


def permission_view(permission: Permission) -> View:
    objects, subjects = identities(permission.objects), identities(permission.subjects)
    return {
        "uuid": permission.uuid or None,
        "name": permission.name,
        "actions": sorted(permission.actions),
        "tags": names_of(permission.objects, "Tag"),
        "all_assets": bool({"AllAssets", "AllObjects"} & objects),
        "all_tags": bool({"AllTags", "AllObjects"} & objects),
        "users": names_of(permission.subjects, "User"),
        "groups": names_of(permission.subjects, "UserGroup"),
        "all_users": EVERYONE in subjects,
        "all_admins": "AllAdmins" in subjects,
        "read_only": is_read_only(permission),
    }
