# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What any run does for the marks, whoever it is about: end the loans that are due, and delete the empty groups."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from .._api.groups import Group
from .._errors import RefusedError, attempt
from .._plan.change import Change
from .._plan.gate import Gate
from .._plan.outcome import Outcome
from .batch import apply_all
from .loans import due_loans
from .marking import delete_if_empty
from .plan import UserPlan, plan_user
from .receipts import Receipts
from .views import change_of


def end_loans(gate: Gate, receipts: Receipts) -> Outcome[UserPlan]:
    """One that a rule refuses, such as that of the key's own account, fails by itself."""
    plans = [plan_user(case) for case in due_loans(gate.directory)]
    refusals = {plan.username: gate.refusal(change_of(plan)) for plan in plans}
    outcome = apply_all(gate, receipts, [plan for plan in plans if not refusals[plan.username]])
    outcome.failed.update((username, RefusedError(reason)) for username, reason in refusals.items() if reason)
    return outcome


def sweep_marks(gate: Gate, empty: Sequence[tuple[Change, Group]]) -> None:
    for change, group in empty:
        error = attempt(partial(gate.write, change, partial(delete_if_empty, gate.run.client, group)))
        if error:
            gate.run.warn(f"The empty group {group.name!r} was not deleted. It means nothing any more. {error.msg}")
