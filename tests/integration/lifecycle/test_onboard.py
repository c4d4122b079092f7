"""tenable_onboard: first runs, reruns and runs that were cut off."""

from __future__ import annotations

import stat
from datetime import datetime, timezone
from pathlib import Path

import pytest

ADA, GIVEN = "ada@example.com", "Given-Passw0rd-Here"


@pytest.fixture
def options(company, tmp_path):
    return {"users": [ADA], "groups": ["Auditors"], "mfa_required": True, "password_dir": str(tmp_path / "passwords")}


def test_generates_a_temporary_password_that_only_its_file_shows(modules, company, sandbox, options, both_dialects):
    result = modules.tenable_onboard(**options, diff=True)

    ada, file = company.user(ADA), Path(result["users"][0]["password_file"])
    assert (ada.role.name, company.groups_of(ada), ada.mfa_required) == ("Standard", ["Auditors"], True)
    assert (file.read_text(), ada.password_temporary) == (f"{ada.password}\n", True)
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert ada.password not in str(result)

    sandbox.clear_requests()
    again = modules.tenable_onboard(**options)
    assert (again["changed"], again["summary"], sandbox.writes) == (False, {"unchanged": 1}, [])
    assert file.read_text() == f"{ada.password}\n"


def test_the_password_is_on_disk_before_it_is_set(modules, company, sandbox, options):
    sandbox.inject("lost_reply", "PUT", ".*/chpasswd", times=None)
    modules.failing.tenable_onboard(**options)

    (file,) = Path(options["password_dir"]).iterdir()
    assert file.read_text().strip() == company.user(ADA).password


def test_entries_override_the_role_and_add_to_the_groups(modules, company, options):
    entry = {"username": ADA, "permissions": 0, "groups": "SOC Analysts", "password": GIVEN, "mfa_required": "no"}

    result = modules.tenable_onboard(**{**options, "users": [entry]})

    ada = company.user(ADA)
    assert (ada.permissions, company.groups_of(ada), ada.mfa_required) == (0, ["Auditors", "SOC Analysts"], False)
    assert (ada.password, ada.password_temporary, result["users"][0]["password_file"]) == (GIVEN, True, None)
    assert GIVEN not in str(result)


def test_sso_only_needs_no_password_and_no_folder(modules, tenant, sandbox):
    modules.tenable_onboard(users=[ADA], sso_only=True)

    assert (tenant.user(ADA).password_permitted, tenant.user(ADA).saml_permitted) == (False, True)
    assert not any(write.path.endswith("chpasswd") for write in sandbox.writes)


def test_check_mode_leaves_no_trace(modules, sandbox, options, tmp_path):
    result = modules.tenable_onboard(**options, check=True)

    assert "would be created" in result["summary_text"][0]
    assert (result["changed"], sandbox.writes, list(tmp_path.iterdir())) == (True, [], [])


@pytest.mark.parametrize(
    ("since", "says"),
    [
        ({"role": "administrator"}, "Keeps the role Administrator"),
        ({"role": "basic"}, "Keeps the role Basic"),
        ({"enabled": False, "groups": [], "groups_mode": "exact"}, "is disabled"),
    ],
)
def test_a_rerun_reports_later_decisions_and_leaves_them(modules, company, sandbox, options, since, says):
    modules.tenable_onboard(**options)
    modules.tenable_user(username=ADA, **since)
    sandbox.clear_requests()

    result = modules.tenable_onboard(**options, password=GIVEN)

    assert (result["changed"], sandbox.writes) == (False, [])
    assert says in result["users"][0]["reasons"][0]


@pytest.mark.parametrize("password", [None, GIVEN])
@pytest.mark.parametrize("cut_at", [".*/authorizations", "/access-control/.*", "/groups/.*", ".*/chpasswd"])
def test_a_rerun_finishes_what_was_cut_off(modules, company, sandbox, options, cut_at, password):
    options.update(role="Remediation Analyst", password=password)
    sandbox.inject(400, "POST" if "groups" in cut_at else "PUT", cut_at)
    assert modules.failing.tenable_onboard(**options)["changed"]

    result = modules.tenable_onboard(**options)

    ada = company.user(ADA)
    assert (ada.role.name, company.groups_of(ada), ada.mfa_required) == ("Remediation Analyst", ["Auditors"], True)
    assert ada.password == (password or Path(result["users"][0]["password_file"]).read_text().strip())
    assert ada.password_temporary
    assert not modules.tenable_onboard(**options)["changed"]


