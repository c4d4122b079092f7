# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What became of a plan's changes, and the one report of those that failed."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from .._errors import TenableError
from .._names import count

T = TypeVar("T")
_MAX_QUOTED = 5


@dataclass
class Outcome(Generic[T]):
    """Things are named by their username, or as "KIND NAME" in a plan that has several kinds."""

    done: list[T] = field(default_factory=list)
    failed: dict[str, TenableError] = field(default_factory=dict)
    not_attempted: list[str] = field(default_factory=list)
    stopped_by: TenableError | None = None
    has_kinds: bool = False

    @property
    def unfinished(self) -> int:
        return len(self.failed) + len(self.not_attempted)

    def raise_if_failed(self, **details: Any) -> None:
        if not self.failed:
            return
        failed = list(self.failed.items()) if self.has_kinds else sorted(self.failed.items())
        amount = count(len(failed), "change" if self.has_kinds else "user")
        waiting = f", and {len(self.not_attempted)} more were not tried" if self.not_attempted else ""
        lines = [f"{amount} failed{waiting}. Correct the cause; a rerun finishes the job."]
        lines += [f"- {name}: {error.msg}" for name, error in failed[:_MAX_QUOTED]]
        lines += ["The others are in failures."] * (len(failed) > _MAX_QUOTED)
        failures = [
            {**self._named(name), "msg": error.msg, "status": error.status, "request_id": error.request_id}
            for name, error in failed
        ]
        cause = self.stopped_by or next(iter(self.failed.values()))
        details.update(failures=failures, not_attempted=self.not_attempted)
        raise TenableError("\n".join(lines), cause.status, cause.request_id, **details)

    def _named(self, name: str) -> dict[str, str]:
        return dict(zip(("kind", "name"), name.split(" ", 1))) if self.has_kinds else {"username": name}
