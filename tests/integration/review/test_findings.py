from __future__ import annotations

import re
from datetime import timedelta

import pytest

from extensions.sandbox.records import now
from extensions.sandbox.seed import add_staff


def test_the_company_has_each_finding_and_is_left_alone(review, sandbox, both_dialects):
    result = review.run()

    assert review.having("dormant") == ["dana.whitfield", "victor.petrov"]
    assert review.having("never_used") == ["ivy.tran", "noah.berg"]
    assert review.having("locked_out") == ["jose.alvarez"]
    assert review.having("administrator") == ["admin", "priya.nair", "tom.becker"]
    assert review.having("admin_without_second_factor") == ["admin", "tom.becker"]
    assert review.having("disabled_with_scheduled_scans") == ["marcus.webb"]
    assert set(review.rows) - set(review.having("api_unused")) == {"admin", "marcus.webb", "svc-pipeline", "svc-siem"}
    assert result["findings"] == {key: len(review.having(key)) for key in result["findings"]}
    assert result["summary"] == {"users": 20, "enabled": 19, "disabled": 1, "spared": 0}
    assert review.rows["hannah.lee"]["role"] == "Remediation Analyst"
    assert not sandbox.writes


@pytest.mark.parametrize(
    ("login", "api", "dormant"), [(30.01, None, True), (29.99, None, False), (300, 1, False), (None, 31, True)]
)
def test_dormant_means_no_login_and_no_api_use(review, company, login, api, dormant):
    login, api = (days and now() - timedelta(days=days) for days in (login, api))
    company.add_user("ada@example.com", last_login=login, last_api_access=api)
    review.run(dormant_days=30)
    assert ("ada" in review.having("dormant")) == dormant
    assert "ada" not in review.having("never_used")


def test_a_way_in_that_is_closed_is_no_finding(review, company):
    company.add_user("sso@example.com", "administrator", password_permitted=False, api_permitted=False)
    review.run()
    assert review.rows["sso"]["findings"] == "Never used; Administrator"


def test_a_missing_second_factor_is_never_stated_as_fact(review):
    review.run()
    assert review.rows["tom.becker"]["second_factor"] == "none on record"
    assert "may not list an authenticator app" in review.text
    assert not any(b"MFA" in content for content in review.files.values())


def test_what_the_user_list_does_not_say_is_unknown(review, sandbox):
    bare = {"id": 1, "uuid": "u-1", "username": "ada@example.com", "permissions": 64, "enabled": True}
    sandbox.inject(200, path="/users", body={"users": [bare]})
    findings = review.run()["findings"]
    assert [findings[key] for key in ("admin_without_second_factor", "locked_out", "api_unused")] == [None] * 3
    assert review.rows["ada"]["api_permitted"] == "unknown"


@pytest.mark.parametrize(
    ("section", "path", "column"),
    [
        ("groups", "/groups", "groups"),
        ("roles", "/access-control/v1/roles", None),
        ("permissions", "/api/v3/access-control/permissions", "permissions"),
        ("scans", "/scans", "scheduled_scans"),
        ("web_app_scans", "/was/v2/configs/search", "scheduled_scans"),
        ("activity_log", "/audit-log/v1/events", "created"),
    ],
)
def test_an_unreadable_section_says_so_everywhere(review, sandbox, section, path, column):
    sandbox.inject(500, path=path, times=None)
    result = review.run(max_wait=1)

    assert result["unreadable"] == review.graph["unreadable"] == [section]
    assert "could not be read" in result["warnings"][0]
    assert "could not be read, so this review is incomplete" in review.text
    assert "The tenant has no" not in review.text
    assert column is None or all("could not be read" in row[column] for row in review.rows.values())
    assert result["findings"]["disabled_with_scheduled_scans"] == (None if section == "scans" else 1)
    ids = {node["id"] for node in review.graph["nodes"]}
    assert all({edge["source"], edge["target"]} <= ids for edge in review.graph["edges"])


def test_a_lesser_key_fails_and_writes_nothing(review, sandbox, company):
    access, secret = company.issue_keys(company.user("omar.haddad@example.com"))
    assert "Administrator" in review.fail(access_key=access, secret_key=secret)["msg"]
    assert not review.folder.exists()


@pytest.mark.parametrize(("fault", "path"), [(500, "/users"), ("html", "/users"), (401, "/groups")])
def test_no_users_or_a_revoked_key_leaves_the_last_review(review, sandbox, fault, path):
    review.run()
    before = review.files
    sandbox.inject(fault, path=path, times=None)
    assert not review.fail(max_wait=1)["changed"]
    assert review.files == before


@pytest.mark.parametrize("options", [{"dormant_days": 0}, {"dormant_days": 10**9}, {"max_removals": "x"}, {"dir": ""}])
def test_a_bad_option_is_named_before_any_request(review, sandbox, options):
    assert next(iter(options)) in review.fail(**options)["msg"]
    assert not sandbox.requests


def test_neither_requests_nor_the_result_grow_with_the_users(review, sandbox, company):
    review.run(check=True)
    few = len(sandbox.requests)
    add_staff(company, 1000)
    sandbox.clear_requests()
    result = review.run()
    assert len(sandbox.requests) == few
    assert len(review.rows) == 1000
    assert "user00500" not in str(result)


def test_whoever_can_manage_access_is_an_administrator(review, company):
    company.add_user("ada@example.com", company.add_role("Steward", ["TIO_BACKEND.ACCESS_CONTROL.MANAGE"]))
    assert review.run()["findings"]["administrator"] == 4
    assert "ada" in review.having("admin_without_second_factor")


def test_each_idle_account_has_advice_and_the_scans_that_would_stop(review, company):
    company.add_scan(company.user("dana.whitfield@example.com"), "Nightly", scheduled=True)
    review.run(protected=["victor.*"])
    for pattern in (
        r"dana.whitfield@example.com Hand the scans over, then disable last active on \S+ Nightly",
        r"victor.petrov@example.com Wait last active on \S+ but protected",
        r"ivy.tran@example.com Disable never used",
        r"noah.berg@example.com Wait never used, but only created on",
    ):
        assert re.search(pattern, review.text)


def test_a_count_says_when_it_includes_disabled_users(review):
    review.run()
    assert "Vulnerability Team 5, including 1 disabled" in review.text


def test_marks_are_shown_in_words_and_are_no_groups(review, company, both_dialects):
    review.run()
    for name in ("break-glass", "left 2026-01-02", "lent standard until 20990101T2200Z then basic"):
        company.add_group(f"accessops {name}", ["dana.whitfield@example.com"])
    assert review.run(reviewer="ciso@example.com")["changes"]["added"] == 0
    for words in ("Break-glass account", "began on 2026-01-02", "Standard lent until 2099-01-01T22:00:00Z, then Basic"):
        assert words in review.text
    dana = review.sheets["ciso"]["dana.whitfield"]
    assert "accessops " not in review.text + str(review.rows) + str(dana)
    assert dana["suggestion"] == "keep"


def test_a_tenant_that_depends_on_single_sign_on_is_pointed_out(review, company):
    for name in ("admin", "priya.nair", "tom.becker"):
        assert "without single sign-on" not in str(review.run()["summary_text"]) + review.text
        company.user(f"{name}@example.com").password_permitted = False
    assert "without single sign-on" in str(review.run()["summary_text"])
    assert "without single sign-on" in review.text
