# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Disable the dormant accounts, where that is safe."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from ..._api.activity import EventFilter, is_account_change, list_events
from ..._directory import Directory
from ..._errors import AuthenticationError, TenableError
from ..._names import fold
from ..._plan.gate import Gate
from ..._plan.rules import break_glass
from ..._run import Run
from ..._users.batch import apply_all
from ..._users.plan import UserPlan, plan_disable
from ..._users.receipts import Receipts
from ..._users.sparing import is_identity_exposures, protection, warn_of_idle_patterns
from ..._users.views import change_of, changes_of
from .snapshot import Account, Snapshot

# The log cannot be filtered for enabling, and all of it is many pages. So for a few accounts, each one's is read.
_MOST_READS_BY_ACCOUNT = 10


@dataclass(frozen=True)
class Verdict:
    account: Account
    # disabled, failed, refused, not_attempted or spared.
    status: str
    reason: str = ""


@dataclass(frozen=True)
class Disabling:
    """In check mode, what would happen."""

    verdicts: Sequence[Verdict]
    done: Sequence[UserPlan] = field(default_factory=list)
    error: TenableError | None = None

    def with_status(self, status: str) -> list[Verdict]:
        return [verdict for verdict in self.verdicts if verdict.status == status]


def disable_dormant(
    run: Run, directory: Directory, snapshot: Snapshot, cutoff: datetime, protected: Sequence[str]
) -> Disabling:
    """A refusal or a failure comes back in the result, so that the review can still be written."""
    idle = [
        account
        for account in snapshot.accounts
        if account.user.enabled and (snapshot.last_activity(account) or cutoff) <= cutoff
    ]
    warn_of_idle_patterns(run, protected, directory.users)
    is_protected = protection(protected)
    changed = _changed_since(run, cutoff, [account for account in idle if not is_protected(account.user.username)])
    gate, spared, due = Gate(run, directory), [], []
    for account in idle:
        is_kept = is_protected(account.user.username)
        reason = "protected" if is_kept else _reason_to_spare(gate, account, cutoff, changed)
        if reason:
            spared.append(Verdict(account, "spared", reason))
        else:
            due.append(account)

    plans = [replace(plan_disable(account.user), cause=(f"not used since {cutoff.date()}",)) for account in due]
    try:
        gate.check(changes_of(plans))
    except TenableError as error:
        return Disabling([*(Verdict(account, "refused") for account in due), *spared], error=error)
    outcome = apply_all(gate, Receipts(run, directory.tenant_id), plans)
    done = {plan.username for plan in outcome.done}

    def verdict(account: Account) -> Verdict:
        username = account.user.username
        if username in outcome.failed:
            return Verdict(account, "failed", outcome.failed[username].msg)
        return Verdict(account, "disabled" if username in done else "not_attempted")

    verdicts = [*map(verdict, due), *spared]
    try:
        outcome.raise_if_failed()
    except TenableError as error:
        return Disabling(verdicts, outcome.done, error)
    return Disabling(verdicts, outcome.done)


def _changed_since(run: Run, cutoff: datetime, idle: Sequence[Account]) -> set[str] | None:
    """The UUIDs of the accounts that someone has changed lately. None if the log cannot be read."""
    targets: Sequence[str | None] = (
        [account.user.uuid for account in idle] if len(idle) <= _MOST_READS_BY_ACCOUNT else [None]
    )
    try:
        return {
            fold(str(event.target.id))
            for target in targets
            for event in list_events(run.client, EventFilter(target_uuid=target, since=cutoff), None)[0]
            if is_account_change(event)
        }
    except AuthenticationError:
        raise
    except TenableError as error:
        run.warn(f"Nobody is disabled: only the activity log shows who is new or was enabled again lately. {error.msg}")
        return None


def _reason_to_spare(gate: Gate, account: Account, cutoff: datetime, changed: set[str] | None) -> str | None:
    if account.user.undeletable:
        return "marked undeletable by Tenable"
    if account.created and account.created > cutoff:
        return "created within the period"
    if changed is None:
        return "the activity log could not be read"
    if fold(account.user.uuid) in changed:
        return "changed or enabled again within the period"
    if account.user.last_activity is None and account.created is None:
        return "never used, and its age is unknown"
    try:
        if gate.refusal(change_of(plan_disable(account.user)), break_glass):
            return "a break-glass account"
        return "made by Tenable Identity Exposure" if is_identity_exposures(gate.directory, account.user) else None
    except AuthenticationError:
        raise
    except TenableError:
        return "its groups could not be read, and it may be break-glass or Tenable Identity Exposure's"
