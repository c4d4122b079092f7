# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Fetch what the guards need to know, and stop a plan that they refuse."""

from __future__ import annotations

from collections.abc import Sequence

from .._directory import Directory
from .._errors import ForbiddenError, InputError, RefusedError
from .._http.replies import NEEDS_ADMINISTRATOR
from .deletion import judge_deletions
from .guards import could_lock_out, last_administrator_refusal, own_account_refusal
from .plan import UserPlan


def vet(directory: Directory, plans: Sequence[UserPlan], protected: Sequence[str] = ()) -> list[str]:
    """Returns warnings of what the deletions among the plans destroy."""
    if any(plan.deletes or plan.removes_administrator for plan in plans):
        directory.client.require_fresh_reads()
    if directory.is_self_service:
        for plan in plans:
            if plan.profile.keys() - {"name", "email"} or plan.requests > bool(plan.profile) + bool(plan.password):
                raise ForbiddenError(
                    f"With its own key, a user can change only their name, email and password. {NEEDS_ADMINISTRATOR}"
                )
        return []
    refusals = [own_account_refusal(plan, directory.own_uuid) for plan in plans if could_lock_out(plan)]
    refusals.append(last_administrator_refusal(plans, directory.users))
    _refuse(refusals)
    verdict = judge_deletions(directory, plans, protected)
    _refuse(verdict.refusals)
    return verdict.warnings


def _refuse(refusals: Sequence[str | None]) -> None:
    reasons = [refusal for refusal in refusals if refusal]
    if reasons:
        raise RefusedError(InputError.listing(reasons).msg, errors=reasons)
