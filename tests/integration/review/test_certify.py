from __future__ import annotations

import hashlib
import json
import re
import shutil
import zipfile

import openpyxl
import pytest

from tests.support.reviews import decide, rows_of, save, with_sheets

BOSS, CISO = "boss@example.com", "ciso@example.com"
KENJI, LENA, IVY = "kenji.sato@example.com", "lena.fischer@example.com", "ivy.tran@example.com"


class Round:
    """A review in which the boss has Kenji, Lena and Ivy, and the CISO has everyone else."""

    def __init__(self, review, modules, staff):
        self.review, self.modules, self.staff, self.folder = review, modules, staff, review.folder
        self.sheet = self.folder / "decisions" / f"{BOSS}.csv"
        self.issue()

    def issue(self):
        self.review.run(roster=self.staff, reviewer=CISO)

    def decide(self, others=None, **decisions):
        names = {"kenji": KENJI, "lena": LENA, "ivy": IVY}
        words = {names.get(name, name).partition("@")[0]: word for name, word in decisions.items()}
        decide(self.folder, words, others)

    def run(self, **options):
        return self.modules.tenable_certify(**with_sheets({"dir": str(self.folder), **options}))

    def fail(self, **options):
        return self.modules.failing.tenable_certify(**with_sheets({"dir": str(self.folder), **options}))

    @property
    def record(self):
        return json.loads((self.folder / "certification.json").read_bytes())

    def of(self, username):
        (entry,) = (entry for entry in self.record["accounts"] if entry["username"] == username)
        return entry


@pytest.fixture
def sheets(review, modules, roster):
    return Round(review, modules, roster("email,manager", *(f"{name},{BOSS}" for name in (KENJI, LENA, IVY))))


def groups(company, username):
    return sorted(
        group.name for group in company.groups.values() if company.user(username) in group.members and group.id
    )


def test_decisions_are_applied_read_back_and_put_on_record(sheets, sandbox, company, tmp_path, both_dialects):
    sheets.decide("keep", ivy="Revoke", kenji="scan_operator ; REMOVE soc analysts", lena="Remediation Analyst")
    forecast = sheets.run(check=True)
    assert (sandbox.writes, (sheets.folder / "certification.json").exists()) == ([], False)

    result = sheets.run(expected_plan=forecast["plan_id"], require_complete=True, journal=str(tmp_path / "journal"))
    assert (company.user(IVY).enabled, company.user(KENJI).permissions) == (False, 24)
    assert (groups(company, KENJI), company.user(LENA).role.name) == (["Vulnerability Team"], "Remediation Analyst")
    assert (result["summary"], result["complete"]) == (forecast["summary"], True)
    kenji = sheets.of(KENJI)
    assert (kenji["reviewer"], kenji["decision"], kenji["status"]) == (
        BOSS,
        "Scan Operator; remove SOC Analysts",
        "confirmed",
    )
    assert kenji["read_back"] == {"state": "enabled", "role": "Scan Operator", "groups": ["Vulnerability Team"]}
    digest, page = (
        hashlib.sha256(sheets.sheet.read_bytes()).hexdigest(),
        (sheets.folder / "certification.html").read_text(),
    )
    assert {"file": sheets.sheet.name, "reviewer": BOSS, "sha256": digest} in sheets.record["sheets"]
    assert (digest in page, "not authenticated" in page) == (True, True)
    lines = [json.loads(line) for line in (tmp_path / "journal").read_text().splitlines()]
    assert sorted((line["name"], BOSS in line["cause"][0]) for line in lines) == [
        (IVY, True),
        (KENJI, True),
        (LENA, True),
    ]

    sandbox.clear_requests()
    assert (sheets.run()["changed"], sandbox.writes) == (False, [])


def test_more_sheets_come_in_and_the_first_times_stay(sheets, company):
    sheets.decide(ivy="revoke", lena="keep")
    result = sheets.run()
    assert (result["open"][KENJI], result["open"]["tom.becker@example.com"], IVY in result["open"]) == (
        BOSS,
        CISO,
        False,
    )
    assert "require_complete" in sheets.fail(require_complete=True)["msg"]
    path = sheets.folder / "certification.json"
    path.write_text(
        path.read_text().replace(f'"applied_at": "{sheets.of(IVY)["applied_at"][:4]}', '"applied_at": "2020')
    )

    filled = sheets.sheet.read_bytes()
    sheets.sheet.unlink()
    assert sheets.run()["open"][LENA] == BOSS
    assert "Applied earlier" in (sheets.folder / "certification.html").read_text()
    sheets.sheet.write_bytes(filled)
    sheets.decide("keep", ivy=None, lena=None, kenji="basic")
    assert sheets.run()["complete"]
    assert [sheets.of(name)["applied_at"][:4] == "2020" for name in (IVY, LENA, KENJI)] == [True, True, False]


