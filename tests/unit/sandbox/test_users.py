"""Keys, roles, validation and succession."""

from __future__ import annotations

import pytest

from tests.unit.sandbox.api import ALL_WAYS_IN, PASSWORD, Api

NEW = {"username": "new@example.com", "password": PASSWORD}


@pytest.mark.parametrize(
    ("attribute", "value", "status"),
    [("enabled", False, 401), ("api_permitted", False, 401), ("keys", None, 401), ("locked", True, 200)],
)
def test_whose_keys_work(box, ada, attribute, value, status):
    as_ada = Api(box, ada)
    setattr(ada, attribute, value)
    assert as_ada.status("GET", "/session") == status
    assert (ada.last_api_access is not None) == (status == 200)


def test_a_wrong_secret_and_no_keys_are_refused(box, api):
    for headers in ({"X-ApiKeys": f"accessKey={box.tenant.admin.keys[0]};secretKey=wrong"}, {}):
        api.headers = headers
        assert api.status("GET", "/users") == 401


def test_a_lesser_key_sees_a_reduced_list_and_cannot_write(box, ada):
    as_ada = Api(box, ada)
    assert [set(user) for user in as_ada.get("/users")["users"]] == [{"uuid", "id", "username", "email"}] * 2
    assert as_ada.status("POST", "/users", NEW) == 403


@pytest.mark.parametrize(
    "change",
    [
        {"username": "new"},
        {"username": "new@example.org"},
        {"username": "o'neil@example.com"},
        {"username": " new@example.com"},
        {"username": "ADMIN@example.com"},
        {"username": "taken@example.com"},
        {"password": "Short-1"},
        {"password": "NoSymbolsHere42"},
        {"permissions": 17},
        {"permissions": "16"},
        {"permissions": False},
        {"email": "nowhere"},
        {"name": None},
    ],
    ids=str,
)
def test_a_bad_create_changes_nothing(box, api, change):
    box.tenant.foreign_usernames.add("taken@example.com")
    before = box.tenant.snapshot()
    assert api.status("POST", "/users", {**NEW, **change}) == 400
    assert box.tenant.snapshot() == before


def test_an_outside_email_is_allowed_on_create_and_may_then_be_kept(api, ada):
    user = api.json("POST", "/users", {**NEW, "email": "new@example.org"})
    assert api.status("PUT", f"/users/{user['id']}", {"email": "new@example.org"}) == 200
    assert api.status("PUT", f"/users/{ada.id}", {"email": "ada@example.org", "name": "Changed"}) == 400
    assert ada.name == "Ada"


def test_a_number_takes_a_custom_role_away(box, api, ada):
    ada.role = box.tenant.add_role("Analyst")
    assert api.json("PUT", f"/users/{ada.id}", {"name": "A"})["permissions"] == 16
    assert ada.role.name == "Analyst"
    api("PUT", f"/users/{ada.id}", {"permissions": 16})
    assert ada.role.name == "Basic"


def test_an_administrator_can_only_lock_themselves_out_by_demotion(box, api):
    path = f"/users/{box.tenant.admin.id}"
    assert api.status("DELETE", path) == 409
    assert api.status("PUT", path, {"enabled": False}) == 409
    assert api.status("PUT", f"{path}/enabled", {"enabled": False}) == 409
    assert api.status("PUT", f"{path}/authorizations", ALL_WAYS_IN) == 400
    assert api.status("PUT", path, {"permissions": 16}) == 200
    assert api.status("PUT", path, {"permissions": 64}) == 403


def test_a_new_password_clears_a_lockout(api, ada):
    ada.locked = True
    api("PUT", f"/users/{ada.id}/chpasswd", {"password": PASSWORD, "temporary": True})
    assert (ada.password, ada.password_temporary, ada.locked) == (PASSWORD, True, False)


def test_authorizations_need_all_flags_and_hide_mfa(api, ada):
    path = f"/users/{ada.id}/authorizations"
    assert api.status("PUT", path, {"api_permitted": False}) == 400
    api("PUT", path, {**ALL_WAYS_IN, "mfa_enrollment_required": True})
    api("PUT", path, {**ALL_WAYS_IN, "password_permitted": False})
    assert ada.mfa_required
    assert "mfa_enrollment_required" not in api.get(path)
    assert api.get("/users")["users"][1]["ui_saml_only"] is True


@pytest.fixture
def owner(box, ada):
    for kind in ("scan", "policy", "target_group", "credential", "was_config"):
        getattr(box.tenant, f"add_{kind}")(ada, kind)
    return ada


def test_a_successor_gets_all_but_credentials_and_web_scans(box, api, owner):
    tenant = box.tenant
    assert api.status("DELETE", f"/users/{owner.id}?successor_user_uuid={tenant.admin.uuid}") == 200
    assert [item.owner for item in tenant.scans + tenant.policies + tenant.target_groups] == [tenant.admin] * 3
    assert [item.owner for item in tenant.credentials + tenant.was_configs] == [owner] * 2
    assert tenant.user(owner.username) is None


def test_without_a_successor_objects_memberships_and_grants_are_lost(box, api, owner):
    group = box.tenant.add_group("Team", [owner])
    grant = box.tenant.add_permission("P", ["CanUse"], [{"type": "AllTags"}], [{"type": "User", "uuid": owner.uuid}])
    api("DELETE", f"/users/{owner.id}")
    assert (api.get("/scans")["scans"], group.members, grant.subjects) == (None, set(), [])


def test_refused_deletions_change_nothing(box, api, owner):
    basic = box.tenant.add_user("basic@example.com", undeletable=True)
    before = box.tenant.snapshot()
    for successor, status in ((basic.uuid, 409), (owner.uuid, 400), (box.tenant.admin.id, 400), ("", 400)):
        assert api.status("DELETE", f"/users/{owner.id}?successor_user_uuid={successor}") == status
    assert api.status("DELETE", f"/users/{basic.id}") == 409
    assert box.tenant.snapshot() == before


def test_disabling_leaves_the_scans_field_alone(box, api, ada):
    box.tenant.add_scan(ada, "Weekly", scheduled=True)
    api("PUT", f"/users/{ada.id}/enabled", {"enabled": False})
    assert (ada.enabled, api.get("/scans")["scans"][0]["enabled"]) == (False, True)
