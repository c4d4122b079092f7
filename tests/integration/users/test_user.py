"""tenable_user: creating and changing an account."""

from __future__ import annotations

import stat
from pathlib import Path

import pytest

ADA = "ada@example.com"
PASSWORD = "Correct-Horse-7-Battery"
USER_KEYS = {
    *("id", "uuid", "username", "login_name", "name", "email", "type", "enabled", "role", "role_uuid", "permissions"),
    *("groups", "locked", "last_login", "last_login_attempt", "last_api_access", "two_factor", "container_uuid"),
}
EVERYTHING = {
    "username": ADA,
    "name": "Ada Novák",
    "email": "ada.novak@example.com",
    "role": "Remediation Analyst",
    "groups": ["soc analysts", "Auditors"],
    "password": PASSWORD,
    "require_password_change": True,
    "api_permitted": False,
    "password_permitted": True,
    "saml_permitted": True,
    "mfa_required": True,
    "two_factor": {"enabled": True, "sms_enabled": True, "sms_phone": "+1 (202) 555-0123"},
}


def test_creates_a_user_with_every_setting_and_then_leaves_it_alone(modules, company, sandbox, both_dialects):
    first = modules.tenable_user(**EVERYTHING)

    ada = company.user(ADA)
    assert first["changed"]
    assert (ada.name, ada.email, ada.role.name) == ("Ada Novák", "ada.novak@example.com", "Remediation Analyst")
    assert company.groups_of(ada) == ["Auditors", "SOC Analysts"]
    assert (ada.password, ada.password_temporary, ada.mfa_required, ada.api_permitted) == (PASSWORD, True, True, False)
    assert ada.two_factor["sms_phone"] == "+12025550123"
    assert first["user"].keys() == {*USER_KEYS, "marks"}

    sandbox.clear_requests()
    second = modules.tenable_user(**EVERYTHING)
    assert (second["changed"], sandbox.writes) == (False, [])
    assert second["user"] == first["user"]
    assert len(sandbox.requests) <= 5


def test_an_unchanged_task_makes_at_most_four_requests_even_on_a_second_page(modules, tenant, sandbox, both_dialects):
    tenant.add_role("Triage")
    for number in range(150):
        tenant.add_user(f"user{number}@example.com", role="Triage", groups=["Staff"])

    result = modules.tenable_user(username="user149@example.com", role="triage", groups=["staff"], enabled=True)

    assert not result["changed"]
    assert len(sandbox.requests) <= 4


def test_check_mode_writes_nothing_and_shows_the_same_diff(modules, company, sandbox, tmp_path):
    predicted = modules.tenable_user(**EVERYTHING, check=True, diff=True)
    assert (predicted["changed"], sandbox.writes) == (True, [])
    assert not (tmp_path / "xdg-state").exists()

    real = modules.tenable_user(**EVERYTHING, diff=True)
    assert predicted["diff"] == real["diff"]
    assert real["diff"]["after"][ADA]["role"] == "Remediation Analyst"
    assert predicted["user"] == {**real["user"], "id": None, "uuid": None, "container_uuid": None}


def test_a_bare_username_makes_a_basic_user_in_one_write(modules, tenant, sandbox):
    modules.tenable_user(username=f"  {ADA}\n")

    assert tenant.user(ADA).permissions == 16
    assert [write.body.keys() for write in sandbox.writes] == [{"username", "password", "permissions"}]


@pytest.mark.parametrize(
    ("role", "level"),
    [(0, 0), ("0", 0), ("Read-Only", 0), ("read_only", 0), ("SCAN OPERATOR", 24), ("Standard User", 32), (40.0, 40)],
)
def test_a_role_goes_by_any_of_its_names(modules, tenant, role, level):
    tenant.add_user(ADA, role="administrator")
    modules.tenable_user(username=ADA.upper(), permissions=role)
    assert tenant.user(ADA).permissions == level


def test_moves_into_and_out_of_a_custom_role(modules, tenant, both_dialects):
    triage = tenant.add_role("Triage")
    ada = tenant.add_user(ADA, role="standard")

    assert modules.tenable_user(username=ADA, role=triage.uuid)["user"]["role"] == "Triage"
    assert ada.role.name == "Triage"
    # Both show as 16, so only the custom role's own fields tell them apart.
    assert modules.tenable_user(username=ADA, role="basic")["changed"]
    assert ada.role.name == "Basic"
    assert not modules.tenable_user(username=ADA, role="basic")["changed"]


def test_a_custom_role_named_like_a_built_in_one_is_not_mistaken_for_it(modules, tenant):
    tenant.add_role("Standard User")
    ada = tenant.add_user(ADA, role="standard")

    modules.tenable_user(username=ADA, role="Standard User")
    assert (ada.role.name, ada.permissions) == ("Standard User", 16)
    assert not modules.tenable_user(username=ADA, role="Standard User")["changed"]
    assert modules.tenable_user(username=ADA, role="standard")["changed"]