@pytest.mark.parametrize(
    ("decision", "undo"),
    [
        ("revoke", {"enabled": True}),
        ("basic", {"role": "standard"}),
        ("remove SOC Analysts", {"groups": ["SOC Analysts"]}),
    ],
)
def test_a_change_that_was_undone_is_reported_and_not_made_twice(sheets, modules, sandbox, decision, undo):
    sheets.decide("keep", kenji=decision)
    sheets.run()
    modules.tenable_user(username=KENJI, **undo)
    sandbox.clear_requests()
    result = sheets.run()
    assert (result["undone"], result["complete"], sandbox.writes) == ([KENJI], False, [])
    assert KENJI in result["warnings"][0]


def test_a_namesake_is_not_touched(sheets, sandbox, company):
    sheets.decide(ivy="revoke")
    returned = sheets.sheet.read_bytes()
    sheets.sheet.unlink()
    company.remove_user(company.user(IVY))
    company.add_user(IVY)
    for reviewer in (None, BOSS):
        sheets.sheet.write_bytes(returned)
        assert (sheets.run()["open"][IVY], sandbox.writes) == (reviewer, [])
        sheets.sheet.unlink()
        sheets.issue()
    save(sheets.sheet, [{"username": IVY, "decision": "revoke"}])
    assert "More than one account" in sheets.fail()["msg"]


@pytest.mark.parametrize("gain", ["role", "group", "permission", "action", "privilege", "sign-in"])
def test_a_keep_does_not_cover_what_was_gained_since(sheets, company, gain):
    lena = company.user(LENA)
    lena.api_permitted = False
    if gain == "privilege":
        lena.permissions, lena.role = 16, company.role("Remediation Analyst")
    sheets.issue()
    sheets.decide("keep")
    assert sheets.run()["complete"]
    {
        "role": lambda: setattr(lena, "permissions", 64),
        "group": lambda: company.group("Auditors").members.add(lena),
        "permission": lambda: company.add_permission(
            "New", ["CanUse"], [{"type": "AllTags"}], [{"type": "User", "name": LENA}]
        ),
        "action": lambda: company.permission("Berlin site owner").actions.append("CanScan"),
        "privilege": lambda: lena.role.privileges.append("TIO_BACKEND.SCAN.EXECUTE"),
        "sign-in": lambda: setattr(lena, "api_permitted", True),
    }[gain]()
    assert sheets.run(undecided="revoke")["open"][LENA] == BOSS
    assert (lena.enabled, sheets.of(LENA)["why"][:6]) == (True, "Gained")

    sheets.issue()
    further = sheets.sheet.with_name(f"{BOSS}.2.csv")
    save(further, [{**row, "decision": "revoke"} for row in rows_of(further)])
    assert LENA not in sheets.run()["open"]
    assert not lena.enabled


def test_a_copy_of_an_earlier_sheet_covers_only_what_it_showed(sheets, company):
    sent = rows_of(sheets.sheet)
    company.user(LENA).permissions = 64
    sheets.issue()
    for columns in (list(sent[0]), ["username", "decision"]):
        save(sheets.sheet, [{**{key: row[key] for key in columns}, "decision": "keep"} for row in sent])
        assert [name in sheets.run()["open"] for name in (LENA, KENJI)] == [True, False]


def test_a_sheet_never_gives_access(sheets, sandbox, company):
    sheets.decide(lena="standard", kenji="scan operator", ivy="keep")
    company.user(LENA).permissions, company.user(IVY).enabled = 16, False
    company.user(KENJI).permissions, company.user(KENJI).role = 16, company.role("Remediation Analyst")
    sheets.run()
    assert sandbox.writes == []
    assert [sheets.of(name)["status"] for name in (LENA, IVY, KENJI)] == ["confirmed", "confirmed", "not_applied"]


