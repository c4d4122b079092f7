from __future__ import annotations

import csv
import io

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

CLEAN = (
    "username,name,role,enabled,groups\n"
    "ada@example.com,Ada Lovelace,0,true,SOC Analysts|Auditors\n"
    "jose@example.com,Jos\xe9 M\xfcller,32,false,\n"
)
PEOPLE = [
    {
        "username": "ada@example.com",
        "name": "Ada Lovelace",
        "role": "0",
        "enabled": True,
        "groups": ["SOC Analysts", "Auditors"],
    },
    {"username": "jose@example.com", "name": "Jos\xe9 M\xfcller", "role": "32", "enabled": False},
]
HEADER, BODY = CLEAN.split("\n", 1)
ALL_QUOTED = "".join('"' + line.replace(",", '","') + '"\r\n' for line in CLEAN.splitlines())
SAVED_FORMS = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "sep line of another character": "sep=^\n" + CLEAN.replace(",", "^"),
    "stale sep line": "sep=;,,,,\n" + CLEAN,
    "powershell": "#TYPE Selected.Microsoft.ActiveDirectory.Management.ADUser\r\n" + ALL_QUOTED,
    "titles": 'Access; Q3; final\n"Unclosed\nExported by admin@example.com,,,,\n\n' + CLEAN,
    "title that is a header word": "Email\n" + CLEAN,
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "cr cr lf": CLEAN.replace("\n", "\r\r\n"),
    "no last newline": CLEAN.rstrip(),
    "ctrl-z": CLEAN + "\x1a",
    "blank rows": CLEAN.replace("\n", "\n\n , ,,,\n"),
    "stray spaces": CLEAN.replace(",", " \xa0,\u200b "),
    "spaces around quotes": ALL_QUOTED.replace(",", " , "),
    "no-break space inside": CLEAN.replace("Ada L", "Ada\xa0L"),
    "decomposed accents": CLEAN.replace("\xe9", "e\u0301"),
    "header case and spacing": " USER NAME ,Full_Name,ROLE,Is-Enabled,Groups*\n" + BODY,
    "delimiter after every line": CLEAN.replace("\n", ",\n"),
    "delimiter after the header": HEADER + ",\n" + BODY,
    "delimiter after the rows": HEADER + "\n" + BODY.replace("\n", ",\n"),
    "empty first column": "".join("," + line for line in CLEAN.splitlines(True)),
    "joined files": CLEAN.replace("\njose", "\n\ufeff" + HEADER + "\njose"),
    "remark": CLEAN.replace("\njose", "\n# Contractors\njose"),
    "excel text wrapper": CLEAN.replace(",32,", ',="32",'),
    "groups by comma": CLEAN.replace("SOC Analysts|Auditors", '"SOC Analysts, Auditors"'),
    "groups by line": CLEAN.replace("SOC Analysts|Auditors", '"SOC Analysts\nAuditors"'),
    "more semicolons than commas": CLEAN.replace("|", ";" * 20),
}


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_a_saved_form_gives_the_clean_people(read, form):
    roster = read(SAVED_FORMS[form])
    assert (roster.people, roster.warnings) == (PEOPLE, [])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_are_detected(read, encoding):
    assert read(CLEAN.encode(encoding)).people == PEOPLE


def test_windows_1252_is_a_guess_that_is_owned_up_to(read):
    (warning,) = read(CLEAN.encode("cp1252")).warnings
    assert "Windows-1252" in warning
    assert "line 3, column 21" in warning


def test_a_named_encoding_is_used(read):
    roster = read("username,name\na@example.com,Dvo\u0159\xe1k\n".encode("cp1250"), encoding="cp1250")
    assert (roster.people[0]["name"], roster.warnings) == ("Dvo\u0159\xe1k", [])


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (CLEAN.encode() + b"z@example.com,Zo\xeb,,,\n", "line 4, column 17: the file mixes UTF-8"),
        (CLEAN.encode("utf-16")[:-1], "this is not valid utf-16"),
        (CLEAN.encode() + b"z\0@", "line 4, column 2: this is not text"),
    ],
)
def test_damaged_text_is_refused(refusal, content, expected):
    assert expected in refusal(content)


