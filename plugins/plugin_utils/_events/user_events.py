# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The events between two snapshots. Nothing here reads or writes."""

from __future__ import annotations

from collections.abc import Iterator
from copy import deepcopy
from typing import Any

from ...module_utils._api.user_records import WIRE_NAMES
from ...module_utils._names import fold
from ...module_utils._users.marks import parse_mark
from .snapshot import Account, Snapshot

Event = dict[str, Any]

_PROFILE = ("username", "login_name", *WIRE_NAMES)
# For these, null means that the list did not say.
_FLAGS = ("locked", "api_permitted", "password_permitted", "saml_permitted")


def events_between(old: Snapshot, new: Snapshot) -> list[Event]:
    """Deletions come first, so a username that was deleted and made again ends as created."""
    groups = {**old.groups, **new.groups}
    marks = {uuid for uuid, group in groups.items() if parse_mark(group.name)}

    def event(kind: str, changes: list[str], uuid: str) -> Event:
        before, after = (
            deepcopy(side.accounts[uuid].view(groups)) if uuid in side.accounts else None for side in (old, new)
        )
        username = (new.accounts.get(uuid) or old.accounts[uuid]).fields["username"]
        return {"type": kind, "username": username, "before": before, "after": after, "changes": changes}

    events = [event("deleted", [], uuid) for uuid in _by_username(old) if uuid not in new.accounts]
    for uuid in _by_username(new):
        found = _changes(old.accounts[uuid], new.accounts[uuid], marks) if uuid in old.accounts else [("created", [])]
        events.extend(event(kind, changes, uuid) for kind, changes in found)
    return events


def _by_username(snapshot: Snapshot) -> list[str]:
    return sorted(snapshot.accounts, key=lambda uuid: fold(snapshot.accounts[uuid].fields["username"]))


def _changes(before: Account, after: Account, marks: set[str]) -> Iterator[tuple[str, list[str]]]:
    was, now = before.fields, after.fields
    if was["enabled"] != now["enabled"]:
        yield "enabled" if now["enabled"] else "disabled", ["enabled"]
    if not _same_role(before, after):
        yield "role_changed", ["role"]
    moved = before.group_uuids ^ after.group_uuids
    if moved - marks:
        yield "groups_changed", ["groups"]
    # A state file of an earlier release lacks the newer attributes.
    updated = [name for name in _PROFILE if was.get(name, now[name]) != now[name]]
    updated += [name for name in _FLAGS if {was[name], now[name]} == {True, False}]
    if _second_factor(was) != _second_factor(now):
        updated.append("two_factor")
    # A mark that comes with a disable or a role only describes that.
    if moved & marks and was["enabled"] == now["enabled"] and _same_role(before, after):
        updated.append("marks")
    if now["locked"] and not was["locked"]:
        updated = [name for name in updated if name != "locked"]
        yield "locked", ["locked"]
    if updated:
        yield "updated", updated


def _same_role(before: Account, after: Account) -> bool:
    if before.role_level is not None and after.role_level is not None:
        return before.role_level == after.role_level
    return bool(before.fields["role_uuid"] == after.fields["role_uuid"])


def _second_factor(fields: dict[str, Any]) -> dict[str, Any]:
    """Never set and switched off are the same."""
    return {name: value for name, value in (fields["two_factor"] or {}).items() if value}