def test_a_new_name_keeps_the_email_and_the_custom_role(modules, tenant, both_dialects):
    tenant.add_role("Triage")
    ada = tenant.add_user(ADA, role="Triage", email="contact@example.com")

    modules.tenable_user(username=ADA, name="Ada N.")

    assert (ada.name, ada.email, ada.role.name) == ("Ada N.", "contact@example.com", "Triage")


@pytest.mark.parametrize(
    ("mode", "listed", "after"),
    [
        ("add", ["b", "C", "All Users"], ["A", "B", "C"]),
        ("remove", ["B", "C"], ["A"]),
        ("exact", ["B", "C"], ["B", "C"]),
        ("exact", [], []),
        ("exact", "", ["A", "B"]),
    ],
)
def test_groups_modes(modules, tenant, sandbox, mode, listed, after):
    ada = tenant.add_user(ADA, groups=["A", "B"])
    tenant.add_group("C")

    result = modules.tenable_user(username=ADA, groups=listed, groups_mode=mode)

    assert tenant.groups_of(ada) == result["user"]["groups"] == after
    assert len(sandbox.writes) == len({"A", "B"} ^ set(after))


def test_groups_are_read_from_the_members_when_the_user_list_lacks_them(modules, tenant, sandbox):
    tenant.add_user(ADA, groups=["A"])
    modules.tenable_user_info()
    users = [{k: v for k, v in user.items() if k != "group_uuids"} for user in sandbox.requests[0].reply["users"]]
    sandbox.inject(200, "GET", "/users", times=None, body={"users": users})

    result = modules.tenable_user(username=ADA, groups=["A"])

    assert (result["changed"], result["user"]["groups"]) == (False, ["A"])


def test_changing_a_saml_managed_group_warns(modules, tenant):
    tenant.add_group("SSO", managed_by_saml=True)
    assert "managed by SAML" in modules.tenable_user(username=ADA, groups=["SSO"])["warnings"][0]


def test_disables_and_enables(modules, tenant, both_dialects):
    ada = tenant.add_user(ADA, email="contact@example.com")
    for enabled in (False, True):
        assert modules.tenable_user(username=ADA, enabled=enabled)["user"]["enabled"] is enabled
        assert (ada.enabled, ada.email) == (enabled, "contact@example.com")


def test_one_authorization_leaves_the_others_and_resends_required_mfa(modules, tenant, sandbox):
    ada = tenant.add_user(ADA, saml_permitted=False)
    modules.tenable_user(username=ADA, mfa_required=True)

    modules.tenable_user(username=ADA, api_permitted=False)

    assert (ada.api_permitted, ada.password_permitted, ada.saml_permitted) == (False, True, False)
    assert sandbox.writes[-1].body["mfa_enrollment_required"] is True


def test_two_factor_off_turns_both_channels_off(modules, tenant, both_dialects):
    modules.tenable_user(
        username=ADA, two_factor={"sms_enabled": True, "email_enabled": True, "sms_phone": "+12025550123"}
    )

    assert modules.tenable_user(username=ADA, two_factor={"enabled": False})["changed"]
    assert not any(tenant.user(ADA).two_factor.get(channel) for channel in ("sms_enabled", "email_enabled"))
    assert not modules.tenable_user(username=ADA, two_factor={"enabled": False})["changed"]


@pytest.mark.parametrize(
    ("path", "options", "says"),
    [
        (r"/users/\d+/two-factor", {"two_factor": {"sms_enabled": True, "sms_phone": "+12025550123"}}, "did not take"),
        (r"/users/\d+/enabled", {"enabled": False}, "still enabled"),
        (r"/users/\d+", {"role": "standard"}, "does not show it"),
        (r"/access-control/.*/roles", {"role": "Triage"}, "does not have it"),
    ],
)
def test_a_write_that_is_accepted_but_ignored_fails(modules, tenant, sandbox, path, options, says):
    tenant.add_role("Triage")
    tenant.add_user(ADA)
    sandbox.inject("ignored", "PUT", path)
    assert says in modules.failing.tenable_user(username=ADA, **options)["msg"]


def test_the_password_is_set_on_create_only_unless_always(modules, tenant):
    ada = tenant.add_user(ADA, password="Her-Own-Choice-1")
    assert not modules.tenable_user(username=ADA, password=PASSWORD)["changed"]
    assert ada.password == "Her-Own-Choice-1"

    assert modules.tenable_user(username=ADA, password=PASSWORD, update_password="always")["changed"]
    assert ada.password == PASSWORD


