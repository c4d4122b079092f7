# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Change people's role, up or down, for good or for a time, and confirm it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from .._api.roles import Role
from .._api.user_records import User
from .._api.users import list_users
from .._directory import Directory
from .._errors import BrokenReplyError, InputError, RefusedError, TenableError, UnknownNameError
from .._http.client import Client
from .._plan.gate import Gate
from .._plan.outcome import Outcome
from .._plan.render import diff_of
from .._plan.rules import break_glass
from .._run import Run
from .._times import to_iso, utc_now
from .._users.batch import apply_all
from .._users.current import gather_input
from .._users.entries import plan_entries
from .._users.fields import DesiredUser
from .._users.loans import due_loans, lend, loans_of, ordinary_role
from .._users.marking import empty_marks
from .._users.plan import UserPlan, plan_user
from .._users.receipts import Receipts
from .._users.terms import read_ending
from .._users.upkeep import end_loans, sweep_marks
from .._users.views import change_of, changes_of, warnings_of

_UNITS = {"m": timedelta(minutes=1), "h": timedelta(hours=1), "d": timedelta(days=1)}


def elevate(run: Run, usernames: Sequence[str], role: str, until: datetime | None) -> dict[str, Any]:
    if not role:
        raise InputError("role is missing. Name the role to give, such as scan_manager.")
    if not usernames:
        raise InputError("users is empty. Name at least one person.")
    directory = Directory(run.client)
    gate, receipts = Gate(run, directory), Receipts(run, directory.tenant_id)
    try:
        directory.role(role)
    except UnknownNameError as error:
        run.fail_unless_check_mode(error)

    def plan_one(desired: DesiredUser) -> UserPlan:
        try:
            user = directory.users.require(desired.username)
        except UnknownNameError as error:
            run.fail_unless_check_mode(error)
            user = User(0, "", desired.username, Role("(unknown)", None, "unknown"), True)
        case = gather_input(directory, receipts, DesiredUser(user.username, role=role), lenient=run.check_mode)
        notes = () if user.enabled else ("The account is disabled, and stays so.",)
        case = replace(case, user=case.user or user, is_pending=False, notes=notes)
        return plan_user(lend(directory, case, until))

    plans = plan_entries(list(usernames), plan_one)
    refusals = {plan.username: gate.refusal(change_of(plan), break_glass) for plan in plans if plan.requests}
    due, empty = [plan for plan in plans if not refusals.get(plan.username)], empty_marks(directory)
    gate.check(changes_of(due))
    run.warn_all(warnings_of(plans))
    outcome = apply_all(gate, receipts, due)
    outcome.failed.update((username, RefusedError(reason)) for username, reason in refusals.items() if reason)
    sweep_marks(gate, [(change, group) for change, group in empty if group not in directory.mark_groups.values()])
    return _conclude(gate, plans, outcome)


def expire(run: Run) -> dict[str, Any]:
    directory = Directory(run.client)
    gate, plans = Gate(run, directory), [plan_user(case) for case in due_loans(directory)]
    outcome = end_loans(gate, Receipts(run, directory.tenant_id))
    sweep_marks(gate, empty_marks(directory) if directory.marks else ())
    gate.check([])
    now, names = utc_now(), {user.role.uuid: user.role.name for user in directory.users}
    running = [
        {"username": user.username, **loan.view(names)}
        for user in directory.users
        for loan in loans_of(directory, user)
        if not loan.is_due(now)
    ]
    lines = [f"Still lent: {loan['username']} has {loan['role']} until {loan['until']}." for loan in running]
    return _conclude(gate, plans, outcome, lines, running=running)


