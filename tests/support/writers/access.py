"""The modules for one group, role, tag or permission."""

from __future__ import annotations

import secrets

from tests.support.rules import MANAGE, NAMES_ONE, READ, TEAM, Writer


def changing_role(held, **wanted):
    """Gives the user a custom role of their own with the privileges `held`, and asks for that role to change."""

    def way(scene, user):
        role = scene.tenant.add_role(f"Role {secrets.token_hex(3)}", held)
        if user is not scene.tenant.admin:
            user.role = role
        return {"name": role.name, "privileges": held, **wanted}

    return way


ROLE_WAYS = {
    "lock out by custom role": changing_role([READ], enabled=False),
    "demote by custom role": changing_role([READ, MANAGE], privileges=[READ]),
    "promote by custom role": changing_role([READ], privileges=[READ, MANAGE]),
}


def _grant(_scene, user):
    return {
        "name": f"Grant {secrets.token_hex(3)}",
        "actions": ["CanView"],
        "all_assets": True,
        "users": [user.username],
    }


WRITERS = [
    Writer(
        "tenable_group",
        {
            "ungroup": lambda _scene, user: {"name": TEAM, "members": [user.username], "members_mode": "remove"},
            "ungroup by deletion": lambda _scene, _user: {"name": TEAM, "state": "absent", "force": True},
            "other": lambda _scene, user: {"name": f"Group {secrets.token_hex(3)}", "members": [user.username]},
        },
        dict.fromkeys(("max_lost_memberships", "expected_plan"), NAMES_ONE),
    ),
    Writer(
        "tenable_role", ROLE_WAYS, dict.fromkeys(("max_removals", "max_new_administrators", "expected_plan"), NAMES_ONE)
    ),
    Writer(
        "tenable_tag",
        {"other": lambda _scene, _user: {"category": "Site", "value": secrets.token_hex(3)}},
        {"expected_plan": NAMES_ONE},
    ),
    Writer("tenable_permission", {"other": _grant}, {"expected_plan": NAMES_ONE}),
]
