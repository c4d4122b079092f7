"""The modules that change the people whom a task names."""

from __future__ import annotations

import secrets

from tests.support.rules import MANAGE, NAMES_ALL, NAMES_ONE, TEAM, Writer

NO_WAY_IN = {"api_permitted": False, "password_permitted": False, "saml_permitted": False}
LIMITS = ("max_removals", "max_new_administrators", "max_lost_memberships", "expected_plan")


def one(**options):
    return lambda _scene, user: {"username": user.username, **options}


def listed(**options):
    return lambda _scene, user: {"users": [user.username], **options}


def _offboard(**options):
    return lambda scene, user: {"users": [user.username], "evidence_dir": str(scene.folder / "evidence"), **options}


def _onboard_administrator(scene, user):
    # The one account that onboarding promotes is one that an earlier run left without its custom role.
    name = "Access managers"
    scene.tenant.role(name) or scene.tenant.add_role(name, [MANAGE])
    return {"users": [user.username], "role": name, "sso_only": True}


def _onboard_newcomer(_scene, _user):
    return {"users": [f"hire-{secrets.token_hex(3)}@example.com"], "sso_only": True}


def _end_a_loan(scene, user):
    name = f"accessops lent {user.role.name.lower().replace(' ', '_')} until 20200101T0000Z then basic"
    if not user.role.custom:
        (scene.tenant.group(name) or scene.tenant.add_group(name)).members.add(user)
    return {}


def _new_password(_scene, user):
    return {"username": user.username, "password": f"Aa1!{secrets.token_hex(8)}"}


def _new_keys(scene, user):
    return {"username": user.username, "dest": str(scene.folder / f"keys-{secrets.token_hex(4)}.json"), "force": True}


def _contain(scene, user):
    return {"users": [user.username], "dir": str(scene.folder / "contained")}


def _hand_over(scene, user):
    scene.tenant.add_shared_collection(user, "Findings")
    return {"username": user.username, "successor": scene.tenant.admin.username, "kinds": ["shared_collections"]}


WRITERS = [
    Writer(
        "tenable_user",
        {
            "disable": one(enabled=False),
            "disable by expiry": one(expires="2020-01-01"),
            "delete": one(state="absent"),
            "demote": one(role="basic"),
            "lock out": one(**NO_WAY_IN),
            "ungroup": one(groups=[TEAM], groups_mode="remove"),
            "promote": one(role="administrator"),
            "other": one(name="Another Name", email="another@example.com"),
        },
        dict.fromkeys(LIMITS, NAMES_ONE),
    ),
    Writer(
        "tenable_offboard",
        {
            "disable": _offboard(),
            "disable by revoke_keys": _offboard(revoke_keys=True, evidence_kept=False),
            "delete": _offboard(delete=True),
        },
        {"expected_plan": "A deletion is approved with `audited`, which pins the accounts that were audited."},
    ),
    Writer(
        "tenable_elevate",
        {
            "demote": listed(role="basic"),
            "promote": listed(role="administrator"),
            "promote by loan": listed(role="administrator", duration="4h"),
        },
        dict.fromkeys(("max_removals", "expected_plan"), NAMES_ALL),
    ),
    Writer(
        "tenable_expire",
        {"demote": _end_a_loan},
        dict.fromkeys(("max_removals", "expected_plan"), "The end of a loan was decided when the role was lent."),
    ),
    Writer(
        "tenable_onboard",
        {"promote": _onboard_administrator, "other": _onboard_newcomer},
        {"expected_plan": NAMES_ALL},
    ),
    Writer("tenable_user_password", {"other": _new_password}, {"expected_plan": NAMES_ONE}),
    Writer(
        "tenable_user_api_key",
        {"other": _new_keys, "other by store": one(saved={}, force=True), "other by revocation": one(state="revoked")},
        {"expected_plan": NAMES_ONE},
    ),
    Writer(
        "tenable_contain",
        {"disable": _contain, "demote": _contain},
        dict.fromkeys(("max_removals", "expected_plan"), NAMES_ALL),
    ),
    Writer("tenable_user_objects", {"other": _hand_over}, {"expected_plan": NAMES_ONE}),
    Writer(
        "tenable_verify",
        {"other": lambda _scene, _user: {"username": f"trial-{secrets.token_hex(3)}@example.com"}},
        {"expected_plan": "It changes only the trial account that it makes, and deletes that again."},
    ),
]
