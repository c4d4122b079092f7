# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Make the tenant match a list of users."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from .._directory import Directory
from .._errors import RefusedError
from .._http.throttle import least_seconds
from .._names import count
from .._plan.change import ACTIONS, Change
from .._plan.gate import Gate
from .._plan.outcome import Outcome
from .._plan.rules import LIMITS
from .._plan.run import Proposal, run_plan
from .._run import Run
from .._users.batch import apply_all, check_concurrency
from .._users.current import PlanInput
from .._users.desired import DesiredUser, is_username
from .._users.entries import EntriesError
from .._users.list_origin import unpacked
from .._users.list_plan import ListPlan, ListRules, loses_by_the_list
from .._users.list_views import count_without_account, describe_list, endings_soon, list_changes
from .._users.listed import apply_list, plan_list
from .._users.plan import UserPlan, plan_user
from .._users.receipts import Receipts
from .._users.terms import source_of
from .._users.upkeep import end_loans
from .._users.views import action, change_of, changes_of, warnings_of

# A run that is shorter than this many seconds needs no estimate.
_NOTICEABLE = 10


def sync_users(run: Run, entries: Any, rules: ListRules, concurrency: int) -> dict[str, Any]:
    check_concurrency(concurrency)
    return run_plan(run, partial(_propose, run, entries, rules, concurrency))


def _propose(run: Run, entries: Any, rules: ListRules, concurrency: int) -> Proposal:
    started = time.monotonic()
    gate = Gate(run, Directory(run.client))
    receipts = Receipts(run, gate.directory.tenant_id)
    listed, invalid = _plan(gate, receipts, unpacked(entries), rules)
    seconds_a_request = (time.monotonic() - started) / max(1, run.client.requests_sent)

    summary = _summarize(listed)
    pacing = least_seconds(run.client.requests_sent + summary["requests"], run.client.connection.rate_limit)
    sending = summary["requests"] * min(seconds_a_request, 0.5) / concurrency
    summary["estimated_seconds"] = round(max(pacing, sending)) if listed.due else 0
    remarks = list(describe_list(listed))
    if summary["memberships_kept"]:
        remarks.append(f"groups_mode: exact would also remove {count(summary['memberships_kept'], 'membership')}.")
    return Proposal(
        gate,
        list_changes(listed),
        partial(apply_list, gate, receipts, listed, concurrency),
        partial(_headline, summary),
        {"summary": summary, "ending": endings_soon(listed)},
        remarks,
        warnings_of(listed.plans),
        notes=[f"{username}: {error.msg}" for username, error in listed.failed.items()],
        refusals=[*invalid, *listed.refusals],
        apply_regardless=partial(_end_what_is_due, gate, receipts, listed, bool(invalid)),
    )


def _plan(gate: Gate, receipts: Receipts, entries: Any, rules: ListRules) -> tuple[ListPlan, list[str]]:
    """Also returns what is wrong with usernames that Tenable cannot take, if somebody has left who cannot wait."""
    try:
        return plan_list(gate, receipts, entries, rules), []
    except EntriesError as error:
        if any(is_username(username) or not username for _number, username, _error in error.faults):
            raise
        rest = list(entries)
        for number, username, _error in error.faults:
            # The first entry of a file also speaks of the file, so it cannot be left out.
            rest[number - 1] = {"username": username, "source": {**source_of(rest[number - 1]), "create": False}}
        listed = plan_list(gate, receipts, rest, rules)
        if not listed.leavers:
            raise
        return listed, error.details["errors"]


def _end_what_is_due(gate: Gate, receipts: Receipts, listed: ListPlan, has_invalid: bool) -> Outcome[UserPlan]:
    """In a refused run: end the loans that are due, and disable the leavers unless the refusal is the gate's."""
    outcome = end_loans(gate, receipts)
    if not (has_invalid or listed.refusals):
        return outcome
    cases = (PlanInput(DesiredUser(user.username, enabled=False), user) for user in listed.leavers)
    plans = {plan.username: replace(plan, cause=("has left",)) for plan in map(plan_user, cases)}
    # What a rule that matches nobody would take is not taken, so it does not count against the limits.
    others = (p for p in listed.due if p.username not in plans and not (listed.refusals and loses_by_the_list(p)))
    whole = gate.look_at(changes_of([*plans.values(), *others]))
    beyond = " ".join(gate.refusals(whole, LIMITS)) if plans else ""
    refusals = {username: beyond or gate.refusal(change_of(plan)) for username, plan in plans.items()}
    outcome.failed.update((username, RefusedError(reason)) for username, reason in refusals.items() if reason)
    outcome.failed.update(apply_all(gate, receipts, [plans[name] for name in plans if not refusals[name]]).failed)
    return outcome


def _summarize(listed: ListPlan) -> dict[str, int]:
    plans, held = listed.plans, set(listed.held_back)
    actions = Counter(action(plan) for plan in plans if plan.username not in listed.failed)
    idle_and_held = sum(plan.username in held and not plan.requests for plan in plans)
    gone = count_without_account(listed)
    return {
        **{name: actions[name] for name in ACTIONS},
        "unchanged": actions["none"] - idle_and_held - gone,
        "held_back": len(held),
        "skipped": sum(listed.origin.skipped.values()) + gone,
        "demote": sum(plan.demotes for plan in plans),
        "spared": len(listed.spared),
        "unfinished": sum(plan.is_pending for plan in plans),
        "without_password": sum(plan.leaves_without_password for plan in plans),
        "memberships_kept": sum(plan.unlisted_groups for plan in plans),
        "failed": len(listed.failed),
        "requests": sum(plan.requests for plan in plans),
    }


def _headline(summary: dict[str, int], heading: str, changes: Sequence[Change]) -> list[str]:
    actions = Counter(change.action for change in changes if change.kind == "user")
    amounts = [f"{name} {actions[name]}" for name in ACTIONS if actions[name]]
    lines = [f"{heading}: {', '.join(amounts) or 'nothing to change'}; {summary['unchanged']} already as listed."]
    seconds = summary["estimated_seconds"]
    if heading == "Plan" and seconds >= _NOTICEABLE:
        duration = count(round(seconds / 60), "minute") if seconds >= 90 else count(seconds, "second")
        lines.append(f"It needs {count(summary['requests'], 'request')}: about {duration} at the rate limit.")
    return lines
