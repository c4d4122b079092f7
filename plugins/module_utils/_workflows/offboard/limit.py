# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Stop a list that is far too long, before its first write."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import timedelta

from ..._api.user_records import User
from ..._directory import Directory
from ..._errors import RefusedError
from ..._names import count, some
from ..._run import Run
from ..._times import utc_now
from ..._users.deletion import judge_deletion
from ..._users.guards import removal_allowance
from .audit import Auditor
from .evidence import EvidenceFolder
from .grace import disabled_since
from .leavers import Leaver, by_account, leaving
from .matching import Matcher
from .rules import OffboardingRules, Succession

_MANY = 10


def check_limit(
    directory: Directory,
    folder: EvidenceFolder,
    matcher: Matcher,
    auditor: Auditor,
    rules: OffboardingRules,
    leavers: Sequence[Leaver],
) -> None:
    if not rules.has_limit:
        return
    allowed = removal_allowance(rules.max_removals, sum(user.enabled for user in directory.users))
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
        since = disabled_since(user, evidence.document if evidence else {}, changes, rules.evidence_kept, now)
        if since + timedelta(days=rules.grace_days) > now:
            return False
        verdict = judge_deletion(directory, auditor.ownership, user, succession.user, rules.waive, listed)
        return rules.hand_over or not verdict.refusals

    accounts = by_account(leavers)
    removals = [user.username for user, entries in accounts if user.enabled or would_be_deleted(user, entries[0])]
    if len(removals) > allowed:
        limit = f"{rules.max_removals}, here {allowed}" if "%" in str(rules.max_removals) else allowed
        raise RefusedError(
            f"Refusing to disable or delete {count(len(removals), 'account')}: max_removals is {limit}. Nothing was "
            f"changed. If they have all left, raise max_removals. The accounts: {some(removals)}."
        )


def warn_of_many(run: Run, directory: Directory, leavers: Sequence[Leaver]) -> None:
    ending = sum(user.enabled for user, _entries in by_account(leavers))
    enabled = sum(user.enabled for user in directory.users)
    if ending > _MANY and ending * 3 > enabled:
        run.warn(
            f"This list ends the access of {ending} of the {enabled} enabled accounts. Check that it names only "
            "leavers, and set max_removals, which stops such a list before its first change."
        )
