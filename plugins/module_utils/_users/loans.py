# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Which role and which marks an account is due while a role is lent to it, and afterwards. Nothing here writes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from .._api.roles import BASIC, Role, built_in, is_plainly_lower
from .._api.user_records import User
from .._directory import Directory
from .._times import to_iso, utc_now
from .current import Loan, PlanInput
from .fields import DesiredUser
from .marks import LENT, Mark


def loans_of(directory: Directory, user: User | None) -> list[Mark]:
    """The last to end comes first. There are several only if a run was cut off."""
    loans = [mark for mark in directory.marks_of(user) if mark.kind == LENT] if user else []
    return sorted(loans, key=lambda loan: (loan.end, loan.name), reverse=True)


def ordinary_role(directory: Directory, user: User) -> Role:
    """The role that the account would have without a loan."""
    held = _in_effect(loans_of(directory, user), user)
    return _role_after(directory, held) if held else user.role


def lend(directory: Directory, case: PlanInput, until: datetime | None, then: Role | None = None) -> PlanInput:
    """For a task that gives ``case.role`` outright: with ``until`` as a loan, and without it for good."""
    if case.role is None:
        return case
    held, wanted = loans_of(directory, case.user), []
    if until and case.user:
        then = then or ordinary_role(directory, case.user)
    if until and then and not then.same_as(case.role):
        wanted = [Mark.lent(case.role, until, then, by_list=False)]
    return _with_marks(directory, case, held, wanted)


def lend_as_entry_says(directory: Directory, case: PlanInput) -> PlanInput:
    elevation = case.desired.expiry.elevation
    return lend(directory, case, elevation.moment if elevation else None, case.later_role)


def mind_loans(directory: Directory, case: PlanInput) -> PlanInput:
    """For an entry of a list. Its role is the ordinary one, unless it has an ``elevated_role`` that still runs."""
    user, elevation, now = case.user, case.desired.expiry.elevation, utc_now()
    held = loans_of(directory, user)
    if not held and not elevation:
        return case
    ordinary = case.later_role if elevation else case.role
    # A mark whose role the account lacks is kept to its end: the run that wrote it may be about to give that role.
    kept = [loan for loan in held if not (loan.by_list or loan.is_due(now))]
    running = _in_effect(kept, user)
    then = ordinary or (_role_after(directory, running) if running else None)
    was_then = _role_after(directory, running) if running else None
    # The end of a loan passes no limit, so a list makes its administrators now or not at all.
    if then and directory.manages_access(then) and not (was_then and was_then.same_as(then)):
        return _with_marks(directory, case, held, [])
    if running and user and then:
        loan = running[0]
        note = f"{user.role.name} is lent until {to_iso(loan.end)}, and then it is {then.name}"
        wanted = [Mark.lent(user.role, loan.end or now, then, by_list=False)]
        return _with_marks(directory, replace(case, role=None, loan=Loan(words=note)), held, wanted)
    if elevation and case.role and then:
        lent = [] if then.same_as(case.role) else [Mark.lent(case.role, elevation.moment, then, by_list=True)]
        return _with_marks(directory, case, held, [*kept, *lent])
    return _ended(directory, case, held, kept)


def end_due_loans(directory: Directory, case: PlanInput) -> PlanInput:
    """For an account whose role no entry speaks of."""
    held, now = loans_of(directory, case.user), utc_now()
    return _ended(directory, case, held, [loan for loan in held if not loan.is_due(now)])


def due_loans(directory: Directory) -> list[PlanInput]:
    now = utc_now()
    users = (user for user in directory.users if any(mark.is_due(now) for mark in directory.marks_of(user)))
    return [end_due_loans(directory, PlanInput(DesiredUser(user.username), user)) for user in users]


def _ended(directory: Directory, case: PlanInput, held: Sequence[Mark], kept: Sequence[Mark]) -> PlanInput:
    user, ending = case.user, [loan for loan in held if loan not in kept]
    if user is None or not ending or _in_effect(kept, user):
        return _with_marks(directory, case, held, kept)
    lent = _in_effect(ending, user)
    back = _role_after(directory, lent or ending)
    # Whoever changed the role by hand, or disabled the account, has decided since.
    if not (lent and user.enabled) and not is_plainly_lower(back, user.role):
        back = user.role
    role = case.role or back
    case = replace(case, role=directory.with_uuid(role) if user.role.level is None else role)
    is_due = any(loan.is_due(utc_now()) for loan in ending)
    cause = f"the loan ended at {to_iso(ending[0].end)}" if is_due else "the entry has no elevated_role"
    return _with_marks(directory, replace(case, loan=Loan(back, is_due, cause)), held, kept)


def _with_marks(directory: Directory, case: PlanInput, held: Sequence[Mark], wanted: Sequence[Mark]) -> PlanInput:
    mark, unmark = (tuple(each for each in one if each not in other) for one, other in ((wanted, held), (held, wanted)))
    if case.user and case.loan is None and _in_effect(held, case.user) and not wanted:
        case = replace(case, loan=Loan(ordinary_role(directory, case.user)))
    return replace(case, mark=mark, unmark=unmark)


def _in_effect(loans: Sequence[Mark], user: User | None) -> list[Mark]:
    return [loan for loan in loans if user and loan.role and loan.role.same_as(user.role)]


def _role_after(directory: Directory, loans: Sequence[Mark]) -> Role:
    """The lowest that any of them names. A custom role that has been deleted since counts as Basic."""
    roles = []
    for then in (loan.then for loan in loans if loan.then):
        definition = directory.definition(then)
        roles.append(then if then.level is not None else definition.role if definition else built_in(BASIC))
    return min(roles, key=lambda role: BASIC + 1 if role.level is None else role.level)
