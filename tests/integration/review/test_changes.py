from __future__ import annotations

import json
from pathlib import Path

import pytest

from extensions.sandbox.records import now


def counts(result):
    return [result["changes"][verb] for verb in ("added", "removed", "changed")]


def test_the_first_review_has_nothing_to_compare_with(review):
    assert review.run()["changes"] is None
    assert "no earlier review" in review.text


def test_changes_of_access_are_listed_and_logins_are_not(review, company, both_dialects):
    review.run()
    company.add_user("ada@example.com", "scan_manager", groups=["Auditors"])
    company.remove_user(company.user("elin.lund@example.com"))
    sofia = company.user("sofia.rossi@example.com")
    sofia.permissions = 64
    company.group("SOC Analysts").members.discard(sofia)
    company.user("tom.becker@example.com").enabled = False
    company.user("dana.whitfield@example.com").last_login = now()
    company.group("Vulnerability Team").name = "Red Team"
    company.permission("PCI scope for auditors").actions.append("CanEdit")
    company.role("Remediation Analyst").privileges.remove("TIO_BACKEND.REPORT.MANAGE")

    assert counts(review.run()) == [1, 1, 5]
    for line in (
        "User added ada@example.com Role: Scan Manager Groups: Auditors",
        "User removed elin.lund@example.com",
        "sofia.rossi@example.com Role: from Standard to Administrator Groups: removed SOC Analysts",
        "tom.becker@example.com Enabled: from yes to no",
        "Group changed Red Team Name: from Vulnerability Team to Red Team",
        "PCI scope for auditors Actions: added CanEdit",
        "Privileges: removed TIO_BACKEND.REPORT.MANAGE",
    ):
        assert line in review.text


def test_the_reviews_of_one_day_share_their_baseline(review, company):
    review.run()
    review.edit(generated_at="2020-01-01T00:00:00Z")
    for number in (1, 2, 3):
        company.add_user(f"new{number}@example.com")
        result = review.run()
        assert (counts(result), result["changes"]["since"]) == ([number, 0, 0], "2020-01-01T00:00:00Z")
    assert not review.run()["changed"]

    review.edit(generated_at="2020-04-01T00:00:00Z")
    assert counts(review.run()) == [0, 0, 0]


def test_a_folder_that_starts_afresh_forgets_its_baseline(review, company):
    review.run()
    company.add_user("ada@example.com")
    review.run()
    (review.folder / "review.json").unlink()
    review.run()
    company.add_user("bob@example.com")
    assert counts(review.run()) == [1, 0, 0]


def test_a_new_account_under_an_old_name_is_noticed(review, company):
    review.run()
    company.remove_user(company.user("ivy.tran@example.com"))
    company.add_user("ivy.tran@example.com", name="Ivy Tran")
    assert counts(review.run()) == [1, 1, 0]


@pytest.mark.parametrize(
    ("section", "path"),
    [("groups", "/groups"), ("roles", "/access-control/v1/roles"), ("permissions", "/api/v3/access-control/.*")],
)
def test_a_section_that_either_review_lacks_is_not_compared(review, sandbox, company, section, path):
    company.add_role("Held by nobody")
    review.run()
    sandbox.inject(403, path=path, times=None)
    lost = review.run()
    sandbox.clear_faults()
    review.edit(generated_at="2020-01-01T00:00:00Z")
    for result in (lost, review.run()):
        assert counts(result) == [0, 0, 0]
        assert result["changes"]["not_compared"] == [section]
    assert "are not compared" in review.text


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ({"tenant": {"id": "other"}}, "another tenant"),
        ({"version": 2}, "newer release"),
        ({"format": "other"}, "not one of this collection's"),
        ({"tenant": None}, "damaged"),
        ({"nodes": []}, "damaged"),
        ({"edges": []}, "damaged"),
        ({"nodes": [3]}, "damaged"),
        ({"disabling": [{}]}, "damaged"),
        ({"unreadable": None}, "damaged"),
        ({"generated_at": "soon"}, "damaged"),
        (b'{"format": "accessops.ten', "damaged"),
        (b"\xff\x00\xfe", "damaged"),
    ],
)
def test_an_unusable_review_is_set_aside_whole(review, edit, cause):
    review.run()
    if isinstance(edit, bytes):
        (review.folder / "review.json").write_bytes(edit)
    else:
        review.edit(**edit)
    before = review.files
    assert cause in review.run(check=True)["warnings"][0]
    assert review.files == before

    result = review.run()
    assert result["changes"] is None
    assert cause in result["warnings"][0]
    assert cause in review.text
    assert {path.name: path.read_bytes() for path in Path(result["set_aside"]).iterdir()} == before
    assert counts(review.run()) == [0, 0, 0]


def test_a_review_that_an_editor_saved_again_still_compares(review, company):
    review.run()
    saved = json.dumps(review.graph, indent=4, sort_keys=True).replace("\n", "\r\n").encode("utf-8-sig")
    (review.folder / "review.json").write_bytes(saved)
    company.add_user("ada@example.com")
    assert counts(review.run()) == [1, 0, 0]


def test_single_sign_on_for_an_api_only_account_is_a_change(review, modules, company):
    company.add_user("svc@example.com", "administrator", password_permitted=False, saml_permitted=False)
    review.run()
    modules.tenable_user(username="svc@example.com", saml_permitted=True)
    assert counts(review.run()) == [0, 0, 1]
    assert "svc@example.com Single sign-on: from no to yes Gain" in review.text


def test_gains_of_privilege_come_first(review, company):
    review.run()
    company.add_user("aaron@example.com")
    company.user("amara.okafor@example.com").permissions = 16
    company.user("noah.berg@example.com").permissions = 40
    company.user("victor.petrov@example.com").permissions = 64
    company.role("Remediation Analyst").privileges.append("TIO_BACKEND.ACCESS_CONTROL.MANAGE")
    review.run()
    changes = review.text.partition("changes since")[2]
    order = ["victor.petrov", "Role changed", "noah.berg", "aaron", "amara.okafor"]
    assert sorted(order, key=changes.index) == order


def test_the_record_of_a_disabling_outlasts_later_reviews(review):
    review.run(disable_dormant=True)
    for options in ({}, {"disable_dormant": True}, {}):
        review.edit(generated_at="2020-01-01T00:00:00Z")
        review.run(**options)
        assert review.text.count("dana.whitfield@example.com Disabled last active on") == 1
        assert review.text.count("noah.berg@example.com Spared created within the period") == 1
