# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Bring one account, or its password, to the wanted state."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from .._api.users import get_user
from .._directory import Directory
from .._errors import AuthenticationError, TenableError, UnknownNameError
from .._plan.gate import Gate
from .._run import Run
from .._users.apply import apply_plan, prepare_storage
from .._users.current import PlanInput, gather_input
from .._users.deletions import Deletions
from .._users.fields import DesiredUser
from .._users.listed import losses_only
from .._users.loans import lend_as_entry_says
from .._users.marks import LEFT
from .._users.password_change import LAST_SET
from .._users.passwords import check_password
from .._users.plan import PasswordChange, UserPlan, plan_user
from .._users.receipts import PasswordMatch, Receipts
from .._users.views import changes_of, diff_view, groups_after, user_view, warnings_of


def reconcile_user(run: Run, desired: DesiredUser, is_row: bool) -> dict[str, Any]:
    """``is_row`` says that the options are a row of a roster, which may be stale, and not a decision."""
    directory = Directory.allowing_self_service(run.client, desired.username)
    receipts = Receipts(run, directory.tenant_id, "user")
    case = gather_input(directory, receipts, desired, lenient=run.check_mode)
    user = case.user
    if user and not user.enabled and desired.enabled is False and run.client.has_used_shared_reads:
        # An earlier item of the loop read the list, and someone may have enabled the account since.
        now = get_user(run.client, user.id)
        if now and now.enabled:
            run.client.require_fresh_reads()
    plan = plan_user(case if desired.state == "absent" else lend_as_entry_says(directory, case))
    if plan.creates:
        plan = _minding_deletion(run, directory, case, plan, is_row)
    elif is_row and user and desired.state != "absent" and not (user.enabled and desired.provenance.may_create):
        note = "A row of a roster gives a disabled account nothing. To enable it, name it in a task of its own."
        is_held = desired.enabled is not False
        plan = losses_only(directory, replace(case, notes=(*case.notes, *[note] * is_held)), user)
    elif user and plan.set_enabled and all(mark.kind != LEFT for mark in directory.marks_of(user)):
        # With the mark, the gate says so for certain.
        plan = replace(plan, notes=(*plan.notes, "Was disabled, perhaps because they were offboarded, and is enabled."))
    if plan.after and plan.requests:
        plan = replace(plan, after=replace(plan.after, role=directory.with_uuid(plan.after.role)))
    return _carry_out(run, directory, receipts, plan)


def _minding_deletion(run: Run, directory: Directory, case: PlanInput, plan: UserPlan, is_row: bool) -> UserPlan:
    try:
        deletion = Deletions(run, directory.tenant_id).of_leaver(plan.username, case.desired.email)
    except TenableError as error:
        if is_row or isinstance(error, AuthenticationError):
            raise
        return replace(
            plan, notes=(*plan.notes, f"Gets a new account, though they may have been offboarded. {error.msg}")
        )
    if deletion is None:
        return plan
    past = f"{deletion}, so they may have been offboarded" if deletion.is_only_logged else str(deletion)
    if is_row:
        note = f"Not created from a row of a roster, because {past}. For a rehire, onboard them."
        return UserPlan(plan.username, None, None, notes=(note,))
    return replace(plan, notes=(*plan.notes, f"Gets a new account, although {past}."))


def reconcile_password(run: Run, username: str, change: PasswordChange, when: str) -> dict[str, Any]:
    password = change.secret or ""
    check_password(password)
    directory = Directory.allowing_self_service(run.client, username)
    try:
        user = directory.users.require(username)
    except UnknownNameError as error:
        run.fail_unless_check_mode(error)
        return {"changed": True, "user": None}
    receipts = Receipts(run, directory.tenant_id, "user")
    match = receipts.match_password(user, password) if when == "when_changed" else None
    if match:
        is_due, change = match not in LAST_SET, replace(change, only_if="different")
    else:
        is_due = when == "always" or bool(user.locked)
    after = replace(user, locked=False) if is_due and user.locked else user
    result = _carry_out(
        run, directory, receipts, UserPlan(user.username, user, after, password=change if is_due else None)
    )
    if match is PasswordMatch.UNKNOWN and result["changed"]:
        unlocks = " That also clears the account's lockout." if user.locked else ""
        note = f"Could not compare the password, as state_dir has no receipt for it, so it is set.{unlocks}"
        run.warn(f"{user.username}: {note}")
    if match in LAST_SET and user.locked:
        run.warn(
            f"{user.username}: The account is locked, and stays so. To unlock it, give a password that the user has "
            "never had, with update_password: when_locked."
        )
    return result


def _carry_out(run: Run, directory: Directory, receipts: Receipts, plan: UserPlan) -> dict[str, Any]:
    gate = Gate(run, directory)
    gate.check(changes_of([plan]))
    # All reading comes first, so that nothing can fail the task once the change is made.
    groups = directory.groups_of(plan.before) if plan.before and plan.after else []
    held = directory.marks_of(plan.before) if plan.before and plan.after else []
    marks = directory.view_of([*(mark for mark in held if mark not in plan.unmark), *plan.mark])
    prepare_storage([plan], receipts)
    plan = apply_plan(gate, receipts, plan)
    run.warn_all(warnings_of([plan]))
    result = {
        "changed": bool(plan.requests),
        "user": {**user_view(plan.after, groups_after(plan, groups)), "marks": marks} if plan.after else None,
    }
    return {**result, "diff": diff_view([plan])} if plan.requests else result
