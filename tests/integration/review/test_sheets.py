from __future__ import annotations

import shutil

import pytest

from tests.support.reviews import decide, with_staff

CISO = "ciso@example.com"


def owners(review):
    found = [(name, sheet) for sheet, rows in review.sheets.items() for name in rows]
    assert len(found) == len(dict(found)), "an account is on two sheets"
    return dict(found)


@pytest.mark.parametrize(
    "manager", ["BOSS@example.com", "42", '"cn=Boss\\2C The, OU=Staff,DC=example,DC=com"'], ids=["address", "id", "dn"]
)
def test_every_enabled_account_is_on_one_sheet(review, roster, manager):
    staff = roster(
        "email,department,employee id,distinguishedName,manager",
        'boss@,Board,0042,"CN=Boss\\, The,OU=Staff,DC=example,DC=com",',
        f"lena.fischer@,Security,7,,{manager}",
        "omar.haddad@,Security,8,,omar.haddad@",
    )
    result = review.run(roster=staff, roster_options={"only": {"department": "Security"}}, reviewer=CISO)
    enabled = [name for name, row in review.rows.items() if row["enabled"] == "yes"]
    assert owners(review) == {**dict.fromkeys(enabled, "ciso"), "lena.fischer": "boss"}
    assert sorted(result["sheets"].values()) == ["boss@example.com", CISO]


def test_a_manager_who_has_left_or_is_not_known_gets_no_sheet(review, roster):
    staff = roster("email,enabled,Line lead", "gone@,no,", "ivy.tran@,yes,gone@", "noah.berg@,yes,Kim Lee")
    options, warnings = {"roster": staff, "roster_options": {"columns": {"manager": "Line lead"}}}, []
    review.run(reviewer=CISO, **options)
    with_staff(options, warnings.append)
    assert list(review.sheets) == ["ciso"]
    assert ["Kim Lee" in warning for warning in warnings] == [True]


def test_nobody_reviews_their_own_account(review, company):
    company.add_user("adm-tom@example.com", email="Tom.Becker@example.com")
    result = review.run(reviewer="TOM.becker@example.com")
    assert set(review.sheets["second-reviewer"]) == {"tom.becker", "adm-tom"}
    assert "someone else" in result["warnings"][0]


def test_nobody_reviews_their_second_account(review, company, roster):
    company.add_user("adm-tom@example.com")
    staff = roster("email,employee id,manager", "tom.becker@,7,boss@", "adm-tom@,007,tom.becker@")
    review.run(roster=staff, reviewer=CISO)
    assert owners(review)["adm-tom"] == "ciso"
    review.run(roster=staff, reviewer="tom.becker@example.com")
    assert owners(review)["adm-tom"] == "second-reviewer"


def test_a_row_can_be_decided_without_the_manual(review, roster):
    staff = roster("email,enabled", "lena.fischer@,yes", "sofia.rossi@,no", "dana.whitfield@,yes", "noah.berg@,yes")
    review.run(roster=staff, reviewer=CISO, protected=["svc-*"])
    rows = review.sheets["ciso"]
    lena = rows["lena.fischer"]
    assert [lena[key] for key in ("decision", "comment", "role", "groups")] == [
        "",
        "",
        "Scan Manager",
        "Vulnerability Team",
    ]
    assert "Berlin site owner (directly)" in lena["permissions"]
    assert "Weekly PCI segment" in lena["scheduled_scans"]
    assert "Standard | Remediation Analyst | remove Vulnerability Team" in lena["how_to_decide"]
    assert "Administrator" not in lena["how_to_decide"]
    names = ("lena.fischer", "noah.berg", "svc-siem", "sofia.rossi", "dana.whitfield", "tom.becker")
    assert [rows[name]["suggestion"] for name in names] == ["keep"] * 3 + ["revoke"] * 3
    assert all(row["reason"] and row["role_allows"] for row in rows.values())


def test_a_changed_sheet_is_never_overwritten(review, company, roster):
    options = {"roster": roster("email,manager", "ivy.tran@,boss@", "ada@,boss@"), "reviewer": CISO}
    review.run(**options)
    assert not review.run(**options)["changed"]
    decide(review.folder, {"ivy.tran": "keep"})
    sheet = review.folder / "decisions" / "boss@example.com.csv"
    filled = sheet.read_bytes()
    company.add_user("ada@example.com")
    company.user("noah.berg@example.com").enabled = False

    review.run(**options)
    assert sheet.read_bytes() == filled
    assert [owners(review).get(name) for name in ("ivy.tran", "ada", "noah.berg")] == ["boss", "boss.2", None]
    assert not review.run(**options)["changed"]
    (review.folder / "sheets.json").unlink()
    review.run(**options)
    assert sheet.read_bytes() == filled


def test_an_untouched_sheet_follows_the_roster(review, roster):
    review.run(roster=roster("email,manager", "ivy.tran@,boss@"), reviewer=CISO)
    review.run(roster=roster("email,manager", "ivy.tran@,chief@"), reviewer=CISO)
    assert (sorted(review.sheets), owners(review)["ivy.tran"]) == (["chief", "ciso"], "chief")
    shutil.rmtree(review.folder / "decisions")
    assert review.run(reviewer=CISO, check=True)["changed"]
    assert not (review.folder / "decisions").exists()


def test_names_stay_text_and_files_stay_in_their_folder(review, company):
    company.add_user("ada@example.com", name="=1+1")
    review.run(reviewer="../../Security Team")
    ((path, rows),) = zip((review.folder / "decisions").iterdir(), review.sheets.values())
    assert (rows["ada"]["name"], path.stat().st_mode & 0o777) == ("'=1+1", 0o600)


@pytest.mark.parametrize("damage", ["{", '{"format": "accessops.tenable.sheets", "version": 1}'])
def test_a_damaged_record_fails_after_the_review_is_written(review, damage):
    review.folder.mkdir()
    (review.folder / "sheets.json").write_text(damage)
    assert "damaged" in review.fail(reviewer=CISO)["msg"]
    assert "review.html" in review.files
