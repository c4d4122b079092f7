# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What the tenant remembers for us, as membership of groups with reserved names. The names are a stored format."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta, timezone
from typing import Any

from .._api.groups import Group
from .._api.roles import BUILT_IN_NAMES, Role, built_in, built_in_level
from .._names import fold
from .._times import to_iso

BREAK_GLASS, LEFT, LENT, REVOKED = "break-glass", "left", "lent", "keys revoked"
PREFIX = "accessops "
ONLY_SSO = (
    "No administrator can log in without single sign-on, so a failure there locks everyone out. Allow a password for "
    f"one, and add it to the group '{PREFIX}{BREAK_GLASS}'."
)
_NAME = re.compile(
    r"break-glass|keys revoked|left (?P<day>\d{4}-\d\d-\d\d)"
    r"|lent (?P<role>[\w -]+?) until (?P<until>\d{8}t\d{4})z then (?P<then>[\w -]+?)(?P<by_list> by list)?"
)
_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")


@dataclass(frozen=True)
class Mark:
    kind: str
    # The end of the day on which offboarding began, or the end of the loan.
    end: datetime | None = None
    role: Role | None = None
    then: Role | None = None
    by_list: bool = False
    # None for a mark that is still to be written.
    group: Group | None = field(default=None, compare=False)

    @classmethod
    def left(cls, now: datetime) -> Mark:
        return cls(LEFT, now.replace(hour=0, minute=0, second=0, microsecond=0) + timedelta(days=1))

    @classmethod
    def lent(cls, role: Role, until: datetime, then: Role, by_list: bool) -> Mark:
        """A name has no seconds. They are rounded up, so that a list never lends again what has just been ended."""
        minute = until.replace(second=0, microsecond=0)
        end = minute + timedelta(minutes=minute < until and until.year < 9999)
        return cls(LENT, end, _bare(role), _bare(then), by_list)

    @property
    def day(self) -> str | None:
        return (self.end - timedelta(days=1)).date().isoformat() if self.end and self.kind == LEFT else None

    @property
    def name(self) -> str:
        if not (self.end and self.role and self.then):
            return f"{PREFIX}{self.kind} {self.day or ''}".strip()
        terms = f"{_spelled(self.role)} until {self.end:%Y%m%dT%H%MZ} then {_spelled(self.then)}"
        return f"{PREFIX}{LENT} {terms}{' by list' * self.by_list}"

    def is_due(self, now: datetime) -> bool:
        return self.kind == LENT and self.end is not None and self.end <= now

    def view(self, role_names: dict[str | None, str]) -> dict[str, Any]:
        """As tasks return it. ``role_names`` has the names of custom roles, by UUID."""
        details: dict[str, Any] = {"day": self.day} if self.kind == LEFT else {}
        if self.role and self.then:
            role, then = (role_names.get(each.uuid, each.name) for each in (self.role, self.then))
            details = {"role": role, "until": to_iso(self.end), "then": then, "by_list": self.by_list}
        return {"kind": self.kind, "group": self.group.name if self.group else self.name, **details}


def is_reserved(name: str) -> bool:
    return fold(name).startswith(PREFIX)


def parse_mark(name: str, group: Group | None = None) -> Mark | None:
    match = is_reserved(name) and _NAME.fullmatch(" ".join(fold(name).split()[1:]))
    if not match:
        return None
    try:
        if match["day"]:
            return Mark(LEFT, _moment(match["day"], "%Y-%m-%d") + timedelta(days=1), group=group)
        if match["until"]:
            until = _moment(match["until"], "%Y%m%dt%H%M")
            return Mark(LENT, until, _role(match["role"]), _role(match["then"]), bool(match["by_list"]), group)
    except (ValueError, OverflowError):
        return None
    return Mark(match[0], group=group)


def _moment(text: str, form: str) -> datetime:
    return datetime.strptime(text, form).replace(tzinfo=timezone.utc)


def _role(text: str) -> Role:
    level = built_in_level(text)
    if level is None and not _UUID.fullmatch(text):
        raise ValueError(text)
    return Role(text, None, text) if level is None else built_in(level)


def _bare(role: Role) -> Role:
    """As much of a role as a mark's name holds."""
    return Role(str(role.uuid), None, role.uuid) if role.level is None else built_in(role.level)


def _spelled(role: Role) -> str:
    return str(role.uuid) if role.level is None else re.sub(r"\W", "_", BUILT_IN_NAMES.get(role.level, "basic").lower())
