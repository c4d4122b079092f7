"""What is wrong with a tenant file is named by file, line and key, before anything is written."""

from __future__ import annotations

import pytest
from ansible_collections.accessops.tenable.plugins.module_utils._errors import InputError

START = "format: accessops.tenable.tenant\nversion: 1\n"
ADA = "users:\n  - username: ada@example.com\n"
GRANT = "permissions:\n  - name: Lab\n    actions: [CanView]\n    all_assets: true\n"


@pytest.mark.parametrize(
    ("text", "line", "key", "words"),
    [
        ("user: []\n", 3, "user", "Did you mean 'users'"),
        ("users: ada@example.com\n", 3, "users", "must be a list"),
        (ADA + "    rol: basic\n", 5, "users[0].rol", "Did you mean 'role'"),
        (ADA + "    role: Boss\n", 5, "users[0].role", "no role 'Boss'"),
        (ADA + "    enabled: perhaps\n", 5, "users[0].enabled", "true or false"),
        (ADA + "    name: Ada\n    email: ada\n", 6, "users[0].email", "not an address"),
        (ADA + "    expires: soon\n", 5, "users[0].expires", "last day"),
        (ADA + "    state: absent\n", 5, "users[0].state", "prune"),
        (ADA + "    password: The-f0rmersecret\n", 5, "users[0].password", "no secret"),
        (ADA + "    groups:\n      - All Users\n      - Nope\n", 7, "users[0].groups[1]", "no group 'Nope'"),
        (ADA + "  - ADA@example.com\n", 5, "users[1].username", "also at line 4"),
        ("users:\n  - name: Ada\n    username: ada\n", 5, "users[0].username", "not a valid username"),
        ("roles:\n  - name: Basic\n    privileges: []\n", 4, "roles[0].name", "built-in"),
        ("roles:\n  - name: Mine\n    privileges: [NOPE]\n", 5, "roles[0].privileges[0]", "no privilege"),
        ("roles:\n  - name: Mine\n", 4, "roles[0].privileges", "missing"),
        ("groups:\n  - All Users\n", 4, "groups[0].name", "built in"),
        ("groups:\n  - name: G\n    members: [no@example.com]\n", 5, "groups[0].members[0]", "no user"),
        ("tags:\n  - category: A\n    value: a,b\n", 5, "tags[0].value", "no comma"),
        ("tags:\n  - category: A\n    value: b\n    filters: {and: []}\n", 6, "tags[0].filters", "one rule"),
        (GRANT + "    groups: [Nope]\n", 7, "permissions[0].groups[0]", "no group"),
        (GRANT + "    users: [no@example.com]\n", 7, "permissions[0].users[0]", "no user"),
        (GRANT + "    tags: [A:b]\n", 7, "permissions[0].tags[0]", "no tag"),
        (GRANT.replace("CanView", "CanFly"), 5, "permissions[0].actions[0]", "no action"),
        (
            GRANT.replace("CanView", "CanView, CanEdit") + "    all_users: true\n",
            6,
            "permissions[0].all_assets",
            "only",
        ),
        (GRANT + "    groups: []\n", 7, "permissions[0].groups", "apply to nobody"),
        (ADA + "    two_factor: {sms_enabled: true}\n", 5, "users[0].two_factor", "needs sms_phone"),
        (ADA + "    role: basic\n    elevated_until: 2099-01-01\n", 6, "users[0].elevated_until", "go together"),
        # The text of a value does not decide which key is at fault.
        ("users:\n  - username: role\n    name: name\n", 4, "users[0].username", "not a valid username"),
        (ADA + "    name: Ada\n    email: name\n", 6, "users[0].email", "not an address"),
        (GRANT, 4, "permissions[0].name", "apply to nobody"),
        (GRANT.replace("Lab", "Administrators"), 4, "permissions[0].name", "read-only"),
    ],
)
def test_a_fault_names_its_line_and_key(files, refused, text, line, key, words):
    message = refused("tenable_apply", **files.options(START + text))
    assert message.startswith(f"{files.path}, line {line}, column ") and f", {key}: " in message and words in message
    assert "f0rmersecret" not in message


def test_the_faults_of_all_kinds_come_together(files):
    text = START + "roles: [{name: R, privileges: [NOPE]}]\n" + ADA + "    role: R\n    groups: [G]\n" + GRANT
    assert len(files.fail(text)["errors"]) == 3


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "not a tenant file"),
        ("- ada@example.com\n", "not a tenant file"),
        (START.replace("1", "3"), "newer release"),
    ],
)
def test_another_format_is_refused(files, text, words):
    assert words in files.fail(text)["msg"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ADA + "    role: basic\n    role: administrator\n", "line 6.*given twice"),
        (ADA + "    name: {{ lookup('env', 'HOME') }}\n", "line 5"),
        (ADA + "    name: !vault x\n", "no secret"),
        ("a: &a [*a]\n", "line 3"),
    ],
)
def test_what_yaml_would_misread_is_refused(files, text, words):
    with pytest.raises(InputError, match=words):
        files.options(START + text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_as_windows_saves_it_is_the_same_file(company, files, encoding):
    files.path.write_bytes(files.export().replace("\n", "\r\n").encode(encoding))
    assert not files.apply()["changed"]
