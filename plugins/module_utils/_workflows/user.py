# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Bring one account, or its password, to the wanted state."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from .._directory import Directory
from .._errors import UnknownNameError
from .._run import Run
from .._users.apply import apply_plan, prepare_storage
from .._users.current import gather_case
from .._users.fields import DesiredUser
from .._users.password_change import LAST_SET
from .._users.passwords import check_password
from .._users.plan import PasswordChange, UserPlan, plan_user
from .._users.preflight import vet
from .._users.receipts import Receipts, Standing
from .._users.views import diff_view, groups_after, user_view, warnings_of


def reconcile_user(run: Run, desired: DesiredUser) -> dict[str, Any]:
    directory = Directory.allowing_self_service(run.client, desired.username)
    receipts = Receipts(run, directory.tenant_id, "user")
    plan = plan_user(gather_case(directory, receipts, desired, lenient=run.check_mode))
    if plan.after and plan.requests:
        plan = replace(plan, after=replace(plan.after, role=directory.with_uuid(plan.after.role)))
    return _carry_out(run, directory, receipts, plan)


def reconcile_password(run: Run, username: str, change: PasswordChange, when: str) -> dict[str, Any]:
    password = change.secret or ""
    check_password(password)
    directory = Directory.allowing_self_service(run.client, username)
    try:
        user = directory.users.require(username)
    except UnknownNameError as error:
        run.excuse_in_check_mode(error)
        return {"changed": True, "user": None}
    receipts = Receipts(run, directory.tenant_id, "user")
    standing = receipts.standing(user, password) if when == "when_changed" else None
    if standing:
        is_due, change = standing not in LAST_SET, replace(change, only_if="different")
    else:
        is_due = when == "always" or bool(user.locked)
    after = replace(user, locked=False) if is_due and user.locked else user
    result = _carry_out(
        run, directory, receipts, UserPlan(user.username, user, after, password=change if is_due else None)
    )
    if standing is Standing.UNKNOWN and result["changed"]:
        unlocks = " That also clears the account's lockout." if user.locked else ""
        note = f"Could not compare the password, as state_dir has no receipt for it, so it is set.{unlocks}"
        run.warn(f"{user.username}: {note}")
    if standing in LAST_SET and user.locked:
        run.warn(
            f"{user.username}: The account is locked, and stays so. To unlock it, give a password that the user has "
            "never had, with update_password: when_locked."
        )
    return result


def _carry_out(run: Run, directory: Directory, receipts: Receipts, plan: UserPlan) -> dict[str, Any]:
    run.warn_all(vet(directory, [plan]))
    # All reading comes first, so that nothing can fail the task once the change is made.
    groups = directory.groups_of(plan.before) if plan.before and plan.after else []
    prepare_storage([plan], receipts)
    plan = apply_plan(run.client, receipts, plan)
    run.warn_all(warnings_of([plan]))
    result = {
        "changed": bool(plan.requests),
        "user": user_view(plan.after, groups_after(plan, groups)) if plan.after else None,
    }
    return {**result, "diff": diff_view([plan])} if plan.requests else result
