"""The modules that go through a whole tenant."""

from __future__ import annotations

from datetime import datetime, timedelta, timezone

from tests.support.rules import TEAM, Writer
from tests.support.tenant_files import HEADER
from tests.support.writers.access import ROLE_WAYS
from tests.support.writers.allow_list import limiting
from tests.support.writers.people import NO_WAY_IN


def _others(scene, user):
    return [other for other in scene.tenant.users.values() if other is not user]


def _sync(groups_mode="add", **entry):
    return lambda _scene, user: {"users": [{"username": user.username, **entry}], "groups_mode": groups_mode}


def _sync_without(scene, user):
    return {"users": [other.username for other in _others(scene, user)], "prune": True}


def _apply(**entry):
    return lambda _scene, user: {
        "content": {**HEADER, "users": [{"username": user.username, "role": user.role.name, **entry}]}
    }


def _apply_without(scene, user):
    users = [{"username": other.username, "role": other.role.name} for other in _others(scene, user)]
    return {"content": {**HEADER, "users": users}, "prune": ["users"]}


def _apply_members(scene, user):
    team = scene.tenant.group(TEAM)
    members = [other.username for other in _others(scene, user) if team and other in team.members]
    return {"content": {**HEADER, "groups": [{"name": TEAM, "members": members}]}}


def _apply_without_group(scene, _user):
    names = [group.name for group in scene.tenant.groups.values() if group.id and group.name != TEAM]
    groups = [{"name": name} for name in names if not name.startswith("accessops ")]
    return {"content": {**HEADER, "groups": groups}, "prune": ["groups"]}


def _apply_role(way):
    return lambda scene, user: {"content": {**HEADER, "roles": [way(scene, user)]}}


def _dormant(scene, user):
    now = datetime.now(timezone.utc)
    for other in _others(scene, user):
        other.last_login = now
    user.last_login, user.last_api_access = now - timedelta(days=300), None
    return {"dir": str(scene.folder / "review"), "disable_dormant": True}


WRITERS = [
    Writer(
        "tenable_users",
        {
            "disable": _sync(enabled=False),
            "disable by prune": _sync_without,
            "delete": _sync(state="absent"),
            "demote": _sync(role="basic"),
            "lock out": _sync(**NO_WAY_IN),
            "ungroup": _sync("exact", groups=[]),
            "promote": _sync(role="administrator"),
            "promote by loan": _sync(role="basic", elevated_role="administrator", elevated_until="2999-01-01"),
        },
    ),
    Writer(
        "tenable_apply",
        {
            "disable": _apply(enabled=False),
            "disable by prune": _apply_without,
            "demote": _apply(role="basic"),
            "lock out": _apply(**NO_WAY_IN),
            "ungroup": _apply_members,
            "ungroup by prune": _apply_without_group,
            "promote": _apply(role="administrator"),
            "other by allow list": lambda scene, user: {
                "content": {**HEADER, "api_allow_list": limiting(scene, user)["addresses"]}
            },
            **{name: _apply_role(way) for name, way in ROLE_WAYS.items()},
        },
    ),
    Writer(
        "tenable_review",
        {"disable by dormancy": _dormant},
        {"expected_plan": "It only disables, which can be undone. To approve each account, use `certify`."},
    ),
]
