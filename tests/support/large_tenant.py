"""A tenant of any size with the proportions of a large one, and the edits of its file that cost `apply` most."""

from __future__ import annotations

from extensions.sandbox import Tenant

SSO_ONLY = {"password_permitted": False, "saml_permitted": True}


def large_tenant(users=10_000):
    """For 10,000 users it has 1,000 groups, 5,000 tags and 2,000 permissions, which use every tag."""
    tenant = Tenant()
    groups = [tenant.add_group(f"Team {number}") for number in range(users // 10)]
    tags = [tenant.add_tag(f"Category {number % 50}", f"Value {number}") for number in range(users // 2)]
    for number in range(users):
        role = (16, 24, 32, 40)[number % 4]
        user = tenant.add_user(f"person{number}@example.com", role, f"Person {number}", **SSO_ONLY)
        groups[number % len(groups)].members.add(user)
    permissions = users // 5
    for number in range(permissions):
        objects = [{"type": "Tag", "uuid": tag.uuid} for tag in tags[number::permissions]]
        subjects = [{"type": "UserGroup", "uuid": groups[number % len(groups)].uuid}]
        tenant.add_permission(f"Grant {number}", ["CanUse"], objects, subjects)
    return tenant


def with_every_permission_changed(content):
    """`content` is the tenant's export, parsed."""
    changed = [
        {**entry, "actions": ["CanEdit", "CanUse"]} if "tags" in entry else entry for entry in content["permissions"]
    ]
    return {**content, "permissions": changed}


def without_groups_and_permissions(content):
    users = [{key: value for key, value in entry.items() if key != "groups"} for entry in content["users"]]
    return {**content, "groups": [], "permissions": [], "users": users}
