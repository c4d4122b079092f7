"""A tenant of any size with the proportions of a large one, its roster, and edits of its tenant file."""

from __future__ import annotations

import csv

import yaml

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


def write_roster(tenant, path):
    groups = {user: group.name for group in tenant.groups.values() for user in group.members}
    with open(path, "w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["username", "role", "groups", *SSO_ONLY])
        people = (user for user in tenant.users.values() if user is not tenant.admin)
        writer.writerows([user.username, user.permissions, groups[user], *SSO_ONLY.values()] for user in people)


def write_edits(path):
    """Two copies of an exported file: one with every permission changed, and one without groups and permissions."""
    content = yaml.load(path.read_text(), yaml.CSafeLoader)
    permissions = [
        {**entry, "actions": ["CanEdit", "CanUse"]} if "tags" in entry else entry for entry in content["permissions"]
    ]
    users = [{key: value for key, value in entry.items() if key != "groups"} for entry in content["users"]]
    edits = {
        path.with_name("changed.yml"): {"permissions": permissions},
        path.with_name("pruned.yml"): {"groups": [], "permissions": [], "users": users},
    }
    for copy, edit in edits.items():
        copy.write_text(yaml.dump({**content, **edit}, Dumper=yaml.CSafeDumper, default_flow_style=None))
    return list(edits)
