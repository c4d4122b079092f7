# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What to do about an account, and why. Nothing here reads or writes."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime

from .snapshot import Account


@dataclass(frozen=True)
class Advice:
    should_disable: bool
    reason: str


def idleness(account: Account) -> str:
    moment = account.user.last_activity
    return f"last active on {moment:%Y-%m-%d}" if moment else "never used"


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
