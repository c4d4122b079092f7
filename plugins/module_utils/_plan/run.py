# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The way of every plan that can be approved: render it, check it, apply it, and report."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .._errors import RefusedError, TenableError
from .._names import count, join_truncated
from .._run import Run
from .change import Change
from .effects import new_administrators
from .gate import Gate, refused
from .outcome import Outcome
from .plan_file import write_plan_file
from .render import diff_of, plan_entry, plan_line
from .rules import Checked


@dataclass(frozen=True)
class Proposal:
    """What a planner hands over."""

    gate: Gate
    # In the order of work. Those with the action "hold" are only shown.
    changes: Sequence[Change]
    # Makes the changes, through the gate.
    apply: Callable[[], Outcome[Any]]
    # The summary's first lines, from "Plan" or "Done" and the changes.
    headline: Callable[[str, Sequence[Change]], list[str]]
    # The planner's own keys for the result. It must have "summary".
    result: Mapping[str, Any]
    remarks: Sequence[str] = ()
    warnings: Sequence[str] = ()
    # What is known to fail or is only a guess. The plan file has these beside the warnings.
    notes: Sequence[str] = ()
    refusals: Sequence[str] = ()
    # Makes those changes that are due even if a rule refuses the plan.
    apply_regardless: Callable[[], Outcome[Any]] = Outcome
    # Takes the place of the approval and the rules, for a run that only compares.
    judge: Callable[[], None] | None = None
    # For each kind but users, how many things a percentage is of. A plan with none is about users alone.
    totals: Mapping[str, int] = field(default_factory=dict)


def run_plan(run: Run, propose: Callable[[], Proposal]) -> dict[str, Any]:
    try:
        proposal = propose()
    except TenableError as error:
        # Or yesterday's plan would be left standing.
        write_plan_file(run.limits.plan_file, None, refusal=error.msg, ticket=run.journal.ticket)
        raise
    gate, due = proposal.gate, [change for change in proposal.changes if change.action != "hold"]
    plan = gate.look_at(due, proposal.totals)
    gate.plan_id = plan_id(gate.directory.tenant_id, due)
    result = {
        **proposal.result,
        "summary": {**proposal.result["summary"], "lost_memberships": len(plan.lost_memberships)},
        "plan": [plan_entry(change, with_kind=bool(proposal.totals)) for change in proposal.changes],
        "plan_id": gate.plan_id,
        "summary_text": _describe(proposal, "Plan", plan),
        "new_administrators": new_administrators(plan.effects),
        "failures": [],
    }
    run.warn_all(proposal.warnings)
    refusal = _refusal(run, proposal, plan)
    notes = [*proposal.notes, *proposal.warnings, *gate.warnings, *proposal.remarks]
    write_plan_file(run.limits.plan_file, (gate, plan), notes, refusal.msg if refusal else None, run.journal.ticket)
    if refusal:
        refusal.details.update(result)
        raise refusal

    if due and not run.check_mode:
        run.progress.start(result["summary_text"])
    outcome: Outcome[Any] = Outcome() if proposal.judge else proposal.apply()
    result["summary"]["failed"] = outcome.unfinished
    if not run.check_mode:
        # In the order of the plan, whichever thread finished first.
        order = {change.key: number for number, change in enumerate(due)}
        plan = gate.look_at(sorted(gate.done, key=lambda change: order.get(change.key, 0)))
    result["summary_text"] = _describe(proposal, "Plan" if run.check_mode else "Done", plan, outcome)
    result["changed"] = bool(due and not proposal.judge) if run.check_mode else run.client.wrote
    outcome.raise_if_failed(**result)
    return {**result, **({"diff": diff_of(gate.done, by_kind=bool(proposal.totals))} if due else {})}


def plan_id(tenant_id: str, changes: Sequence[Change]) -> str:
    """It covers each thing's identity, and each change with the value that it replaces, but no secret."""
    users_first = sorted(changes, key=lambda change: change.kind != "user")
    identities = [change.identity for change in users_first if change.identity is not None]
    return "plan-" + hashlib.sha256(json.dumps([tenant_id, identities], sort_keys=True).encode()).hexdigest()[:20]


def _refusal(run: Run, proposal: Proposal, plan: Checked) -> TenableError | None:
    gate = proposal.gate
    try:
        if proposal.judge:
            proposal.judge()
            return None
        _check_approval(run, str(gate.plan_id), plan.changes)
    except TenableError as error:
        return error
    try:
        if proposal.refusals:
            raise refused(proposal.refusals)
        gate.check(plan)
    except RefusedError as error:
        failed = proposal.apply_regardless().failed
        if not (gate.done or failed):
            return error
        lines = [*map(plan_line, gate.done), *(f"{name} failed: {each.msg}" for name, each in failed.items())]
        rest = f"Nothing was changed, but for what cannot wait: {join_truncated(f'[{line}]' for line in lines)}"
        error.details["changed"] = bool(gate.done)
        return error.reworded(" ".join([*error.details["errors"], rest]))
    except TenableError as error:
        return error
    return None


def _check_approval(run: Run, current: str, changes: Sequence[Change]) -> None:
    """A plan without changes passes for every approved one."""
    expected = (run.limits.expected_plan or "").strip()
    if run.limits.require_plan and not expected:
        missing = "require_plan is set, but expected_plan is blank"
        # Check mode is how one gets the plan to approve.
        if not run.check_mode:
            raise RefusedError(
                f"{missing}, so nothing was changed. Run in check mode, review the plan, and give its plan_id."
            )
        run.warn(f"{missing}. A real run needs this plan's id, {current}.")
    if expected and expected != current and any(change.identity is not None for change in changes):
        raise RefusedError(
            f"The plan is no longer {expected}, so nothing was changed: the list or the tenant has changed since. "
            f"Review the current plan, {current}, and approve that one: "
            f"{join_truncated(f'[{plan_line(change)}]' for change in changes)}"
        )


def _describe(proposal: Proposal, heading: str, plan: Checked, outcome: Outcome[Any] | None = None) -> list[str]:
    lines = proposal.headline(heading, plan.changes)
    if outcome and outcome.unfinished:
        lines.insert(1, f"Not finished: {count(outcome.unfinished, 'change' if outcome.has_kinds else 'user')}.")
    lines += [f"New administrator: {new['username']} ({new['because']})." for new in new_administrators(plan.effects)]
    shut_out = [each.username for each in plan.effects if each.ends_access and not (each.disables or each.deletes)]
    if shut_out:
        lines.append(f"Enabled, but left without any access: {join_truncated(shut_out)}.")
    if plan.lost_memberships:
        lines.append(f"Takes {count(len(plan.lost_memberships), 'membership')} of groups.")
    return [*lines, *proposal.remarks]
