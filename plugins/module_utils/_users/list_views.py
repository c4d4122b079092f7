# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The plan of a list as tasks return it, with the cause of each change."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import timedelta

from .._names import count, fold, join_truncated
from .._plan.change import Change
from .._times import utc_now
from .list_plan import ListPlan
from .views import change_of

_NOTICE = timedelta(days=14)


def list_changes(listed: ListPlan) -> list[Change]:
    """The changes, and then a line for each person whom the activity log alone holds back."""
    deletions = ((username, listed.deletions.get(username)) for username in listed.held_back)
    holds = [
        Change("user", name, "hold", cause=[str(each)]) for name, each in deletions if each and each.is_only_logged
    ]
    return [*map(change_of, listed.due), *holds, *(change for change, _group in listed.empty_marks)]


def endings_soon(listed: ListPlan) -> list[dict[str, str]]:
    horizon = utc_now() + _NOTICE
    coming = [
        (ending, plan.username)
        for plan in listed.plans
        if plan.after and plan.after.enabled and plan.username in listed.desired_by_username
        for ending in listed.desired_by_username[plan.username].expiry.endings
        if ending.moment <= horizon + timedelta(days=":" not in ending.until)
    ]
    coming.sort(key=lambda pair: (pair[0].moment, fold(pair[1])))
    return [{"username": username, "what": ending.what, "until": ending.until} for ending, username in coming]


def describe_list(listed: ListPlan) -> Iterator[str]:
    """The lines of a summary that are about the list rather than about the work."""
    for ending in endings_soon(listed):
        what = "access" if ending["what"] == "access" else f"the role {ending['what']}"
        yield f"Ends soon: {ending['username']} has {what} until {ending['until']}."
    for plan in listed.plans:
        if plan.loan and plan.loan.words and not plan.loan.ordinary_role:
            yield f"Role left alone: for {plan.username}, {plan.loan.words}."
    if listed.break_glass:
        yield f"Break-glass, and so left as they are: {join_truncated(listed.break_glass)}."
    if listed.held_back:
        yield f"Listed, but held back as disabled or deleted: {join_truncated(listed.held_back)}."
    if listed.spared:
        yield (
            "Not listed but left enabled (protected, undeletable, in a skipped row, Identity Exposure's or the key's "
            f"own): {len(listed.spared)}."
        )
    if listed.keeps_role_without_rule:
        names = join_truncated(f"{user.username} ({user.role.name})" for user in listed.keeps_role_without_rule)
        yield f"No rule gives them access, but without prune they keep their account and role: {names}."
    if listed.administrators_without_rule:
        yield f"Administrators whom no rule makes one: {', '.join(listed.administrators_without_rule)}."
    without_password = sum(plan.leaves_without_password and plan.set_enabled is None for plan in listed.due)
    if without_password:
        yield (
            f"New and given no password: {without_password}. They need single sign-on, a password reset or "
            "tenable_user_password to log in."
        )
    if listed.origin.skipped:
        amounts = ", ".join(f"{reason}: {number}" for reason, number in sorted(listed.origin.skipped.items()))
        yield f"Skipped {count(sum(listed.origin.skipped.values()), 'row')} ({amounts})."
    gone = count_without_account(listed)
    if gone:
        yield f"Skipped {count(gone, 'disabled person', 'disabled people')} without an account."
    if listed.origin.partial:
        yield f"Nothing is taken from those who are not listed. {listed.origin.partial}"
    if listed.origin.empty_rules or listed.origin.idle_names:
        yield f"Matching nobody: {join_truncated([*listed.origin.empty_rules, *listed.origin.idle_names])}."


def count_without_account(listed: ListPlan) -> int:
    """The rows of people who have left and have no account."""
    missing = (plan.username for plan in listed.plans if not plan.before and plan.username not in listed.failed)
    return sum(not listed.desired_by_username[username].provenance.may_create for username in missing)