def end_of_loan(duration: str, until: str) -> datetime | None:
    if duration and until:
        raise InputError("Give duration or until, not both.")
    now, ending = utc_now(), read_ending("until", until, "")
    if ending and ending.moment <= now:
        raise InputError(f"until is {until}, which has passed. A time without an offset is in UTC.")
    if not duration:
        return ending.moment if ending else None
    match = re.fullmatch(r"([0-9]{1,5}) ?([mhd])", duration.lower())
    if not match or not int(match[1]):
        raise InputError(f"duration must be minutes, hours or days, such as 30m, 4h or 2d, not {duration!r}.")
    # A mark has no seconds. Without them here too, the loan is never longer than was asked.
    return now.replace(second=0, microsecond=0) + int(match[1]) * _UNITS[match[2]]


def _conclude(
    gate: Gate, plans: Sequence[UserPlan], outcome: Outcome[UserPlan], lines: Sequence[str] = (), **more: Any
) -> dict[str, Any]:
    run = gate.run
    if not run.check_mode:
        _confirm(run.client, outcome)
    people = [_person(gate.directory, plan, outcome, run.check_mode) for plan in plans]
    described = [_describe(person, run.check_mode) for person in people] or ["No loan is due."]
    result = {
        "users": people,
        "summary": dict(Counter(person["status"] for person in people)),
        "summary_text": [*described, *lines],
        "changed": bool(gate.done),
        "diff": diff_of(gate.done),
        **more,
    }
    outcome.raise_if_failed(**result)
    return result


def _confirm(client: Client, outcome: Outcome[UserPlan]) -> None:
    """Read the roles back from the user list, the one place where both kinds of role show."""
    unconfirmed = list(outcome.done)

    def all_show() -> bool:
        roles = {user.uuid: user.role for user in list_users(client)}
        unconfirmed[:] = [
            plan
            for plan in outcome.done
            if not (plan.after and plan.after.uuid in roles and roles[plan.after.uuid].same_as(plan.after.role))
        ]
        return not unconfirmed

    problem: TenableError = BrokenReplyError("Tenable accepted the new role, but does not show it. Run again.")
    try:
        if unconfirmed:
            client.read_back(all_show)
    except TenableError as error:
        problem = error.reworded(f"The new role was sent, but could not be read back. {error.msg}")
    outcome.failed.update({plan.username: problem for plan in unconfirmed})


def _person(directory: Directory, plan: UserPlan, outcome: Outcome[UserPlan], check_mode: bool) -> dict[str, Any]:
    problem = outcome.failed.get(plan.username)
    loans = [*plan.mark, *(loan for loan in loans_of(directory, plan.before) if loan not in plan.unmark)]
    loan = next((each for each in loans if plan.after and each.role and each.role.same_as(plan.after.role)), None)
    ended = ["That ends the loan."] if plan.loan and plan.loan.ordinary_role else []
    failed = problem is not None or plan.username in outcome.not_attempted
    return {
        "username": plan.username,
        "status": "failed" if failed else "changed" if plan.requests else "unchanged",
        "previous_role": plan.before and plan.before.role.name,
        "role": plan.after and plan.after.role.name,
        "until": loan and to_iso(loan.end),
        "then": loan and plan.before and ordinary_role(directory, plan.before).name,
        "confirmed": not failed and not (check_mode and plan.requests),
        "reasons": [*plan.notes, *ended, *([problem.msg if problem else "Not tried."] if failed else [])],
    }


def _describe(person: dict[str, Any], check_mode: bool) -> str:
    was, now = person["previous_role"], person["role"]
    undo = "" if person["until"] or person["reasons"] else f" To undo it, run again with the role {was}."
    sentences = {
        "unchanged": f"already {now}.",
        "failed": f"failed to go from {was} to {now}.",
        "changed": f"would go from {was} to {now}." if check_mode else f"{was} -> {now}, confirmed.{undo}",
    }
    sentence = f"stays {now}." if person["status"] == "changed" and was == now else sentences[person["status"]]
    if person["until"] and person["status"] != "failed":
        sentence += f" After {person['until']}, the next expire, sync or apply makes them {person['then']} again."
    return " ".join([f"{person['username']}: {sentence}", *person["reasons"]])
