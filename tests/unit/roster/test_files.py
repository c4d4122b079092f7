from __future__ import annotations

import json

import pytest
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.faults import RosterError
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.reader import read_roster

from tools.collection import CHECKOUT


def test_the_example_reads_without_a_warning():
    roster = read_roster(str(CHECKOUT / "examples" / "roster.csv"))
    assert (len(roster.people), roster.warnings) == (8, [])
    groups = {group for person in roster.people for group in person["groups"]}
    assert groups == {"SOC Analysts", "Vulnerability Team", "Auditors"}


@pytest.mark.parametrize(
    ("content", "name", "expected"),
    [
        (b"", "r.csv", "the file is empty"),
        (b"", "r.xlsx", "the file is empty"),
        (b"\xef\xbb\xbf \r\n", "r.yml", "the file is empty"),
        (b"username,role\n", "r.csv", "it lists nobody"),
        (b"\xd0\xcf\x11\xe0", "r.XLS", "the old .xls format is not supported"),
        (b"\xd0\xcf\x11\xe0", "r.xlsx", "it is an encrypted or an old .xls workbook"),
        (b"username\n", "r.xlsx", "it is not an xlsx workbook"),
    ],
)
def test_a_file_that_is_no_roster(refusal, content, name, expected):
    assert refusal(content, name).startswith(f"{name}: {expected}")


def test_a_folder_and_a_missing_file(tmp_path):
    with pytest.raises(RosterError, match="this is not a file"):
        read_roster(str(tmp_path))
    with pytest.raises(RosterError, match="No such file"):
        read_roster(str(tmp_path / "r.csv"))


def test_more_than_50_mb(tmp_path):
    with open(tmp_path / "r.csv", "wb") as file:
        file.truncate(50 * 1024 * 1024 + 1)
    with pytest.raises(RosterError, match="larger than 50 MB"):
        read_roster(file.name)


@pytest.mark.parametrize(
    ("name", "dump"),
    [
        ("r.csv", lambda names: "\n\n".join(["username", *names])),
        ("r.json", json.dumps),
        ("r.yml", json.dumps),
        ("r.yaml", lambda names: "- " + "\n- ".join(names)),
    ],
)
def test_the_row_limit_is_exact(read, refusal, name, dump):
    names = [f"u{number}@example.com" for number in range(100_001)]
    assert "more than 100,000 rows" in refusal(dump(names), name)
    assert len(read(dump(names[1:]), name).people) == 100_000
