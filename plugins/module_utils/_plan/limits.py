# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The options that bound a plan. A module gets each of them just by declaring it."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

from .._errors import InputError

# For the modules whose plan can be approved before it is applied.
PLAN_OPTIONS: dict[str, dict[str, Any]] = {
    "max_removals": {"type": "raw", "default": 10},
    "max_new_administrators": {"type": "int"},
    "max_lost_memberships": {"type": "raw"},
    "expected_plan": {"type": "str"},
    "require_plan": {"type": "bool", "default": False},
    "plan_file": {"type": "path"},
}


@dataclass(frozen=True)
class Limits:
    """None is no limit."""

    max_removals: object = None
    max_new_administrators: int | None = None
    max_lost_memberships: object = None
    protected: Sequence[str] = ()
    expected_plan: str | None = None
    require_plan: bool = False
    plan_file: str | None = None

    @classmethod
    def of(cls, options: Mapping[str, Any], spec: Mapping[str, Mapping[str, Any]]) -> Limits:
        values = ((row.name, options.get(row.name)) for row in fields(cls))
        given = {name: value for name, value in values if value is not None and str(value).strip()}
        for name in ("max_removals", "max_lost_memberships"):
            # A variable that turns out to be empty must not lift a limit which is on by default.
            if name in given or "default" in spec.get(name, {}):
                allowance(name, options[name], 0)
        if given.get("max_new_administrators", 0) < 0:
            raise InputError(f"max_new_administrators must be 0 or more, not {given['max_new_administrators']}.")
        return cls(**given)


def allowance(option: str, limit: object, total: int) -> int:
    """A count, or a percentage of ``total``, rounded down."""
    match = re.fullmatch(r"([0-9]+)(?:\.0*)?|([0-9]+(?:\.[0-9]+)?) ?%", str(limit).strip())
    if not match or float(match[2] or 0) > 100:
        raise InputError(f"{option} must be a count such as 10 or a percentage such as 5%, not {limit!r}.")
    return int(match[1]) if match[1] else int(float(match[2]) * total / 100 + 1e-9)
