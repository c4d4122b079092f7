# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What a handover moved, and what it left."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ..._errors import TenableError
from ..._users.deletion import KIND_NAMES

BY_HAND = "Change its owner in Tenable's interface."
IN_TRASH = "It is in the trash, and a new owner would bring it back to life."


class LeftError(Exception):
    """Ends the work on one object, which stays as it is. ``error`` is given if that is a failure of the task."""

    def __init__(self, reason: str, next_step: str, error: TenableError | None = None) -> None:
        super().__init__(reason)
        self.reason, self.next_step, self.error = reason, next_step, error


@dataclass
class Outcome:
    moved: list[dict[str, Any]] = field(default_factory=list)
    left: list[dict[str, Any]] = field(default_factory=list)
    errors: list[TenableError] = field(default_factory=list)
    is_preview: bool = False
    # Tenable's refusal to act as the owner. It is no fault of the run, and leaves the other kinds free to move.
    refusal: TenableError | None = None
    # Why Tenable may refuse what a preview expects to move.
    caution: str | None = None

    @property
    def error(self) -> TenableError | None:
        """All failures as one. The last is the one that ended the work, if any did."""
        if not self.errors:
            return None
        return self.errors[-1].reworded(" ".join(dict.fromkeys(error.msg for error in self.errors)))

    def lines(self) -> list[str]:
        move, leave = ("Would move", "Would leave") if self.is_preview else ("Moved", "Left")
        return [
            *(f"{move} the {label(entry['kind'], entry['name'])}." for entry in self.moved),
            *(
                f"{leave} the {label(entry['kind'], entry['name'])}. {entry['reason']} {entry['next_step']}"
                for entry in self.left
            ),
            *filter(None, [self.caution]),
        ]


def label(kind: str, name: str | None) -> str:
    return f"{KIND_NAMES[kind][0]} {name!r}"
