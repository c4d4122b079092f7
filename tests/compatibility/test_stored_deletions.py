from __future__ import annotations

from pathlib import Path

import pytest

STORED = Path(__file__).parent / "stored"


@pytest.mark.parametrize(("release", "how"), [("1.1.0", "offboarded"), ("1.2.0", "disabled")])
def test_a_recorded_deletion_holds_the_leaver_back(modules, same_tenant, release, how):
    same_tenant.remove_user(same_tenant.user("leaver@example.com"))
    users = ["leaver@example.com", {"username": "new.name@example.com", "email": "leaver@example.org"}]

    result = modules.tenable_users(users=users, state_dir=str(STORED / release / "deletions"), check=True)

    assert (result["changed"], result["summary"]["held_back"]) == (False, 2)
    assert f"was {how} and deleted on 2026-12-23" in result["warnings"][0]
