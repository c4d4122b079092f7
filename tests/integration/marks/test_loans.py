"""A role that is lent ends by itself, whichever job runs next and whatever happened in between."""

from __future__ import annotations

import itertools

import pytest
import yaml

from tests.support.leavers import ago
from tests.support.marks import age_marks, lent, marks_in
from tests.support.tasks.terms import ADA, BOB, NEW
from tools.collection import CHECKOUT


@pytest.fixture
def lend(modules, ada):
    return lambda **options: modules.tenable_elevate(
        **{"users": [ADA], "role": "administrator", "duration": "4h", **options}
    )


def entry(role="standard", **more):
    return {"username": ADA, "role": role, **more}


def elevated(username=ADA, days=2):
    return entry(username=username, elevated_role="administrator", elevated_until=f"{ago(-days):%Y-%m-%dT%H:%M:%SZ}")


def ends(tenant):
    return [name.split(" then ")[1] for name in marks_in(tenant)]


def test_expire_ends_a_loan_when_it_is_due_and_not_before(lend, modules, tenant, ada, sandbox, both_dialects):
    assert (lend(check=True)["changed"], sandbox.writes) == (True, [])
    assert lend()["users"][0]["then"] == "Standard"
    lend()
    assert (ada.permissions, list(marks_in(tenant).values())) == (64, [[ADA]])
    running = modules.tenable_expire()
    assert (running["changed"], running["running"][0]["username"]) == (False, ADA)
    age_marks(tenant, hours=5)
    assert (modules.tenable_expire(check=True)["changed"], ada.permissions) == (True, 64)
    assert (modules.tenable_expire()["changed"], ada.permissions, marks_in(tenant)) == (True, 32, {})
    assert not modules.tenable_expire()["changed"]


def test_custom_roles_are_lent_and_given_back(lend, modules, tenant, both_dialects):
    held, other = (tenant.add_role(name, ["TIO_BACKEND.ASSET.READ"]) for name in ("Held", "Other"))
    user = tenant.add_user(NEW, held)
    lend(users=[NEW], role="Other")
    (mark,) = modules.tenable_user_info(username=NEW)["users"][0]["marks"]
    assert (user.role, mark["role"], mark["then"], ends(tenant)) == (other, "Other", "Held", [held.uuid])
    age_marks(tenant, hours=5)
    modules.tenable_expire()
    assert user.role is held


def test_lending_again_extends_the_loan_and_keeps_the_first_role(lend, modules, tenant, ada):
    lend(role="scan_manager")
    lend(duration="2d")
    age_marks(tenant, hours=5)
    assert (modules.tenable_expire()["changed"], ends(tenant)) == (False, ["standard"])
    age_marks(tenant, days=2)
    modules.tenable_expire()
    assert ada.permissions == 32


@pytest.mark.parametrize(("role", "level"), [("administrator", 64), ("basic", 16)])
@pytest.mark.parametrize("module", ["elevate", "user"])
def test_a_role_that_is_given_for_good_ends_the_loan(lend, modules, tenant, ada, module, role, level):
    lend()
    lend(role=role, duration="") if module == "elevate" else modules.tenable_user(username=ADA, role=role)
    assert (ada.permissions, marks_in(tenant)) == (level, {})


def test_a_task_without_a_role_keeps_the_loan(lend, modules, tenant):
    lend()
    modules.tenable_user(username=ADA, groups=[], groups_mode="exact")
    modules.tenable_onboard(users=[ADA], role="standard")
    assert ends(tenant) == ["standard"]


@pytest.mark.parametrize(("by_hand", "level"), [("basic", 16), ("scan_manager", 32)])
def test_the_end_of_a_loan_never_raises_a_role(lend, modules, tenant, ada, by_hand, level):
    lend()
    ada.role = tenant.role(by_hand)
    age_marks(tenant, hours=5)
    modules.tenable_expire()
    assert (ada.permissions, marks_in(tenant)) == (level, {})


