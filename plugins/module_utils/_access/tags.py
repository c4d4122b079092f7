# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Bring one tag to the wanted state, and find tags."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from .._api.permissions import Permission, list_permissions
from .._api.tags import Tag, create_tag, delete_tag, list_tags, update_tag, with_rules
from .._errors import ForbiddenError, InputError, RefusedError
from .._http.client import Client
from .._locks import lock_on_name
from .._names import NameIndex, fold, join_truncated
from .._plan.gate import Gate
from .._run import Run
from .grants import is_part_of_its_tag
from .plans import Plan, View, carry_out, rebased
from .references import given_name
from .tag_rules import as_filters, check_rules, same_rules

_LONGEST_CATEGORY, _LONGEST_VALUE = 127, 50


@dataclass(frozen=True)
class DesiredTag:
    category: str
    value: str
    description: str | None = None
    filters: dict[str, Any] | None = None
    state: str = "present"
    force: bool = False


@dataclass(frozen=True)
class TagPlan(Plan[Tag]):
    kind = "tag"
    desired: DesiredTag | None = None

    def view(self, record: Tag) -> View:
        return tag_view(record)

    def apply(self, client: Client) -> TagPlan:
        before, after, desired = self.before, self.after, self.desired
        if before and after is None:
            delete_tag(client, before)
        if after is None or desired is None or after == before:
            return self
        if before:
            # The write replaces the whole tag, and so is built from the tag as it then is.
            update_tag(client, after, partial(rebased, before, after), lambda tag: _wanted(tag, desired) == tag)
            return self
        tag, is_ours = create_tag(client, after)
        if is_ours:
            return replace(self, after=replace(after, uuid=tag.uuid))
        return plan_tag(with_rules(client, tag), desired).apply(client)


def tag_view(tag: Tag) -> View:
    return {
        "uuid": tag.uuid or None,
        "name": tag.name,
        "category": tag.category,
        "value": tag.value,
        "description": tag.description,
        "dynamic": tag.is_dynamic,
        "filters": tag.filters,
    }


def find_tags(run: Run, category: str | None, value: str | None) -> list[View]:
    tags = sorted(list_tags(run.client), key=lambda tag: (fold(tag.name), tag.name))
    for option, wanted in (("category", category), ("value", value)):
        if wanted is not None:
            key = fold(given_name(option, wanted))
            tags = [tag for tag in tags if fold(getattr(tag, option)) == key]
    return [tag_view(with_rules(run.client, tag)) for tag in tags]


def reconcile_tag(run: Run, desired: DesiredTag) -> dict[str, Any]:
    desired = replace(
        desired, category=given_name("category", desired.category), value=given_name("value", desired.value)
    )
    gate = Gate(run)
    with lock_on_name(run, "tag", f"{desired.category}:{desired.value}"):
        tags = list_tags(run.client)
        tag = find_tag(tags, desired)
        tag = tag and with_rules(run.client, tag)
        if desired.state == "present":
            return carry_out(gate, plan_tag(tag, desired, tags))
        if tag is None:
            return carry_out(gate, TagPlan(None, None))
        return carry_out(gate, plan_tag_deletion(tag, _permissions(run.client, tag, desired.force), desired.force))


def find_tag(tags: Iterable[Tag], desired: DesiredTag) -> Tag | None:
    """Values that differ only in case are distinct, so an exact spelling wins."""
    category, value = fold(desired.category), fold(desired.value)
    alike = [tag for tag in tags if fold(tag.value) == value and fold(tag.category) == category]
    exact = [tag for tag in alike if (tag.category.strip(), tag.value.strip()) == (desired.category, desired.value)]
    return NameIndex("tag", exact or alike, lambda tag: tag.value).find(desired.value)


def plan_tag(tag: Tag | None, desired: DesiredTag, others: Iterable[Tag] = ()) -> TagPlan:
    """If ``desired`` has filters, ``tag`` must come with its rules. A new tag joins its category among ``others``."""
    if tag is None:
        _check_name(desired)
        known = (other.category for other in others if fold(other.category) == fold(desired.category))
        return TagPlan(None, _wanted(Tag("", next(known, desired.category), desired.value), desired), (), desired)
    return TagPlan(tag, _wanted(tag, desired), (), desired)


def plan_tag_deletion(tag: Tag, permissions: Iterable[Permission], force: bool) -> TagPlan:
    naming = (grant for grant in permissions if any(entry.uuid == tag.uuid for entry in grant.objects))
    names = [grant.name for grant in naming if not is_part_of_its_tag(grant)]
    using = join_truncated(map(repr, names))
    if names and not force:
        raise RefusedError(
            f"The tag {tag.name!r} is used by these permissions: {using}. Take it out of them first, or set "
            "force: true to delete it anyway.",
            permissions=names,
        )
    notes = (f"Deleting the tag {tag.name!r} ends what these permissions grant on it: {using}.",) if names else ()
    return TagPlan(tag, None, notes)


def _permissions(client: Client, tag: Tag, force: bool) -> Sequence[Permission]:
    try:
        return list_permissions(client)
    except ForbiddenError as error:
        if force:
            return []
        raise error.reworded(
            f"Cannot tell whether a permission uses the tag {tag.name!r}. To delete it anyway, set force: true. "
            f"{error.msg}"
        ) from None


def _wanted(tag: Tag, desired: DesiredTag) -> Tag:
    if desired.description is not None:
        tag = replace(tag, description=desired.description.strip())
    filters = None if desired.filters is None else as_filters(desired.filters)
    if filters is None or same_rules(filters, tag.filters):
        return tag
    check_rules(filters)
    return replace(tag, is_dynamic=True, filters=filters)


def _check_name(desired: DesiredTag) -> None:
    problems = []
    if len(desired.category) > _LONGEST_CATEGORY or ":" in desired.category:
        problem = f"A category has at most {_LONGEST_CATEGORY} characters and no colon: {desired.category!r}."
        problems.append(InputError(problem).about("category"))
    if len(desired.value) > _LONGEST_VALUE or "," in desired.value:
        problem = f"A value has at most {_LONGEST_VALUE} characters and no comma: {desired.value!r}."
        problems.append(InputError(problem).about("value"))
    if problems:
        raise InputError.listing(problems)
