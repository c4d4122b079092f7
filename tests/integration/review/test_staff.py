from __future__ import annotations

import json
from datetime import timedelta

import pytest
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.faults import RosterError

from extensions.sandbox.records import now
from extensions.sandbox.seed import add_staff
from tests.support.reviews import with_staff

HEADER = "email,Employment Status,Termination Date"


def day(days_ago):
    return f"{now() - timedelta(days=days_ago):%Y-%m-%d}"


def leavers(review):
    rows = review.graph["leavers"]
    return {row["name"].partition("@")[0]: (row["state"], row["known_from"], row["in_time"]) for row in rows}


def test_the_three_findings(review, roster, company):
    gone = {"sofia.rossi": day(30), "victor.petrov": day(100), "marcus.webb": day(90), "ivy.tran": ""}
    names = [user.username.partition("@")[0] for user in company.users.values()]
    rows = [f"{name}@,Active," for name in names if name not in (*gone, "tom.becker", "svc-siem", "elin.lund")]
    rows += [f"{name.upper()}@,Terminated,{last}" for name, last in gone.items()]
    staff = roster(HEADER, *rows, f"elin.lund@,Active,{day(-30)}", f"no.account@,Terminated,{day(9)}")

    result = review.run(roster=staff, protected=["svc-*"])
    assert review.having("left_but_enabled") == ["ivy.tran", "sofia.rossi", "victor.petrov"]
    assert review.having("used_after_leaving") == ["marcus.webb", "sofia.rossi"]
    assert review.having("not_in_roster") == ["tom.becker"]
    assert result["findings"]["left_but_enabled"] == 3
    assert leavers(review) == {
        "sofia.rossi": ("enabled", None, "no"),
        "victor.petrov": ("enabled", None, "no"),
        "ivy.tran": ("enabled", None, "unknown"),
        "marcus.webb": ("disabled", "review", "no"),
    }
    assert not review.run(roster=staff, protected=["svc-*"])["changed"]
    assert "not_in_roster" not in review.run()["findings"]


def test_an_email_finds_an_account_only_for_someone_who_has_no_other(review, roster, company):
    company.add_user("jsmith@example.com", email="john.smith@example.com")
    company.add_user("svc-lena@example.com", email="lena.fischer@example.com")
    review.run(roster=roster(HEADER, "john.smith@,Terminated,", "lena.fischer@,Terminated,", "secops@,Terminated,"))
    assert review.having("left_but_enabled") == ["jsmith", "lena.fischer"]


def test_someone_who_was_hired_again_is_no_leaver(review, roster):
    rows = (f"lena.fischer@,Terminated,{day(400)},{day(900)}", f"lena.fischer@,Active,,{day(100)}")
    review.run(roster=roster(f"{HEADER},Hire Date", *rows))
    assert leavers(review) == {}


def test_a_change_in_the_log_is_never_taken_for_the_disable(review, roster):
    # Marcus last logged in 75 days ago, and the log has a change of his account 60 days ago.
    review.run(roster=roster(HEADER, f"marcus.webb@,Terminated,{day(60)}"))
    assert leavers(review) == {"marcus.webb": ("disabled", "review", "unknown")}
    assert f"between {day(75)}" in review.text
    assert f"last change, at {day(60)}" in review.text


@pytest.mark.parametrize(("days_ago", "hours", "verdict"), [(1, 25, "yes"), (3, 24, "no"), (3, 73, "yes")])
def test_evidence_proves_when_access_ended(review, modules, roster, tmp_path, days_ago, hours, verdict):
    evidence = str(tmp_path / "evidence")
    modules.tenable_offboard(users=["grace.muller@example.com"], evidence_dir=evidence)
    staff = roster(HEADER, f"grace.muller@,Terminated,{day(days_ago)}")
    review.run(roster=staff, evidence_dir=evidence, leaver_hours=hours)
    assert leavers(review) == {"grace.muller": ("disabled", "evidence", verdict)}


def test_evidence_is_no_proof_for_an_account_that_is_enabled_again(review, modules, company, roster, tmp_path):
    evidence = str(tmp_path / "evidence")
    modules.tenable_offboard(users=["grace.muller@example.com"], evidence_dir=evidence)
    company.user("grace.muller@example.com").enabled = True
    review.run(roster=roster(HEADER, f"grace.muller@,Terminated,{day(1)}"), evidence_dir=evidence, leaver_hours=25)
    assert leavers(review) == {"grace.muller": ("enabled", None, "not_due")}


def test_deleted_leavers_are_listed_and_remembered(review, modules, roster, tmp_path):
    evidence = str(tmp_path / "evidence")
    modules.tenable_offboard(users=["grace.muller@example.com"], evidence_dir=evidence, delete=True)
    for name in ("ivy.tran", "noah.berg"):
        modules.tenable_user(username=f"{name}@example.com", state="absent")
    staff = roster(HEADER, f"ivy.tran@,Terminated,{day(0)}", f"noah.berg@,Terminated,{day(20)}")
    expected = {
        "grace.muller": ("deleted", "evidence", "unknown"),
        "ivy.tran": ("deleted", "log", "yes"),
        "noah.berg": ("deleted", "log", "unknown"),
    }
    for options in ({"evidence_dir": evidence}, {}):
        review.run(roster=staff, **options)
        assert leavers(review) == expected
        review.run()


