"""Tasks about named people."""

from __future__ import annotations

from tests.support.tasks.terms import (
    ADA,
    BOB,
    CY,
    DEE,
    NEW,
    OLD_PASSWORD,
    PASSWORD,
    SMS,
    task,
    with_state,
)

ENDED_LOAN = "accessops lent scan_manager until 20200101T0000Z then standard"

WORKFLOWS = {
    "create user": with_state(
        "user", username=NEW, name="New", role="standard", password=PASSWORD, groups=["Old"], two_factor=SMS
    ),
    "create user with a custom role": with_state(
        "user", username=NEW, role="Held", password=PASSWORD, require_password_change=True, mfa_required=True
    ),
    "update user": with_state(
        "user", username=ADA, name="Ada", role="basic", groups=[], groups_mode="exact", saml_permitted=False
    ),
    "enable user": with_state("user", "summary", username=DEE, enabled=True),
    "leave a custom role": with_state("user", username=CY, role="basic"),
    "delete user": with_state("user", username=ADA, state="absent", successor=BOB),
    "set password": with_state("user_password", username=BOB, password=PASSWORD, current_password=OLD_PASSWORD),
    "list users": task("user_info", "summary", include_authorizations=True, group="Old"),
    "own user": task("user_info", current=True),
    "onboard": with_state("onboard", users=[NEW], groups=["Old"], password_dir="passwords"),
    "onboard for single sign-on": with_state("onboard", users=[NEW], sso_only=True),
    "elevate": task("elevate", users=[ADA, CY], role="administrator"),
    "lend": task("elevate", users=[ADA, BOB], role="administrator", until="2999-01-01"),
    "expire": task("expire", prepare=lambda tenant, _folder: tenant.add_group(ENDED_LOAN, [BOB])),
}
