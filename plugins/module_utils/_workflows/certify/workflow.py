# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Apply the decisions on a review's sheets, read the tenant back, and write the proof."""

from __future__ import annotations

import hashlib
import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..._directory import Directory
from ..._errors import InputError, RefusedError, TenableError
from ..._files import prepare_folder, write_private
from ..._names import count, join_truncated
from ..._plan.change import Change
from ..._plan.gate import Gate
from ..._plan.outcome import Outcome
from ..._plan.rules import break_glass
from ..._plan.run import Proposal, run_plan
from ..._run import Run
from ..._times import to_iso, utc_now
from ..._users.batch import apply_all
from ..._users.current import PlanInput
from ..._users.fields import DesiredUser
from ..._users.plan import UserPlan, plan_user
from ..._users.receipts import Receipts
from ..._users.sparing import warn_of_idle_patterns
from ..._users.views import change_of, changes_of, warnings_of
from ..review.folder import content_of
from ..review.graph import serialize
from ..review.rounds import FOLDER, RECORD, files_in, read_round
from ..review.snapshot import Account, take_snapshot
from .decisions import REVOKE, Decision, read_decisions
from .page import render_page
from .record import (
    FILES,
    KIND,
    NOT_AUTHENTICATED,
    STATUSES,
    UNFINISHED,
    VERSION,
    Tenant,
    judge_accounts,
    note_steps,
    read_earlier,
)

# The parts of a snapshot that hold access.
_ACCESS = ("groups", "roles", "permissions")


def certify(run: Run, options: Mapping[str, Any]) -> dict[str, Any]:
    work, failure = _Certification(run, options), None
    try:
        result = run_plan(run, work.propose)
    except TenableError as error:
        if work.outcome is None:
            raise
        # The changes that were made still need their proof.
        result, failure = error.details, error
    try:
        work.report(result)
    except TenableError as error:
        failure = error.reworded(f"{failure.msg}\n{error.msg}") if failure else error
    if not failure and not result["complete"] and options["require_complete"]:
        failure = RefusedError(f"require_complete is set, and these are still open: {join_truncated(result['open'])}.")
    if failure:
        failure.details = {**failure.details, **result}
        raise failure
    return result


