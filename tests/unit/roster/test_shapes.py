"""Pages, envelopes and LDIF, and seeded properties of the parsers for JSON, LDIF and dates."""

from __future__ import annotations

import base64
import contextlib
import datetime
import json

import pytest
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster import decoding
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.cells import CellError
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.dates import read_date
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.faults import Findings, RosterError
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.json_document import parse_json
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.ldif import parse_ldif
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

ADA = "ada@example.com"
PEOPLE = [{"email": ADA}]
ENTRY = f"dn: uid=ada,dc=example\nmail: {ADA}\n\n"
seeded = settings(
    derandomize=True, deadline=None, database=None, max_examples=100, suppress_health_check=list(HealthCheck)
)


@pytest.mark.parametrize(
    ("around", "is_partial"),
    [
        ({"totalResults": 2}, True),
        ({"totalResults": 1, "startIndex": 1, "itemsPerPage": 1}, False),
        ({"startIndex": 101}, True),
        ({"pagination": {"after_cursor": "abc"}}, True),
        ({"pagination": {"total": 1, "offset": 0, "limit": 50, "next": None}}, False),
        ({"metadata": {"total_pages": 3}}, True),
        ({"_links": {"next": {"href": "https://example.com"}}}, True),
        ({"links": [{"rel": "next"}]}, True),
        ({"has_more": True}, True),
        ({"cursor": "abc"}, True),
        ({"cursor": "abc", "has_more": False}, False),
        ({"nextPageToken": ""}, False),
    ],
)
def test_pages(read, around, is_partial):
    assert ("partial" in read(json.dumps({"staff": PEOPLE, **around}), "r.json").sources[0]) is is_partial


@pytest.mark.parametrize(
    ("rest", "is_partial"),
    [
        ("search: 2\nresult: 4 Size limit exceeded\n", True),
        ("Size limit exceeded (4)\n", True),
        ("# pagedresults: cookie=AQ==\n", True),
        ("# pagedresults: cookie=AQ==\n\n# pagedresults: cookie=\n", False),
        ("# LDAPv3\n", True),
        ("# LDAPv3\nref: ldap://example.com/DC=x\n\nsearch: 2\nresult: 0 Success\n", False),
    ],
)
def test_a_search_that_was_cut_short(read, rest, is_partial):
    assert ("partial" in read(ENTRY + rest, "export.txt").sources[0]) is is_partial


@pytest.mark.parametrize(
    "text",
    [
        json.dumps({"data": {"users": {"edges": [{"node": PEOPLE[0]}]}}}),
        json.dumps({"userName": ADA, "emails": [], "assignedLicenses": [{"skuId": "1"}]}),
        json.dumps([{"email": ADA, "attributes": {"role": "owner"}, "user": {"name": "x", "email": "y@example.org"}}]),
        json.dumps(PEOPLE[0]) + "\n{}\n",
        json.dumps([{"email": {"label": "Email", "value": ADA, "more": 1}}]),
    ],
    ids=["deep", "one person", "nested beside the address", "json lines", "labelled value"],
)
def test_other_shapes(read, text):
    assert read(text, "r.json").people == [{"username": ADA}]


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        (json.dumps({"staff": PEOPLE, "leavers": PEOPLE}), "r.json", "both 'staff' and 'leavers'"),
        (f'{{"email": "{ADA}"}}\n{{"email": "b@example.com", "active": 7}}', "r.json", "line 2, column 28 (active)"),
        (json.dumps({"users": PEOPLE}) * 2, "r.json", "already listed"),
        ("null", "r.json", "lists nobody"),
        ("[" * 100_000, "r.json", "nested too deeply"),
        ("upn\njos?@example.com", "r.csv", "has lost letters"),
        (ENTRY + "userAccountControl: 514\n", "r.ldif", "line 4: an entry must start with 'dn:'"),
        (ENTRY + "dn: uid=b\nchangetype: delete\n", "r.ldif", "line 5: this is a change"),
        (ENTRY + "dn: uid=b\nmail:: !\n", "r.ldif", "line 5: mail is not text"),
        (ENTRY + "dn: uid=b\nmemberOf;range=0-1499: CN=A\n", "r.ldif", "only some values of memberOf"),
        (ENTRY + "dn: uid=b\ncn: B\n", "r.ldif", "the entry at line 4: there is data here but no username"),
    ],
    ids=lambda value: value[:20],
)
def test_faults(refusal, text, name, expected):
    assert expected in refusal(text, name)


def test_a_large_json_file_keeps_its_wide_characters(read, monkeypatch):
    monkeypatch.setattr(decoding, "_LARGE", 0)
    people = [{"username": ADA, "name": "Zo\xeb Dvo\u0159\xe1k \u674e \U0001f600"}]
    assert read(json.dumps(people, ensure_ascii=False).encode("utf-8-sig"), "r.json").people == people


TEXTS = st.text('a "\\,:[]{}\n\xe9', max_size=4)
VALUES = st.recursive(
    st.none() | st.booleans() | TEXTS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXTS, inner, max_size=3),
    max_leaves=8,
)


@seeded
@given(VALUES, st.sampled_from([None, 0, 2]), st.integers(0, 60), st.sampled_from(["", *',:]}"x']))
def test_json_is_read_and_refused_as_the_standard_parser_does(value, indent, cut, patch):
    whole = json.dumps(value, indent=indent)
    assert parse_json(whole, Findings("r")).root == value
    damaged = whole[:cut] + patch + whole[cut + 1 :]
    try:
        expected = json.loads(damaged)
    except ValueError:
        with pytest.raises(RosterError):
            parse_json(damaged, Findings("r"))
    else:
        assert parse_json(damaged, Findings("r")).root == expected


@seeded
@given(st.lists(st.lists(st.text("a :#<,\xe9\n", min_size=1), min_size=1, max_size=3), max_size=3), st.integers(2, 40))
def test_whatever_is_written_as_ldif_is_read_back(memberships, width):
    def line(name, value):
        is_safe = value.isascii() and "\n" not in value and value[0] not in " :<"
        text = f"{name}: {value}" if is_safe else f"{name}:: {base64.b64encode(value.encode()).decode()}"
        return "\n ".join(text[start : start + width] for start in range(0, len(text), width)) + "\n"

    text = "\n".join(line("dn", "uid=a") + "".join(line("memberOf", name) for name in names) for names in memberships)
    assert parse_ldif(text, Findings("r")).root == [{"dn": "uid=a", "memberOf": names} for names in memberships]


@seeded
@given(
    st.dates(datetime.date(1990, 1, 1), datetime.date(2068, 12, 31)),
    st.sampled_from(
        ["%Y-%m-%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d-%b-%Y", "%A, %B %d, %Y", "%Y/%m/%d"]
    ),
)
def test_the_day_that_was_written_is_always_a_reading(day, form):
    assert day.isoformat() in map(str, read_date(day.strftime(form)))
    order = "month_first" if form.startswith("%m") else "day_first"
    assert "%y" in form or list(map(str, read_date(day.strftime(form), order))) == [day.isoformat()]


@seeded
@given(
    st.lists(st.sampled_from([*"0139-/.:+ TZE", "2026", "31", "99", "Mar", "PM", "0" * 9]), max_size=10).map("".join)
)
def test_any_text_is_a_date_or_a_plain_fault(text):
    with contextlib.suppress(CellError):
        assert all(reading.start <= reading.end for reading in read_date(text))
