from __future__ import annotations

import shutil

import pytest

from tests.support.rules import BREAK_GLASS

IVY, KEYS = "ivy.tran@example.com", r"/users/\d+/keys"


@pytest.fixture
def ivy(company):
    company.issue_keys(company.user(IVY))
    return company.user(IVY)


@pytest.fixture(params=["kept disk", "empty disk"])
def daily(request, offboard, folder):
    def run(entry=IVY, **options):
        if request.param == "empty disk":
            shutil.rmtree(folder, ignore_errors=True)
        return offboard(entry, **{"revoke_keys": True, "evidence_kept": request.param == "kept disk", **options})

    return run


@pytest.mark.parametrize("start", ["enabled", "disabled", "offboarded without it"])
def test_keys_are_revoked_once(sandbox, daily, days_pass, ivy, start):
    keys, ivy.enabled = ivy.keys, start != "disabled"
    if start == "offboarded without it":
        daily(revoke_keys=False)
    assert daily(check=True)["changed"] and ivy.keys == keys
    result = daily()
    assert ivy.keys != keys and not any(key in str(result) for key in ivy.keys)
    sandbox.clear_requests()
    daily()
    days_pass(1)
    daily()
    assert sandbox.writes == []


def test_the_grace_period_still_ends_and_no_mark_stays(company, daily, days_pass, ivy):
    for days, status in ((0, "waiting"), (15, "waiting"), (17, "deleted")):
        days_pass(days)
        assert daily(delete=True, grace_days=30)["users"][0]["status"] == status
    assert not [group.name for group in company.groups.values() if group.name.startswith("accessops")]


@pytest.mark.parametrize("has_come_back", [False, True])
def test_a_failed_revocation_is_made_up_for(sandbox, company, daily, days_pass, ivy, has_come_back):
    if has_come_back:
        daily()
        days_pass(3)
        ivy.enabled = True
    keys = company.issue_keys(ivy)
    sandbox.inject(500, "PUT", KEYS, times=None)
    assert "API keys" in daily(fails=True, max_wait=1)["msg"] and not ivy.enabled
    sandbox.clear_faults()
    daily()
    assert ivy.keys != keys


@pytest.mark.parametrize("enabled", [True, False])
def test_a_break_glass_account_keeps_its_keys(company, daily, ivy, enabled):
    company.add_group(BREAK_GLASS, [ivy])
    keys, ivy.enabled = ivy.keys, enabled
    assert "break-glass" in daily(fails=True)["msg"] and ivy.keys == keys


def test_an_account_that_may_be_someone_elses_keeps_its_keys(daily, ivy):
    keys = ivy.keys
    result = daily({"username": IVY, "expires": "2020-01-01"})
    assert (ivy.enabled, ivy.keys) == (False, keys) and "not revoked" in str(result["users"][0]["reasons"])


@pytest.mark.parametrize("doubt", ["a rehire", "an email beside another username"])
def test_so_does_one_that_is_held_for_any_other_doubt(company, daily, ivy, doubt):
    entry = IVY if doubt == "a rehire" else {"username": "i.tran@example.com", "email": IVY}
    if doubt == "a rehire":
        daily(delete=True)
        ivy = company.add_user(IVY)
    keys = company.issue_keys(ivy)
    daily(entry)
    assert (ivy.enabled, ivy.keys) == (False, keys)


def test_a_revocation_does_not_count_for_a_later_offboarding(company, daily, days_pass, ivy):
    daily()
    days_pass(3)
    ivy.enabled, keys = True, company.issue_keys(ivy)
    daily(revoke_keys=False)
    daily()
    assert ivy.keys != keys


def test_a_run_whose_own_keys_die_before_the_revocation_fails(sandbox, daily, ivy):
    keys = ivy.keys
    sandbox.inject(401, "PUT", KEYS)
    assert "not known to be revoked" in daily(fails=True)["msg"]
    daily()
    assert ivy.keys != keys
