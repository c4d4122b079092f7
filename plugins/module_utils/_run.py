# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What every workflow is handed, in place of an AnsibleModule."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from ._errors import InputError
from ._http.client import Client
from ._plan.journal import Journal
from ._plan.limits import Limits
from ._progress import Progress


@dataclass(frozen=True)
class Run:
    client: Client
    check_mode: bool
    warn: Callable[[str], None]
    state_dir: str | None = None
    progress: Progress = field(default_factory=lambda: Progress(None))
    # Writes to the system log, which outlasts a task that is killed.
    log: Callable[[str], None] = lambda _line: None
    limits: Limits = field(default_factory=Limits)
    journal: Journal = field(default_factory=Journal)

    def warn_all(self, warnings: Iterable[str]) -> None:
        for warning in warnings:
            self.warn(warning)

    def fail_unless_check_mode(self, error: InputError) -> None:
        """Unknown names fail the task, except in check mode, where the task that makes them has not really run."""
        if not self.check_mode:
            raise error
        problems = error.details.get("errors", [error.msg])
        self.warn_all(f"{problem} Check mode assumes that an earlier task creates it." for problem in problems)
