"""The review's page, in a real browser."""

from __future__ import annotations

import hashlib
import importlib
import os
import shutil
import subprocess

import pytest
from playwright.sync_api import sync_playwright

from extensions.sandbox.records import now
from extensions.sandbox.seed import add_staff
from tests.support.reviews import decide, with_sheets

OFF_THE_NETWORK = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser():
    path = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        pytest.fail("These tests need Chromium. Install it, or set CHROMIUM to its path.", pytrace=False)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=OFF_THE_NETWORK)


@pytest.fixture
def open_review(browser, modules, company, tmp_path):
    """Reviews the tenant and opens the page, which must log nothing and fetch nothing but itself."""
    action = importlib.import_module("ansible_collections.accessops.tenable.plugins.action.tenable_review")
    pages, complaints = [], []

    def open_page(decisions=None, **options):
        task = {"dir": str(tmp_path), "page_assets": action.page_assets()}
        modules.tenable_review(**task, reviewer=decisions and "ciso@example.com")
        if decisions:
            decide(tmp_path, decisions)
            modules.tenable_certify(**with_sheets(task))
        address = (tmp_path / ("certification.html" if decisions else "review.html")).as_uri()
        page = browser.new_page(offline=True, **options)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", complaints.append)
        page.on("request", lambda request: request.url == address or complaints.append(request.url))
        page.goto(address)
        page.complaints = complaints
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert not complaints


def shown(page):
    names = page.evaluate(
        """[...document.querySelectorAll("#user-table tbody th bdi")]
           .filter((name) => name.checkVisibility()).map((name) => name.textContent)"""
    )
    return [name.removesuffix("@example.com") for name in names]


def printed(page, tmp_path):
    """The text of each sheet of paper."""
    page.pdf(path=tmp_path / "page.pdf", prefer_css_page_size=True)
    text = subprocess.run(["pdftotext", "-layout", tmp_path / "page.pdf", "-"], capture_output=True, check=True).stdout
    return [" ".join(sheet.split()) for sheet in text.decode().split("\f")]


def search(page, words):
    page.get_by_label("Search").fill(words)
    return shown(page)


def test_counts_and_charts(open_review):
    page = open_review()
    assert page.locator(".headline dd").all_inner_texts() == ["20", "19", "1", "3", "2", "2"]
    activity = page.get_by_role("table", name="Enabled users by time since last activity")
    assert activity.locator("th + td").all_inner_texts() == ["11", "3", "1", "1", "1", "2"]
    widths = [rect.bounding_box()["width"] for rect in activity.locator("rect").all()]
    assert widths[0] / widths[1] == pytest.approx(11 / 3, rel=0.02)
    assert activity.locator("rect.idle").count() == 3
    roles = page.get_by_role("table", name="Enabled users by role")
    assert roles.get_by_role("row").first.inner_text().split() == ["Administrator", "3"]


def test_search_ignores_case_and_accents(open_review):
    page = open_review()
    for words, found in {"M\u00dcLLER": ["grace.muller"], "auditors VICTOR": ["victor.petrov"], "(.*": []}.items():
        page.get_by_label("Search").fill(words)
        assert shown(page) == found
    assert page.get_by_role("status").inner_text() == "0 of 20 users"


def test_the_keyboard_filters_and_sorts(open_review):
    page = open_review()
    page.get_by_role("button", name="Show users: Dormant").press("Enter")
    assert shown(page) == ["dana.whitfield", "victor.petrov"]
    # The focus is on the filter now. After it come the table and its headings.
    for key in ("Home", *["Tab"] * 8, "Enter", "Space"):
        page.keyboard.press(key)
    assert page.locator("[aria-sort=descending]").inner_text() == "Last login"
    assert shown(page)[-6:-4] == ["victor.petrov", "dana.whitfield"]
    assert set(shown(page)[-4:]) == {"ivy.tran", "noah.berg", "svc-pipeline", "svc-siem"}


