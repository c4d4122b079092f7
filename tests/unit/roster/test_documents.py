from __future__ import annotations

import json

import pytest
import yaml

ADA, BEN = "ada@example.com", "ben@example.com"
LOGIN = {"username": "Login ID"}
EVERY_KEY = {
    "username": ADA,
    "state": "absent",
    "name": "Ada Lovelace",
    "email": "al@example.com",
    "role": "0",
    "enabled": False,
    "account_type": "local",
    "password": " 0123 ",
    "require_password_change": True,
    "update_password": "always",
    "groups": ["Sales, EMEA", "A;B"],
    "groups_mode": "exact",
    "api_permitted": False,
    "password_permitted": False,
    "saml_permitted": True,
    "mfa_required": True,
    "two_factor": {"enabled": True, "sms_enabled": True, "email_enabled": False, "sms_phone": "+15550100"},
    "successor": BEN,
    "waive": ["unreadable"],
}


@pytest.mark.parametrize(
    ("dump", "name"), [(json.dumps, "r.json"), (yaml.safe_dump, "r.yml"), (json.dumps, "r"), (yaml.safe_dump, "r")]
)
@pytest.mark.parametrize("wrap", [list, lambda people: {"users": people}])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_module_entries_pass_unchanged(read, dump, name, wrap, encoding):
    cleared = {"username": "cy@example.com", "groups": []}
    roster = read(dump(wrap([EVERY_KEY, BEN, None, cleared])).encode(encoding), name)
    assert (roster.people, roster.warnings) == ([EVERY_KEY, {"username": BEN}, cleared], [])


def test_yaml_keeps_text_that_looks_like_something_else(read):
    text = f"- username: {ADA}\n  name: No\n  password: 0123\n  sms_phone: +15550100\n  role: 32.0\n  email: ~\n"
    assert read(text, "r.yml").people == [
        {"username": ADA, "name": "No", "password": "0123", "role": "32", "two_factor": {"sms_phone": "+15550100"}}
    ]


def test_yaml_anchors_merges_and_unsafe(read):
    text = f"- &a {{username: {ADA}, role: 16, name: !unsafe '{{{{ x }}}}'}}\n- {{<<: *a, username: {BEN}}}\n---\n"
    assert read(text, "r.yml").people == [{"username": name, "role": "16", "name": "{{ x }}"} for name in (ADA, BEN)]


@pytest.mark.parametrize(
    "document",
    [
        {
            "@odata.context": "https://example.com",
            "value": [{"userPrincipalName": ADA, "displayName": "Ada L", "accountEnabled": False, "state": "WA"}],
        },
        [{"status": "SUSPENDED", "type": {"id": "1"}, "profile": {"login": ADA, "firstName": "Ada", "lastName": "L"}}],
        {"UserPrincipalName": ADA, "Name": "Ada L", "Enabled": False, "MemberOf": ["CN=Staff"], "mail": None},
    ],
    ids=["graph", "okta", "one person from powershell"],
)
def test_directory_exports(read, document):
    assert read(json.dumps(document), "r.json").people == [{"username": ADA, "name": "Ada L", "enabled": False}]


def test_entries_may_differ_in_their_keys(read):
    roster = read(f"- {{Login ID: {ADA}, role: 16}}\n- {{Login ID: {BEN}, permissions: 0}}", "r.yml", columns=LOGIN)
    assert roster.people == [{"username": ADA, "role": "16"}, {"username": BEN, "role": "0"}]


def test_what_is_not_read_is_named(read):
    roster = read(f"admins: [{BEN}]\nusers:\n- {{username: {ADA}, enabeld: no}}\n", "r.yml")
    assert "only 'users' is read, not 'admins'" in roster.warnings[0]
    assert "not used: 'enabeld'" in roster.warnings[1]


