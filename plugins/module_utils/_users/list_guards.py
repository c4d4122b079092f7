# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Reasons not to carry out the plan of a whole list."""

from __future__ import annotations

from .._directory import Directory
from .._errors import InputError, RefusedError
from .._names import count, some
from .guards import check_removals
from .list_views import new_administrators
from .listed import ListPlan
from .preflight import vet


def check_list(
    directory: Directory, listed: ListPlan, max_removals: object, max_new_administrators: int | None = None
) -> list[str]:
    """Returns warnings of what its deletions destroy."""
    _check_empty_rules(listed)
    check_removals(listed.due, max_removals, directory.users)
    _check_new_administrators(listed, max_new_administrators)
    return vet(directory, listed.due, listed.protected)


def _check_empty_rules(listed: ListPlan) -> None:
    losers = [plan.username for plan in listed.due if plan.disables or plan.deletes or plan.demotes or plan.leave]
    if listed.origin.empty_rules and losers:
        raise RefusedError(
            f"Refusing to take anything away while a rule matches nobody: {some(listed.origin.empty_rules)}. Nothing "
            "was changed. If its directory group was renamed or emptied by mistake, correct the rule or the group. If "
            f"it is rightly empty, give the rule may_be_empty: true. Those who would lose something: {some(losers)}."
        )


def _check_new_administrators(listed: ListPlan, limit: int | None) -> None:
    if limit is None:
        return
    if limit < 0:
        raise InputError(f"max_new_administrators must be 0 or more, not {limit}.")
    people = [f"{person['username']} ({person['because']})" for person in new_administrators(listed)]
    if len(people) > limit:
        raise RefusedError(
            f"Refusing to make {count(len(people), 'new administrator')}: max_new_administrators is {limit}. Nothing "
            f"was changed. If the list is right, raise max_new_administrators. The accounts: {some(people)}."
        )
