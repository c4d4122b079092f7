"""What a tenant file owns, beside a directory that owns people and the marks that other jobs leave."""

from __future__ import annotations

from datetime import datetime, timedelta, timezone

import pytest
import yaml

from tests.support.tenant_files import ALL_KINDS, HEADER

ADA, BOB, SVC = "ada@example.com", "bob@example.com", "svc-ci@example.com"
SOON = (datetime.now(timezone.utc) + timedelta(days=3)).replace(second=0, microsecond=0)
LOAN = f"accessops lent administrator until {SOON:%Y%m%dT%H%MZ} then standard"
OWNERS = "Tag 'Net:Lab' owner permissions"
LAB = [{"type": "Tag", "name": "Net:Lab"}]


@pytest.fixture
def export(modules, files):
    def run(**options):
        result = modules.tenable_export(file=str(files.path), **options)
        return {**yaml.safe_load(files.path.read_text()), "warnings": result["warnings"]}

    return run


@pytest.fixture
def staff(tenant):
    tenant.add_user(ADA, "standard", groups=["SOC"])
    tenant.add_user(SVC, "scan_operator", email=ADA, groups=["SOC"])
    return tenant


def entry_of(content, username):
    return next(entry for entry in content["users"] if entry["username"] == username)


def assert_is_settled(files, sandbox):
    sent = len(sandbox.writes)
    files.apply(prune=ALL_KINDS, fail_on_drift=True)
    assert not files.apply(prune=ALL_KINDS)["changed"] and len(sandbox.writes) == sent


@pytest.mark.parametrize(("scope", "listed"), [(["SVC-*"], [SVC]), ([], []), (["bot-*"], [])])
def test_a_file_leaves_alone_the_users_outside_its_scope(staff, files, export, sandbox, scope, listed):
    content = export(users=scope)
    assert (content["version"], content["user_scope"]) == (2, scope)
    assert [entry["username"] for entry in content["users"]] == listed
    staff.add_user(BOB, "administrator", groups=["SOC"])
    staff.user(ADA).enabled = False
    assert_is_settled(files, sandbox)
    assert export() == export(users="") == content
    assert export(users=["*"])["version"] == 1 and BOB in files.path.read_text()


def test_within_its_scope_a_file_creates_and_prunes(staff, files):
    new = {"username": "svc-new@example.com", "email": ADA}
    content = {"version": 2, "user_scope": ["svc-*"], "groups": [{"name": "SOC", "members": [new["username"]]}]}
    staff.user(SVC).email = SVC
    files.apply({**content, "users": [new]}, prune=["users"])
    assert staff.user(ADA).enabled and not staff.user(SVC).enabled
    files.apply(content)
    assert staff.snapshot()["groups"]["SOC"]["members"] == [ADA, new["username"]]


@pytest.mark.parametrize(
    ("content", "place"),
    [
        ({"users": [ADA]}, "users[0].username"),
        ({"groups": [{"name": "SOC", "members": [ADA]}]}, "groups[0].members[0]"),
        ({"user_scope": None}, "user_scope"),
        ({"version": 1}, "version"),
    ],
)
def test_a_scope_that_the_file_contradicts_is_refused(staff, files, sandbox, content, place):
    assert f"{place}: " in files.fail({"version": 2, "user_scope": ["svc-*"], **content})["msg"]
    assert sandbox.writes == []


def test_a_due_loan_ends_outside_the_scope_too(staff, files, export):
    export(users=[])
    staff.add_user(BOB, "administrator", groups=["accessops lent administrator until 20200101T0000Z then basic"])
    files.apply(prune=ALL_KINDS)
    assert staff.user(BOB).role.name == "Basic" and staff.user(BOB).enabled


def test_an_export_keeps_what_tenable_cannot_tell_and_names_the_rest(staff, files, export, sandbox):
    terms = {
        "expires": "2099-03-31",
        "elevated_role": "administrator",
        "elevated_until": "2098-01-01T17:00:00Z",
        "mfa_required": True,
        "two_factor": {"sms_enabled": True, "sms_phone": "+12025550123"},
    }
    ada = {"username": ADA.upper(), "role": "standard", "groups": ["SOC"], "saml_permitted": True, **terms}
    files.apply({"users": [ada]})
    text = yaml.safe_dump({**HEADER, "user_scop": [], "users": [ada, {"username": BOB, "expires": "2099-01-01"}]})
    files.path.write_bytes(f"# Ours\n{text}".replace("'", "").replace("\n", "\r\n").encode("utf-16"))
    content = export()
    assert entry_of(content, ADA) == {**ada, "username": ADA}
    assert content["warnings"][0].endswith(f"1 comment; user_scop; users {BOB}; expires of {BOB}.")
    assert export() == {**content, "warnings": []}
    assert_is_settled(files, sandbox)


def test_an_elevation_that_left_no_mark_does_not_become_permanent(tenant, files, export):
    tenant.add_user(ADA, "administrator")
    ada = {"username": ADA, "role": "standard", "elevated_role": "administrator", "elevated_until": "2098-01-01"}
    files.options({"users": [ada]})
    assert entry_of(export(), ADA) == ada


@pytest.mark.parametrize("line", ["user_scope: []", "users: [{username: a@example.com, expires: 2099-01-01}]"])
def test_a_damaged_file_is_not_replaced_if_that_would_lose_something(files, modules, line):
    files.path.write_text(old := f"{yaml.dump(HEADER)}{line}\n<<<<<<< HEAD\n")
    assert "would be lost" in modules.failing.tenable_export(file=str(files.path))["msg"]
    assert files.path.read_text() == old


