# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Changes as tasks return them: a line for a person to approve, an entry of the plan, and a diff."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from typing import Any

from .._names import fold
from .change import Change

SCOPES = {"all_assets": "all assets", "all_tags": "all tags", "all_users": "everyone"}


def plan_line(change: Change) -> str:
    if change.action == "hold":
        return f"hold {change.name}: not created [{'; '.join(change.cause)}]"
    thing = change.name if change.kind == "user" else f"{change.kind} {change.name}"
    details = details_of(change)
    heir = f", successor {change.successor.username}" if change.successor else ""
    waived = f", waiving {', '.join(sorted(change.waive))}" if change.waive else ""
    causes = f" [{'; '.join(change.cause)}]" if change.cause else ""
    return f"{change.action} {thing}{f': {details}' if details else ''}{heir}{waived}{causes}"


def details_of(change: Change) -> str:
    parts = []
    for key, pair in change.fields.items():
        was, becomes = pair["before"], pair["after"]
        if isinstance(was, list) or isinstance(becomes, list):
            gained, lost = gained_and_lost(was, becomes)
            parts.append(" ".join([key, *(f"+{name}" for name in gained), *(f"-{name}" for name in lost)]))
        elif key in SCOPES and change.action != "update":
            parts.append(f"{'+' if becomes else '-'}{key}")
        elif change.action == "delete" or goes_without_saying(change, key, becomes):
            continue
        elif change.action == "create" or key == "password":
            parts.append(f"{key} {spoken(becomes)}")
        else:
            unknown = key == "mfa_required" and was is None
            parts.append(f"{key} {'(unknown)' if unknown else spoken(was)} -> {spoken(becomes)}")
    return ", ".join(parts)


def goes_without_saying(change: Change, key: str, value: Any) -> bool:
    if change.action == "create":
        return (key, value) in (("enabled", True), ("type", "local"), ("email", change.name))
    return key == "enabled" and change.action in ("enable", "disable")


def gained_and_lost(before: Iterable[str] | None, after: Iterable[str] | None) -> tuple[list[str], list[str]]:
    old, new = set(before or ()), set(after or ())
    return sorted(sorted(new - old), key=fold), sorted(sorted(old - new), key=fold)


def spoken(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Mapping) and "sms_enabled" in value:
        channels = " and ".join(channel for channel in ("sms", "email") if value[f"{channel}_enabled"])
        return f"{channels} ({value['sms_phone']})" if channels and value["sms_phone"] else channels or "off"
    if isinstance(value, Mapping):
        return json.dumps(value, ensure_ascii=False)
    return "(none)" if value in (None, "") else str(value)


def plan_entry(change: Change, with_kind: bool) -> dict[str, Any]:
    is_user = change.kind == "user"
    entry: dict[str, Any] = {"kind": change.kind, "name": change.name} if with_kind or not is_user else {}
    if is_user or not with_kind:
        entry.update(username=change.name if is_user else None, because=list(change.cause))
    if is_user and change.action == "delete":
        entry.update(successor=change.successor and change.successor.username, waive=sorted(change.waive))
    return {**entry, "action": change.action, "changes": dict(change.fields), "description": plan_line(change)}


def diff_of(changes: Iterable[Change], by_kind: bool = False) -> dict[str, Any]:
    diff: dict[str, Any] = {"before": {}, "after": {}}
    for change in changes:
        # An account, also for its keys, stands on both sides. Any other thing stands only where it exists.
        is_account = change.kind in ("user", "api_keys")
        missing = None if is_account else {"create": "before", "delete": "after"}.get(change.action)
        for side in diff.keys() - {missing}:
            things = diff[side].setdefault(f"{change.kind}s", {}) if by_kind else diff[side]
            things.setdefault(change.name, {}).update({key: pair[side] for key, pair in change.fields.items()})
    return diff
