"""Groups, roles and permissions."""

from __future__ import annotations

import pytest

from tests.unit.sandbox.api import PERMISSIONS, ROLES, Api


def test_a_group_must_be_empty_to_be_deleted(box, api, ada):
    path = f"/groups/{api.json('POST', '/groups', {'name': 'Team'})['id']}"
    assert api.status("POST", "/groups", {"name": "Team"}) == 409
    api("POST", f"{path}/users/{ada.id}")
    assert box.tenant.groups_of(ada) == ["Team"]
    assert api.get(f"/users/{ada.id}")["group_uuids"] == [box.tenant.group("Team").uuid, box.tenant.all_users.uuid]
    assert api.status("DELETE", path) == 400
    assert [api.status("DELETE", f"{path}/users/{ada.id}") for _attempt in range(2)] == [200, 404]
    assert api.status("DELETE", path) == 200


def test_all_users_holds_everyone_and_cannot_change(api, ada):
    assert len(api.get("/groups/0/users")["users"]) == 2
    assert api.status("PUT", "/groups/0", {"name": "Mine"}) == 400
    assert api.status("DELETE", "/groups/0") == 400
    assert api.status("DELETE", f"/groups/0/users/{ada.id}") == 400


def test_a_saved_role_gains_implied_privileges(api):
    role = api.json("POST", ROLES, {"name": "A", "role_permission_strings": ["TIO_BACKEND.REPORT.MANAGE"]})
    assert role["role_permission_strings"] == ["TIO_BACKEND.REPORT.MANAGE", "TIO_BACKEND.REPORT.READ"]
    assert api.json("PUT", f"{ROLES}/{role['uuid']}", {"status": "DISABLED"}) == {**role, "status": "DISABLED"}


def test_refused_role_changes(box, api, ada):
    ada.role = box.tenant.add_role("Analyst")
    before = box.tenant.snapshot()
    assert api.status("POST", ROLES, {"name": "A", "role_permission_strings": ["TYPO"]}) == 400
    assert api.status("POST", ROLES, {"name": "Analyst", "role_permission_strings": []}) == 409
    assert api.status("DELETE", f"{ROLES}/{ada.role.uuid}") == 409
    assert api.status("PUT", f"{ROLES}/{box.tenant.role('basic').uuid}", {"name": "Mine"}) == 403
    assert api.status("PUT", f"/access-control/v1/users/{ada.uuid}/roles", {"role_uuids": []}) == 400
    assert box.tenant.snapshot() == before


def test_a_privilege_opens_only_its_routes(box, ada):
    ada.role = box.tenant.add_role("Reader", ["TIO_BACKEND.ACCESS_CONTROL.READ"])
    assert Api(box, ada).status("GET", ROLES) == 200
    assert Api(box, ada).status("DELETE", f"{ROLES}/{ada.role.uuid}") == 403


@pytest.fixture
def grant(box, ada):
    tag, group = box.tenant.add_tag("Site", "Berlin"), box.tenant.add_group("Team", [ada])
    return {
        "name": "Berlin",
        "actions": ["CanUse"],
        "objects": [{"type": "Tag", "uuid": tag.uuid, "name": "Site,Berlin"}],
        "subjects": [{"type": "UserGroup", "uuid": group.uuid, "name": "Team"}],
    }


def test_a_tag_goes_in_with_a_comma_and_comes_back_with_a_colon(api, grant):
    created = api.json("POST", PERMISSIONS, grant)
    path = f"{PERMISSIONS}/{created['permission_uuid']}"
    assert created["objects"][0]["name"] == "Site:Berlin"
    assert api.status("PUT", path, {**grant, "objects": created["objects"]}) == 400
    assert api.status("PUT", path, {"name": "Only the name"}) == 400
    assert api.status("PUT", path, grant) == 200


@pytest.mark.parametrize(
    "change",
    [
        {"name": "No, commas"},
        {"actions": ["CanFly"]},
        {"objects": [{"type": "AllAssets"}]},
        {"objects": [{"type": "AllObjects"}]},
        {"subjects": [{"type": "User", "name": "ada@example.com"}]},
        {"subjects": [{"type": "User", "uuid": "gone", "name": "gone@example.com"}]},
    ],
    ids=str,
)
def test_invalid_permissions(api, grant, change):
    assert api.status("POST", PERMISSIONS, {**grant, **change}) == 400


def test_both_conflicts(api, grant):
    api("POST", PERMISSIONS, grant)
    everyone = {
        "name": "E",
        "actions": ["CanView"],
        "objects": [{"type": "AllAssets"}],
        "subjects": [{"type": "AllUsers"}],
    }
    for body, word in ((grant, "Name"), ({**grant, "name": "Other"}, "overlapping"), (everyone, "overlapping")):
        reply = api("POST", PERMISSIONS, body)
        assert (reply.status_code, word in reply.json()["message"]) == (409, True)
    assert api.status("POST", PERMISSIONS, {**everyone, "subjects": grant["subjects"]}) == 200


def test_the_default_grant_can_be_narrowed_but_not_the_administrators(api, grant):
    administrators, default = api.get(PERMISSIONS)["permissions"]
    narrowed = {**default, "subjects": grant["subjects"]}
    assert api.status("PUT", f"{PERMISSIONS}/{default['permission_uuid']}", narrowed) == 200
    assert api.status("DELETE", f"{PERMISSIONS}/{administrators['permission_uuid']}") == 403


def test_a_user_is_granted_what_their_groups_are_under_the_current_name(box, api, ada, grant):
    api("POST", PERMISSIONS, grant)
    api("PUT", f"/groups/{box.tenant.group('Team').id}", {"name": "Crew"})
    reach = api.get(f"{PERMISSIONS}/users/{ada.uuid}")
    assert [each["subjects"][0]["name"] for each in reach["permissions_granted"]] == ["All Users", "Crew"]
    assert [each["name"] for each in reach["permissions_available"]] == ["Administrators"]
