"""Marks are groups that nothing lists, gives, counts or removes as a group."""

from __future__ import annotations

import pytest

from extensions.sandbox.exported import tenant_from_export
from tests.support.marks import BREAK_GLASS, left, lent, marks_in
from tests.support.tasks.terms import ADA, BOB, CY


@pytest.fixture
def marked(tenant, ada):
    ada.role = tenant.role("administrator")
    tenant.add_user(CY, "administrator", groups=[BREAK_GLASS])
    tenant.add_group(lent(4), [ADA])
    tenant.add_group(left(3), [BOB])
    return tenant.snapshot()


def test_results_have_marks_beside_their_groups(modules, marked, both_dialects):
    users = {user["username"]: user for user in modules.tenable_user_info()["users"]}
    shown = [(users[name]["groups"], [mark["kind"] for mark in users[name]["marks"]]) for name in (ADA, BOB, CY)]
    assert shown == [(["Team"], ["lent"]), (["Team"], ["left"]), ([], ["break-glass"])]
    assert modules.tenable_user(username=ADA)["user"] == users[ADA]
    assert modules.tenable_user(username=ADA, role="basic")["user"]["marks"] == []
    assert modules.tenable_user_info(group=BREAK_GLASS)["users"] == [users[CY]]
    info = modules.tenable_group_info()
    assert [group["name"] for group in info["groups"]] == ["All Users", "Team"]
    assert [group["members"] for group in info["marks"]] == [[CY], [BOB]]
    assert modules.tenable_group_info(name=BREAK_GLASS)["groups"][0]["members"] == [CY]


def test_what_a_mark_is_granted_counts_as_its_members_access(modules, marked):
    modules.tenable_permission(name="All tags", actions=["CanEdit"], all_tags=True, groups=[BREAK_GLASS])
    assert modules.tenable_permission_info(user=CY, name="All tags")["permissions"][0]["granted_through"] == [
        f"group:{BREAK_GLASS}"
    ]


def test_nothing_exact_removes_or_counts_a_mark(modules, marked, sandbox, files, both_dialects):
    text, entries = files.export(), [{"username": name, "groups": ["Team"]} for name in (ADA, BOB)]
    files.apply(prune=["users", "groups"], fail_on_drift=True, check=True)
    files.apply(prune=["users", "groups"], max_removals=0)
    modules.tenable_users(users=entries, groups_mode="exact", managed_groups=["Team"], max_lost_memberships=0)
    assert modules.tenable_users(users=entries)["summary"]["memberships_kept"] == 0
    modules.tenable_user(username=BOB, groups=["Team"], groups_mode="exact")
    assert (sandbox.writes, "accessops " in text) == ([], False)
    assert tenant_from_export(text.encode(), "tenant.yml").user(ADA).permissions == 32


@pytest.mark.parametrize(
    "name", [BREAK_GLASS, "AccessOps  Break-Glass", left(90), lent(-1)], ids=["glass", "spelled", "left", "lent"]
)
def test_no_list_gives_a_mark(by_list, marked, sandbox, name):
    assert "mark" in by_list({"username": BOB, "groups": [name]}, fails=True)["msg"]
    assert sandbox.writes == []


@pytest.mark.parametrize("members", [{}, {"members": [BOB]}])
def test_no_tenant_file_makes_a_mark(modules, marked, sandbox, files, members):
    for name in (left(90), BREAK_GLASS):
        assert "mark" in files.fail({"groups": [{"name": name, **members}]})["msg"]
    modules.failing.tenable_group(name=left(90), members=[BOB])
    assert sandbox.writes == []


@pytest.mark.parametrize("name", ["accessops left 2026-13-45", "accessops lent boss until 20200101T0000Z then basic"])
def test_a_name_that_cannot_be_read_is_left_alone_with_a_warning(modules, by_list, tenant, ada, sandbox, name):
    tenant.add_group(name, [ADA])
    for result in (by_list({"username": ADA, "groups": ["Team"]}), modules.tenable_expire()):
        assert name in str(result["warnings"])
    assert sandbox.writes == []


def test_empty_dated_groups_go_and_the_break_glass_group_stays(by_list, tenant, ada):
    for name in (left(3), lent(4), BREAK_GLASS):
        tenant.add_group(name)
    by_list(ADA)
    assert (marks_in(tenant), bool(tenant.group(BREAK_GLASS))) == ({}, True)


def test_a_group_that_another_run_has_just_made_is_shared(modules, tenant, ada, sandbox):
    loan = {"role": "administrator", "until": "2999-01-01T00:00:00Z"}
    modules.tenable_elevate(users=[ADA], **loan)
    sandbox.inject(200, "GET", "/groups", body={"groups": []})
    modules.tenable_elevate(users=[BOB], **loan)
    assert list(marks_in(tenant).values()) == [[ADA, BOB]]


@pytest.mark.parametrize(("groups", "reads"), [([], ["/users"]), (["Team"], ["/users", "/groups"])])
def test_marks_cost_an_idle_run_only_the_list_of_groups(modules, tenant, sandbox, groups, reads):
    tenant.add_user(ADA, groups=groups)
    for task in (lambda: modules.tenable_users(users=[{"username": ADA, "groups": groups}]), modules.tenable_user_info):
        sandbox.clear_requests()
        task()
        assert [request.path for request in sandbox.requests] == reads


def test_verify_fails_where_a_mark_cannot_be_made(modules, tenant, sandbox):
    sandbox.inject(400, "POST", "/groups")
    result = modules.failing.tenable_verify(username="spare@example.com")
    assert ([check["name"] for check in result["checks"] if not check["passed"]], result["left_behind"]) == (
        ["mark"],
        [],
    )
