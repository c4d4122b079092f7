from __future__ import annotations

import json
import shlex
import shutil
from datetime import datetime, timedelta, timezone

import pytest

from tests.support.modules import connection_options
from tests.support.rules import BREAK_GLASS, MANAGE
from tests.support.tenant_files import HEADER

MAL, DOOR, PAT, KIM = (f"{name}@example.com" for name in ("mal", "door", "pat", "kim"))
PASSWORD, TOKEN = "St0len-password", "live-session-token"
ROUTES = {
    "account": r"/users/\d+/enabled",
    "role": r"/users/\d+",
    "api_keys": r"/users/\d+/keys",
    "password": r"/users/\d+/chpasswd",
}


def ago(**span):
    return datetime.now(timezone.utc) - timedelta(**span)


def stolen(tenant, username=MAL, role="administrator", **more):
    user = tenant.add_user(username, role, password=PASSWORD, **more)
    tenant.issue_keys(user)
    return user


def ways_in(user, keys):
    ways = (user.enabled, user.permissions == 64, user.keys == keys, user.password == PASSWORD)
    return {way for way, is_open in zip(ROUTES, ways) if is_open}


def text_of(result):
    return "\n".join(result["summary_text"])


@pytest.fixture
def mal(tenant):
    return stolen(tenant)


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "records"


@pytest.fixture
def contain(modules, folder):
    def run(*users, fails=False, **options):
        task = modules.failing if fails else modules
        return task.tenable_contain(**{"users": list(users or [MAL]), "dir": str(folder), "max_wait": 1, **options})

    return run


@pytest.fixture
def incident(sandbox, tenant, modules, mal):
    """What the thief did: through the API with the stolen keys, and earlier in a session."""
    thief, pat = connection_options(sandbox, mal), tenant.add_user(PAT, "administrator")
    tenant.add_scan(mal, "Weekly perimeter", scheduled=True)
    tenant.add_scan(mal, "By hand")
    session = {"X-Forwarded-For": "203.0.113.9, 192.0.2.1", "X-Access-Type": "session", "sessionToken": TOKEN}
    tenant.add_event("user.update", mal, tenant.add_user("long.ago@example.com"), ago(days=31))
    tenant.add_event("user.authenticate.password", mal, mal, ago(days=3), session, is_failure=True)
    tenant.add_event("user.authenticate.password", mal, mal, ago(days=2), session)
    tenant.add_event("user.impersonation.start", mal, pat, ago(days=1), session)
    disguise = {**session, "X-Impersonator": f"userUuid={mal.uuid}"}
    tenant.add_event("user.roles.update", pat, tenant.add_user(KIM, "scan_manager"), ago(hours=23), disguise)
    tenant.add_event("user.update", pat, tenant.add_user("by.pat@example.com"), ago(hours=22))
    tenant.logs_key_use = True
    modules.tenable_user(**thief, username=DOOR, role="administrator")
    modules.tenable_group(**thief, name="Helpdesk", members=[DOOR])
    modules.tenable_permission(**thief, name="All", actions=["CanView"], all_assets=True, groups=["Helpdesk"])
    tenant.logs_key_use = False
    sandbox.clear_requests()


def test_every_way_in_is_shut_before_the_log_is_read(sandbox, tenant, both_dialects, contain, mal):
    other = stolen(tenant, PAT, "standard")
    keys = mal.keys, other.keys
    result = contain(MAL.upper(), other.uuid.upper(), mal.uuid)
    assert (ways_in(mal, keys[0]), ways_in(other, keys[1])) == (set(), set())
    assert (mal.role.name, other.role.name, result["summary"]["contained"]) == ("Basic", "Standard", 2)
    first_read = next(place for place, sent in enumerate(sandbox.requests) if "audit-log" in sent.path)
    assert not any(sent.is_write for sent in sandbox.requests[first_read:])
    assert {sent.method for sent in sandbox.writes} == {"PUT"}


def test_a_custom_role_that_manages_access_is_lowered_and_given_back(tenant, both_dialects, contain):
    role = tenant.add_role("Helpdesk", [MANAGE])
    user, reader = stolen(tenant, role=role), stolen(tenant, PAT, tenant.add_role("Reader"))
    record = contain(MAL, PAT)["users"][0]
    assert (user.role.name, reader.role.name, record["role_to_give_back"]) == ("Basic", "Reader", role.uuid)


def test_check_mode_reports_and_changes_nothing(sandbox, contain, incident, folder):
    result = contain(check=True, diff=True)
    assert result["changed"] and not sandbox.writes and not folder.exists()
    assert "would be" in result["summary_text"][0] and DOOR in result["next_command"]
    assert result["diff"] == contain(diff=True)["diff"]