def test_json_nan_is_an_empty_cell_and_infinity_is_not(read):
    people = read(f'[{{"username": "{ADA}", "name": NaN, "role": Infinity}}]', "r.json").people
    assert people == [{"username": ADA, "role": "Infinity"}]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"- username: {ADA}\n  username: {BEN}\n", "line 2, column 3: this key is given twice"),
        (f"- {ADA}\n- username: {ADA.upper()}\n", "line 2, column 3: 'ADA@EXAMPLE.COM' is already listed at line 1"),
        (f"- username: {ADA}\n- email: {BEN}\n", "line 2, column 3: there is data here but no username"),
        (f"- username: {ADA}\n  enabled: maybe\n", "line 2, column 3 (enabled): 'maybe' is not a yes"),
        (f"- username: {ADA}\n  role: [16, 32]\n", "line 2, column 3 (role): the value is a list"),
        (f"- username: {ADA}\n  name: {{a: b}}\n", "line 2, column 3 (name): the value is nested"),
        (f"- username: {ADA}\n  name: {{{{ x }}}}\n", "line 2, column 10: a key must be text"),
        (f"- login: {ADA}\n  state: absent\n", "line 2, column 3: this says absent"),
        (f"- username: {ADA}\n  name:\xa0Ada\n  role: 16\n", "line 2, column 8: YAML does not take a no-break space"),
        (f"- {ADA}\n---\n- {BEN}\n", "line 2, column 1: a second YAML document"),
        (f"- [{ADA}]\n", "line 1, column 3: an entry must be"),
        (f"- {ADA}\x07\n", "line 1, column 18: YAML does not allow this control character"),
        ("- &a [*a]\n", "this alias has no anchor"),
        (f"{ADA}:\n  role: 16\n", "it must be a list"),
        (f"email: {ADA}\nstaff:\n- username: {BEN}\n", "it must be a list"),
        (f"users: [{ADA}]\nvalue: [{BEN}]\n", "both 'users' and 'value'"),
        ("# nobody yet\n", "it lists nobody"),
        pytest.param("[" * 100 + "]" * 100, "nested too deeply", id="deep"),
    ],
)
def test_yaml_faults(refusal, text, expected):
    assert expected in refusal(text, "r.yml")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f'[{{"username": "{ADA}",\n  "username": "{BEN}"}}]', "line 2, column 3: this key is given twice"),
        (f'{{"users": ["{ADA}",\n {{"x": [1, "]"], "login": "{BEN}", "active": 2}}]}}', "line 2, column 46 (active)"),
        (f'{{"value": ["{ADA}"],\n"@odata.nextLink": "x"}}', "line 2, column 1: this is one page of a longer list"),
        (f'["{ADA}",\n]', "no comma after the last item"),
        (f'// staff\n["{ADA}"]', "line 1, column 1: this is not valid JSON (it allows no comments)"),
        (f'["{ADA}"]\n["{BEN}"]', "line 2, column 1: this is not valid JSON (the people must be in one list)"),
        (f'```json\n["{ADA}"]\n```', "Markdown code fence"),
        ("[]", "it lists nobody"),
    ],
)
def test_json_faults(refusal, text, expected):
    assert expected in refusal(text, "r.json")


@pytest.mark.parametrize(
    "password", ["*S3cret", "!S3cret", "!S3cret!x", "S3cret: x", '"S3cret', "[S3cret]", "{S3cret}"]
)
@pytest.mark.parametrize("with_libyaml", [True, False])
def test_no_yaml_error_quotes_a_password(refusal, monkeypatch, password, with_libyaml):
    if not with_libyaml:
        monkeypatch.delattr(yaml, "CBaseLoader", raising=False)
    assert "S3cret" not in refusal(f"- username: {ADA}\n  password: {password}\n", "r.yml")


def test_a_password_cut_at_a_comma_is_refused_and_not_quoted(refusal):
    message = refusal(f"- {{username: {ADA}, password: ab,S3cret}}", "r.yml")
    assert "line 1, column 44: a comma ends the value before this" in message
    assert "S3cret" not in message


def test_an_empty_value_in_braces_is_left_alone(read):
    text = f"- {{name: \U0001f600 Zo\xeb, username: {ADA}, role: , email: ''}}"
    assert read(text, "r.yml").people == [{"username": ADA, "name": "\U0001f600 Zo\xeb"}]
