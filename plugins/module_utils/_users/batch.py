# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Carry out many people's plans, so that one person's failure does not stop the rest."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence

from .._errors import AuthenticationError, InputError, RefusedError, TenableError, UnreachableError
from .._plan.gate import Gate
from .._plan.outcome import Outcome
from .._plan.rules import last_administrator
from .apply import apply_plan, prepare_storage
from .plan import UserPlan
from .receipts import Receipts
from .views import changes_of

# So many people in a row could not reach Tenable at all: the rest would only wait out max_wait each.
_MAX_UNREACHABLE_IN_A_ROW = 5


def check_concurrency(concurrency: int) -> None:
    if not 1 <= concurrency <= 10:
        raise InputError(f"concurrency must be from 1 to 10, not {concurrency}.")


def phase(plan: UserPlan) -> int:
    """Promotions, so that an administrator always remains; then disables, which are urgent; then the rest."""
    if plan.promotes and not plan.removes_administrator:
        return 0
    return 1 if plan.disables or plan.deletes else 2


def apply_all(
    gate: Gate,
    receipts: Receipts,
    plans: Sequence[UserPlan],
    concurrency: int = 1,
    on_progress: Callable[[int, int], None] | None = None,
) -> Outcome[UserPlan]:
    """A plan that the gate has not checked with the others is checked by itself."""
    work = [plan for plan in plans if plan.requests or plan.is_pending]
    prepare_storage(work, receipts)
    outcome: Outcome[UserPlan] = Outcome()
    lock = threading.Lock()
    unreachable_in_a_row = 0

    def run(plan: UserPlan) -> None:
        nonlocal unreachable_in_a_row
        if outcome.stopped_by:
            outcome.not_attempted.append(plan.username)
            return
        try:
            outcome.done.append(apply_plan(gate, receipts, plan))
            unreachable_in_a_row = 0
        except TenableError as error:
            outcome.failed[plan.username] = error
            unreachable_in_a_row += isinstance(error, UnreachableError) or error.status == 429
            if isinstance(error, AuthenticationError) or unreachable_in_a_row >= _MAX_UNREACHABLE_IN_A_ROW:
                outcome.stopped_by = error
        if on_progress:
            with lock:
                on_progress(len(outcome.done) + len(outcome.failed), len(work))

    for number in range(3):
        due = [plan for plan in work if phase(plan) == number]
        # The gate may have counted on a promotion that has just failed.
        refusal = outcome.failed and " ".join(gate.refusals(gate.look_at(changes_of(due)), [last_administrator]))
        if refusal:
            outcome.failed.update({plan.username: RefusedError(refusal) for plan in due if plan.removes_administrator})
            due = [plan for plan in due if not plan.removes_administrator]
        _run_each(run, due, concurrency)
    return outcome


def _run_each(run: Callable[[UserPlan], None], plans: Sequence[UserPlan], concurrency: int) -> None:
    if concurrency == 1 or len(plans) < 2:
        for plan in plans:
            run(plan)
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(concurrency) as pool:
        list(pool.map(run, plans))
