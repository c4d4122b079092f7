# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What to do about an account, and why. Nothing here reads or writes."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

from .snapshot import Account
from .staff import Person


@dataclass(frozen=True)
class Advice:
    should_disable: bool
    reason: str


def idleness(account: Account) -> str:
    moment = account.user.last_activity
    return f"last active on {moment:%Y-%m-%d}" if moment else "never used"


def advise(account: Account, findings: Collection[str], person: Person | None, cutoff: datetime) -> Advice:
    if person and person.has_left:
        return Advice(True, "has left" + (f", and the last day was {person.last_day[:10]}" if person.last_day else ""))
    if account.exemption:
        return Advice(False, account.exemption)
    if "not_in_roster" in findings:
        return Advice(True, "not on the staff list, so keep it only if you know who or what needs it")
    if "dormant" in findings or "never_used" in findings:
        return advise_on_idle(account, cutoff)
    doubt = ", but choose a lower role unless they must manage everyone's access" * account.is_administrator
    return Advice(False, idleness(account) + doubt)


def advise_on_idle(account: Account, cutoff: datetime) -> Advice:
    """For an account that has not been used since ``cutoff``."""
    if account.exemption:
        return Advice(False, f"{idleness(account)}, but {account.exemption}")
    if account.created and account.created > cutoff:
        return Advice(False, f"{idleness(account)}, but only created on {account.created:%Y-%m-%d}")
    if account.user.last_activity:
        return Advice(True, idleness(account))
    if account.created:
        return Advice(True, f"never used since its creation on {account.created:%Y-%m-%d}")
    return Advice(False, "never used, but it may be new: ask its owner")
