# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""A leaver whose account was enabled or used after its disable may work here again, whatever the list says."""

from __future__ import annotations

from ..._api.user_records import User
from ..._names import fold
from ..._times import to_iso, utc_now
from .evidence import Document, Evidence
from .leavers import Leaver


def weigh_comeback(leaver: Leaver, user: User, evidence: Evidence, is_marked: bool) -> None:
    leaver.comeback = _find(user, evidence)
    found = [*evidence.unconfirmed_comebacks, *filter(None, [leaver.comeback])]
    if not found:
        return
    # A use alone may be a session that was still open. And where evidence is kept, playbooks rely on an enable alone
    # to restart the grace period. Those hold the deletion too, but fail the run only once it is due.
    sure = [each for each in found if each["was_enabled"] and (each["last_used"] or is_marked)]
    news = _describe(user, (sure or found)[-1])
    leaver.confirms_comeback = _confirms(leaver, user, evidence)
    if leaver.confirms_comeback:
        leaver.reasons.append(news)
    else:
        leaver.unconfirmed_return = f"{news} If the person is back, take the entry off the list and enable the account."
        leaver.fails_at_once |= bool(sure)


def _find(user: User, evidence: Evidence) -> Document | None:
    used, since = user.last_activity, evidence.disabled_at
    # The evidence keeps whole seconds, so a use in the second of the disable counts only for an enabled account.
    is_used = used is not None and (used if user.enabled else used.replace(microsecond=0)) > since
    if not (user.enabled or is_used):
        return None
    return {
        "found_at": to_iso(utc_now()),
        "was_enabled": user.enabled,
        "last_used": to_iso(used) if is_used else None,
        "confirmed_at": None,
    }


def _confirms(leaver: Leaver, user: User, evidence: Evidence) -> bool:
    """Whether the entry shows a decision that was made since the earlier offboarding."""
    if leaver.matched_by == "audit":
        # An approval covers only what its audit showed.
        return not leaver.comeback and leaver.approved_comebacks >= len(evidence.earlier_offboardings)
    if leaver.matched_by != "username":
        return leaver.matched_by == "uuid"
    if {fold(user.username), fold(user.uuid)}.isdisjoint(evidence.document["requested_as"]):
        # The earlier offboarding only guessed at this account, by its email.
        return True
    day = leaver.entry.last_day
    if day and day.until != evidence.document.get("last_day"):
        has_left_again = evidence.disabled_at < day.moment <= utc_now()
        if has_left_again and not (user.last_activity and user.last_activity > day.moment):
            return True
    # To finish a handover, the account has to be enabled for a moment. Only evidence shows that one is unfinished:
    # with marks alone, the scans may as well have been given to someone who is coming back.
    is_unfinished = any(not item["in_trash"] for item in evidence.document.get("unmoved") or ())
    is_unused = leaver.comeback is not None and not leaver.comeback["last_used"]
    return is_unfinished and is_unused and not evidence.unconfirmed_comebacks


def _describe(user: User, comeback: Document) -> str:
    signs = [f"found enabled again at {comeback['found_at']}"] if comeback["was_enabled"] else []
    signs += [f"last used at {comeback['last_used']}"] if comeback["last_used"] else []
    return f"{user.username} came back after it was offboarded: the account was {' and '.join(signs)}."
