# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""From the options of a permission task to a change, with each name looked up."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

from .._api.groups import list_groups
from .._api.permissions import Reference
from .._api.tags import Tag, list_tags
from .._api.users import list_users
from .._errors import InputError
from .._http.client import Client
from .._names import NameIndex, did_you_mean, fold
from .grants import ACTIONS, EVERYONE, GrantChange, identities
from .references import References, given_name

Finder = Callable[[str], Reference]


@dataclass(frozen=True)
class DesiredPermission:
    name: str
    state: str
    actions: list[str] | None
    tags: list[str] | None
    all_assets: bool | None
    all_tags: bool | None
    users: list[str] | None
    groups: list[str] | None
    all_users: bool | None
    subjects_mode: str


def resolve(client: Client, references: References, desired: DesiredPermission) -> GrantChange:
    def look_up(
        option: str, names: list[str] | None, kind: str, read: Callable[[Client], Finder]
    ) -> list[Reference] | None:
        if not names:
            return None if names is None else []
        return references.look_up(option, names, read(client), lambda name: Reference(kind, None, name))

    if desired.all_users and desired.subjects_mode == "remove":
        raise InputError(
            "all_users: true grants the permission to everyone, even with subjects_mode: remove. "
            "To remove everyone, set all_users: false."
        )
    actions = None if desired.actions is None else tuple(sorted({_action(name) for name in desired.actions}))
    tags = look_up("tags", desired.tags, "Tag", _tag_finder)
    users = look_up("users", desired.users, "User", _user_finder)
    groups = look_up("groups", desired.groups, "UserGroup", _group_finder)
    references.settle()
    all_users = desired.all_users
    if EVERYONE in identities(groups or ()):
        if all_users == (desired.subjects_mode == "remove"):
            raise InputError("groups names All Users, which all_users: false takes away. Leave one of the two out.")
        all_users = desired.subjects_mode != "remove"
    return GrantChange(
        actions, tags, desired.all_assets, desired.all_tags, users, groups, all_users, desired.subjects_mode
    )


def _action(name: str) -> str:
    key = re.sub(r"[\s_-]+", "", fold(given_name("actions", name)))
    action = next((action for action in ACTIONS if fold(action) == key), None)
    if action is None:
        raise InputError(f"There is no action {name!r}.{did_you_mean(name, ACTIONS)} Use {', '.join(ACTIONS)}.")
    return action


def _user_finder(client: Client) -> Finder:
    users = (Reference("User", user.uuid, user.username) for user in list_users(client))
    return NameIndex("user", users, lambda user: user.name or "").require


def _group_finder(client: Client) -> Finder:
    groups = (Reference("UserGroup", group.uuid, group.name) for group in list_groups(client))
    return NameIndex("group", groups, lambda group: group.name or "").require


def _tag_finder(client: Client) -> Finder:
    tags = NameIndex("tag", list_tags(client), lambda tag: tag.name)

    def spelled(name: str) -> Tag:
        # Tag values that differ only in case are distinct, so an exact spelling wins.
        exact = [tag for tag in tags if tag.name == name]
        found = exact[0] if len(exact) == 1 else tags.find(name)
        if found:
            return found
        loose = [
            tag for tag in tags if fold(name) in (fold(tag.name_in_requests), fold(f"{tag.category}: {tag.value}"))
        ]
        return loose[0] if len(loose) == 1 else tags.require(name)

    def find(name: str) -> Reference:
        if ":" not in name and "," not in name:
            hint = did_you_mean(name, [tag.name for tag in tags])
            raise InputError(f"Write the tag {name!r} as Category:Value, in a list.{hint}")
        tag = spelled(name)
        return Reference("Tag", tag.uuid, tag.name)

    return find