@pytest.mark.parametrize(
    "terms",
    [{"duration": text} for text in ("4", "0h", "-1h", "1.5h", "4 weeks")]
    + [{"duration": "", "until": text} for text in ("2020-01-01", "soon")]
    + [{"until": "2999-01-01"}],
)
def test_an_end_that_cannot_be_used_changes_nothing(modules, ada, sandbox, terms):
    modules.failing.tenable_elevate(users=[ADA], role="administrator", **{"duration": "4h", **terms})
    assert sandbox.writes == []


def test_a_list_leaves_a_running_loan_alone_and_says_so(lend, by_list, sandbox):
    lend()
    sandbox.clear_requests()
    result = by_list(entry(groups=["Team"]), max_removals=0)
    assert (sandbox.writes, " lent " in str([result["summary_text"], result["warnings"]])) == ([], True)


def test_a_new_ordinary_role_is_the_one_to_go_back_to(lend, by_list, modules, tenant, ada):
    lend()
    by_list(entry("basic"))
    assert (ada.permissions, ends(tenant), by_list(entry("basic"))["changed"]) == (64, ["basic"], False)
    age_marks(tenant, hours=5)
    modules.tenable_expire()
    assert ada.permissions == 16


def test_a_list_that_keeps_the_lent_role_for_good_makes_a_new_administrator(lend, by_list, tenant, ada):
    lend()
    by_list(entry("administrator"), max_new_administrators=0, fails=True)
    assert ends(tenant) == ["standard"]
    by_list(entry("administrator"))
    assert (ada.permissions, marks_in(tenant)) == (64, {})


@pytest.mark.parametrize("entries", [[entry(enabled=False)], [BOB]], ids=["listed", "pruned"])
def test_a_leaver_is_disabled_all_the_same_and_loses_the_role_later(lend, by_list, modules, tenant, ada, entries):
    lend()
    by_list(*entries, prune=True)
    assert not ada.enabled
    age_marks(tenant, hours=5)
    modules.tenable_expire()
    assert (ada.permissions, marks_in(tenant)) == (32, {})


@pytest.mark.parametrize("listed", [entry(), ADA, BOB], ids=["with a role", "without", "not listed"])
def test_any_list_ends_what_is_due_whatever_its_limits(lend, by_list, tenant, ada, listed):
    lend()
    age_marks(tenant, hours=5)
    by_list(listed, max_removals=0, protected=[ADA])
    assert (ada.permissions, marks_in(tenant)) == (32, {})


def test_a_refused_list_still_ends_what_is_due(lend, by_list, tenant, ada):
    lend()
    age_marks(tenant, hours=5)
    by_list({"username": BOB, "role": "basic"}, max_removals=0, fails=True)
    assert (ada.permissions, tenant.user(BOB).permissions) == (32, 32)


@pytest.mark.parametrize("username", [ADA, NEW])
def test_a_lists_loan_ends_although_its_row_has_gone(by_list, modules, tenant, ada, username):
    by_list(elevated(username))
    assert (ends(tenant), by_list(elevated(username))["changed"]) == (["standard by list"], False)
    assert (by_list(BOB)["changed"], tenant.user(username).permissions) == (False, 64)
    age_marks(tenant, days=3)
    modules.tenable_expire()
    assert (tenant.user(username).permissions, marks_in(tenant)) == (32, {})


@pytest.mark.parametrize("later", [entry(), ADA, elevated(days=-1)], ids=["dropped", "bare", "passed"])
def test_a_lists_loan_ends_when_its_entry_drops_it(by_list, tenant, ada, later):
    by_list(elevated())
    by_list(later)
    assert (ada.permissions, marks_in(tenant)) == (32, {})


def test_a_list_does_not_cut_short_what_elevate_has_extended(lend, by_list, modules, tenant, ada):
    by_list(elevated(days=1))
    lend(duration="3d")
    by_list(elevated(days=1))
    age_marks(tenant, days=2)
    by_list(entry())
    assert (ada.permissions, ends(tenant)) == (64, ["standard"])


