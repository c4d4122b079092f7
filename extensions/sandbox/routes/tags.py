"""Tag values."""

from __future__ import annotations

import json
from typing import Any

from ..call import Call, Route
from ..records import BASIC, SCAN_MANAGER, SCAN_OPERATOR, Tag
from ..wire import Refusal, Reply, json_reply
from .listing import colon_filter, iso

_MAX_CATEGORIES, _MAX_RULES = 100, 40


def list_tags(call: Call) -> Reply:
    records = [_record(call, tag) for tag in call.tenant.tags.values()]
    matching = call.filtered(records, colon_filter("value", "category_name", "description"))
    # The spec gives a default and no maximum, so the default is taken as both.
    values, pagination = call.page(matching, default=5000, most=5000)
    return json_reply({"values": values, "pagination": pagination})


def read_tag(call: Call, uuid: str) -> Reply:
    tag = _tag(call, uuid)
    if not tag.filters:
        return json_reply(_record(call, tag))
    return json_reply({**_record(call, tag), "filters": {"asset": json.dumps(_as_returned(tag.filters["asset"]))}})


def create_tag(call: Call) -> Reply:
    categories = call.tenant.tag_categories
    if "category_uuid" in call.body:
        category = next((name for name, uuid in categories.items() if uuid == call.body["category_uuid"]), "")
    else:
        category = call.required("category_name", str)
    if not category.strip() or len(category) > 127 or ":" in category:
        raise _invalid("The category is unknown, or does not have 1 to 127 characters without a colon")
    if category not in categories and len(categories) >= _MAX_CATEGORIES:
        raise _invalid(f"A tenant has at most {_MAX_CATEGORIES} categories")
    value = _free_value(call, category, call.required("value", str), None)
    tag = call.tenant.add_tag(category, value, call.optional("description", str, ""), _filters(call))
    # As in pyTenable's recording, where a third of the tags have no other permission.
    objects, subjects = [{"type": "Tag", "uuid": tag.uuid}], [{"type": "User", "uuid": call.caller.uuid}]
    call.tenant.add_permission(f"Tag '{tag.name}' owner permissions", ["CanUse", "CanEdit"], objects, subjects)
    return json_reply(_record(call, tag))


def update_tag(call: Call, uuid: str) -> Reply:
    tag = _tag(call, uuid)
    value = _free_value(call, tag.category, call.optional("value", str, tag.value), tag)
    # The spec does not say that what is left out is kept, so it is lost.
    tag.value, tag.description, tag.filters = value, call.optional("description", str, ""), _filters(call)
    for permission in call.tenant.permissions.values():
        for entry in permission.objects:
            if entry.get("uuid") == uuid:
                entry["name"] = tag.name
    return json_reply(_record(call, tag))


def delete_tag(call: Call, uuid: str) -> Reply:
    del call.tenant.tags[_tag(call, uuid).uuid]
    # The spec lists no conflict for a tag that a permission uses.
    for permission in list(call.tenant.permissions.values()):
        permission.objects = [entry for entry in permission.objects if entry.get("uuid") != uuid]
        # No source says what becomes of the owner's permission. Here it goes with its tag.
        if permission.is_tag_owners and not permission.objects:
            del call.tenant.permissions[permission.uuid]
    return json_reply({})


def _tag(call: Call, uuid: str) -> Tag:
    if uuid not in call.tenant.tags:
        raise Refusal(404)
    return call.tenant.tags[uuid]


def _invalid(message: str) -> Refusal:
    return Refusal(400, message, key="error")


def _free_value(call: Call, category: str, value: str, own: Tag | None) -> str:
    if not value.strip() or len(value) > 50 or "," in value:
        raise _invalid("A value has 1 to 50 characters and no comma")
    if any((tag.category, tag.value) == (category, value) and tag is not own for tag in call.tenant.tags.values()):
        raise _invalid("Duplicate tag value")
    return value


def _filters(call: Call) -> dict[str, Any] | None:
    filters = call.body.get("filters")
    if filters is not None and not (isinstance(filters, dict) and 0 < _count(filters.get("asset")) <= _MAX_RULES):
        raise _invalid(f'"filters" must hold 1 to {_MAX_RULES} rules under "asset"')
    return filters


def _count(part: Any) -> int:
    if isinstance(part, dict) and part.keys() == {"property", "operator", "value"}:
        return 1
    if not isinstance(part, dict) or not all(key in ("and", "or") and isinstance(part[key], list) for key in part):
        raise _invalid('A rule has "property", "operator" and "value", and stands in an "and" or an "or"')
    return sum(_count(rule) for rules in part.values() for rule in rules)


def _as_returned(part: dict[str, Any]) -> dict[str, Any]:
    """The spec's example of a reply calls `field` what its requests call `property`."""
    return {
        "field" if key == "property" else key: [*map(_as_returned, value)] if key in ("and", "or") else value
        for key, value in part.items()
    }


def _record(call: Call, tag: Tag) -> dict[str, Any]:
    return {
        "uuid": tag.uuid,
        "created_at": iso(tag.created),
        "created_by": call.tenant.admin.username,
        "updated_at": iso(tag.created),
        "updated_by": call.tenant.admin.username,
        "category_uuid": tag.category_uuid,
        "category_name": tag.category,
        "value": tag.value,
        "description": tag.description,
        "type": "dynamic" if tag.filters else "static",
    }


ROUTES = [
    Route("GET", "/tags/values", list_tags, BASIC),
    Route("POST", "/tags/values", create_tag, SCAN_MANAGER),
    Route("GET", "/tags/values/{}", read_tag, BASIC),
    Route("PUT", "/tags/values/{}", update_tag, SCAN_OPERATOR),
    Route("DELETE", "/tags/values/{}", delete_tag, SCAN_OPERATOR),
]