@pytest.mark.parametrize(
    "word",
    [
        *("kep", "yes", "delete", "administrator", "Scan Manager", "Standard", "Steward", "remove Auditors"),
        *("remove All Users", "keep; remove SOC Analysts", "basic; read only"),
    ],
)
def test_a_bad_decision_fails_before_any_write(sheets, sandbox, company, word):
    company.add_role("Steward", ["TIO_BACKEND.ACCESS_CONTROL.MANAGE"])
    sheets.decide(ivy="revoke", kenji=word)
    assert f"{BOSS}.csv, line 3, column 3" in sheets.fail()["msg"]
    assert (sandbox.writes, (sheets.folder / "certification.json").exists()) == ([], False)


@pytest.mark.parametrize(
    ("name", "change", "words"),
    [
        (f"{CISO} (1).csv", {}, f"line 2, column 1: '{IVY}' is not on the sheet of {CISO}"),
        (f"{BOSS} (1).csv", {"decision": "keep"}, "disagrees"),
        (f"{BOSS} (1).csv", {"username": LENA}, "only some columns were sorted"),
        (f"{BOSS} (1).csv", {"Decision ": "keep"}, "2 columns named decision"),
        (f"my.{BOSS}.csv", {}, "nobody's sheet"),
    ],
)
def test_a_row_in_the_wrong_place_fails_before_any_write(sheets, sandbox, name, change, words):
    sheets.decide(ivy="revoke")
    save(sheets.sheet.with_name(name), [{**rows_of(sheets.sheet)[0], **change}])
    message = sheets.fail()["msg"]
    assert (words in message, name in message, sandbox.writes) == (True, True, [])


@pytest.mark.parametrize("form", ["semicolons", "utf-16 tabs", "cp1252", "xlsx"])
def test_a_sheet_as_people_send_it_back(sheets, company, form):
    company.group("SOC Analysts").name = "\u00c9quipe; Nord"
    sheets.issue()
    words = {IVY: " REVOKE ", KENJI: "Basic;remove \u00e9quipe; nord", LENA: ""}
    rows = [
        {"Notes": "x", **{key.upper(): cell for key, cell in row.items()}, "USERNAME": row["username"].title()}
        | {"DECISION": words[row["username"]], "COMMENT": "=gone,\n<b>for good</b>"}
        for row in reversed(rows_of(sheets.sheet))
    ]
    if form == "xlsx":
        book = openpyxl.Workbook()
        for cells in (["Access review"], list(rows[0]), *(row.values() for row in rows)):
            book.active.append([cell.lstrip("=") for cell in cells])
        book.save(sheets.sheet.with_name(f"Copy of {BOSS}.xlsx"))
        sheets.sheet.with_name(f"~${BOSS}.xlsx").write_bytes(b"lock")
    else:
        encoding, delimiter = {"semicolons": ("utf-8", ";"), "utf-16 tabs": ("utf-16", "\t")}.get(form, (form, ","))
        save(sheets.sheet, rows, encoding, delimiter=delimiter)
    sheets.run()
    assert (company.user(IVY).enabled, groups(company, KENJI)) == (False, ["Vulnerability Team"])
    assert (sheets.of(LENA)["status"], sheets.of(LENA)["comment"][-15:]) == ("open", "<b>for good</b>")
    assert "<b>" not in (sheets.folder / "certification.html").read_text()


def test_undecided_accounts_can_be_revoked_within_the_limit(sheets, sandbox, company):
    sheets.decide(lena="keep")
    company.add_user("new@example.com")
    company.add_group("accessops break-glass").members.add(company.user("tom.becker@example.com"))
    assert "max_removals" in sheets.fail(undecided="revoke")["msg"]
    assert sandbox.writes == []
    for changed in (True, False):
        assert sheets.run(undecided="revoke", max_removals=20, protected=["svc-*"])["changed"] == changed
    enabled = {user.username.partition("@")[0] for user in company.users.values() if user.enabled}
    assert enabled == {"admin", "lena.fischer", "new", "svc-pipeline", "svc-siem", "tom.becker"}
    assert (sheets.of(IVY)["by_default"], sheets.of(LENA)["by_default"]) == (True, False)


