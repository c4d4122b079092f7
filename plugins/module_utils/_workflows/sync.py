# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Make the tenant match a list of users."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

from .._directory import Directory
from .._http.throttle import least_seconds
from .._names import count
from .._plan.change import ACTIONS, Change
from .._plan.gate import Gate
from .._plan.run import Proposal, run_plan
from .._run import Run
from .._users.batch import check_concurrency
from .._users.list_views import count_without_account, describe_list, endings_soon, list_changes
from .._users.listed import ListPlan, ListRules, apply_list, plan_list
from .._users.receipts import Receipts
from .._users.upkeep import end_loans
from .._users.views import action, warnings_of

# A run that is shorter than this many seconds needs no estimate.
_NOTICEABLE = 10


def sync_users(run: Run, entries: Any, rules: ListRules, concurrency: int) -> dict[str, Any]:
    check_concurrency(concurrency)
    return run_plan(run, partial(_propose, run, entries, rules, concurrency))


def _propose(run: Run, entries: Any, rules: ListRules, concurrency: int) -> Proposal:
    started = time.monotonic()
    gate = Gate(run, Directory(run.client))
    receipts = Receipts(run, gate.directory.tenant_id)
    listed = plan_list(gate, receipts, entries, rules)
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
        refusals=listed.refusals,
        apply_regardless=partial(end_loans, gate, receipts),
    )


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
