# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Find groups, with their members."""

from __future__ import annotations

from .._api.groups import index_groups, list_groups
from .._directory import Directory
from .._errors import ForbiddenError
from .._names import fold
from .._run import Run
from .._users.marks import parse_mark
from .groups import group_view, with_id
from .plans import View
from .references import given_name


def find_groups(run: Run, name: str | None, identity: str | None) -> dict[str, list[View]]:
    """A mark counts among the groups only for someone who asks for that very one."""
    views, is_named = _find(run, name, identity), name is not None or identity is not None
    marks = [view for view in views if parse_mark(view["name"])]
    return {"groups": [view for view in views if is_named or view not in marks], "marks": marks}


def _find(run: Run, name: str | None, identity: str | None) -> list[View]:
    index = index_groups(list_groups(run.client))
    groups = sorted(index, key=lambda group: fold(group.name))
    if name is not None:
        wanted = fold(given_name("name", name))
        groups = [group for group in groups if fold(group.name) == wanted]
    if identity is not None:
        found = with_id(groups, identity)
        groups = [found] if found else []
    if not groups:
        return []
    try:
        directory = Directory(run.client)
    except ForbiddenError:
        run.warn("Only an Administrator's key can read who is in a group, so members is null.")
        return [group_view(group, None) for group in groups]
    # The user list names everyone's groups, which saves a request for each group.
    directory.groups = index
    members: dict[str, list[str]] = {}
    for user in directory.users:
        for group in directory.groups_of(user):
            members.setdefault(group.uuid, []).append(user.username)
    everyone = [user.username for user in directory.users]
    return [group_view(group, everyone if group.is_all_users else members.get(group.uuid, [])) for group in groups]