def test_a_break_glass_account_is_left_and_named_and_the_rest_is_done(sheets, company):
    company.add_group("accessops break-glass").members.add(company.user(LENA))
    sheets.decide(lena="revoke", ivy="revoke")
    assert any("break-glass" in warning for warning in sheets.run()["warnings"])
    assert [company.user(name).enabled for name in (LENA, IVY)] == [True, False]
    assert sheets.of(LENA)["status"] == "not_applied"


def test_a_failed_change_is_on_record_and_a_rerun_finishes_it(sheets, sandbox, company):
    sheets.decide(lena="revoke", ivy="revoke")
    sandbox.inject(409, method="PUT", path=f"/users/{company.user(LENA).id}/enabled")
    assert [failure["username"] for failure in sheets.fail()["failures"]] == [LENA]
    assert [(sheets.of(name)["status"], bool(sheets.of(name)["applied_at"])) for name in (LENA, IVY)] == [
        ("not_applied", False),
        ("confirmed", True),
    ]
    sheets.run()
    assert not company.user(LENA).enabled


def test_the_wrong_folder_tenant_or_round_changes_nothing(sheets, sandbox, tmp_path):
    assert "has no sheets.json" in sheets.fail(dir=str(tmp_path))["msg"]
    sheets.run()
    sheets.decide(ivy="revoke")
    for name, old, words in (
        ("certification.json", '"round": "', "another round"),
        ("sheets.json", '"tenant": "', "another tenant"),
    ):
        path = sheets.folder / name
        shutil.copy(path, tmp_path / "kept")
        path.write_text(path.read_text().replace(old, f"{old}x"))
        assert words in sheets.fail()["msg"]
        shutil.copy(tmp_path / "kept", path)
    assert sandbox.writes == []


def test_a_spreadsheet_that_cannot_be_read_is_not_taken_for_undecided(sheets, sandbox):
    with zipfile.ZipFile(sheets.sheet.with_suffix(".ods"), "w") as archive:
        archive.writestr("content.xml", "keep")
    message = sheets.fail(undecided="revoke", max_removals=99)["msg"]
    assert (f"{BOSS}.ods" in message, ".xlsx or CSV" in message, sandbox.writes) == (True, True, [])


@pytest.mark.parametrize("options", [{}, {"undecided": "revoke"}])
def test_an_account_revoked_as_undecided_stays_in_the_proof(sheets, company, options):
    sheets.decide("keep", kenji=None, lena=None, ivy=None)
    sheets.run(undecided="revoke")
    applied = sheets.of(IVY)["applied_at"]
    sheets.issue()
    sheets.run(**options)
    assert (sheets.of(IVY)["decision"], sheets.of(IVY)["applied_at"]) == ("revoke", applied)
    company.user(IVY).enabled = True
    assert sheets.run(**options)["undone"] == [IVY]


def test_the_end_of_a_loan_does_not_give_back_what_a_sheet_took(sheets, modules, company):
    modules.tenable_elevate(users=[LENA], role="administrator", duration="1h")
    sheets.issue()
    sheets.decide(lena="basic")
    sheets.run()
    (mark,) = (group for group in company.groups.values() if group.name.startswith("accessops lent"))
    mark.name = re.sub(r"until \d{8}", "until 20200101", mark.name)
    modules.tenable_expire()
    assert company.user(LENA).permissions == 16


def test_a_sheet_is_not_told_of_options_that_only_a_roster_has(sheets):
    sheets.sheet.write_bytes(b"username,decision\n\0")
    message = sheets.fail()["msg"]
    assert ("UTF-8" in message, "option" in message) == (True, False)


def test_a_column_that_was_renamed_to_comments_is_kept(sheets):
    rows = rows_of(sheets.sheet)
    save(sheets.sheet, [{"Username": row["username"], "Decision": "keep", "Comments": "On call"} for row in rows])
    sheets.run()
    assert sheets.of(IVY)["comment"] == "On call"


def test_what_else_lies_among_the_sheets_is_named_with_a_way_out(sheets):
    warnings = []
    (sheets.sheet.parent / "returned").mkdir()
    with_sheets({"dir": str(sheets.folder)}, warnings.append)
    assert ["returned" in warning for warning in warnings] == [True]
    (sheets.sheet.parent / "README.txt").write_text("Put the sheets here.\n")
    assert "move it away" in sheets.fail()["msg"]
