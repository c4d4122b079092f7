# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""One entry of the list, on its way through the steps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from ..._api.user_records import User
from ..._errors import AuthenticationError, TenableError
from ..handover.outcome import Outcome
from .audit import Audit
from .entries import Entry
from .evidence import Document, Evidence

_SUREST_FIRST = ("audit", "uuid", "username", "evidence", "email")


@dataclass(eq=False)
class Leaver:
    entry: Entry
    user: User | None = None
    # "audit", "uuid", "username", "evidence" or "email".
    matched_by: str | None = None
    # Whether the evidence may record that this entry means this account.
    may_pin: bool = True
    # Why the entry may mean another account, and what shows that the person came back. Either holds the handover and
    # the deletion, until a UUID or an approval settles it.
    doubts: list[str] = field(default_factory=list)
    unconfirmed_return: str | None = None
    # Whether a run that would hand over or delete fails for that at once, and not only after the grace period.
    fails_at_once: bool = False
    # What this run found of a return since the earlier offboarding, and whether the entry settles every such return.
    comeback: Document | None = None
    confirms_comeback: bool = False
    # How many returns the approved audit showed.
    approved_comebacks: int = 0
    # Whether the match has been compared with the evidence, the marks and the log.
    is_weighed: bool = False
    # The other accounts that the evidence pins for this entry, and those whose pin has just lapsed.
    earlier_matches: list[User] = field(default_factory=list)
    expired_matches: list[Evidence] = field(default_factory=list)
    status: str | None = None
    reasons: list[str] = field(default_factory=list)
    shares_email_with: list[str] = field(default_factory=list)
    evidence: Evidence | None = None
    # Whether the disable has had its turn, and whether it is done.
    is_tried: bool = False
    is_disabled: bool = False
    # Only if this run disabled the account.
    disabled_at: datetime | None = None
    handover: Outcome | None = None
    audit: Audit | None = None
    # What stands in the way of a deletion, whether or not one is asked for.
    blockers: list[str] = field(default_factory=list)
    deletable_from: datetime | None = None
    error: TenableError | None = None
    changes: dict[str, Any] = field(default_factory=dict)

    @property
    def names_nobody(self) -> bool:
        return self.status == "not_found" and not self.entry.is_well_formed

    @property
    def ambiguity(self) -> str:
        return " ".join(filter(None, [*self.doubts, self.unconfirmed_return]))

    def unconfirmed(self, user: User) -> str | None:
        """Why it is not sure enough, for a deletion, that the entry means this account."""
        if self.ambiguity:
            return (
                f"{self.ambiguity} To delete {user.username}, list it by its UUID, {user.uuid}, or approve it "
                "through audited."
            )
        if self.matched_by == "email":
            return (
                f"Only the email matches, and that is not enough to delete. If {user.username} is the right account, "
                "list that username, approve it through audited, or run again once the evidence pins it."
            )
        return None

    def block(self, *reasons: str) -> None:
        self.status = "blocked"
        self.reasons += reasons

    def fail(self, step: str, error: TenableError) -> None:
        self.error = error
        self.block(f"{step} {error.msg}")

    @property
    def cause(self) -> str:
        return f"listed as the leaver {self.entry.label}"

    @contextmanager
    def step(self, failure: str) -> Iterator[None]:
        """One person's failure blocks that person only. Dead keys stop the run."""
        try:
            yield
        except AuthenticationError:
            raise
        except TenableError as error:
            self.fail(failure, error)


def by_account(leavers: Sequence[Leaver]) -> list[tuple[User, list[Leaver]]]:
    """Two entries can mean one account. The surest match comes first, and speaks for both."""
    accounts: dict[str, tuple[User, list[Leaver]]] = {}
    for leaver in sorted(leavers, key=lambda leaver: _SUREST_FIRST.index(leaver.matched_by or "email")):
        if leaver.user:
            accounts.setdefault(leaver.user.uuid, (leaver.user, []))[1].append(leaver)
    return list(accounts.values())


def leaving(leavers: Sequence[Leaver]) -> set[str]:
    return {leaver.user.uuid for leaver in leavers if leaver.user}