def test_an_earlier_review_narrows_the_bounds(review, company, roster):
    review.run()
    review.edit(generated_at=f"{day(10)}T08:00:00Z")
    company.user("victor.petrov@example.com").enabled = False
    review.run(roster=roster(HEADER, f"victor.petrov@,Terminated,{day(20)}", f"marcus.webb@,Terminated,{day(10)}"))
    assert leavers(review) == {
        "victor.petrov": ("disabled", "review", "no"),
        "marcus.webb": ("disabled", "review", "yes"),
    }


def test_without_the_log_the_page_says_that_leavers_may_be_missing(review, sandbox, roster):
    sandbox.inject(403, path="/audit-log/.*", times=None)
    review.run(roster=roster(HEADER, "ivy.tran@,Active,"))
    assert "deleted leavers may be missing" in review.text


@pytest.mark.parametrize("sign", [{"@odata.nextLink": "https://graph.example.com/next"}, {"totalResults": 9}])
def test_one_page_of_several_is_refused(review, roster, sign):
    page = {**sign, "value": [{"userPrincipalName": "a@example.com"}]}
    with pytest.raises(RosterError, match="one page of"):
        review.run(roster=roster(json.dumps(page), name="staff.json"))


def test_no_request_is_made_for_each_user(review, sandbox, company, roster):
    add_staff(company, 120)
    rows = []
    for user in list(company.users.values())[20:]:
        user.enabled = False
        rows.append(f"{user.username},Terminated,{day(5)}")
    review.run(roster=roster(HEADER, *rows), reviewer="admin@example.com")
    assert len(leavers(review)) == 100
    assert len(sandbox.requests) < 15


def test_the_journal_proves_when_access_ended_until_it_is_given_again(review, modules, company, roster, tmp_path):
    journal, grace = tmp_path / "journal", "grace.muller@example.com"
    modules.tenable_user(username=grace, enabled=False, journal=str(journal))
    modules.tenable_offboard(
        users=["ivy.tran@example.com"], delete=True, journal=str(journal), evidence_dir=str(tmp_path)
    )
    journal.write_text(journal.read_text().replace(day(0), day(9)))
    staff = roster(HEADER, f"grace.muller@,Terminated,{day(9)}", f"ivy.tran@,Terminated,{day(20)}")
    review.run(roster=staff, journal=str(journal))
    assert leavers(review) == {"grace.muller": ("disabled", "journal", "yes"), "ivy.tran": ("deleted", "journal", "no")}

    modules.tenable_user(username=grace, enabled=True, journal=str(journal))
    company.user(grace).enabled = False
    review.run(roster=staff, journal=str(journal))
    assert leavers(review)["grace.muller"] == ("disabled", "review", "no")


def test_a_mark_bounds_the_end_by_its_day(review, company, roster):
    company.add_group(f"accessops left {day(70)}", ["marcus.webb@example.com"])
    review.run(roster=roster(HEADER, f"marcus.webb@,Terminated,{day(71)}"))
    assert leavers(review) == {"marcus.webb": ("disabled", "mark", "yes")}


def test_an_end_is_forgotten_once_any_review_finds_the_account_enabled(review, company, roster):
    marcus, staff = company.user("marcus.webb@example.com"), roster(HEADER, f"marcus.webb@,Terminated,{day(10)}")
    review.run()
    review.edit(generated_at=f"{day(10)}T08:00:00Z")
    review.run(roster=staff)
    assert leavers(review)["marcus.webb"][2] == "yes"
    for is_enabled in (True, False):
        marcus.enabled = is_enabled
        review.run()
    review.run(roster=staff)
    assert leavers(review)["marcus.webb"][2] == "unknown"


def test_a_last_day_that_can_be_read_in_two_ways_proves_nothing(review, company, roster):
    company.add_user("lee@example.com").enabled = False
    company.add_group("accessops left 2024-03-20", ["lee@example.com"])
    staff, warnings = roster(HEADER, "lee@,Terminated,03/04/2024"), []
    review.run(roster=staff)
    with_staff({"roster": staff}, warnings.append)
    assert (leavers(review)["lee"][2], "date_order" in warnings[0]) == ("unknown", True)
    review.run(roster=staff, roster_options={"date_order": "day_first"})
    assert leavers(review)["lee"][2] == "yes"


def test_a_leavers_last_day_is_not_that_of_an_earlier_account_of_their_name(review, modules, company, roster):
    modules.tenable_user(username="ivy.tran@example.com", state="absent")
    company.add_user("ivy.tran@example.com")
    review.run(roster=roster(HEADER, f"ivy.tran@,Terminated,{day(0)}"))
    assert [(row["state"], row["in_time"]) for row in review.graph["leavers"]] == [("enabled", "not_due")]


def test_an_earlier_review_is_no_proof_for_an_account_that_has_been_changed_since(review, modules, company, roster):
    company.add_user("lee@example.com").enabled = False
    review.run()
    review.edit(generated_at=f"{day(30)}T08:00:00Z")
    for is_enabled in (True, False):
        modules.tenable_user(username="lee@example.com", enabled=is_enabled)
    review.run(roster=roster(HEADER, f"lee@,Terminated,{day(10)}"))
    assert leavers(review) == {"lee": ("disabled", "review", "unknown")}


def test_a_change_after_an_end_that_is_on_record_is_shown(review, company, roster):
    company.add_group(f"accessops left {day(70)}", ["marcus.webb@example.com"])
    review.run(roster=roster(HEADER, f"marcus.webb@,Terminated,{day(71)}"))
    assert f"later change, at {day(60)}" in review.text
