# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Carry out one person's plan, in an order that is safe to cut off anywhere."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace

from .._api import sign_in, users
from .._api.groups import set_membership
from .._api.roles import BASIC, assign_role
from .._api.user_records import TwoFactor, User
from .._errors import TenableError
from .._files import prepare_folder
from .._http.client import Client
from .._plan.gate import Gate
from .deletion import delete_account
from .marking import put_mark, remove_mark
from .password_change import foresee_password, set_password
from .passwords import generate_password
from .plan import UserPlan
from .receipts import Receipts
from .views import change_of


def prepare_storage(plans: Sequence[UserPlan], receipts: Receipts) -> None:
    """Fail before the first write if a receipt or a generated password could not be kept."""
    if any(_leaves_records(plan) for plan in plans):
        receipts.prove_writable()
    for folder in {os.path.dirname(plan.password.file) for plan in plans if plan.password and plan.password.file}:
        prepare_folder(folder, "password_dir", receipts.check_mode)


def apply_plan(gate: Gate, receipts: Receipts, plan: UserPlan) -> UserPlan:
    """Returns the plan as it was carried out, with a new account's identity filled in. Check mode writes nothing."""
    if receipts.check_mode:
        plan = foresee_password(receipts, plan)

    def send() -> UserPlan:
        with receipts.lock(plan.username) if _leaves_records(plan) or plan.is_pending else nullcontext():
            return _apply_steps(gate, receipts, plan)

    if plan.requests:
        return gate.write(change_of(plan), send, change_of) or plan
    # Only the local records of an earlier run are left to put right.
    return plan if receipts.check_mode else send()


def _apply_steps(gate: Gate, receipts: Receipts, plan: UserPlan) -> UserPlan:
    client = gate.run.client
    if plan.creates:
        plan = _create(client, receipts, plan)
    user = plan.before or plan.after
    if user is None:
        return plan
    if plan.deletes:
        delete_account(receipts, user, plan.successor)
        return plan
    if plan.set_enabled is False:
        users.set_enabled(client, user, False)
    for mark in plan.mark:
        put_mark(gate.directory, mark, user)
    if plan.raises_role_later:
        users.update_user(client, user, {"permissions": plan.profile["permissions"]})
    elif plan.profile and not plan.creates:
        users.update_user(client, user, plan.profile)
    if plan.authorizations is not None:
        _authorize(client, receipts, user, plan)
    for group in plan.leave:
        set_membership(client, group, user.id, False)
    if plan.assign_role and plan.assign_role.uuid:
        assign_role(client, user.uuid, plan.assign_role.uuid)
    for group in plan.join:
        set_membership(client, group, user.id, True)
    for mark in plan.unmark:
        remove_mark(client, mark, user)
    if plan.two_factor:
        sign_in.set_two_factor(client, user, _two_factor_now(client, plan, plan.two_factor))
    # Last come the two steps that let someone in, when all their limits are in place.
    has_password = plan.password is not None
    if plan.password:
        plan = set_password(client, receipts, user, plan, plan.password)
    if plan.set_enabled:
        users.set_enabled(client, user, True)
    if plan.is_pending or has_password:
        receipts.mark_steps_done(user, plan.is_pending, has_password)
    return plan


def _needs_marker(plan: UserPlan) -> bool:
    return plan.creates and plan.requests > 1


def _leaves_records(plan: UserPlan) -> bool:
    return bool(_needs_marker(plan) or plan.password or plan.initial_password or plan.set_mfa is not None)


def _create(client: Client, receipts: Receipts, plan: UserPlan) -> UserPlan:
    marked = _needs_marker(plan)
    # Another run may have made the account since our list was read, and been cut off.
    earlier = receipts.marker(plan.username) if marked else None
    if marked:
        receipts.mark_pending(plan.username, None, plan.password is not None)
    try:
        profile = {**plan.profile, "permissions": BASIC} if plan.raises_role_later else plan.profile
        user, is_ours = users.create_user(client, plan.username, plan.initial_password or generate_password(), profile)
    except TenableError as error:
        if marked and not error.details.get("outcome_unknown"):
            receipts.put_marker(plan.username, earlier)
        raise
    identity = {key: getattr(user, key) for key in ("id", "uuid", "username", "login_name", "container_uuid")}
    after = replace(plan.after or user, **identity)
    if not is_ours:
        if earlier and earlier["uuid"] in (None, user.uuid):
            receipts.put_marker(plan.username, {**earlier, "uuid": user.uuid})
            note = "Another run created this account, and did not finish setting it up. Run again to finish."
            plan = replace(plan, notes=(*plan.notes, note))
        elif marked:
            receipts.put_marker(plan.username, None)
        return _after_losing_the_race(plan, user, after)
    if marked:
        receipts.mark_pending(plan.username, user.uuid, plan.password is not None)
    if plan.initial_password:
        receipts.record("password", user, receipts.password_receipt(user, plan.initial_password, False))
    return replace(plan, after=after, is_pending=marked)


def _after_losing_the_race(plan: UserPlan, found: User, after: User) -> UserPlan:
    """Someone else made the account since we looked. Its password is theirs to set, and nobody vetted a demotion."""
    profile = {
        key: value for key, value in plan.profile.items() if key != "permissions" and getattr(found, key) != value
    }
    notes = plan.notes
    keeps_role = not found.role.same_as(after.role) and not (
        plan.assign_role and found.role.level == plan.profile["permissions"]
    )
    if keeps_role:
        notes += (
            f"Something else created this account meanwhile, as {found.role.name}. Run again to change the role.",
        )
    return replace(
        plan,
        before=found,
        after=replace(after, role=found.role) if keeps_role else after,
        profile=profile,
        assign_role=None if keeps_role else plan.assign_role,
        initial_password=None,
        password=None,
        mark=() if keeps_role else plan.mark,
        notes=notes,
    )


def _two_factor_now(client: Client, plan: UserPlan, wanted: TwoFactor) -> TwoFactor:
    """The write replaces all three settings, so those that the plan does not change are read afresh."""
    stored = plan.before and users.get_user(client, plan.before.id)
    if not (plan.before and stored and stored.two_factor):
        return wanted
    return replace(
        stored.two_factor, **dict(vars(wanted).items() - vars(plan.before.two_factor or TwoFactor()).items())
    )


def _authorize(client: Client, receipts: Receipts, user: User, plan: UserPlan) -> None:
    known = plan.authorizations.known() if plan.authorizations else {}
    current = user.authorizations if len(known) == 3 else sign_in.get_authorizations(client, user)
    # Leaving the MFA setting out might clear it, so a known "required" is sent again. A known "not required" is not,
    # since someone may have required it by hand.
    mfa_required = (plan.mfa_before or None) if plan.set_mfa is None else plan.set_mfa
    with nullcontext() if plan.set_mfa is None else receipts.recording("mfa", user, {"required": plan.set_mfa}):
        sign_in.set_authorizations(client, user, replace(current, **known), mfa_required)
