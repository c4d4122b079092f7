# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The open questions about Tenable's API, and what one tenant answered."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from ..._errors import AuthenticationError, ForbiddenError, RejectedError, TenableError
from ..._http.client import Client

T = TypeVar("T")
_WAITS = (0.25, 1.0, 2.0, 4.0, 8.0)
# The two readings of the API: Tenable's own documents, and a third party's summary.
VENDOR, SUMMARY = "vendor", "summary"

QUESTIONS = {
    "rate_limit_reply": "What does a 429 reply look like?",
    "rate_limit": "How many requests a minute are allowed?",
    "user_paging": "Is the user list paged?",
    "role_field": "Which field of the user list names a role?",
    "read_only_role": "Is 0 accepted as the Read-Only role?",
    "custom_role_revoked": "Does an update with permissions take a custom role away?",
    "last_login_field": "Which field holds the last login?",
    "omitted_email": "What becomes of an email that an update leaves out?",
    "enabled_route": "Is there a route of its own for enabling and disabling?",
    "email_only_two_factor": "Can email be the only second factor?",
    "password_on_create": "Does a new account need a password?",
    "own_account_route": "Which routes name the key's own account?",
    "self_service": "May a non-administrator update their own record?",
    "account_types": "Are there accounts of the type ldap?",
    "uuid_in_path": "Does a UUID work in a /users path?",
    "username_case": "Are usernames case-sensitive?",
    "duplicate_username": "Which status answers a duplicate username?",
    "omitted_mfa": "Does leaving out mfa_enrollment_required clear it?",
    "same_password": "Can a password be set to its current value?",
    "authenticator_app": "Does an authenticator app show in two_factor?",
    "disable_action": "As which action is a disable logged?",
    "unverified_phone": "Can SMS two-factor be turned on for a phone that was never verified?",
    "list_delay": "How soon does a new account show in the user list?",
}

# These are reported only by a run that was asked to try a handover.
HANDOVER_QUESTIONS = {
    "impersonation": "Can an administrator hand on another user's scan by impersonating them?",
    "lower_role_hands_over": "Can a scan be handed on in the name of an owner below Scan Manager?",
    "impersonate_disabled": "Can a disabled user be impersonated?",
}


@dataclass(frozen=True)
class Finding:
    """``answer`` is None for a question that is not settled, and ``detail`` then says why."""

    answer: str | None
    detail: str
    dialect: str | None = None


def not_settled(reason: str) -> Finding:
    return Finding(None, reason)


def refusal(request: Callable[[], object], *statuses: int) -> TenableError | None:
    """Tenable's "no" in one of these statuses, or None for a success. Any other failure is no answer, and is raised."""
    try:
        request()
    except (RejectedError, ForbiddenError) as error:
        # After a lost reply, the "no" may be to the repetition of something that succeeded.
        if error.status not in statuses or error.details.get("outcome_unknown"):
            raise
        return error
    return None


def wait_for(client: Client, look: Callable[[], T]) -> tuple[T, float]:
    """Look until the answer is truthy. Returns what was last seen, and the seconds spent waiting for it."""
    seen, waited = look(), 0.0
    for seconds in _WAITS:
        if seen or waited + seconds > client.connection.max_wait:
            break
        client.clock.sleep(seconds)
        seen, waited = look(), waited + seconds
    return seen, waited


class Findings:
    def __init__(self, hand_over: bool = False) -> None:
        self._questions = {**QUESTIONS, **(HANDOVER_QUESTIONS if hand_over else {})}
        self._found: dict[str, Finding] = {}

    def record(self, question: str, finding: Finding) -> None:
        if finding.answer is not None or not self.is_settled(question):
            self._found[question] = finding

    def is_settled(self, question: str) -> bool:
        return question in self._found and self._found[question].answer is not None

    def ask(self, question: str, probe: Callable[[], Finding]) -> None:
        try:
            self.record(question, probe())
        except AuthenticationError:
            raise
        except TenableError as error:
            self.record(question, not_settled(f"The probe got no clear answer. {error.msg}"))

    @property
    def dialect(self) -> str:
        seen = {finding.dialect for finding in self._found.values() if finding.dialect}
        return "mixed" if len(seen) > 1 else next(iter(seen), "unknown")

    def view(self, why_not_asked: str) -> dict[str, dict[str, Any]]:
        views = {}
        for name, question in self._questions.items():
            finding = self._found.get(name, not_settled(why_not_asked))
            status = "not_settled" if finding.answer is None else "observed"
            views[name] = {"question": question, "status": status, **vars(finding)}
        return views
