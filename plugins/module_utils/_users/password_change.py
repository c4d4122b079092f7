# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Set a password, given that Tenable refuses a current or former one and does not say which of the two it is."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from .._api.sign_in import PerhapsReusedPasswordError, ReusedPasswordError, change_password
from .._api.user_records import User
from .._errors import RefusedError, StorageError, TenableError
from .._files import remove, write_private
from .._http.client import Client
from .passwords import generate_password
from .plan import PasswordChange, UserPlan
from .receipts import PasswordMatch, Receipts

LAST_SET = (PasswordMatch.CURRENT, PasswordMatch.REPLACED)
_USED = (*LAST_SET, PasswordMatch.FORMER)


def set_password(client: Client, receipts: Receipts, user: User, plan: UserPlan, change: PasswordChange) -> UserPlan:
    """Returns the plan as it was carried out. The caller holds the account's lock."""
    password = change.secret or generate_password()
    could_be_used = plan.before is not None and change.secret is not None
    match = receipts.match_password(user, password) if could_be_used else PasswordMatch.NEW
    # Another fork may have done it while this one waited for its turn.
    if (change.only_if == "awaited" and not receipts.awaits_password(user)) or (
        change.only_if == "different" and match in LAST_SET
    ):
        return replace(plan, password=None)
    receipt = receipts.password_receipt(user, password, change.temporary)
    try:
        with _on_file(receipts, user, change, password), receipts.recording("password", user, receipt):
            try:
                change_password(client, user, password, change.temporary, change.current)
            except ReusedPasswordError as error:
                if match in _USED:
                    error.details.pop("outcome_unknown", None)
                # Otherwise an attempt whose reply was lost set it, and that is why the next one was refused.
                if user.locked or not error.details.get("outcome_unknown"):
                    raise
    except ReusedPasswordError as error:
        if not could_be_used:
            raise
        # A reset must end with the password set. Only Tenable's words or a receipt can suggest that it already is.
        if isinstance(error, PerhapsReusedPasswordError) and match is PasswordMatch.UNKNOWN and not change.only_if:
            advice = "Tenable names no cause, but refuses a current or former password. Give a new one."
            state = "stays locked, because" if user.locked else "is not reset, because"
            raise error.reworded(f"{user.username} {state} the password was refused. {advice} {error.msg}") from None
        return _refused(plan, user, match, error)
    return plan


def foresee_password(receipts: Receipts, plan: UserPlan) -> UserPlan:
    """For check mode: what the real run comes to, if the receipt knows the password."""
    if plan.before and plan.password and plan.password.secret:
        match = receipts.match_password(plan.before, plan.password.secret)
        if match in _USED:
            return _refused(plan, plan.before, match, RefusedError("Check mode goes by the receipt in state_dir."))
    return plan


def _refused(plan: UserPlan, user: User, match: PasswordMatch, error: TenableError) -> UserPlan:
    rule, advice = "Tenable refuses a current or former password", "Give a new one, which the user has never had."
    if user.locked:
        raise error.reworded(f"{user.username} stays locked, because {rule}. {advice} {error.msg}") from None
    if match not in (PasswordMatch.UNKNOWN, PasswordMatch.CURRENT):
        raise error.reworded(f"{user.username} has another password now, and {rule}. {advice} {error.msg}") from None
    note = (
        f"The password is unchanged: {rule}, and does not say which this is. If the user cannot log in with it, "
        f"give a new one. {error.msg}"
    )
    return replace(plan, password=None, notes=(*plan.notes, note))


@contextmanager
def _on_file(receipts: Receipts, user: User, change: PasswordChange, password: str) -> Iterator[None]:
    """A generated password is on disk before it is set. No file stays whose password is known not to work."""
    if change.secret or not change.file:
        yield
        receipts.replace_password_file(user, None)
        return
    receipts.replace_password_file(user, change.file)
    write_private(change.file, f"{password}\n".encode())
    try:
        yield
    except TenableError as error:
        # It is after the change that a receipt is stored.
        if not error.details.get("outcome_unknown") and not isinstance(error, StorageError):
            remove(change.file)
        raise
