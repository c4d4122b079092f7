# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Give new people their accounts, without ever undoing what was decided about an existing one."""

from __future__ import annotations

import os
import re
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any
from unicodedata import combining, normalize

from .._api.user_records import User
from .._directory import Directory
from .._errors import InputError, RefusedError, TenableError, UnknownNameError
from .._files import safe_file_name
from .._names import fold
from .._plan.gate import Gate
from .._plan.render import details_of
from .._plan.rules import break_glass
from .._run import Run
from .._users.batch import apply_all
from .._users.current import PlanInput, awaits_custom_role, gather_input
from .._users.entries import check_defaults, plan_entries
from .._users.fields import DesiredUser
from .._users.loans import lend_as_entry_says
from .._users.plan import UserPlan, plan_user
from .._users.receipts import Receipts
from .._users.views import change_of, changes, changes_of, diff_view, warnings_of

_TITLES = {"dr", "prof", "mr", "mrs", "ms", "mx"}
# Letters that Unicode does not take apart into a plain letter and an accent.
_PLAIN_LETTERS = str.maketrans("øłđðıæœ", "olddiao")


@dataclass(frozen=True)
class OnboardingRules:
    defaults: DesiredUser
    sso_only: bool
    password_dir: str | None


def onboard(run: Run, entries: Any, rules: OnboardingRules) -> dict[str, Any]:
    if not entries:
        raise InputError("users is empty. Name at least one person to onboard.")
    directory = Directory(run.client)
    gate, receipts = Gate(run, directory), Receipts(run, directory.tenant_id, "onboard")
    try:
        check_defaults(directory, rules.defaults)
    except UnknownNameError:
        # Check mode notes it for each person instead.
        if not run.check_mode:
            raise
    namesakes: dict[str, TenableError] = {}

    def plan_one(desired: DesiredUser) -> UserPlan:
        user = directory.users.find(desired.username)
        if user and _is_someone_elses(user, desired):
            namesakes[user.username] = RefusedError(
                f"This account is in use by {user.name or 'someone else'} <{user.email or user.username}>, who seems "
                "to be another person, so it was left alone. Give the newcomer another username. If it is the "
                "same person, change the name and the email with tenable_user."
            )
            return UserPlan(user.username, user, user)
        plan = _plan(directory, receipts, desired, rules)
        refusal = plan.requests and gate.refusal(change_of(plan), break_glass)
        # Where it is the only entry, the gate fails the task.
        return UserPlan(plan.username, user, user, notes=(refusal,)) if refusal and len(entries) > 1 else plan

    plans = plan_entries(entries, plan_one)
    gate.check(changes_of(plans))
    outcome = apply_all(gate, receipts, plans)
    outcome.failed.update(namesakes)
    done = {fold(plan.username): plan for plan in outcome.done}
    plans = [done.get(fold(plan.username), plan) for plan in plans]
    run.warn_all(warnings_of(plans))

    problems = {username: error.msg for username, error in outcome.failed.items()}
    problems.update(dict.fromkeys(outcome.not_attempted, "Not tried."))
    people = [_person(plan, problems.get(plan.username)) for plan in plans]
    result = {
        "users": people,
        "summary": dict(Counter(person["status"] for person in people)),
        "summary_text": [
            line for plan, person in zip(plans, people) for line in _describe(plan, person, run.check_mode)
        ],
    }
    outcome.raise_if_failed(**result)
    return {**result, "changed": any(plan.requests for plan in plans), "diff": diff_view(plans)}


def _is_someone_elses(user: User, desired: DesiredUser) -> bool:
    if not (user.last_activity and desired.name):
        return False
    # An account that was made without a name shows its username there.
    wanted, held = _name_parts(desired.name), _name_parts("" if "@" in (user.name or "") else user.name or "")
    if sorted(wanted) == sorted(held):
        return False
    if wanted and held and wanted[0] != held[0]:
        return True
    # Surnames change, so it takes another email as well to make this another person.
    return bool(desired.email) and fold(desired.email or "") != fold(user.email or user.username)


def _name_parts(name: str) -> list[str]:
    """Given name first, without titles or accents, so that Jürgen, Juergen and JURGEN are the same."""
    surname, _comma, given = fold(name).partition(",")
    letters = "".join(letter for letter in normalize("NFKD", f"{given} {surname}") if not combining(letter))
    plain = re.sub(r"(?<=[aou])e|(?<=a)a|[^\w\s]", "", letters.replace(".", " ").translate(_PLAIN_LETTERS))
    return [part for part in plain.split() if part not in _TITLES]


