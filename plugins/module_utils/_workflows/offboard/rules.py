# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The options of an offboarding."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..._api.user_records import User
from ..._directory import Directory
from ..._errors import InputError


@dataclass(frozen=True)
class OffboardingRules:
    evidence_dir: str
    evidence_kept: bool = True
    delete: bool = False
    successor: str | None = None
    revoke_keys: bool = False
    hand_over: bool = False
    hand_over_seconds: int = 120
    grace_days: int = 0
    waive: Sequence[str] = ()
    missing_ok: bool = False
    protected: Sequence[str] = ()
    audited: object = None
    require_audit: bool = False
    active_rows: str = "fail"


@dataclass(frozen=True)
class Succession:
    """The successor, or why the one who was named cannot be found. That is no reason to leave anyone enabled."""

    user: User | None = None
    problem: str | None = None

    @classmethod
    def find(cls, directory: Directory, username: str | None) -> Succession:
        try:
            return cls(directory.users.require(username) if username else None)
        except InputError as error:
            return cls(problem=f"The successor is not known. {error.msg}")