@pytest.mark.parametrize("way", ROUTES)
def test_one_failed_step_stops_no_other(sandbox, tenant, contain, mal, way):
    keys, other = mal.keys, stolen(tenant, PAT)
    other_keys = other.keys
    sandbox.inject(500, "PUT", ROUTES[way].replace(r"\d+", str(mal.id)), times=None)
    result = contain(MAL, PAT, fails=True)
    assert ways_in(mal, keys) == set(result["users"][0]["still_open"]) == {way}
    assert ways_in(other, other_keys) == set()
    assert f"{MAL}: STILL OPEN" in result["msg"] and "HTTP 500" in result["msg"] and PAT not in result["msg"]
    sandbox.clear_faults()
    assert contain()["users"][0]["previous_role"] == "Administrator" and ways_in(mal, keys) == set()


def test_a_disable_that_does_not_hold_is_no_success(sandbox, contain, mal):
    sandbox.inject(200, "PUT", ROUTES["account"], body={"object": "user"})
    assert list(contain(fails=True)["users"][0]["still_open"]) == ["account"]


def test_dead_keys_end_the_requests_but_not_the_report(sandbox, contain, mal, folder):
    sandbox.inject(401, "PUT", ROUTES["api_keys"], times=None)
    result = contain(fails=True)
    assert list(result["users"][0]["still_open"]) == ["api_keys", "password"]
    assert sandbox.requests[-1].status == 401 and len(list(folder.iterdir())) == 1


@pytest.mark.parametrize("entry", ["pat.home@example.com", "Pat Doe", "1003", "pta@example.com"])
def test_only_a_username_or_a_uuid_names_an_account(tenant, contain, mal, entry):
    pat = tenant.add_user(PAT, name="Pat Doe", email="pat.home@example.com")
    result = contain(entry, MAL, fails=True)
    assert (pat.id, pat.enabled, mal.enabled, result["not_found"]) == (1003, True, False, [entry])


@pytest.mark.parametrize("options", [{"users": []}, {"users": [" "]}, {"days": 0}])
def test_bad_input_is_refused(sandbox, contain, mal, options):
    assert next(iter(options)) in contain(fails=True, **options)["msg"] and not sandbox.writes


@pytest.mark.parametrize("who", ["own", "own, unknown", "break-glass", "disabled break-glass"])
def test_no_step_touches_the_keys_own_or_a_break_glass_account(sandbox, tenant, contain, mal, who):
    spared = tenant.admin if "own" in who else stolen(tenant, PAT, groups=[BREAK_GLASS], enabled=who == "break-glass")
    if "unknown" in who:
        sandbox.inject(404, "GET", "/session|/users/me", times=None)
    keys, before = mal.keys, dict(vars(spared), last_api_access=None)
    result = contain(spared.username, MAL, fails=True)
    assert dict(vars(spared), last_api_access=None) == before and ways_in(mal, keys) == set()
    assert result["summary"]["open"] == 1 and ("own" if "own" in who else "break-glass") in result["msg"]


def test_the_report_names_what_may_still_be_a_way_in(tenant, contain, incident, mal, folder):
    result = contain()
    (record,) = result["users"]
    assert {each["name"]: (each["role"], each["state"]) for each in record["accounts"]} == {
        DOOR: ("Administrator", "enabled"),
        PAT: ("Administrator", "enabled"),
        KIM: ("Scan Manager", "enabled"),
    }
    assert {each["name"] for each in record["access_changes"]} == {"Helpdesk", "All"}
    assert set(shlex.split(result["next_command"])[-1].partition("=")[2].split(",")) == {DOOR, PAT, KIM}
    assert tenant.user(DOOR).enabled
    places = [text_of(result).index(word) for word in (DOOR, "203.0.113.9", "Weekly perimeter", "identity provider")]
    assert places == sorted(places) and "By hand" not in text_of(result)
    (path,) = folder.iterdir()
    assert json.loads(path.read_text()) == record and path.stat().st_mode & 0o777 == 0o600
    assert "sessionToken" in path.read_text()
    assert not any(secret in json.dumps(result) for secret in (TOKEN, mal.password, *mal.keys))


def test_thousands_of_key_events_crowd_out_no_change(tenant, contain, mal):
    tenant.add_event("user.create", mal, tenant.add_user(DOOR), ago(days=20))
    start = ago(days=10).replace(microsecond=0)
    for minute in range(10_500):
        source = {"X-Forwarded-For": f"198.51.100.{minute % 2}, 192.0.2.1"}
        tenant.add_event("user.authenticate.api_keys", None, mal, start + timedelta(minutes=minute), source)
    result = contain()
    even = next(each for each in result["users"][0]["sources"] if each["address"] == "198.51.100.0")
    times = [f"{start + timedelta(minutes=minute):%Y-%m-%dT%H:%M:%SZ}" for minute in (0, 10_498)]
    assert [even["key_uses"], even["first"], even["last"]] == [5250, *times]
    assert DOOR in result["next_command"] and len(result["summary_text"]) < 30
    assert "user.create" in [event["action"] for event in result["users"][0]["activity"]]