def _plan(directory: Directory, receipts: Receipts, desired: DesiredUser, rules: OnboardingRules) -> UserPlan:
    if desired.state == "absent" or desired.update_password == "always" or (desired.groups_mode or "add") != "add":
        raise InputError(
            "Onboarding only adds. For state: absent, update_password: always or another groups_mode, "
            "use tenable_user or the offboard role."
        )
    user = directory.users.find(desired.username)
    if not desired.provenance.may_create:
        note = "The entry is disabled or has expired, so it is given nothing."
        note += " The account is enabled: use the offboard role to disable it." if user and user.enabled else ""
        return UserPlan(user.username if user else desired.username, user, user, notes=(note,))
    groups = (*(rules.defaults.groups or ()), *(desired.groups or ()))
    desired = replace(desired.filled_from(rules.defaults), groups=groups or None)
    if rules.sso_only and desired.password_permitted is None:
        desired = replace(desired, password_permitted=False, saml_permitted=desired.saml_permitted is not False)
    has_password = desired.password_permitted is not False and desired.account_type != "ldap"
    desired = replace(
        desired,
        password=desired.password if has_password else None,
        require_password_change=desired.require_password_change is not False or desired.password is None,
    )
    case = gather_input(directory, receipts, desired, lenient=receipts.check_mode)
    if user:
        case = _without_overriding(case, user)
    if has_password and desired.password is None and (user is None or case.awaits_password):
        # The tenant is in the name so that a rehearsal cannot overwrite a password that is still to be handed over.
        name = f"{safe_file_name(fold(desired.username))}--{safe_file_name(directory.tenant_id)[:8]}.txt"
        case = replace(case, password_file=os.path.join(rules.password_dir or "", name))
    # Onboarding changes the role of no account that exists, and so neither makes nor ends a loan there.
    plan = plan_user(case if user and not case.is_pending else lend_as_entry_says(directory, case))
    if plan.password and plan.password.file and not rules.password_dir:
        raise InputError(
            "There is nowhere to keep a generated password. Give a password, use sso_only, or set password_dir to "
            "a folder that outlasts the run. On AWX that is the absolute path of an existing folder on a volume."
        )
    if plan.creates and desired.expiry.endings:
        note = "Onboarding does not act on expires or elevated_until later on. Keep the entry in a daily sync."
        return replace(plan, notes=(*plan.notes, note))
    return plan


def _without_overriding(case: PlanInput, user: User) -> PlanInput:
    """What may still be done to an account that exists. The rest is reported."""
    desired, role, notes = case.desired, case.role, case.notes
    if not user.enabled and not (case.is_pending and desired.enabled is False):
        note = "The account is disabled, and onboarding does not change or re-enable it. Use tenable_user to do that."
        return PlanInput(DesiredUser(user.username), user, notes=() if desired.enabled is False else (note,))
    is_unfinished = awaits_custom_role(user, role) and (case.is_pending or user.last_activity is None)
    if role and not role.same_as(user.role) and not is_unfinished:
        notes += (f"Keeps the role {user.role.name}, not {role.name}. To change it, use the elevate role.",)
        role = None
    if desired.enabled is False and not case.is_pending:
        notes += ("The account is enabled, and onboarding does not disable it. Use the offboard role to do that.",)
        desired = replace(desired, enabled=None)
    return replace(case, desired=desired, role=role, notes=notes)


def _person(plan: UserPlan, problem: str | None) -> dict[str, Any]:
    account = plan.before if problem else plan.after
    status = "created" if plan.creates else "updated" if plan.requests else "unchanged"
    return {
        "username": plan.username,
        "uuid": (account and account.uuid) or None,
        "status": "failed" if problem else status,
        "role": account.role.name if account else None,
        "changes": changes(plan),
        "password_file": plan.password.file if plan.password and not problem else None,
        "reasons": [*plan.notes, *filter(None, [problem])],
    }


def _describe(plan: UserPlan, person: dict[str, Any], check_mode: bool) -> list[str]:
    status, details = person["status"], ""
    if status in ("created", "updated"):
        details = f" ({details_of(change_of(plan)) or 'enabled no'})"
        status = f"would be {status}" if check_mode else status
    lines = [f"{plan.username}: {status}{details}"]
    if person["password_file"] and not check_mode:
        lines.append(f"  temporary password in {person['password_file']}")
    return lines + [f"  {reason}" for reason in person["reasons"]]
