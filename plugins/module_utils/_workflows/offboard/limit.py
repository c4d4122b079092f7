# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Stop a list that is far too long, before its first write."""

from __future__ import annotations

from collections.abc import Sequence

from ..._api.user_records import User
from ..._plan.gate import Gate, refused
from ..._plan.limits import allowance
from ..._plan.rules import many_removals, max_removals
from ..._times import utc_now
from ..._users.deletion import judge_deletion
from ..._users.marks import Mark
from ..._users.plan import UserPlan, plan_disable
from ..._users.views import changes_of
from .audit import Auditor
from .evidence import EvidenceFolder
from .grace import disabled_since, end_of_grace
from .leavers import Leaver, by_account, leaving
from .left_marks import LeftMarks
from .matching import Matcher
from .rules import OffboardingRules, Succession


def check_limit(
    gate: Gate,
    folder: EvidenceFolder,
    marks: LeftMarks,
    matcher: Matcher,
    auditor: Auditor,
    rules: OffboardingRules,
    leavers: Sequence[Leaver],
) -> None:
    directory, limit = gate.directory, gate.run.limits.max_removals
    if limit is None:
        return
    allowed = allowance("max_removals", limit, sum(user.enabled for user in directory.users))
    if len(leavers) <= allowed:
        # It cannot pass the limit, so its disables need not wait for the reads below.
        return
    for leaver in leavers:
        matcher.by_history(leaver)
    succession, listed, now = Succession.find(directory, rules.successor), leaving(leavers), utc_now()

    def would_be_deleted(user: User, leaver: Leaver) -> bool:
        """A daily list names many who only wait or are blocked, and those must not hold up the next disable."""
        if not rules.delete or succession.problem or leaver.unconfirmed(user):
            return False
        evidence = folder.of(user.uuid)
        # Where there is evidence, the log can only make the period longer.
        changes = auditor.audit(user, None, []).changes if rules.grace_days and not evidence else []
        since = disabled_since(user, marks.recall(user, evidence.document if evidence else {}), changes, now)
        dates = marks.of(user) or [Mark.left(now)] * (not rules.evidence_kept)
        if end_of_grace(since, dates, rules.grace_days) > now:
            return False
        verdict = judge_deletion(directory, auditor.ownership, user, succession.user, rules.waive, listed)
        return rules.hand_over or not verdict.refusals

    removals = [
        plan_disable(user) if user.enabled else UserPlan(user.username, user, None)
        for user, entries in by_account(leavers)
        if user.enabled or would_be_deleted(user, entries[0])
    ]
    reasons = gate.refusals(gate.look_at(changes_of(removals)), [max_removals])
    if reasons:
        raise refused(reasons)


def warn_of_many(gate: Gate) -> None:
    gate.run.warn_all(many_removals(gate.look_at(gate.done)))