def test_the_command_leaves_out_whom_it_cannot_contain_and_holds_no_hostile_name(tenant, contain, mal):
    odd, gone = tenant.add_user("$(id){{1}}\nFake line@example.com"), tenant.add_user(PAT)
    for target in (mal, tenant.admin, odd, gone, None, tenant.add_user(KIM, groups=[BREAK_GLASS])):
        tenant.add_event("user.update", mal, target)
    tenant.remove_user(gone)
    tenant.add_user(PAT)
    result = contain(days=7)
    assert result["next_command"].endswith(f"users={odd.uuid} -e tenable_contain_days=7")
    assert len(result["users"][0]["accounts"]) == 6 and all(map(str.isprintable, result["summary_text"]))


def test_a_log_that_cannot_be_read_leaves_nothing_open_and_loses_no_finding(sandbox, contain, incident, mal):
    keys = mal.keys
    sandbox.inject(403, "GET", "/audit-log/v1/events")
    result = contain()
    assert ways_in(mal, keys) == set() and "UNKNOWN" in text_of(result) and "activity log" in result["warnings"][0]
    whole = contain()["users"][0]
    sandbox.inject(403, "GET", "/audit-log/v1/events")
    assert contain()["users"][0]["accounts"] == whole["accounts"]
    assert all(event in contain(days=1)["users"][0]["activity"] for event in whole["activity"])


def test_the_role_outlasts_later_runs_and_is_unknown_without_the_file(tenant, contain, folder):
    user = stolen(tenant, role="standard")
    contain()
    user.permissions = 64
    assert [contain()["users"][0]["role_to_give_back"] for _run in range(2)] == ["standard"] * 2
    user.enabled, user.permissions = True, 64
    contain()
    user.enabled = True
    assert contain()["users"][0]["previous_role"] == "Administrator"
    shutil.rmtree(folder)
    result = contain()
    assert result["users"][0]["previous_role"] is None and "role=" not in text_of(result)


@pytest.mark.parametrize("content", ["{", '{"format": "accessops.tenable.containment", "version": 1}', None])
def test_a_record_that_cannot_be_kept_stops_nothing(contain, mal, folder, content):
    path = folder if content is None else folder / f"{MAL}--{mal.uuid}.json"
    path.parent.mkdir(exist_ok=True)
    path.write_text(content or "")
    keys = mal.keys
    result = contain(fails=True)
    assert ways_in(mal, keys) == set() and path.read_text() == (content or "")
    assert result["users"][0]["previous_role"] == "Administrator" and str(folder) in result["msg"]


@pytest.mark.parametrize(("lent", "then"), [("administrator", "standard"), ("basic", "administrator")])
@pytest.mark.parametrize("until", ["20200101T0000Z", "29990101T0000Z"])
def test_no_daily_job_undoes_it(tenant, modules, contain, lent, then, until):
    user = stolen(tenant, role=lent, groups=[f"accessops lent {lent} until {until} then {then}"])
    assert contain()["users"][0]["role_to_give_back"] == then
    entry = {"username": MAL, "role": "administrator", "enabled": True}
    password = user.password
    modules.tenable_expire()
    modules.tenable_users(users=[{**entry, "password": PASSWORD, "update_password": "always"}])
    modules.tenable_apply(content={**HEADER, "users": [entry]})
    assert (user.enabled, user.role.name, user.password) == (False, "Basic", password)


@pytest.mark.playbook
def test_the_playbook_and_the_commands_that_it_gives(playbooks, modules, tenant, incident, mal, tmp_path):
    run = playbooks.run("contain", "-e", f"tenable_contain_users={MAL}", "-e", "tenable_contain_days=")
    result = run.result("contain")
    (path,) = (tmp_path / "tenable-containment").iterdir()
    assert result["users"] == [json.loads(path.read_text())] and TOKEN not in run.output
    playbooks.run("contain", *shlex.split(result["next_command"])[2:])
    assert not any(tenant.user(name).enabled for name in (MAL, DOOR, PAT, KIM))
    way_back = next(line for line in result["summary_text"] if "ansible localhost" in line)
    modules.tenable_user(**dict(pair.split("=") for pair in shlex.split(way_back)[-1].split()))
    assert (mal.enabled, mal.role.name) == (True, "Administrator")