@pytest.mark.parametrize("by_list", ["", " by list"])
def test_a_tenant_with_marks_is_exported_without_them_and_applies_unchanged(tenant, files, export, sandbox, by_list):
    tenant.add_user(ADA, "administrator", groups=["SOC", LOAN + by_list])
    tenant.add_user(BOB, enabled=False, groups=["accessops left 2026-01-02", "accessops left soon"])
    tenant.add_user(SVC, "administrator", groups=["accessops break-glass"])
    content = export()
    assert "accessops " not in files.path.read_text() and content["groups"] == [{"name": "SOC"}]
    assert entry_of(content, ADA)["role"] == "standard"
    assert ("elevated_role" in entry_of(content, ADA)) == bool(by_list)
    assert_is_settled(files, sandbox)


def test_an_empty_mark_is_no_drift_and_no_removal(tenant, files, export):
    export()
    for name in ("accessops left 2026-01-02", "accessops break-glass", "accessops other"):
        tenant.add_group(name)
    assert files.apply(prune=ALL_KINDS, fail_on_drift=True)["unlisted"] == {}
    files.apply(prune=ALL_KINDS, max_removals=0)
    assert tenant.group("accessops break-glass") and tenant.group("accessops other")


@pytest.mark.parametrize("mark", ["accessops break-glass", "AccessOps left 2026-01-02", LOAN])
def test_a_file_cannot_give_a_mark(staff, files, sandbox, mark):
    for _exists in (False, True):
        for content in (
            {"groups": [{"name": mark, "members": [ADA]}]},
            {"users": [{"username": ADA, "groups": [mark]}]},
        ):
            assert "is a mark" in files.fail(content)["msg"]
        staff.add_group(mark)
    assert sandbox.writes == []


def test_an_owners_permission_that_opens_assets_is_drift_and_is_never_pruned(staff, files, export, modules, sandbox):
    modules.tenable_tag(category="Net", value="Lab")
    assert export()["tags"] == []
    staff.permission(OWNERS).actions.append("CanView")
    assert OWNERS in files.fail(prune=ALL_KINDS, fail_on_drift=True)["msg"]
    assert not files.apply(prune=ALL_KINDS)["changed"]
    assert OWNERS in modules.failing.tenable_tag(category="Net", value="Lab", state="absent")["msg"]
    assert OWNERS in [grant["name"] for grant in export()["permissions"]]
    assert_is_settled(files, sandbox)
    staff.permission(OWNERS).subjects.append({"type": "AllUsers"})
    files.apply()
    assert [entry["type"] for entry in staff.permission(OWNERS).subjects] == ["User"]


def test_an_owners_permission_waits_for_tenable_to_make_it(staff, files):
    grant = {"name": OWNERS, "actions": ["CanView"], "tags": ["Net:Lab"], "users": [ADA]}
    assert OWNERS in files.apply({"tags": [{"category": "Net", "value": "Lab"}], "permissions": [grant]})["warnings"][0]
    files.apply()
    assert staff.permission(OWNERS).actions == ["CanView"]


@pytest.mark.parametrize("is_pruned", [False, True])
def test_a_tags_own_permission_does_not_keep_it(staff, files, modules, is_pruned):
    modules.tenable_tag(category="Net", value="Lab")
    if is_pruned:
        staff.add_permission("Lab", ["CanUse"], LAB, [{"type": "AllUsers"}])
        files.apply({"tags": [], "permissions": []}, prune=["tags", "permissions"])
    else:
        assert modules.tenable_tag(category="Net", value="Lab", state="absent")["warnings"] == []
    assert staff.tags == {}


@pytest.mark.parametrize("module", ["tenable_users", "tenable_apply"])
@pytest.mark.parametrize("reenable", [[ADA.upper()], ADA, f"[{ADA}]", f"{ADA}, nobody@example.com"])
def test_reenable_brings_back_only_those_whom_it_names(tenant, modules, module, reenable):
    users = [{"username": tenant.add_user(name, enabled=False).username, "enabled": True} for name in (ADA, BOB)]
    given = {"users": users} if module == "tenable_users" else {"content": {**HEADER, "users": users}}
    result = getattr(modules, module)(**given, reenable=reenable)
    assert (tenant.user(ADA).enabled, tenant.user(BOB).enabled) == (True, False)
    assert f"reenable: [{BOB}]" in str(result["warnings"])


@pytest.mark.playbook
def test_the_roles_take_text_and_each_host_finds_its_own_file(staff, playbooks, tmp_path):
    (tmp_path / "tenants.yml").write_text(yaml.safe_dump({"tenants": {"hosts": {"emea": {}, "apac": {}}}}))
    hosts = ("-i", "tenants.yml", "-e", "tenable_hosts=tenants")
    playbooks.run("export", *hosts, "-e", "tenable_export_users=[]")
    assert yaml.safe_load((tmp_path / "tenant.apac.yml").read_text())["user_scope"] == []
    users = [{"username": name, "enabled": True} for name in (ADA, SVC)]
    staff.user(ADA).enabled = staff.user(SVC).enabled = False
    (tmp_path / "tenant.emea.yml").write_text(yaml.safe_dump({**HEADER, "users": users}))
    playbooks.run("apply", *hosts, "-e", f"tenable_apply_reenable={ADA}")
    assert (staff.user(ADA).enabled, staff.user(SVC).enabled) == (True, False)

    (tmp_path / "tenant.yml").write_text(yaml.safe_dump(HEADER))
    run = playbooks.run("apply", *hosts, "-l", "emea", tenable_apply_reenable=[SVC])
    assert "tenant.emea.yml exist" in " ".join(run.output.split()) and not staff.user(SVC).enabled
    playbooks.run("sync", "-e", f"tenable_sync_reenable=[{SVC}]", tenable_sync_users=users)
    assert staff.user(SVC).enabled
