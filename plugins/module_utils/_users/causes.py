# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Why a list changes an account: the rules and columns behind each field."""

from __future__ import annotations

from dataclasses import replace

from .._names import fold, join_truncated
from .deletions import Deletion
from .fields import DesiredUser
from .list_origin import ListOrigin
from .plan import UserPlan
from .views import changes


def with_causes(plan: UserPlan, desired: DesiredUser | None, origin: ListOrigin, deletion: Deletion | None) -> UserPlan:
    """``desired`` is None for an account that the list lacks."""
    causes = tuple(dict.fromkeys(str(cause) for cause in (*_causes(plan, desired, origin), deletion) if cause))
    if desired is None:
        return replace(plan, cause=causes)
    usual = "the role in defaults" if desired.role is None else "the entry's role"
    return replace(plan, cause=causes, role_cause=str(desired.provenance.because.get("role") or usual))


def _causes(plan: UserPlan, desired: DesiredUser | None, origin: ListOrigin) -> list[object]:
    has_rules = origin.has_rules
    if desired is None:
        absent = f"not in {join_truncated(origin.files)}" + (", or matched by no rule" if has_rules else "")
        return [absent] if origin.files and (plan.disables or plan.leave) else []
    because = desired.provenance.because
    causes: list[object] = []
    for key in changes(plan):
        if plan.creates and key in ("name", "email", "type"):
            continue
        if key == "groups":
            by_group = because.get("groups") or {}
            if isinstance(by_group, str):
                causes.append(by_group)
                continue
            named = {fold(name): cause for name, cause in by_group.items()}
            causes += [named.get(fold(group.name)) for group in plan.join]
            for group in plan.leave if origin.files else ():
                causes.append(f"{'no rule gives' if has_rules else 'the groups column lacks'} {group.name}")
        elif key == "role" and desired.role is None and plan.before and has_rules and not plan.unmark:
            causes.append(f"no rule gives {plan.before.role.name}")
        elif not (key == "enabled" and plan.creates and plan.set_enabled is None):
            causes.append(because.get(key))
    if plan.creates and (has_rules or not any(causes)):
        causes.insert(0, because.get("listed"))
    return causes
