# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The rules by which Tenable puts a dynamic tag on assets. Nothing here sends a request."""

from __future__ import annotations

import json
from typing import Any

from .._api.tags import as_sent
from .._errors import InputError

_MAX_RULES = 40
_RULE = ("property", "operator", "value")
_SHAPE = "Write it as {asset: {and: [{property: ipv4, operator: eq, value: 192.0.2.0/24}]}}, with and or or."


def as_filters(given: dict[str, Any]) -> dict[str, Any]:
    """The outer key ``asset`` may be left out."""
    return dict(as_sent(given if "asset" in given else {"asset": given}))


def same_rules(one: dict[str, Any] | None, other: dict[str, Any] | None) -> bool:
    """Order is no difference, and neither is a list round a single value."""

    def plain(part: Any) -> Any:
        if isinstance(part, dict):
            return {key: plain(value) for key, value in part.items()}
        if isinstance(part, list):
            items = sorted(map(plain, part), key=lambda item: json.dumps(item, sort_keys=True))
            return items[0] if len(items) == 1 else items
        return part

    return bool(plain(one) == plain(other))


def check_rules(filters: dict[str, Any]) -> None:
    if filters.keys() != {"asset"}:
        raise InputError(f"filters holds only asset. {_SHAPE}").about("filters")
    total = _count_rules(filters["asset"])
    if total > _MAX_RULES:
        raise InputError(f"filters has {total} rules, and Tenable takes at most {_MAX_RULES} for a tag.").about(
            "filters"
        )


def _count_rules(conditions: Any) -> int:
    is_joined = isinstance(conditions, dict) and conditions and conditions.keys() <= {"and", "or"}
    if not is_joined or not all(rules and isinstance(rules, list) for rules in conditions.values()):
        raise InputError(f"filters needs a list of at least one rule. {_SHAPE}").about("filters")
    total = 0
    for rule in (rule for rules in conditions.values() for rule in rules):
        if isinstance(rule, dict) and rule.keys() & {"and", "or"}:
            total += _count_rules(rule)
        elif isinstance(rule, dict) and all(rule.get(key) is not None for key in _RULE):
            total += 1
        else:
            raise InputError(f"Each rule of filters needs property, operator and value. {_SHAPE}").about("filters")
    return total
