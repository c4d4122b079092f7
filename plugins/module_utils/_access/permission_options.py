# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""From the options of a permission task to a change, with each name looked up."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache

from .._api.groups import Group, list_groups
from .._api.permissions import Reference
from .._api.tags import Tag, list_tags
from .._api.user_records import User
from .._errors import InputError
from .._names import NameIndex, did_you_mean, fold
from .._plan.gate import Gate
from .grants import ACTIONS, EVERYONE, GrantChange, identities
from .references import References, given_name

Finder = Callable[[str], Reference]
# From one of the options tags, users and groups, and its names, to what they stand for.
LookUp = Callable[[str, list[str]], list[Reference]]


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


def look_up_in_tenant(gate: Gate, references: References) -> LookUp:
    """Reads a list only when a name is to be found in it."""
    client = gate.run.client
    kinds: dict[str, tuple[str, Callable[[], Finder]]] = {
        "tags": ("Tag", lambda: tag_finder(list_tags(client))),
        "users": ("User", lambda: user_finder(gate.directory.users)),
        "groups": ("UserGroup", lambda: group_finder(list_groups(client))),
    }

    def look_up(option: str, names: list[str]) -> list[Reference]:
        kind, read = kinds[option]
        return references.look_up(option, names, read(), lambda name: Reference(kind, None, name)) if names else []

    return look_up


def resolve(desired: DesiredPermission, look_up: LookUp, held_actions: Sequence[str] = ()) -> GrantChange:
    """``held_actions`` are accepted beside the known ones: Tenable may have added some."""
    if desired.all_users and desired.subjects_mode == "remove":
        raise InputError(
            "all_users: true grants the permission to everyone, even with subjects_mode: remove. "
            "To remove everyone, set all_users: false."
        )
    known = (*ACTIONS, *held_actions)
    actions = None if desired.actions is None else tuple(sorted({_action(name, known) for name in desired.actions}))
    named = {"tags": desired.tags, "users": desired.users, "groups": desired.groups}
    tags, users, groups = (None if names is None else look_up(option, names) for option, names in named.items())
    all_users = desired.all_users
    if EVERYONE in identities(groups or ()):
        if all_users == (desired.subjects_mode == "remove"):
            raise InputError(
                "groups names All Users, which all_users: false takes away. Leave one of the two out."
            ).about("groups")
        all_users = desired.subjects_mode != "remove"
    return GrantChange(
        actions, tags, desired.all_assets, desired.all_tags, users, groups, all_users, desired.subjects_mode
    )


def _action(name: str, known: Sequence[str]) -> str:
    key = re.sub(r"[\s_-]+", "", fold(given_name("actions", name)))
    action = next((action for action in known if fold(action) == key), None)
    if action is None:
        problem = f"There is no action {name!r}.{did_you_mean(name, ACTIONS)} Use {', '.join(ACTIONS)}."
        raise InputError(problem).about("actions", item=name)
    return action


def user_finder(users: Iterable[User]) -> Finder:
    entries = (Reference("User", user.uuid, user.username) for user in users)
    return NameIndex("user", entries, lambda user: user.name or "").require


def group_finder(groups: Iterable[Group]) -> Finder:
    entries = (Reference("UserGroup", group.uuid, group.name) for group in groups)
    return NameIndex("group", entries, lambda group: group.name or "").require


def tag_finder(records: Iterable[Tag]) -> Finder:
    tags = NameIndex("tag", records, lambda tag: tag.name)

    @cache
    def other_spellings() -> NameIndex[tuple[str, Tag]]:
        pairs = ((name, tag) for tag in tags for name in (tag.name_in_requests, f"{tag.category}: {tag.value}"))
        return NameIndex("tag", pairs, lambda pair: pair[0])

    def spelled(name: str) -> Tag:
        # Tag values that differ only in case are distinct, so an exact spelling wins.
        exact = [tag for tag in tags.find_all(name) if tag.name == name]
        found = exact[0] if len(exact) == 1 else tags.find(name)
        if found:
            return found
        loose = other_spellings().find_all(name)
        return loose[0][1] if len(loose) == 1 else tags.require(name)

    def find(name: str) -> Reference:
        if ":" not in name and "," not in name:
            hint = tags.suggest(name)
            raise InputError(f"Write the tag {name!r} as Category:Value, in a list.{hint}")
        tag = spelled(name)
        return Reference("Tag", tag.uuid, tag.name)

    return find
