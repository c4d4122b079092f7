from __future__ import annotations

import datetime
import io
import re
import zipfile

import openpyxl
import pytest
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster import workbook

ADA, BEN = "ada@example.com", "ben@example.com"
NAME = "r.xlsx"


def build(adjust=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if adjust:
        adjust(book)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def rewrite(data, pattern, replacement):
    """Edit the first sheet's XML into something that other programs write and openpyxl does not."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(file, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            if name.endswith("sheet1.xml"):
                part, count = re.subn(pattern, replacement, part)
                assert count == 1
            target.writestr(name, part)
    return file.getvalue()


def test_typed_cells_below_a_title(read):
    rows = [
        ["Access list"],
        [],
        [None, "Username", "Role", "Enabled", "Groups", "Hired"],
        [None, f" {ADA} ", 0, True, "SOC\nAuditors", datetime.date(2024, 1, 2)],
        [],
        [None, BEN, 32.0, 0, None, "#N/A"],
    ]
    assert read(build(Staff=rows), NAME).people == [
        {"username": ADA, "role": "0", "enabled": True, "groups": ["SOC", "Auditors"]},
        {"username": BEN, "role": "32", "enabled": False},
    ]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ([ADA, "#REF!"], "column B (role): the value is a spreadsheet error"),
        ([ADA, "=16*2"], "column B (role): the value is a formula with no stored result"),
        (['="a"&"@example.com"'], "column A (username): the value is a formula with no stored result"),
        ([ADA, datetime.date(2024, 1, 2)], "column B (role): the value is a date"),
        ([None, 16], "column A: there is data here but no username"),
    ],
)
def test_unusable_cells_are_located(refusal, row, expected):
    message = refusal(build(Staff=[["username", "role"], [BEN], [], row]), NAME)
    assert message.startswith(f"r.xlsx, sheet 'Staff', row 4, {expected}")


def with_stored_result(cell):
    return rewrite(build(Staff=[["username", "role"], [ADA, "=X1"]]), rb'<c r="B2".*?</c>', cell)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [(b'<c r="B2"><f>X1</f><v>32</v></c>', {"role": "32"}), (b'<c r="B2" t="str"><f>X1</f><v></v></c>', {})],
)
def test_a_formula_gives_its_stored_result(read, cell, expected):
    assert read(with_stored_result(cell), NAME).people == [{"username": ADA, **expected}]


def test_a_placeholder_zero_is_not_a_result(refusal):
    assert "no stored result" in refusal(with_stored_result(b'<c r="B2"><f>X1</f><v>0</v></c>'), NAME)


def test_rows_past_the_declared_size_are_read(read):
    data = rewrite(build(Staff=[["username"], [ADA], [BEN]]), rb'ref="A1:A3"', b'ref="A1:A2"')
    assert read(data, NAME).people == [{"username": ADA}, {"username": BEN}]


def test_merged_and_filtered_rows(read):
    def adjust(book):
        book["Staff"].merge_cells("B2:B3")
        book["Staff"].row_dimensions[3].hidden = True

    people = read(build(adjust, Staff=[["username", "role"], [ADA, 16], [BEN]]), NAME).people
    assert people == [{"username": ADA, "role": "16"}, {"username": BEN, "role": "16"}]


def test_the_one_visible_sheet_of_people_is_found(read):
    def hide(book):
        book["Old"].sheet_state = "hidden"

    data = build(hide, Notes=[["Name"], ["SOC"]], Blank=[["email"]], Old=[["email"], [BEN]], Staff=[["email"], [ADA]])
    roster = read(data, NAME)
    assert roster.people == [{"username": ADA}]
    assert "only the sheet 'Staff' is read, not 'Notes', 'Blank'" in roster.warnings[0]


def test_several_sheets_need_a_choice(read, refusal):
    data = build(Staff=[["email"], [ADA]], Leavers=[["email"], [BEN]])
    assert "several sheets list people: 'Staff', 'Leavers'" in refusal(data, NAME)
    assert "no sheet 'Team'. Set 'sheet' to one of 'Staff', 'Leavers'" in refusal(data, NAME, sheet="Team")
    assert read(data, NAME, sheet="leavers").people == [{"username": BEN}]


def test_too_many_rows_are_refused_before_the_workbook_is_loaded(refusal, monkeypatch):
    data = rewrite(build(Staff=[["email"]]), b"</sheetData>", b"<row><c><v>1</v></c></row>" * 101_000 + b"</sheetData>")
    monkeypatch.delattr(openpyxl, "load_workbook")
    assert "more than 100,000 rows" in refusal(data, NAME)


def test_a_truncated_workbook(refusal):
    assert "it is damaged" in refusal(build(Staff=[["email"], [ADA]])[:-200], NAME)


def test_without_openpyxl(refusal, monkeypatch):
    monkeypatch.setattr(workbook, "HAS_OPENPYXL", False)
    assert "pip install openpyxl" in refusal(build(Staff=[["email"], [ADA]]), NAME)
