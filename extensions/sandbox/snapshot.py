"""A tenant by names alone, so that the end states of two tenants compare equal."""

from __future__ import annotations

from collections.abc import Iterable
from copy import deepcopy
from typing import TYPE_CHECKING, Any

from .records import OwnedObject, Scan, User

if TYPE_CHECKING:
    from .tenant import Tenant

_USER_FIELDS = (
    "name",
    "email",
    "type",
    "enabled",
    "password_temporary",
    "locked",
    "undeletable",
    "api_permitted",
    "password_permitted",
    "saml_permitted",
    "mfa_required",
)
_OWNED = (
    "scans",
    "policies",
    "target_groups",
    "credentials",
    "was_configs",
    "remediation_scans",
    "was_templates",
    "shared_collections",
)


def snapshot(tenant: Tenant) -> dict[str, Any]:
    groups = {
        group.name: {
            "members": sorted(user.username for user in tenant.members_of(group)),
            "managed_by_saml": group.managed_by_saml,
        }
        for group in tenant.groups.values()
    }
    roles = {
        role.name: {"description": role.description, "privileges": sorted(role.privileges), "enabled": role.enabled}
        for role in tenant.roles.values()
    }
    permissions = {
        grant.name: {
            "actions": sorted(grant.actions),
            "objects": _names(grant.objects),
            "subjects": _names(grant.subjects),
        }
        for grant in tenant.permissions.values()
    }
    owned = {
        kind: sorted((item.name, item.owner.username, item.scheduled) for item in getattr(tenant, kind))
        for kind in _OWNED
    }
    return {
        "users": {user.username: _user(tenant, user) for user in tenant.users.values()},
        "groups": groups,
        "roles": roles,
        "tags": {tag.name: {"description": tag.description, "filters": tag.filters} for tag in tenant.tags.values()},
        "permissions": permissions,
        "api_allow_list": list(tenant.allowed_addresses.values()),
        **owned,
        "configurations": {
            f"{kind}/{item.id}": configuration(tenant, item) for kind in _OWNED for item in getattr(tenant, kind)
        },
    }


def configuration(tenant: Tenant, item: OwnedObject) -> dict[str, Any]:
    """All that a change of owner must leave alone. Of a start, that is the time of day."""

    def steady(key: str, value: Any) -> Any:
        if isinstance(value, dict):
            return {name: steady(name, part) for name, part in value.items()}
        if key == "user_template_id":
            return next((template.name for template in tenant.was_templates if template.uuid == value), value)
        return value[8:] if key == "starttime" and value else deepcopy(value)

    shares = {getattr(party, "username", party and party.name): level for party, level in item.shares.items()}
    found = {"name": item.name, "settings": steady("", item.settings), "shares": shares, "in_trash": item.in_trash}
    if isinstance(item, Scan):
        found.update(
            template=item.template and item.template.name,
            credentials=[(entry["type"], entry["summary"], entry["ad_hoc"]) for entry in item.credentials],
            audits=list(item.audits),
            plugins=dict(item.plugins),
        )
    return found


def _user(tenant: Tenant, user: User) -> dict[str, Any]:
    return {
        **{name: getattr(user, name) for name in _USER_FIELDS},
        "role": user.role.name,
        "groups": tenant.groups_of(user),
        "two_factor": dict(user.two_factor) if user.two_factor else None,
    }


def _names(entries: Iterable[dict[str, str]]) -> list[tuple[str, str]]:
    return sorted((entry["type"], entry.get("name", "")) for entry in entries)