def test_it_reads_without_javascript(open_review, company):
    add_staff(company, 250)
    page = open_review(java_script_enabled=False)
    assert page.locator("#user-table tbody tr:visible").count() == 250
    assert page.locator("button, input").count() == 0


def test_markup_in_a_name_is_shown_and_the_policy_stops_other_scripts(open_review, company):
    name = "</td><script>document.title = 'ran'</script><img src=x.png>"
    company.add_user("ada@example.com", name=name, groups=[name])
    page = open_review()
    assert page.locator("#user-table").get_by_text(name, exact=True).count() == 2
    assert page.locator("body script, img").count() == 0

    with open(page.url.removeprefix("file://"), "a", encoding="utf-8") as file:
        file.write("<script>document.title = 'ran'</script>")
    page.reload()
    assert page.title().startswith("Tenable access review")
    assert "Content Security Policy" in page.complaints.pop()


def test_a_narrow_window_does_not_scroll_sideways(open_review, company):
    company.add_user(f"{'x' * 90}@example.com", company.add_role("y" * 90))
    page = open_review(viewport={"width": 340, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 340


def test_five_thousand_users_are_all_searched_and_all_printed(open_review, company):
    add_staff(company, 5000)
    company.add_user(f"{'x' * 90}@example.com", name="y" * 90)
    page = open_review(viewport={"width": 960, "height": 700})
    assert len(shown(page)) == 200
    page.get_by_label("Search").fill("user04")
    page.get_by_text("Show all").click()
    assert len(shown(page)) == 1000
    page.get_by_label("Search").fill("user04999")
    assert shown(page) == ["user04999"]

    page.get_by_text("Clear the filters").click()
    assert "4,801 more are hidden" in page.locator(".hidden-rows").inner_text()
    page.emulate_media(media="print")
    assert not page.locator(".hidden-rows").inner_text().strip()
    assert len(shown(page)) == 5001
    assert page.evaluate(
        """[...document.querySelectorAll(".scroll")]
           .every((box) => box.scrollHeight <= box.clientHeight + 1 && box.scrollWidth <= box.clientWidth + 1)"""
    )


def test_every_printed_sheet_of_users_has_the_headings(open_review, company, tmp_path):
    add_staff(company, 80)
    for number in range(12):
        company.add_user(f"zz{number}@example.com", "administrator")
    sheets = printed(open_review(), tmp_path)
    with_users = [sheet for sheet in sheets if "through All Users" in sheet]
    assert len(with_users) > 2
    assert all("User Status Role Groups Permissions" in sheet for sheet in with_users)
    administrators = " ".join(sheets).partition("Confirm that each needs it.")[2].partition("Dormant and unused")[0]
    assert all(f"zz{number}@example.com" in administrators for number in range(12))


def test_a_user_has_her_permissions_and_how_she_gets_each(open_review):
    page = open_review()
    assert search(page, "Lena Fischer") == ["lena.fischer"]
    assert page.locator("#user-table tr.found td:nth-child(5) div").all_inner_texts() == [
        "All Assets [CanScan, CanView] through All Users",
        "Berlin site owner directly",
    ]


def test_a_search_for_a_role_group_or_finding_finds_just_those(open_review, company):
    company.add_user("ada@example.com", "scan_manager", "Ada Operator", groups=["Auditors EMEA"], last_login=now())
    company.add_group("Scan Team")
    page = open_review()
    assert search(page, "never used") == ["ivy.tran", "noah.berg"]
    assert search(page, "scan  operator") == ["amara.okafor", "jose.alvarez", "svc-pipeline"]
    assert search(page, "Auditors") == ["grace.muller", "victor.petrov"]
    assert search(page, "Scan Team") == []
    assert search(page, "Vulnerability Te") == search(page, "Vulnerability Team")


def test_filters_add_up_and_the_end_of_the_table_says_what_they_hide(open_review, tmp_path):
    page = open_review()
    for name, value in {"Role": "Scan Manager", "Group": "Vulnerability Team", "Status": "Enabled"}.items():
        page.get_by_role("combobox", name=name).select_option(value)
    assert shown(page) == ["lena.fischer", "omar.haddad"]
    assert search(page, "omar") == ["omar.haddad"]
    note = "19 of 20 users are hidden by Role: Scan Manager; Group: Vulnerability Team; Status: Enabled; Search: omar."
    assert note in page.locator(".hidden-rows").inner_text()
    paper = " ".join(printed(page, tmp_path))
    assert (note in paper, "Omar Haddad" in paper, "Lena Fischer" in paper) == (True, True, False)


def test_search_finds_letters_that_have_no_accent_to_drop(open_review, company):
    names = {
        "jorgensen": "J\u00f8rgensen",
        "strauss": "Strau\u00df",
        "O\u2019Brien": "O'Brien",
        "lukasz": "\u0141ukasz",
    }
    for number, name in enumerate(names.values()):
        company.add_user(f"u{number}@example.com", name=name)
    page = open_review()
    assert [search(page, typed) for typed in names] == [["u0"], ["u1"], ["u2"], ["u3"]]


def test_the_name_stays_in_sight_and_findings_fit(open_review, company):
    company.add_user("ada@example.com", groups=["CN_" + "Security_Operations_" * 6])
    wide = open_review(viewport={"width": 1280, "height": 800})
    assert wide.locator("#users .scroll").evaluate("(box) => box.scrollWidth <= box.clientWidth")
    narrow = open_review(viewport={"width": 390, "height": 800})
    narrow.locator("#users .scroll").evaluate("(box) => box.scrollTo(9999, 0)")
    name, findings = (
        narrow.locator(f"#user-table tbody {cell}").first.bounding_box() for cell in ("th", "td:last-child")
    )
    assert 0 <= name["x"] < name["x"] + name["width"] <= findings["x"] < findings["x"] + findings["width"] <= 390


def test_this_review_is_the_newest_api_use(open_review):
    page = open_review()
    page.get_by_role("button", name="Last API use").dblclick()
    assert shown(page)[0] == "admin"


def test_back_undoes_show_users(open_review):
    page = open_review()
    search(page, "lena")
    page.get_by_role("button", name="Show users: Dormant").click()
    page.go_back()
    assert shown(page) == ["lena.fischer"]
    page.go_forward()
    assert shown(page) == ["dana.whitfield", "victor.petrov"]


def test_unused_api_access_is_folded_away_and_can_still_be_listed(open_review):
    page = open_review()
    assert not page.get_by_text("Withdraw it where it is not needed").is_visible()
    assert "API unused" not in page.locator("#user-table").inner_text()
    page.get_by_role("button", name="Show users: API unused").click()
    assert len(shown(page)) == 16


def test_the_certification_shows_decisions_and_what_is_open(open_review, company, tmp_path):
    add_staff(company, 60)
    page = open_review({"ivy.tran": "revoke", "kenji.sato": "basic"}, viewport={"width": 390, "height": 800})
    assert page.locator(".headline dd").all_inner_texts() == ["59", "0", "1", "1", "0", "57"]
    ivy = page.locator("#decisions tr", has_text="ivy.tran").inner_text().split()
    assert (ivy[1:3], ivy[-3:]) == (["ciso@example.com", "revoke"], ["Disabled", "Basic", "Confirmed"])
    assert "ciso@example.com" in page.locator("#open tr", has_text="tom.becker").inner_text()
    assert page.evaluate("document.documentElement.scrollWidth") == 390

    sheets = printed(page, tmp_path)
    with_decisions = [sheet for sheet in sheets if "none Enabled" in sheet]
    assert len(with_decisions) > 1
    assert all("User Reviewer Decision Comment Applied Read back Status" in sheet for sheet in with_decisions)
    digest = hashlib.sha256((tmp_path / "decisions" / "ciso@example.com.csv").read_bytes()).hexdigest()
    assert (digest in "".join(sheets), "not authenticated" in " ".join(sheets)) == (True, True)
