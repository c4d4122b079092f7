"""Tasks about tags, groups, roles, permissions and keys."""

from __future__ import annotations

from tests.support.tasks.terms import (
    ADA,
    BOB,
    SCANNING,
    task,
    with_state,
)
from tests.support.tenant_files import HEADER

RULES = {"asset": {"and": [{"property": "ipv4", "operator": "eq", "value": "192.0.2.0/24"}]}}
# Each write but the deletion depends on one before it. The time of the fault matrix grows with the square of this.
TENANT_FILE = {
    **HEADER,
    "tags": [{"category": "A", "value": "c"}],
    "groups": [{"name": "New", "members": [ADA]}],
    "permissions": [{"name": "New", "actions": ["CanUse"], "tags": ["A:c"], "groups": ["New"]}],
}

WORKFLOWS = {
    "export": task("export", file="tenant.yml"),
    "apply": with_state("apply", content=TENANT_FILE, prune=["permissions"]),
    "list allowed addresses": task("api_allow_list_info"),
    "limit the API": task("api_allow_list", addresses=["127.0.0.1", "2001:db8::/32"]),
    "list tags": task("tag_info"),
    "create tag": task("tag", category="A", value="c", filters=RULES),
    "change tag": task("tag", category="A", value="b", description="New"),
    "delete tag": task("tag", category="A", value="b", state="absent", force=True),
    "list groups": task("group_info"),
    "list roles": task("role_info", include_catalogue=True),
    "list permissions": task("permission_info", user=ADA),
    "create group": task("group", name="New", members=[ADA]),
    "change group": task("group", name="Old", managed_by_saml=True, members=[BOB], members_mode="exact"),
    "delete group": task("group", name="Old", state="absent", force=True),
    "create role": task("role", name="New", privileges=SCANNING),
    "change role": task("role", name="Old", privileges=SCANNING),
    "delete role": task("role", name="Old", state="absent"),
    "create permission": task("permission", name="New", actions=["CanUse"], tags=["A:b"], groups=["Old"]),
    "change permission": task("permission", name="Old", users=[BOB]),
    "delete permission": task("permission", name="Old", state="absent"),
    "generate keys": task("user_api_key", username=ADA, dest="keys.json"),
    "replace keys in use": task("user_api_key", username=BOB, dest="keys.json", force=True),
}
