# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What follows the disable: the evidence, the decision, and the deletion or the end of the keys."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial

from ..._api.ownership import Ownership
from ..._api.roles import BASIC, built_in
from ..._api.user_records import User
from ..._api.users import get_user
from ..._errors import RefusedError, TenableError
from ..._locks import lock_on
from ..._names import fold
from ..._plan.gate import Gate
from ..._times import to_iso, utc_now
from ..._users.deletion import delete_account, embedded_warning, judge_deletion
from ..._users.deletions import record_deletion, record_leaving
from ..._users.marks import Mark
from ..._users.plan import UserPlan
from ..._users.receipts import Receipts
from ..._users.revocation import revoke_keys
from ..._users.views import change_of
from ..handover.earlier import check_earlier_runs
from .audit import Audit, Auditor, after_deletion
from .evidence import Document, Evidence, EvidenceFolder, merged
from .grace import disabled_since, end_of_grace
from .leavers import Leaver, by_account, leaving
from .left_marks import LeftMarks
from .rules import OffboardingRules, Succession
from .times import with_times
from .unmoved import FAILED, are_scans_stuck, copies_of, owed, unmoved_objects, unmoved_refusal

_KEYS_REVOKED = "keys_revoked_at"


class AuditAndDelete:
    def __init__(
        self,
        gate: Gate,
        folder: EvidenceFolder,
        marks: LeftMarks,
        auditor: Auditor,
        rules: OffboardingRules,
        succession: Succession,
        leavers: Sequence[Leaver],
    ) -> None:
        self._gate, self._run, self._directory = gate, gate.run, gate.directory
        self._folder, self._marks, self._auditor = folder, marks, auditor
        self._rules, self._succession, self._leavers = rules, succession, leavers

    def would_delete(self, leaver: Leaver, user: User) -> bool:
        """A forecast for an account that is disabled already, made before anything is written."""
        rules, now, evidence = self._rules, utc_now(), self._folder.document_of(user.uuid)
        if not rules.delete or self._succession.problem or leaver.unconfirmed(user):
            return False
        # Where there is evidence, the log can only make the period longer.
        changes = self._auditor.audit(user, None, []).changes if rules.grace_days and not evidence else []
        since = disabled_since(user, self._marks.recall(user, evidence), changes, now)
        marks = self._marks.of(user) or ([] if rules.evidence_kept else [Mark.left(now)])
        if end_of_grace(since, marks, rules.grace_days) > now:
            return False
        ownership = self._auditor.ownership
        unmoved = unmoved_objects(leaver, user, ownership, evidence, rules.hand_over)
        if rules.hand_over and unmoved:
            return not are_scans_stuck(self._run.client, user, unmoved, rules.waive)
        return not (owed(unmoved, rules.waive) or self._blockers(leaver, user, ownership))

    def close_all(self) -> None:
        for leaver in self._leavers:
            self._update_other_evidence(leaver)
        closed = []
        for user, entries in by_account(self._leavers):
            disabled = [leaver for leaver in entries if leaver.is_disabled]
            if disabled:
                moved = [item for leaver in entries if leaver.handover for item in leaver.handover.moved]
                self._close(user, self._auditor.audit(user, self._succession.user, moved), *disabled)
                closed.append((disabled[0], user))
        # Last, or the logged change would restart a grace period that this run is about to end.
        for leaver, user in closed:
            if self._rules.revoke_keys and leaver.status != "deleted":
                self._revoke_once(leaver, user)

    @cached_property
    def _leaving(self) -> set[str]:
        return leaving(self._leavers)

    def _update_other_evidence(self, leaver: Leaver) -> None:
        """Note the pins that have lapsed, and a deletion that a run did not live to record, or did not make."""
        entry = fold(leaver.entry.text)
        with leaver.step("Could not update the evidence."):
            for pin in leaver.expired_matches:
                self._amend(pin, lambda document: {"lapsed": merged(document.get("lapsed"), [entry])})
            gone = leaver.evidence
            if gone and leaver.status == "deleted" and not gone.document["deleted_at"]:
                email = gone.document["account"].get("email")
                user = User(0, gone.uuid, gone.username, built_in(BASIC), False, email=email)
                record_deletion(self._run, self._folder.tenant_id, user, is_offboarded=True)
                leaver.evidence = self._amend(gone, _as_deleted)

    def _close(self, user: User, audit: Audit, leaver: Leaver, *others: Leaver) -> None:
        """``others`` are further entries for the same account."""
        self._marks.write_if_missing(leaver, user)
        turn = lock_on(self._run, f"offboard\n{user.uuid}", f"the leaver {user.username}")
        with leaver.step("The account is disabled, but its evidence could not be written."), turn:
            evidence = self._write_evidence(leaver, user, audit, [leaver, *others])
            record_leaving(self._run, self._folder.tenant_id, user)
            self._decide(leaver, user, audit, evidence)
        for other in others:
            other.status, other.evidence = other.status or leaver.status, leaver.evidence
            other.reasons.append(f"The same account as {leaver.entry.label}.")

    def _revoke_once(self, leaver: Leaver, user: User) -> None:
        """Tenable does not show that keys were revoked, so the evidence or a mark remembers it."""
        if leaver.doubts:
            leaver.reasons.append("The API keys were not revoked, as this may not be the leaver's account.")
            return
        is_recorded = leaver.evidence and leaver.evidence.document.get(_KEYS_REVOKED)
        # An account that came back may have had new keys since.
        if (is_recorded or self._marks.show_revocation(user)) and not (user.enabled or leaver.comeback):
            return
        with leaver.step("The account is disabled, but its API keys are not known to be revoked."):
            revoke_keys(self._gate, user, leaver.cause)
            leaver.changes["keys"] = ("any", "revoked")
            leaver.reasons.append("Its API keys are revoked.")
            if leaver.evidence:
                leaver.evidence = self._amend(leaver.evidence, lambda _document: {_KEYS_REVOKED: to_iso(utc_now())})
            self._marks.note_revocation(leaver, user)

    def _write_evidence(self, leaver: Leaver, user: User, audit: Audit, entries: list[Leaver]) -> Evidence:
        pinned = [fold(each.entry.text) for each in entries if each.may_pin]
        is_new, marks, ticket = False, self._marks.of(user), self._run.journal.ticket
        # The audit has the marks as this run found them.
        account = {**audit.account, "marks": merged(audit.account["marks"], [mark.view({}) for mark in marks])}

        def grown(earlier: Document) -> Document:
            nonlocal is_new
            is_new, now = not earlier, utc_now()
            past = self._marks.recall(user, earlier)
            document = {
                **({"ticket": ticket} if ticket else {}),
                **earlier,
                "tenant": self._folder.tenant_id,
                "account": merged(earlier.get("account"), account),
                "requested_as": merged(earlier.get("requested_as"), pinned),
                "shares_email_with": merged(earlier.get("shares_email_with"), leaver.shares_email_with),
                "first_audited_at": earlier.get("first_audited_at") or to_iso(now),
                "disabled_at": to_iso(disabled_since(user, past, audit.changes, now)),
                "deleted_at": earlier.get("deleted_at"),
                "successor": earlier.get("successor"),
                "waived": earlier.get("waived") or [],
                "unreadable": sorted(audit.ownership.unreadable),
                "audit": audit.added_to(earlier.get("audit")),
            }
            unmoved = unmoved_objects(leaver, user, audit.ownership, earlier, self._rules.hand_over)
            if unmoved or "unmoved" in earlier:
                document["unmoved"] = unmoved
            if user.enabled or leaver.comeback:
                document.pop(_KEYS_REVOKED, None)
            if earlier.get("lapsed"):
                document["lapsed"] = [entry for entry in earlier["lapsed"] if entry not in pinned]
            document = with_times(document, past, user, entries, audit.changes, now)
            # Another operator has deleted the account since this run read the tenant.
            return earlier if earlier.get("deleted_at") else document

        evidence = leaver.evidence = self._folder.update(user.username, user.uuid, grown)
        if evidence.document["deleted_at"] and get_user(self._run.client, user.id):
            # The account exists, so the run that recorded its deletion had a list of users that lacked it.
            evidence = self._folder.update(user.username, user.uuid, lambda old: grown({**old, "deleted_at": None}))
        leaver.evidence = evidence
        leaver.deletable_from = end_of_grace(evidence.disabled_at, marks, self._rules.grace_days)
        if is_new and self._rules.evidence_kept:
            leaver.changes["evidence"] = (None, evidence.path)
        is_waiting = self._rules.delete and leaver.deletable_from > utc_now()
        if is_new and is_waiting and self._rules.evidence_kept and not (user.enabled or marks):
            leaver.reasons.append(
                f"The account was already disabled, and its grace period counts from {to_iso(evidence.disabled_at)}. "
                "If evidence_dir does not outlast a run, set evidence_kept to false, or the period never ends."
            )
        return evidence

    def _decide(self, leaver: Leaver, user: User, audit: Audit, evidence: Evidence) -> None:
        if evidence.document["deleted_at"]:
            leaver.status = "deleted"
            leaver.reasons.append("Another run has just deleted the account.")
            return
        leaver.audit = audit
        leaver.blockers = self._blockers(leaver, user, audit.ownership)
        # A handover has made this check itself, before it moved anything.
        if leaver.handover is None:
            with leaver.step(FAILED):
                copies = copies_of(self._run, self._directory, self._rules)
                check_earlier_runs(self._run, self._directory, audit.ownership, user, copies)
        unmoved = unmoved_refusal(leaver, user, evidence.document.get("unmoved") or (), self._rules.waive)
        if unmoved:
            leaver.block()
            leaver.blockers.insert(0, unmoved)
        unmarked = self._marks.failures.get(user.uuid)
        if unmarked:
            leaver.blockers.append(f"The mark that dates this offboarding is not settled. Run again. {unmarked.msg}")
            self._run.warn(f"{user.username}: {leaver.blockers[-1]}")
        if leaver.ambiguity:
            self._run.warn(f"{leaver.entry.label}: {leaver.ambiguity}")
        elif self._rules.delete and leaver.matched_by in ("email", "evidence"):
            self._run.warn(
                f"{leaver.entry.label}: the deletion of {user.username} rests on its email alone, and an address can "
                "pass to a new hire. List the account by its username."
            )
        if (unmarked and self._rules.delete) or (
            leaver.fails_at_once and (self._rules.delete or self._rules.hand_over)
        ):
            leaver.block()
        if audit.embedded and self._rules.delete:
            self._run.warn(embedded_warning(user, audit.embedded))
        is_due = leaver.deletable_from is not None and leaver.deletable_from <= utc_now()
        if not self._rules.delete:
            leaver.status = leaver.status or "disabled"
            gaps = [f"The audit could not read {part}. {cause}" for part, cause in audit.ownership.unreadable.items()]
            leaver.reasons += [*gaps, *(f"Would block a deletion: {blocker}" for blocker in leaver.blockers)]
            self._run.warn_all(gaps)
        elif not is_due and not leaver.status and not leaver.earlier_matches:
            leaver.status = "waiting"
            leaver.reasons.append(f"The grace period ends at {to_iso(leaver.deletable_from)}.")
            leaver.reasons += [f"Before then: {blocker}" for blocker in leaver.blockers]
        elif leaver.blockers or leaver.status:
            leaver.block(*leaver.blockers)
        else:
            self._delete(leaver, user, evidence)

    def _blockers(self, leaver: Leaver, user: User, ownership: Ownership) -> list[str]:
        heir, problem = self._succession.user, self._succession.problem
        waive = [*self._rules.waive, *(["no_successor"] if problem else [])]
        verdict = judge_deletion(self._directory, ownership, user, heir, waive, self._leaving)
        self._run.warn_all(verdict.warnings)
        return [*filter(None, [problem]), *verdict.refusals, *filter(None, [leaver.unconfirmed(user)])]

    def _delete(self, leaver: Leaver, user: User, evidence: Evidence) -> None:
        heir, user = self._succession.user, replace(user, enabled=False)
        plan = UserPlan(
            user.username, user, None, successor=heir, waive=tuple(self._rules.waive), cause=(leaver.cause,)
        )
        with leaver.step("The account was not deleted."):
            self._gate.check([change_of(plan)])
            if not self._run.check_mode and not self._is_still_there(user):
                leaver.status, leaver.evidence = "deleted", self._amend(evidence, _as_deleted)
                leaver.reasons.append("Someone else has just deleted the account.")
        if leaver.status:
            return
        # Written first, so that the records are whole even if the run dies with the deletion.
        terms = {"successor": heir and heir.username, "waived": sorted(self._rules.waive)}
        terms.update({"deletion_ticket": self._run.journal.ticket} if self._run.journal.ticket else {})
        leaver.evidence = self._amend(evidence, lambda _document: terms)
        with leaver.step("The account is disabled, but deleting it failed."):
            receipts = Receipts(self._run, self._folder.tenant_id)
            self._gate.write(change_of(plan), partial(delete_account, receipts, user, heir, is_offboarded=True))
            leaver.status = "deleted"
            leaver.changes["state"] = ("present", "absent")
        if leaver.status == "deleted":
            try:
                leaver.evidence = self._amend(evidence, _as_deleted)
            except TenableError as error:
                self._run.warn(f"{user.username} is deleted, but the local records do not say so. {error.msg}")

    def _is_still_there(self, user: User) -> bool:
        """A long list takes minutes, in which someone may have enabled the account again."""
        current: User | None = user

        def is_not_enabled() -> bool:
            nonlocal current
            current = get_user(self._run.client, user.id)
            return not (current and current.enabled)

        if not self._run.client.read_back(is_not_enabled):
            raise RefusedError("Someone enabled it during this run. If that person is still leaving, run again.")
        return current is not None

    def _amend(self, evidence: Evidence, news: Callable[[Document], Document]) -> Evidence:
        return self._folder.update(evidence.username, evidence.uuid, lambda document: {**document, **news(document)})


def _as_deleted(document: Document) -> Document:
    audit = after_deletion(document["audit"]) if document.get("successor") else document["audit"]
    return {"deleted_at": document["deleted_at"] or to_iso(utc_now()), "audit": audit}
