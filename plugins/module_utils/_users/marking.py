# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Put a mark on an account, and take it off. Another run may make or delete the same group at any moment."""

from __future__ import annotations

from collections.abc import Container

from .._api.group_writes import create_group, delete_group
from .._api.groups import Group, list_groups, member_ids, set_membership
from .._api.user_records import User
from .._directory import Directory
from .._errors import RejectedError
from .._http.client import Client
from .._plan.change import Change
from .marks import BREAK_GLASS, Mark

_TRIES = 3


def put_mark(directory: Directory, mark: Mark, user: User) -> None:
    listed = next((each.group for each in directory.marks if each == mark), None) if directory.has_read_groups else None
    for tries_left in reversed(range(_TRIES)):
        group = directory.mark_groups.get(mark) or listed or create_group(directory.client, mark.name, None)[0]
        directory.mark_groups[mark] = group
        try:
            set_membership(directory.client, group, user.id, True)
            return
        except RejectedError as error:
            # It was empty, and has just been deleted for that.
            if error.status != 404 or not tries_left:
                raise
            listed = None
            directory.mark_groups.pop(mark, None)


def remove_mark(client: Client, mark: Mark, user: User) -> None:
    if mark.group:
        try:
            set_membership(client, mark.group, user.id, False)
        except RejectedError as error:
            if error.status != 404:
                raise
        delete_if_empty(client, mark.group)


def delete_if_empty(client: Client, group: Group) -> None:
    try:
        if not member_ids(client, group):
            delete_group(client, group)
    except RejectedError as error:
        # Someone has just joined it, or deleted it.
        is_there = error.status != 429 and any(other.id == group.id for other in list_groups(client))
        if error.status == 429 or (is_there and not member_ids(client, group)):
            raise


def empty_marks(directory: Directory, deleted: Container[str] = ()) -> list[tuple[Change, Group]]:
    """The dated groups that nobody is in but the ``deleted`` UUIDs, if the groups have been read anyway."""
    dated = [mark for mark in directory.marks if mark.kind != BREAK_GLASS] if directory.has_read_groups else []
    users = (user for user in directory.users if user.uuid not in deleted)
    held = {mark.group for user in users for mark in directory.marks_of(user)} if dated else set()
    # This run's own marks are not in the lists that it read before it wrote them.
    written = list(directory.mark_groups.values())
    groups = [mark.group for mark in dated if mark.group and mark.group not in held and mark.group not in written]
    groups += [group for group in written if deleted and group not in groups]
    return [(Change("mark", group.name, "delete", group.uuid, cause=["it is empty"]), group) for group in groups]