@pytest.mark.parametrize("meanwhile", ["logged in", "marker lost", "help desk", "account replaced"])
def test_finishing_leaves_the_password_unless_it_is_surely_ours(
    modules, company, sandbox, options, tmp_path, meanwhile
):
    sandbox.inject(400, "POST", "/groups/.*")
    modules.failing.tenable_onboard(**options)
    if meanwhile == "logged in":
        company.user(ADA).last_login = datetime.now(timezone.utc)
    elif meanwhile == "marker lost":
        options["state_dir"] = str(tmp_path / "another")
    elif meanwhile == "help desk":
        modules.tenable_user_password(username=ADA, password=GIVEN)
    else:
        company.remove_user(company.user(ADA))
        company.add_user(ADA, role="standard")
    password = company.user(ADA).password

    modules.tenable_onboard(**options)

    assert (company.user(ADA).password, company.groups_of(company.user(ADA))) == (password, ["Auditors"])


def test_one_refused_person_does_not_stop_the_others(modules, company, options, tmp_path):
    result = modules.failing.tenable_onboard(**{**options, "users": ["bob@other.example.com", ADA]})

    assert [person["status"] for person in result["users"]] == ["failed", "created"]
    assert "not approved" in result["msg"]
    assert list(tmp_path.rglob("*.pending.json")) == []


@pytest.mark.parametrize(
    ("change", "says"),
    [
        ({"users": []}, "users is empty"),
        ({"users": [ADA, "bob"]}, "Entry 2 (bob)"),
        ({"users": [ADA, {"username": "bob@example.com", "password": "weak"}]}, "too weak"),
        ({"users": [ADA, {"username": "bob@example.com", "state": "absent"}]}, "Onboarding only adds"),
        ({"groups": ["Auditor"]}, "Did you mean 'Auditors'"),
        ({"password_dir": None}, "nowhere to keep a generated password"),
        ({"password_dir": "/dev/null/passwords"}, "Set password_dir to a writable folder"),
    ],
)
def test_bad_input_fails_before_any_write(modules, sandbox, options, change, says):
    assert says in modules.failing.tenable_onboard(**{**options, **change})["msg"]
    assert sandbox.writes == []


@pytest.mark.parametrize("password", [None, GIVEN])
@pytest.mark.parametrize(
    ("module", "task"),
    [
        ("tenable_users", {"users": [ADA], "defaults": {"groups": ["SOC Analysts"]}}),
        ("tenable_users", {"users": [{"username": ADA, "name": "Ada"}]}),
        ("tenable_user", {"username": ADA, "name": "Ada"}),
        ("tenable_elevate", {"users": [ADA], "role": "scan_manager"}),
    ],
)
def test_another_task_in_between_does_not_cost_the_password(
    modules, company, sandbox, options, tmp_path, module, task, password
):
    sandbox.inject(400, "POST", "/groups/.*")
    modules.failing.tenable_onboard(**options, password=password)
    getattr(modules, module)(**task)

    (person,) = modules.tenable_onboard(**options, password=password)["users"]

    ada = company.user(ADA)
    assert ada.password == (password or Path(person["password_file"]).read_text().strip())
    assert (company.groups_of(ada), list(tmp_path.rglob("*.pending.json"))) == (["Auditors"], [])


@pytest.mark.parametrize("first", ["tenable_user", "tenable_users"])
def test_other_creations_that_were_cut_off_outlast_a_task_in_between_too(modules, company, sandbox, first):
    wish = {"groups": ["Auditors"], "password": GIVEN, "require_password_change": True}
    task = {"username": ADA, **wish} if first == "tenable_user" else {"users": [ADA], "defaults": wish}
    sandbox.inject(400, "POST", "/groups/.*")
    getattr(modules.failing, first)(**task)
    modules.tenable_user(username=ADA, name="Ada")

    getattr(modules, first)(**task)

    assert (company.user(ADA).password, company.groups_of(company.user(ADA))) == (GIVEN, ["Auditors"])


def test_a_password_that_was_refused_leaves_no_file(modules, sandbox, options):
    sandbox.inject(400, "PUT", ".*/chpasswd")
    modules.failing.tenable_onboard(**options)
    assert list(Path(options["password_dir"]).iterdir()) == []


@pytest.mark.parametrize("then", ["another folder", "given password", "help desk"])
def test_the_file_of_a_run_that_was_cut_off_goes_with_its_password(modules, company, sandbox, options, tmp_path, then):
    sandbox.inject("lost_reply", "PUT", ".*/chpasswd", times=None)
    modules.failing.tenable_onboard(**options)
    sandbox.clear_faults()

    if then == "help desk":
        modules.tenable_user_password(username=ADA, password=GIVEN)
    else:
        change = {"password_dir": str(tmp_path / "other")} if then == "another folder" else {"password": GIVEN}
        modules.tenable_onboard(**{**options, **change})

    live = [company.user(ADA).password] * (then == "another folder")
    assert [file.read_text().strip() for file in tmp_path.rglob("*.txt")] == live


