# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""A snapshot as nodes and edges: the content of review.json."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ..._api.permissions import Permission, Reference
from ..._api.roles import ADMINISTRATOR, Role, built_in
from ..._api.wire import ZERO_UUID
from ..._files import versioned
from ..._times import to_iso
from ..._users.fields import PROFILE
from .findings import Finding, by_account, has_second_factor
from .snapshot import SECTIONS, Account, Snapshot

KIND, VERSION = "review", 1
# A node's key for each attribute of a user's profile. Its own "name" is the username.
PROFILE_KEYS = {"full_name" if option == "name" else option: row[0] for option, row in PROFILE.items()}
ALL_USERS = f"group:{ZERO_UUID}"

Graph = dict[str, Any]
Node = dict[str, Any]


def role_id(role: Role) -> str:
    """A built-in role goes by its number, because not every reply gives its UUID."""
    return f"role:{role.uuid if role.level is None else role.level}"


def subject_id(subject: Reference) -> str:
    everyone = {"AllUsers": ALL_USERS, "AllAdmins": role_id(built_in(ADMINISTRATOR))}
    kind = {"User": "user", "UserGroup": "group"}.get(subject.type, subject.type)
    return everyone.get(subject.type) or f"{kind}:{subject.uuid}"


def object_id(entry: Reference) -> str:
    return ":".join(filter(None, (entry.type, entry.uuid or entry.name)))


def build_graph(snapshot: Snapshot, findings: Sequence[Finding], dormant_days: int) -> Graph:
    """Nothing in it depends on the order of Tenable's replies, and only ``generated_at`` on the time of the run."""
    found = by_account(findings)
    nodes = [
        *(_user_node(snapshot, account, found.get(account.user.uuid, ())) for account in snapshot.accounts),
        *(
            {"id": f"group:{group.uuid}", "type": "group", "name": group.name, "managed_by_saml": group.managed_by_saml}
            for group in snapshot.groups
        ),
        *_role_nodes(snapshot),
        *map(_permission_node, snapshot.permissions),
    ]
    ids = {node["id"] for node in nodes}
    edges = sorted({edge for edge in _edges(snapshot) if edge[0] in ids and edge[2] in ids})
    return {
        "generated_at": to_iso(snapshot.taken),
        "tenant": {"id": snapshot.tenant_id, "url": snapshot.url},
        "dormant_days": dormant_days,
        "unreadable": [section for section in SECTIONS if section in snapshot.unreadable],
        "findings": [
            {"id": item.key, "severity": item.severity, "title": item.title, "count": item.total, "gap": item.gap}
            for item in findings
        ],
        "nodes": sorted(nodes, key=lambda node: node["id"]),
        "edges": [{"source": source, "type": kind, "target": target} for source, kind, target in edges],
    }


def serialize(kind: str, version: int, content: dict[str, Any]) -> bytes:
    """JSON with one record on each line, so that every line of a diff says whom it is about."""
    encode = json.JSONEncoder(ensure_ascii=False).encode

    def spell(value: Any) -> str:
        if isinstance(value, list) and value:
            return "[\n    " + ",\n    ".join(map(encode, value)) + "\n  ]"
        return encode(value)

    members = ",\n".join(f"  {encode(key)}: {spell(value)}" for key, value in versioned(kind, version, content).items())
    # A lone surrogate cannot be UTF-8; written with a backslash it is JSON's own escape.
    return f"{{\n{members}\n}}\n".encode("utf-8", "backslashreplace")


def _user_node(snapshot: Snapshot, account: Account, findings: Iterable[Finding]) -> Node:
    user = account.user
    return {
        "id": f"user:{user.uuid}",
        "type": "user",
        "name": user.username,
        **{key: getattr(user, attribute) for key, attribute in PROFILE_KEYS.items()},
        "enabled": user.enabled,
        "locked": user.locked,
        "password_permitted": user.authorizations.password_permitted,
        "saml_permitted": user.authorizations.saml_permitted,
        "api_permitted": user.authorizations.api_permitted,
        "second_factor_on_record": has_second_factor(account),
        "marks": None if "groups" in snapshot.unreadable else sorted(map(snapshot.in_words, account.marks)),
        "created": to_iso(account.created),
        "last_login": to_iso(user.last_login),
        # Every review moves this for the key's own account, and no two would ever be alike.
        "last_api_access": None if account.is_own else to_iso(user.last_api_access),
        "ran_this_review": account.is_own,
        "scheduled_scans": list(account.scheduled_scans) or (None if snapshot.lacks_scans else []),
        "findings": [finding.key for finding in findings],
    }


def _role_nodes(snapshot: Snapshot) -> Iterator[Node]:
    """A role that someone holds is there even when its definition could not be read."""
    definitions = {role_id(definition.role): definition for definition in snapshot.roles}
    held = {role_id(account.user.role): account.user.role for account in snapshot.accounts}
    for key in {*held, *definitions}:
        definition = definitions.get(key)
        role = definition.role if definition else held[key]
        yield {
            "id": key,
            "type": "role",
            "name": role.name,
            "custom": role.level is None,
            "enabled": definition.enabled if definition else None,
            "privileges": list(definition.privileges) if definition else None,
        }


def _permission_node(permission: Permission) -> Node:
    def references(entries: Iterable[tuple[str, Reference]]) -> list[dict[str, str]]:
        named = {key: str(entry.name or _spaced(entry.type)) for key, entry in entries}
        return [{"id": key, "name": named[key]} for key in sorted(named)]

    return {
        "id": f"permission:{permission.uuid}",
        "type": "permission",
        "name": str(permission.name),
        "actions": list(permission.actions),
        "objects": references((object_id(entry), entry) for entry in permission.objects),
        "subjects": references((subject_id(entry), entry) for entry in permission.subjects),
    }


def _spaced(kind: str) -> str:
    return {"AllAdmins": "All Administrators"}.get(kind) or kind.replace("All", "All ", 1)


def _edges(snapshot: Snapshot) -> Iterator[tuple[str, str, str]]:
    """Each points the way that access flows, so every path from a user ends at something the user has."""
    everyone = [group for group in snapshot.groups if group.is_all_users]
    for account in snapshot.accounts:
        source = f"user:{account.user.uuid}"
        yield source, "has_role", role_id(account.user.role)
        for group in (*account.groups, *everyone):
            yield source, "member_of", f"group:{group.uuid}"
    for permission in snapshot.permissions:
        for subject in permission.subjects:
            yield subject_id(subject), "has_permission", f"permission:{permission.uuid}"
