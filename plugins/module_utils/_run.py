# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What every workflow is handed, in place of an AnsibleModule."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ._http.client import Client


@dataclass(frozen=True)
class Run:
    client: Client
    check_mode: bool
    warn: Callable[[str], None]
    state_dir: str | None = None

    def warn_all(self, warnings: Iterable[str]) -> None:
        for warning in warnings:
            self.warn(warning)