@pytest.mark.parametrize("check", [False, True])
@pytest.mark.parametrize("use", ["last_login", "last_api_access"])
def test_a_namesake_does_not_take_over_an_account(modules, company, options, use, check):
    used = {use: datetime.now(timezone.utc)}
    ada = company.add_user(ADA, "administrator", name="Ada Novak", email="novak@example.com", **used)
    namesake = {"username": ADA, "name": "Ada Okafor", "email": "okafor@example.com"}

    result = modules.failing.tenable_onboard(**{**options, "users": [namesake, "bo@example.com"]}, check=check)

    assert "in use by Ada Novak <novak@example.com>" in result["msg"]
    assert [person["status"] for person in result["users"]] == ["failed", "created"]
    assert (ada.name, ada.email, company.groups_of(ada)) == ("Ada Novak", "novak@example.com", [])


@pytest.mark.parametrize("email", [{}, {"email": ADA}])
@pytest.mark.parametrize(
    ("held", "wanted"),
    [
        ("John Smith", "Jane Smith"),
        ("Smith, John", "Smith, Jane"),
        ("Dr. John Smith", "Dr. Jane Smith"),
        ("Jean-Luc Roy", "Jean-Marc Roy"),
        ("王伟", "王芳"),
    ],
)
def test_another_given_name_is_another_person(modules, company, sandbox, held, wanted, email):
    john = company.add_user(ADA, "administrator", name=held, email=ADA, last_login=datetime.now(timezone.utc))

    result = modules.failing.tenable_onboard(users=[{"username": ADA, "name": wanted, **email}], sso_only=True)

    assert (result["users"][0]["status"], john.name, sandbox.writes) == ("failed", held, [])


@pytest.mark.parametrize(
    ("name", "email", "is_used"),
    [
        ("Ada Okafor", "NOVAK@example.com", True),
        ("ada novak", "new@example.com", True),
        ("ÁDA NOVÁK", "new@example.com", True),
        ("Novak, Dr. Ada", "new@example.com", True),
        ("Ada M. Novak-Okafor", "novak@example.com", True),
        ("Bo", "b@example.com", False),
    ],
)
def test_one_difference_or_an_unused_account_is_corrected(modules, company, options, name, email, is_used):
    last_login = datetime.now(timezone.utc) if is_used else None
    ada = company.add_user(ADA, name="Ada Novak", email="novak@example.com", last_login=last_login)

    modules.tenable_onboard(**{**options, "users": [{"username": ADA, "name": name, "email": email}]})

    assert (ada.name, ada.email.lower()) == (name, email.lower())


def test_check_mode_assumes_that_an_earlier_task_creates_a_group_or_a_role(modules, options):
    entry = {"username": ADA, "groups": ["Its Own"]}

    result = modules.tenable_onboard(**{**options, "users": [entry], "groups": ["New"]}, role="Triage", check=True)

    assert result["users"][0]["changes"]["groups"]["after"] == ["Its Own", "New"]
    assert ["an earlier task creates it" in warning for warning in result["warnings"]] == [True] * 3


@pytest.mark.parametrize("option", ["password_dir", "state_dir"])
def test_check_mode_fails_on_a_folder_that_cannot_be_written(modules, options, option):
    result = modules.failing.tenable_onboard(**{**options, option: "/dev/null/folder"}, check=True)
    assert f"Set {option} to a writable folder" in result["msg"]


@pytest.mark.parametrize("has_left", [{"expires": "2020-01-31"}, {"enabled": False, "source": {"create": False}}])
def test_someone_who_has_left_is_given_nothing(modules, company, sandbox, options, has_left):
    company.add_user(ADA)
    entries = [{"username": username, **has_left} for username in (ADA, "not a username")]

    result = modules.tenable_onboard(**{**options, "users": entries})

    assert (result["changed"], result["summary"], sandbox.writes) == (False, {"unchanged": 2}, [])
    assert "use the offboard role" in result["users"][0]["reasons"][0]


def test_a_timed_role_is_given_with_a_warning_that_onboarding_will_not_end_it(modules, company, options):
    entry = {"username": ADA, "role": "basic", "elevated_role": "scan_manager", "elevated_until": "2999-01-01"}

    result = modules.tenable_onboard(**{**options, "users": [entry]})

    assert (company.user(ADA).role.name, "daily sync" in result["warnings"][0]) == ("Scan Manager", True)


def test_a_deleted_leaver_gets_a_new_account_by_onboarding(modules, company, options, tmp_path):
    company.add_user(ADA)
    modules.tenable_offboard(users=[ADA], delete=True, evidence_dir=str(tmp_path / "evidence"))
    modules.tenable_users(users=[ADA])
    assert company.user(ADA) is None

    modules.tenable_onboard(**options)

    assert modules.tenable_users(users=[{"username": ADA, "role": "scan_manager"}])["summary"]["update"] == 1
