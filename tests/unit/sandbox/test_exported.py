"""A sandbox made from a file that someone has edited, or that is no export at all."""

from __future__ import annotations

import pytest

from extensions.sandbox.errors import SandboxError
from extensions.sandbox.exported import tenant_from_export

HEAD = "format: accessops.tenable.tenant\nversion: 1\n"


def copy(text, encoding="utf-8"):
    return tenant_from_export(text.encode(encoding), "tenant.yml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_as_an_editor_saves_it(encoding):
    text = HEAD + "groups:\n- {name: 2026, members: [Zo\xeb@Example.org]}\nusers:\n- zo\xeb@example.org\ntags:\n"
    tenant = copy(text.replace("\n", "\r\n"), encoding)
    assert tenant.groups_of(tenant.user("zo\xeb@example.org")) == ["2026"]
    assert "example.org" in tenant.domains


@pytest.mark.parametrize(
    ("attributes", "holder"),
    [
        ("role: administrator", "admin@example.com"),
        ("role: standard", "sandbox-admin@example.com"),
        ("role: administrator, enabled: false", "sandbox-admin@example.com"),
        ("role: administrator, api_permitted: false", "sandbox-admin@example.com"),
    ],
)
def test_the_keys_never_change_an_exported_account(attributes, holder):
    tenant = copy(HEAD + f"users: [{{username: admin@example.com, {attributes}}}]")
    assert tenant.admin.username == holder
    assert {user.username for user in tenant.users.values()} == {"admin@example.com", holder}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "lacks the line 'format"),
        ("username,role\nada@example.com,basic\n", "lacks the line 'format"),
        ("$ANSIBLE_VAULT;1.1;AES256\n6162\n", "encrypted"),
        (HEAD + "users: [a\n", "not valid YAML at line 4"),
        (HEAD.replace("1", "3"), "reads versions 1 and 2, not 3"),
        (HEAD + "tags: &none []\nroles: *none", "no YAML aliases"),
        (HEAD + "user: []", "user is not such a list"),
        (HEAD + "users: ada@example.com", "users is not such a list"),
        (HEAD + "users: [a@example.com, a@example.com]", "entry 2 of users: a@example.com is listed twice"),
        (HEAD + "users: [{name: Ada}]", "username is missing"),
        (HEAD + "users: [null]", "username is missing"),
        (HEAD + "users: [{username: a@example.com, enabeld: false}]", "no key enabeld"),
        (HEAD + "users: [{username: a@example.com, enabled: perhaps}]", "enabled must be true or false"),
        (HEAD + "users: [{username: a@example.com, groups: [[SOC]]}]", "groups must be a list of names"),
        (HEAD + "users: [{username: a@example.com, role: Pilot}]", "role Pilot is neither"),
        (HEAD + "groups: [{name: SOC, members: [a@example.com]}]", "member a@example.com is not listed"),
        (HEAD + "permissions: [{name: P, tags: ['Site:Oslo']}]", "entry 1 of permissions: Tag Site:Oslo does not"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(text, cause):
    with pytest.raises(SandboxError, match=f"^Cannot copy tenant.yml.*{cause}"):
        copy(text)