class _Certification:
    def __init__(self, run: Run, options: Mapping[str, Any]) -> None:
        self.run, self.options, self.folder = run, options, os.path.abspath(options["dir"])
        self.digests = {sheet["file"]: sheet["sha256"] for sheet in options["sheets"] or ()}
        self.outcome: Outcome[UserPlan] | None = None
        self.plans: list[UserPlan] = []
        # By UUID: why a decision is not applied, and when an account was changed.
        self.obstacles: dict[str, str] = {}
        self.made: dict[str, str] = {}

    def propose(self) -> Proposal:
        run = self.run
        self.gate = Gate(run, Directory(run.client))
        self.tenant = self._read(self.gate.directory)
        issued = read_round(self.folder, self.tenant.snapshot)
        if issued is None:
            raise InputError(f"{self.folder} has no {RECORD}. Set dir to the folder of a review that had a reviewer.")
        if self.digests != files_in(self.folder):
            raise InputError(f"The files in {FOLDER} are not those that the controller read. Run this on localhost.")
        prepare_folder(self.folder, "dir", run.check_mode)
        warn_of_idle_patterns(run, run.limits.protected, self.gate.directory.users)
        self.issued, (self.earlier, self.applied) = issued, read_earlier(self.folder, issued)
        self.decisions = read_decisions(self.options["sheets"] or (), issued, self.tenant.accesses, self.applied)
        self._revoke_undecided()
        for uuid, decision in self.decisions.items():
            if account := self.tenant.accounts.get(uuid):
                self._plan(account, decision)
        self.plans.sort(key=lambda plan: (not plan.disables, plan.username))
        return Proposal(
            self.gate, changes_of(self.plans), self._apply, _headline, {"summary": {}}, (), warnings_of(self.plans)
        )

    def _read(self, directory: Directory) -> Tenant:
        snapshot = take_snapshot(directory, utc_now(), self.run.limits.protected, only_access=True)
        if "groups" in snapshot.unreadable:
            raise TenableError(f"No decision can be checked without the groups. {snapshot.unreadable['groups']}")
        return Tenant(snapshot)

    def _revoke_undecided(self) -> None:
        """An account that an earlier run revoked as undecided keeps that decision until a reviewer makes one."""
        rows = [self.issued.rows[reference] for (reference, _key), step in self.applied.items() if not step["sheet"]]
        for row in self.issued.current_rows().values() if self.options["undecided"] == "revoke" else ():
            account = self.tenant.accounts.get(row.uuid)
            if account and account.user.enabled and not account.exemption:
                rows.append(row)
        for row in rows:
            given = self.decisions.get(row.uuid, Decision(row, ()))
            if not given.steps:
                self.decisions[row.uuid] = Decision(row, [REVOKE], given.comment)

    def _plan(self, account: Account, decision: Decision) -> None:
        user, row, accesses = account.user, decision.row, self.tenant.accesses
        # A step that was confirmed once is not taken again: whatever undid it, such as a sync, would do so again.
        due = [
            step
            for step in decision.steps
            if not self.tenant.bears_out(user.uuid, step)
            and not self.applied.get((row.reference, step.key), {}).get("confirmed_at")
        ]
        role = next((step.role for step in due if step.role), None)
        if role and not accesses.rank(role).is_within(accesses.rank(user.role)):
            self.obstacles[user.uuid] = f"The role is {user.role.name} by now, and {role.name} may allow more."
            role = None
        role = self.gate.directory.with_uuid(role) if role and user.role.level is None else role
        groups = tuple(group for group in account.groups if any(step.group_uuid == group.uuid for step in due))
        desired = DesiredUser(user.username, enabled=False if REVOKE in due else None, groups_mode="remove")
        cause = f"{decision.words}, on the sheet of {row.reviewer}" if decision.file else "undecided is revoke"
        plan = replace(plan_user(PlanInput(desired, user, role, groups, account.groups)), cause=(cause,))
        refusal = plan.requests and self.gate.refusal(change_of(plan), break_glass)
        if refusal:
            self.obstacles[user.uuid] = refusal
        elif plan.requests:
            self.plans.append(plan)

    def _apply(self) -> Outcome[UserPlan]:
        outcome = apply_all(self.gate, Receipts(self.run, self.gate.directory.tenant_id), self.plans)
        done, now = {plan.username for plan in outcome.done}, str(to_iso(utc_now()))
        for user in (plan.before for plan in self.plans if plan.before):
            if user.username in done:
                self.made[user.uuid] = now
            else:
                error = outcome.failed.get(user.username)
                self.obstacles[user.uuid] = error.msg if error else "It was not tried, after other failures."
        self.outcome = outcome
        return outcome

    def _read_back(self) -> None:
        def shows_all() -> bool:
            self.tenant = self._read(Directory(self.run.client))
            steps = ((uuid, step) for uuid in self.made for step in self.decisions[uuid].steps)
            return all(self.tenant.bears_out(uuid, step) for uuid, step in steps)

        if self.run.check_mode:
            # A forecast, from the plan.
            after = {plan.after.uuid: (plan.after, plan.leave) for plan in self.plans if plan.after}
            for uuid, (user, left) in after.items():
                groups = tuple(group for group in self.tenant.accounts[uuid].groups if group not in left)
                self.tenant.accounts[uuid] = replace(self.tenant.accounts[uuid], user=user, groups=groups)
        elif self.plans:
            self.run.client.read_back(shows_all)

    def report(self, result: dict[str, Any]) -> None:
        self._read_back()
        snapshot = self.tenant.snapshot
        for decision in self.decisions.values():
            note_steps(self.applied, decision, self.tenant, self.made, self.digests.get(decision.file))
        accounts = judge_accounts(self.tenant, self.issued, self.decisions, self.applied, self.obstacles)
        waiting = [entry for entry in accounts if entry["status"] in UNFINISHED]
        owners = {file: self.issued.sheet_named(file) for file in self.digests}
        record: dict[str, Any] = {
            "generated_at": to_iso(snapshot.taken),
            "tenant": {"id": snapshot.tenant_id, "url": snapshot.url},
            "round": self.issued.begun_at,
            "ticket": self.run.journal.ticket or self.earlier.get("ticket"),
            "complete": not waiting,
            "notice": NOT_AUTHENTICATED,
            "unreadable": [part for part in _ACCESS if part in snapshot.unreadable],
            "sheets": [
                {"file": file, "reviewer": sheet and sheet.reviewer, "sha256": self.digests[file]}
                for file, sheet in owners.items()
            ],
            "accounts": accounts,
            "applied": list(self.applied.values()),
        }
        self.run.warn_all(
            f"Gains of access may be missed. {snapshot.unreadable[part]}" for part in record["unreadable"]
        )
        tally = Counter(entry["status"] for entry in accounts)
        result["summary"].update({status: tally[status] for status in STATUSES})
        result.update(complete=not waiting, open={entry["username"]: entry["open_with"] for entry in waiting})
        result["undone"] = [entry["username"] for entry in waiting if entry["status"] == "undone"]
        result["summary_text"] += self._lines(accounts, waiting)
        self._store(record, result)
        unseen = [e["username"] for e in waiting if e["status"] == "not_applied" and e["uuid"] not in self.obstacles]
        if unseen:
            raise TenableError(
                f"Tenable accepted the change of {join_truncated(unseen)}, but does not show it. Run this again."
            )

    def _lines(self, accounts: Sequence[Mapping[str, Any]], waiting: Sequence[Mapping[str, Any]]) -> list[str]:
        lines = [f"{len(accounts) - len(waiting)} of {count(len(accounts), 'account')} are settled."]
        by_reviewer: dict[str | None, list[str]] = {}
        for entry in waiting:
            if entry["status"] == "open":
                by_reviewer.setdefault(entry["open_with"], []).append(entry["username"])
                continue
            advice = " Take it out of whatever grants it, such as a sync's roster, and then out of Tenable."
            lines.append(f"{entry['username']}: {entry['why']}{advice * (entry['status'] == 'undone')}")
            self.run.warn(lines[-1])
        lines += [
            f"Open with {who or 'nobody, on no sheet'}: {join_truncated(names)}." for who, names in by_reviewer.items()
        ]
        if any(entry["status"] == "open" and (entry["decision"] or not entry["reviewer"]) for entry in waiting):
            lines.append("Review again to put the accounts that are new, or have gained access, on a further sheet.")
        return lines

    def _store(self, record: dict[str, Any], result: dict[str, Any]) -> None:
        files = result["files"] = {kind: os.path.join(self.folder, name) for kind, name in FILES.items()}
        then = str(self.earlier.get("generated_at"))
        if then[:10] == record["generated_at"][:10] and self.earlier == {**record, "generated_at": then}:
            record = self.earlier
        stored = serialize(KIND, VERSION, record)
        page = render_page(
            record, (self.options["page_assets"] or {}).get("style", ""), hashlib.sha256(stored).hexdigest()
        )
        # The record first, since the next run goes by it.
        for path, content in ((files["json"], stored), (files["html"], page)):
            if content_of(path) != content:
                result["changed"] = True
                if not self.run.check_mode:
                    write_private(path, content)
        where = "Check mode writes no file." if self.run.check_mode else f"The certification is in {files['html']}"
        result["summary_text"].append(where)


def _headline(heading: str, changes: Sequence[Change]) -> list[str]:
    disabled = sum(change.action == "disable" for change in changes)
    return [f"{heading}: disable {disabled}, lessen the access of {len(changes) - disabled}."]