def test_receipts_are_private_versioned_and_hold_no_secret(modules, company, sandbox, tmp_path):
    modules.tenable_user(**EVERYTHING, state_dir=str(tmp_path / "state"))

    paths = list(Path(tmp_path / "state").rglob("*"))
    assert sorted(path.name.partition(".")[2] for path in paths if path.is_file()) == ["mfa.json", "password.json"]
    for path in (tmp_path / "state", *paths):
        assert stat.S_IMODE(path.stat().st_mode) == (0o600 if path.is_file() else 0o700)
    for text in (path.read_text() for path in paths if path.is_file()):
        assert '"version": 1' in text
        assert not any(secret in text for secret in (PASSWORD, *company.admin.keys))


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({"password": "tr0ub4dor"}, "at least 12 characters"),
        ({"username": "ada"}, "name@domain"),
        ({"username": "o'neil@example.com"}, "not a valid username"),
        ({"username": "ada\u200b@example.com"}, "not a valid username"),
        ({"username": " "}, "username is missing"),
        ({"email": "nowhere"}, "name@domain"),
        ({"role": "scan_manger"}, "Did you mean 'scan_manager'"),
        ({"role": 17}, "standard (32)"),
        ({"role": False}, "must be text"),
        ({"groups": ["Auditor"]}, "Did you mean 'Auditors'"),
        ({"groups": ["All Users"], "groups_mode": "remove"}, "nobody can be removed"),
        ({"two_factor": {"sms_enabled": True, "sms_phone": "555 0123"}}, "country code"),
        ({"two_factor": {"sms_enabled": True, "sms_phone": "+44 (0)20 7946 0000"}}, "country code"),
        ({"two_factor": {"sms_enabled": True}}, "needs sms_phone"),
        ({"two_factor": {"enabled": True}}, "needs a channel"),
        ({"two_factor": {"enabled": False, "sms_enabled": True}}, "cannot be true"),
        ({"mfa_required": True, "state_dir": "/dev/null/state"}, "Set state_dir to a writable folder"),
    ],
)
def test_bad_input_fails_before_any_write(modules, company, sandbox, options, says):
    result = modules.failing.tenable_user(**{"username": ADA, **options})

    assert says in result["msg"]
    assert (result["changed"], sandbox.writes) == (False, [])


def test_check_mode_assumes_that_an_earlier_task_creates_what_is_missing(modules, tenant):
    tenant.add_user(ADA)
    result = modules.tenable_user(username=ADA, role="Triage", groups=["New"], check=True)

    assert (result["changed"], result["user"]["role"], result["user"]["groups"]) == (True, "Triage", ["New"])
    assert len(result["warnings"]) == 2


def test_an_unapproved_domain_has_its_own_message(modules):
    result = modules.failing.tenable_user(username="ada@other.example.com")
    assert "other.example.com is not approved" in result["msg"]
    assert (result["status"], result["changed"], bool(result["request_id"])) == (400, False, True)


def test_a_username_of_another_customer_has_its_own_message(modules, tenant, both_dialects):
    tenant.foreign_usernames.add(ADA)
    assert "unique across all" in modules.failing.tenable_user(username=ADA)["msg"]


def test_two_accounts_that_differ_in_case_are_an_error(modules, tenant, sandbox):
    tenant.add_user(ADA)
    tenant.add_user("bob@example.com").username = ADA.upper()
    assert "more than one user" in modules.failing.tenable_user(username=ADA, enabled=False)["msg"]
    assert sandbox.writes == []


def test_a_failure_after_a_write_reports_a_change(modules, company, sandbox):
    sandbox.inject(400, "POST", r"/groups/.*")
    assert modules.failing.tenable_user(username=ADA, groups=["Auditors"])["changed"]


def test_a_preview_shows_what_differs(modules, tenant):
    tenant.add_user(ADA, two_factor={"sms_enabled": 1, "sms_phone": "+12025550100"})
    entry = {"username": ADA, "two_factor": {"sms_phone": "+12025550199"}, "mfa_required": False}

    (step,) = modules.tenable_users(users=[entry], check=True)["plan"]

    assert step["description"].endswith(
        "two_factor sms (+12025550100) -> sms (+12025550199), mfa_required (unknown) -> no"
    )


def test_check_mode_fails_where_a_receipt_could_not_be_kept(modules):
    result = modules.failing.tenable_user(username=ADA, mfa_required=True, state_dir="/dev/null/state", check=True)
    assert "Set state_dir to a writable folder" in result["msg"]


def test_an_entry_of_a_roster_can_be_the_arguments(modules, tenant):
    entry = {"username": ADA, "role": "basic", "elevated_role": 40, "source": {"because": {"role": "rule 1"}}}

    for has_left in ({"expires": "2020-01-31"}, {"enabled": False, "source": {"create": False}}):
        result = modules.tenable_user(**{**entry, **has_left}, elevated_until="2999-01-01")
        assert (result["changed"], result["user"], tenant.user(ADA)) == (False, None, None)

    during = modules.tenable_user(**entry, elevated_until="2999-01-01", expires="2999-01-01")["user"]
    after = modules.tenable_user(**entry, elevated_until="2020-01-01", expires="2020-01-31")["user"]
    assert [(user["role"], user["enabled"]) for user in (during, after)] == [("Scan Manager", True), ("Basic", False)]


def test_a_user_deleted_with_state_absent_is_no_leaver(modules, tenant):
    tenant.add_user(ADA)
    modules.tenable_user(username=ADA, state="absent")

    assert modules.tenable_users(users=[ADA])["summary"]["create"] == 1
