# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Find permissions, and work out what a user or a group can reach."""

from __future__ import annotations

from typing import Any

from .._api.groups import index_groups, list_groups
from .._api.permissions import list_permissions
from .._api.roles import ADMINISTRATOR
from .._directory import Directory
from .._errors import UnknownNameError
from .._names import fold
from .._run import Run
from .grants import EVERYONE, identities, permission_view
from .plans import View
from .references import fail_unless_check_mode, given_name


def find_permissions(run: Run, name: str | None, user: str | None, group: str | None) -> dict[str, Any]:
    permissions = sorted(list_permissions(run.client), key=lambda permission: fold(permission.name))
    if name is not None:
        wanted = fold(given_name("name", name))
        permissions = [permission for permission in permissions if fold(permission.name) == wanted]
    if user is None and group is None:
        return {"permissions": [permission_view(permission) for permission in permissions]}
    # Tenable's routes for one user or group do not say how a grant arrives, and the group's omits those to everyone.
    try:
        ways = _ways_to_group(run, group) if user is None else _ways_to_user(run, user)
    except UnknownNameError as error:
        fail_unless_check_mode(run, [error.msg])
        ways = {}
    views = []
    for permission in permissions:
        subjects = identities(permission.subjects)
        through = [way for key, way in ways.items() if key in subjects]
        if through:
            views.append({**permission_view(permission), "granted_through": through})
    return {"permissions": views, "reach": _reach(views)}


def _ways_to_user(run: Run, username: str) -> dict[str, str]:
    directory = Directory(run.client)
    user = directory.users.require(given_name("user", username))
    if not user.enabled:
        run.warn(f"{user.username} is disabled, and can use none of these permissions until enabled.")
    groups = [*directory.groups_of(user), *(mark.group for mark in directory.marks_of(user))]
    return {
        user.uuid: "direct",
        **{group.uuid: f"group:{group.name}" for group in groups if group},
        EVERYONE: "all_users",
        **({"AllAdmins": "all_admins"} if user.role.level == ADMINISTRATOR else {}),
    }


def _ways_to_group(run: Run, name: str | None) -> dict[str, str]:
    group = index_groups(list_groups(run.client)).require(given_name("group", name))
    return {group.uuid: "direct", EVERYONE: "all_users"}


def _reach(views: list[View]) -> dict[str, Any]:
    on_tags: dict[str, set[str]] = {}
    for view in views:
        for tag in view["tags"]:
            on_tags.setdefault(tag, set()).update(view["actions"])
    return {
        **{
            scope: sorted({action for view in views if view[scope] for action in view["actions"]})
            for scope in ("all_assets", "all_tags")
        },
        "tags": {tag: sorted(on_tags[tag]) for tag in sorted(on_tags, key=fold)},
    }
