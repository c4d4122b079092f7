# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Records and plans as tasks return them. No secret passes through here."""

from __future__ import annotations

from collections.abc import Container, Iterable
from typing import Any

from .._api.activity import Event
from .._api.groups import Group
from .._api.ownership import OwnedObject
from .._api.roles import BASIC
from .._api.user_records import TwoFactor, User
from .._names import fold, join_truncated
from .._plan.change import Change, Impact
from .._plan.render import diff_of
from .._times import to_iso
from .current import Loan
from .fields import PROFILE
from .marks import LENT
from .plan import UserPlan


def user_view(user: User, groups: Iterable[Group]) -> dict[str, Any]:
    return {
        "id": user.id or None,
        "uuid": user.uuid or None,
        "username": user.username,
        "login_name": user.login_name,
        **_profile(user),
        "enabled": user.enabled,
        "role": user.role.name,
        "role_uuid": user.role.uuid,
        "permissions": BASIC if user.role.level is None else user.role.level,
        "groups": _names(groups),
        "locked": user.locked,
        "last_login": to_iso(user.last_login),
        "last_login_attempt": to_iso(user.last_login_attempt),
        "last_api_access": to_iso(user.last_api_access),
        "two_factor": _two_factor(user.two_factor),
        "container_uuid": user.container_uuid,
    }


def event_view(event: Event) -> dict[str, Any]:
    return {
        "id": event.id,
        "action": event.action,
        "crud": event.crud,
        "is_failure": event.is_failure,
        "is_anonymous": event.is_anonymous,
        "received": to_iso(event.received),
        "description": event.description,
        "actor": {"id": event.actor.id, "name": event.actor.name},
        "target": {"id": event.target.id, "name": event.target.name, "type": event.target.type},
        "fields": [{"key": key, "value": value} for key, value in event.fields],
    }


def owned_view(item: OwnedObject) -> dict[str, Any]:
    return {"id": item.id, "name": item.name, "scheduled": item.schedule is not None, "schedule": item.schedule}


def groups_after(plan: UserPlan, groups_before: Iterable[Group]) -> set[Group]:
    return (set(groups_before) | set(plan.join)) - set(plan.leave)


def changes(plan: UserPlan) -> dict[str, dict[str, Any]]:
    """Each setting that the plan changes, with its value ``before`` and ``after``. Unknown values are null."""
    before, after = plan.before, plan.after
    if after is None:
        return {"state": {"before": "present", "after": "absent"}} if before else {}
    old, new = _settings(before) if before else {}, _settings(after)
    pairs = {key: (old.get(key), value) for key, value in new.items() if old.get(key) != value}
    if plan.join or plan.leave:
        pairs["groups"] = (_names(plan.groups_before), _names(groups_after(plan, plan.groups_before)))
    if plan.mark or plan.unmark:
        pairs["marks"] = ([mark.name for mark in plan.unmark], [mark.name for mark in plan.mark])
    if plan.set_mfa is not None:
        pairs["mfa_required"] = (plan.mfa_before, plan.set_mfa)
    if plan.password and before and before.locked:
        pairs["locked"] = (True, False)
    if plan.password or plan.initial_password:
        pairs["password"] = (None, "(temporary)" if plan.password and plan.password.temporary else "(set)")
    return {key: {"before": was, "after": becomes} for key, (was, becomes) in pairs.items()}


def action(plan: UserPlan) -> str:
    if plan.creates or plan.deletes:
        return "create" if plan.creates else "delete"
    if plan.set_enabled is not None:
        return "enable" if plan.set_enabled else "disable"
    return "update" if plan.requests else "none"


def change_of(plan: UserPlan) -> Change:
    fields, account, loan = changes(plan), plan.before or plan.after, plan.loan or Loan()
    # Marks only record what has been decided, so they need no approval, unless a lent role is to be kept.
    approved = {key: pair for key, pair in fields.items() if key != "marks"}
    entry: dict[str, Any] = {"username": plan.username, "action": action(plan), "changes": approved}
    if plan.deletes:
        entry.update(successor=plan.successor and plan.successor.username, waive=sorted(plan.waive))
    needs_approval = approved or (loan.ordinary_role and not loan.is_due)
    gets = ["a password"] if plan.password else []
    is_lent = any(mark.kind == LENT for mark in plan.mark)
    impact = Impact(
        plan.before,
        plan.after,
        plan.join,
        plan.leave,
        gets,
        plan.role_cause,
        loan.ordinary_role,
        loan.is_due,
        is_lent,
        plan.guess,
    )
    return Change(
        "user",
        plan.username,
        action(plan),
        (account and account.uuid) or None,
        fields,
        (*plan.cause, *([loan.words] if loan.words and plan.unmark and (loan.is_due or not plan.cause) else [])),
        [impact],
        successor=plan.successor,
        waive=plan.waive,
        identity=(plan.before and plan.before.uuid, entry) if needs_approval else None,
    )


def changes_of(plans: Iterable[UserPlan]) -> list[Change]:
    return [change_of(plan) for plan in plans if plan.requests]


def diff_view(plans: Iterable[UserPlan]) -> dict[str, Any]:
    return diff_of(changes_of(plans))


def warnings_of(plans: Iterable[UserPlan], but_not: Container[str] = ()) -> list[str]:
    """Each note once, with the people it is about."""
    about: dict[str, list[str]] = {}
    for plan in plans:
        for note in plan.notes:
            about.setdefault(note, []).append(plan.username)
    return [f"{join_truncated(usernames)}: {note}" for note, usernames in about.items() if note not in but_not]


def _settings(user: User) -> dict[str, Any]:
    return {
        **_profile(user),
        "role": user.role.name,
        "enabled": user.enabled,
        **vars(user.authorizations),
        "two_factor": _two_factor(user.two_factor),
    }


def _profile(user: User) -> dict[str, Any]:
    return {attribute: getattr(user, attribute) for attribute, _form in PROFILE.values()}


def _two_factor(two_factor: TwoFactor | None) -> dict[str, Any] | None:
    return {"enabled": two_factor.enabled, **vars(two_factor)} if two_factor else None


def _names(groups: Iterable[Group]) -> list[str]:
    return sorted((group.name for group in groups), key=fold)