def test_a_short_loan_of_the_same_role_does_not_outlast_a_lists_or_flap(lend, by_list, tenant, ada):
    by_list(elevated(days=2))
    lend(duration="1h")
    by_list(elevated(days=2))
    age_marks(tenant, hours=2)
    by_list(elevated(days=2))
    assert (ada.permissions, ends(tenant)) == (64, ["standard by list"])


def test_export_writes_the_ordinary_role_and_finds_no_drift(lend, files):
    lend()
    assert {user["username"]: user["role"] for user in files.exported()["users"]}[ADA] == "standard"
    files.apply(prune=["users", "groups"], fail_on_drift=True, check=True)


def test_a_daily_job_ends_what_the_file_lets_run_out_and_leaves_other_drift(files, tenant, ada):
    ada.role = tenant.role("administrator")
    content = {"users": [{**elevated(days=-1), "name": "Ada"}, {"username": BOB, "expires": "2020-01-01"}, NEW]}
    files.apply({**content, "groups": [{"name": "New"}]}, only_expired=True, prune=["users", "groups"])
    assert (ada.permissions, ada.name, tenant.groups_of(ada), tenant.user(BOB).enabled) == (32, None, ["Team"], False)
    assert (tenant.user(NEW), tenant.group("New"), files.apply(only_expired=True)["changed"]) == (None, None, False)
    assert not files.apply({"groups": []}, only_expired=True)["changed"]
    files.fail({"users": [{"username": ADA, "expires": "soon"}]}, only_expired=True)


@pytest.mark.playbook
def test_the_github_workflows_daily_job_ends_what_has_expired(playbooks, files, tenant, ada):
    workflow = yaml.safe_load((CHECKOUT / "examples" / "github" / "tenable.yml").read_bytes())
    (step,) = [step for step in workflow["jobs"]["plan"]["steps"] if step.get("if", "").endswith("== 'schedule'")]
    ada.role = tenant.role("administrator")
    tenant.add_group(lent(-1), [ADA])
    files.options({"users": [{"username": BOB, "expires": "2020-01-01"}]})
    for _command, playbook, *arguments in map(str.split, step["run"].splitlines()):
        playbooks.run(playbook.removeprefix("accessops.tenable."), *arguments)
    assert (ada.permissions, tenant.user(BOB).enabled) == (32, False)


def test_a_loan_that_cannot_end_fails_and_holds_up_no_other(modules, tenant, ada):
    ada.role = tenant.role("administrator")
    tenant.add_group(lent(-1), [ADA, tenant.admin])
    modules.failing.tenable_expire()
    assert (ada.permissions, tenant.admin.permissions) == (32, 64)


def test_without_its_mark_no_role_is_lent(modules, sandbox, ada):
    sandbox.inject(403, "POST", "/groups.*")
    modules.failing.tenable_elevate(users=[ADA], role="administrator", duration="4h")
    assert ada.permissions == 32


@pytest.mark.parametrize("rerun", [True, False], ids=["run again", "left at that"])
@pytest.mark.parametrize("task", ["lend", "extend", "lend another", "give back", "expire"])
def test_a_kill_at_any_request_leaves_no_lent_role_behind(lend, modules, sandbox, tenant, ada, task, rerun):
    """From some request on, the key is dead, which stops a run as a kill does."""
    terms = {"extend": {"duration": "8h"}, "lend another": {"role": "scan_manager"}}.get(task, {})
    terms = {"role": "standard", "duration": ""} if task == "give back" else terms
    options = {"users": [ADA], "role": "administrator", "duration": "4h", **terms}

    def run(runner):
        return runner.tenable_expire() if task == "expire" else runner.tenable_elevate(**options)

    for number in itertools.count():
        if task != "lend":
            lend()
        age_marks(tenant, hours=5 * (task == "expire"))
        kill = sandbox.inject(401, skip=number, times=None)
        run(modules.any)
        sandbox.clear_faults()
        if rerun:
            run(modules)
            assert list(marks_in(tenant).values()) == [[ADA]] * (task not in ("give back", "expire")), number
        age_marks(tenant, hours=9)
        modules.tenable_expire()
        assert (ada.permissions, marks_in(tenant)) == (32, {}), number
        if not kill.fired:
            break
    assert number > 5
