from __future__ import annotations

import re

import pytest


def test_three_private_files(review):
    assert review.run()["changed"]
    modes = {path.name: path.stat().st_mode & 0o777 for path in review.folder.iterdir()}
    assert modes == {"review.html": 0o600, "review.json": 0o600, "users.csv": 0o600}
    assert review.folder.stat().st_mode & 0o777 == 0o700


def test_no_key_token_or_phone_number_reaches_a_file(review, company):
    review.run()
    tokens = [event.fields["sessionToken"] for event in company.events if "sessionToken" in event.fields]
    everything = b"".join(review.files.values()).decode()
    assert not [secret for secret in (*company.admin.keys, *tokens, "2025550143") if secret in everything]


def test_the_graph_leads_from_a_user_to_her_access(review, both_dialects):
    review.run()
    graph = review.graph
    names = {node["id"]: node["name"] for node in graph["nodes"]}
    assert (graph["format"], graph["version"]) == ("accessops.tenable.review", 1)
    assert {(names[edge["source"]], edge["type"], names[edge["target"]]) for edge in graph["edges"]} >= {
        ("hannah.lee@example.com", "has_role", "Remediation Analyst"),
        ("hannah.lee@example.com", "member_of", "SOC Analysts"),
        ("hannah.lee@example.com", "member_of", "All Users"),
        ("SOC Analysts", "has_permission", "Production for the SOC"),
        ("All Users", "has_permission", "All Assets [CanScan, CanView]"),
        ("Administrator", "has_permission", "Administrators"),
        ("lena.fischer@example.com", "has_permission", "Berlin site owner"),
    }
    assert review.rows["hannah.lee"]["permissions"] == "All Assets [CanScan, CanView]; Production for the SOC"


def test_the_order_of_tenables_replies_does_not_matter(review, company):
    review.run()
    first = review.files
    for records in (company.users, company.groups, company.roles, company.permissions):
        for key in reversed(list(records)):
            records[key] = records.pop(key)
    company.scans.reverse()
    review.folder = review.folder.with_name("second")
    review.run()

    def timeless(files):
        return re.sub(rb'"generated_at": "[^"]+"', b"", files["review.json"]), files["users.csv"]

    assert timeless(review.files) == timeless(first)


def test_a_second_run_on_the_same_day_keeps_the_files_and_their_changes(review, company):
    review.run()
    company.add_user("ada@example.com")
    assert review.run()["changed"]
    before = review.files
    assert not review.run(check=True)["changed"]
    assert not review.run()["changed"]
    assert review.files == before
    assert "User added" in review.text


def test_a_later_day_gets_a_newly_dated_review(review):
    review.run()
    review.edit(generated_at="2020-01-01T08:00:00Z")
    assert review.run()["changed"]
    assert "No changes since the review of 2020-01-01 08:00 UTC." in review.text


@pytest.mark.parametrize("name", ["review.html", "users.csv"])
def test_a_missing_file_is_written_again(review, name):
    review.run()
    (review.folder / name).unlink()
    assert review.run()["changed"]
    assert name in review.files


def test_check_mode_makes_no_folder_and_moves_no_baseline(review, company):
    assert review.run(check=True)["changed"]
    assert not review.folder.exists()
    review.run()
    before = review.files
    company.add_user("ada@example.com")
    predicted = review.run(check=True)
    assert review.files == before
    assert predicted["changes"] == review.run()["changes"]
    assert predicted["changes"]["added"] == 1


def test_a_failed_write_keeps_the_baseline(review, company):
    review.run()
    baseline = review.files["review.json"]
    company.add_user("ada@example.com")
    (review.folder / "users.csv").unlink()
    (review.folder / "users.csv").mkdir()
    result = review.fail()
    assert "users.csv" in result["msg"]
    assert result["changed"]
    assert review.files["review.json"] == baseline


def test_the_table_is_as_excel_wants_it(review):
    review.run()
    content = review.files["users.csv"]
    assert content.startswith(b"\xef\xbb\xbfusername,")
    assert content.count(b"\r\n") == content.count(b"\n") == 21
    assert review.rows["jose.alvarez"]["name"] == "Jos\u00e9 \u00c1lvarez"


def test_no_cell_starts_a_formula(review, company):
    starts = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\tx", "\rx", "  =1", "\u00a0=1", "\u200b=1", "\uff1d1", '"=1']
    cells = {name: f"'{name}" for name in starts}
    cells.update({"a;=1": "a;'=1", "a\n=1": "a\n'=1", "Anne-Marie, a+b": "Anne-Marie, a+b", "a\0b": "a\ufffdb"})
    for number, name in enumerate(cells):
        company.add_user(f"u{number}@example.com", name=name)
    company.add_user("-ada@example.com", company.add_role("=role"), groups=["+group"])
    review.run()

    rows = review.rows
    assert [rows[f"u{number}"]["name"] for number in range(len(cells))] == list(cells.values())
    assert (rows["'-ada"]["role"], rows["'-ada"]["groups"]) == ("'=role", "'+group")


@pytest.mark.parametrize(
    "name",
    ["<img src=x></table>", "{{ 7 * 7 }} {% x %}", 'O\'Neil "&amp; Co"', "two\nlines", "\u674e \u0645\u0631\u064a"],
)
def test_names_stay_text(review, company, name):
    review.run()
    user = company.add_user(f"{name}@example.com", company.add_role(name), name, enabled=False, groups=[name])
    company.add_scan(user, name, scheduled=True)
    company.add_permission(name, ["CanUse"], [{"type": "AllTags"}], [{"type": "UserGroup", "name": name}])
    review.run()

    assert "img" not in review.page.tags
    assert f"{name}@example.com ({name})" in review.page.pieces
    assert f"Groups: {name}" in review.page.pieces
    assert {review.rows[name][key] for key in ("name", "role", "groups", "scheduled_scans")} == {name}
    assert sum(node["name"] == name for node in review.graph["nodes"]) == 3


def test_characters_that_could_disguise_a_name_are_spelled_out(review, company):
    company.add_user("ada@example.com", name="a\u202eb\x1bc")
    review.run()
    assert "a[U+202E]b[U+001B]c" in review.text