def test_an_unknown_encoding_is_refused(refusal):
    assert "unknown encoding 'latin-99'" in refusal(CLEAN, encoding="latin-99")


def test_a_bare_list_of_addresses_keeps_its_first_line(read):
    people = read("a@example.com\n# Contractors\nb@example.com\n", "people.txt").people
    assert people == [{"username": "a@example.com"}, {"username": "b@example.com"}]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (",Ann,basic", "line 2, column 1: there is data here but no username"),
        ("a@example.com,Doe, Ann,\nb@example.com,Bo,", "line 2, column 4: the header has 3 cells and this row has 4"),
        ("a@example.com,basic", "line 2, column 3: the header has 3 cells and this row has 2"),
        ('a@example.com,"Ann,basic\nb@example.com,Bo,basic', "line 2, column 2: a quote opens here and does not"),
        ('a@example.com,"Ann,basic\nb@example.com,Bo",basic', "line 2, column 2: a quote opens here and closes on"),
        ('a@example.com,"Ann\nDoe",\nA@Example.com,,', "line 4, column 1: 'A@Example.com' is already listed at line 2"),
        ("#a@example.com,Ann,basic", "line 2, column 1 (username): '#a@example.com' looks commented out"),
        ("a@example.com;b@example.com,,", "is not one username"),
        ("a@example.com,,\nTotal,,32", "line 3, column 1 (username): 'Total' is not one username"),
        ("a@example.com,#N/A,", "line 2, column 2 (name): '#N/A' is a spreadsheet error"),
        ("a@example.com,Jos\ufffd,", "lost a character"),
        ("a@example.com,\x1b[32mAnn,", r"'\x1b[32mAnn' holds a control character"),
    ],
)
def test_an_ambiguous_row_is_located(refusal, rows, expected):
    message = refusal(f"username,name,role\n{rows}\n")
    assert message.startswith("roster.csv, line")
    assert expected in message


def test_a_person_above_the_header_is_not_taken_for_a_title(refusal):
    message = refusal("a@example.com,basic\nusername,role\nb@example.com,basic\n")
    assert "line 1, column 1: this looks like a person above the header" in message


def test_faults_come_together_in_order_up_to_a_cap(refusal):
    rows = "".join(f"u{number}@example.com,maybe\n" for number in range(40))
    lines = refusal(f"username,enabled\n,yes\nx@example.com\n{rows}").splitlines()
    assert lines[0] == "The roster has 42 faults:"
    assert [line.split(", ")[1] for line in lines[1:-1]] == [f"line {number}" for number in range(2, 27)]
    assert lines[-1] == "- and 17 more."


@pytest.mark.parametrize(
    "content",
    [
        "username,password,enabled\na@example.com,,S3cret!\n",
        "username,password\na@example.com,x,S3cret!\n",
        'username,password\na@example.com,"S3cret!\n',
        "username,password\nS3cret! x,a@example.com\n",
        "a@example.com,S3cret!\n",
    ],
)
def test_no_error_quotes_a_password(refusal, content):
    assert "S3cret" not in refusal(content)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], deadline=None, database=None)
@given(
    secrets=st.lists(st.text('ab ,;|"\t\n={', min_size=1).map(lambda text: f"x{text}x"), min_size=1, max_size=4),
    delimiter=st.sampled_from(",;\t"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_whatever_the_csv_module_writes_is_read_back(read, secrets, delimiter, quoting):
    people = [{"password": secret, "username": f"u{number}@example.com"} for number, secret in enumerate(secrets)]
    file = io.StringIO()
    writer = csv.DictWriter(file, ["password", "username"], delimiter=delimiter, quoting=quoting)
    writer.writeheader()
    writer.writerows(people)
    assert read(file.getvalue()).people == people
