"""Marks as the tenant holds them, read and written without the collection's help."""

from __future__ import annotations

import re
from datetime import datetime, timedelta, timezone

BREAK_GLASS = "accessops break-glass"
_DATES = {r"\d{4}-\d\d-\d\d(?=$)": "%Y-%m-%d", r"\d{8}T\d{4}Z": "%Y%m%dT%H%MZ"}


def left(days_ago=0):
    return f"accessops left {datetime.now(timezone.utc) - timedelta(days=days_ago):%Y-%m-%d}"


def lent(hours, role="administrator", then="standard"):
    return f"accessops lent {role} until {datetime.now(timezone.utc) + timedelta(hours=hours):%Y%m%dT%H%MZ} then {then}"


def marks_in(tenant):
    """Each dated group, with its members."""
    groups = (group for group in tenant.groups.values() if group.name.startswith(("accessops le",)))
    return {group.name: sorted(user.username for user in group.members) for group in groups}


def age_marks(tenant, **span):
    for group in tenant.groups.values():
        for pattern, form in _DATES.items():
            found = group.name.startswith("accessops ") and re.search(pattern, group.name)
            if found:
                earlier = datetime.strptime(found[0], form).replace(tzinfo=timezone.utc) - timedelta(**span)
                group.name = group.name.replace(found[0], earlier.strftime(form))
