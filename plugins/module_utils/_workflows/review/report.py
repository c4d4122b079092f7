# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""One review, as each of its files is made from it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from .comparison import Comparison
from .disabling import Disabling
from .findings import Finding
from .graph import Graph
from .snapshot import Snapshot

UNREADABLE = "could not be read"


@dataclass(frozen=True)
class Report:
    snapshot: Snapshot
    dormant_days: int
    findings: Sequence[Finding]
    graph: Graph
    # None unless it was asked for.
    disabling: Disabling | None
    comparison: Comparison | None
    # Why the earlier review was not compared with, if there is one.
    unusable: str | None

    @property
    def has_staff(self) -> bool:
        return "leaver_hours" in self.graph

    def headline(self) -> dict[str, int]:
        users = [account.user for account in self.snapshot.accounts]
        enabled = sum(user.enabled for user in users)
        return {"users": len(users), "enabled": enabled, "disabled": len(users) - enabled}
