# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""How a user signs in: password, permitted methods and second factor."""

from __future__ import annotations

import re
from typing import Any

from .._errors import RejectedError
from .._http.client import Client
from .user_records import Authorizations, TwoFactor, User
from .users import get_user
from .wire import flag

# Tenable documents neither the status nor the words with which it refuses a current or former password.
# One word proves nothing: "commonly used" and "the same as the username" are other causes.
_SAYS_REUSED = re.compile(
    r"\bre ?us(e|ing)|password history|(already|previously|recently) (been )?used|"
    r"used ([a-z]+ ){0,2}(before|previously|recently|already|in the past)|\bused password|"
    r"\b(previous|former|prior|recent|last|old|past|earlier) (\w+ )?password|"
    r"(same as|differ\w* (from|than|to)|(not|t) (match|be|equal)|matches|identical to) (\w+ ){0,3}"
    r"(current|existing|old|previous|last)\b|must (differ|be different)$"
)
_SAYS_OTHERWISE = re.compile(
    r"incorrect|wrong|does ?n.t match|required(?! to)|missing|invalid (current|old|request)|"
    r"breach|leak|compromis|expos|pwned|common|widely|frequent|often|popular|another|other (user|account)|weak|too soon"
)
# A complaint made only of these names no cause, as in "The password is not allowed".
_EMPTY_WORDS = re.compile(
    r"\b(the|this|that|an?|your|new|password|is|was|be|been|has|can|cannot|could|not|to|allowed|permitted|accepted|"
    r"acceptable|valid|invalid|used|set|changed?|updated?|unable|failed|rejected|refused|bad|request|conflict|error)\b"
)


class ReusedPasswordError(RejectedError):
    """The account has this password, or once had it."""


class PerhapsReusedPasswordError(ReusedPasswordError):
    """Tenable refused the password and named no cause."""


def change_password(client: Client, user: User, password: str, temporary: bool, current: str | None = None) -> None:
    """Also clears a lockout, which is the only sign of a new password that can be read."""

    def is_unlocked() -> bool:
        now = get_user(client, user.id)
        return now is not None and now.locked is False

    body: dict[str, Any] = {"password": password, "temporary": temporary}
    if current:
        body["current_password"] = current
    try:
        client.write("PUT", f"/users/{user.id}/chpasswd", body, took_effect=is_unlocked if user.locked else None)
    except RejectedError as error:
        said = " ".join(re.findall(r"[^\W_]+", error.said.lower()))
        if error.status in (400, 409) and not _SAYS_OTHERWISE.search(said):
            if _SAYS_REUSED.search(said):
                raise error.reworded(error.msg, ReusedPasswordError) from None
            if not _EMPTY_WORDS.sub("", said).strip():
                raise error.reworded(error.msg, PerhapsReusedPasswordError) from None
        raise


def parse_authorizations(wire: dict[str, Any]) -> Authorizations:
    return Authorizations(**{name: bool(flag(wire[name])) for name in vars(Authorizations())})


def get_authorizations(client: Client, user: User) -> Authorizations:
    return client.get(f"/users/{user.id}/authorizations", parse_authorizations)


def set_authorizations(client: Client, user: User, wanted: Authorizations, mfa_required: bool | None) -> None:
    """Tenable needs all three flags, so ``wanted`` must leave none open."""
    path = f"/users/{user.id}/authorizations"
    if mfa_required is None:
        client.write("PUT", path, wanted.known(), took_effect=lambda: get_authorizations(client, user) == wanted)
    else:
        # No read shows this setting, so none can settle a doubt about it.
        client.write("PUT", path, {**wanted.known(), "mfa_enrollment_required": mfa_required})


def set_two_factor(client: Client, user: User, wanted: TwoFactor) -> None:
    def shows() -> bool:
        now = get_user(client, user.id)
        seen = (now and now.two_factor) or TwoFactor()
        return seen == wanted or not (seen.enabled or wanted.enabled)

    advice = (
        "Tenable may insist on SMS as the first channel, and on a phone that its owner has verified. "
        "To enforce a second factor, use mfa_required."
    )
    body = {
        "sms_enabled": wanted.sms_enabled,
        "email_enabled": wanted.email_enabled,
        "sms_phone": wanted.sms_phone or "",
    }
    try:
        client.write("PUT", f"/users/{user.id}/two-factor", body, took_effect=shows)
    except RejectedError as error:
        raise error.reworded(f"{error.msg} {advice}") if error.status == 400 else error from None
    if not client.read_back(shows):
        raise RejectedError(f"The two-factor settings of {user.username} did not take. {advice}")
