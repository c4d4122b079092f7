"""A tenant made from the file that the ``export`` playbook writes.

It is built directly and not through the API, which could not make a SAML-managed group or every real username.
"""

from __future__ import annotations

from ipaddress import ip_network
from pathlib import Path
from typing import Any

import yaml

from .errors import SandboxError
from .records import ADMINISTRATOR, Role, User
from .tenant import Tenant

Entry = dict[str, Any]
_FORMAT, _VERSIONS = "accessops.tenable.tenant", ("1", "2")
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_EDITED = "Start from an export, and then apply this file"
_REQUIRED = "<required>"
_SIGN_IN = ("api_permitted", "password_permitted", "saml_permitted")
# An export keeps these from the file that it replaces. They are for apply to carry out.
_TERMS = ("expires", "elevated_role", "elevated_until", "mfa_required", "two_factor")

# Each kind in the order of its making, with the keys of an entry and their defaults. The first key names the entry.
_KINDS: dict[str, Entry] = {
    "tags": {"value": _REQUIRED, "category": _REQUIRED, "description": "", "filters": {}},
    "roles": {"name": _REQUIRED, "description": "", "privileges": [], "enabled": True},
    "users": {
        "username": _REQUIRED,
        "name": "",
        "email": "",
        "role": "basic",
        "enabled": True,
        "account_type": "local",
        "groups": [],
        **dict.fromkeys(_SIGN_IN, True),
    },
    "groups": {"name": _REQUIRED, "managed_by_saml": False, "members": []},
    "permissions": {
        "name": _REQUIRED,
        **{key: [] for key in ("actions", "tags", "users", "groups")},
        **dict.fromkeys(("all_assets", "all_tags", "all_users"), False),
    },
}
_TYPE_NAMES = {str: "text", bool: "true or false", list: "a list of names", dict: "a dictionary"}


def read_export(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise SandboxError(f"Cannot read {path}: {error.strerror}. Write it with the export playbook.") from None


def tenant_from_export(content: bytes, name: str) -> Tenant:
    tenant = Tenant()
    # A fresh tenant has a permission that its administrators may have changed or deleted. The export says which.
    tenant.permissions = {uuid: grant for uuid, grant in tenant.permissions.items() if grant.name == "Administrators"}
    own = tenant.admin
    tenant.remove_user(own)
    where = name
    try:
        document = _document(content)
        _limit_api(tenant, document.get("api_allow_list") or [])
        for kind, keys in _KINDS.items():
            if kind == "permissions":
                _give_keys(tenant, own)
                _add_unlisted_subjects(tenant, document)
            for number, entry in enumerate(document.get(kind) or (), 1):
                where = f"{name}, entry {number} of {kind}"
                _ADD[kind](tenant, _checked(entry, keys))
    except (ValueError, LookupError) as error:
        raise SandboxError(f"Cannot copy {where}: {error}.") from None
    tenant.domains |= {user.username.rpartition("@")[2].lower() for user in tenant.users.values()}
    return tenant


def _document(content: bytes) -> Entry:
    if content.startswith(b"$ANSIBLE_VAULT"):
        raise ValueError("it is encrypted. Decrypt a copy with ansible-vault first")
    try:
        # A few lines of them can stand for more than fits in memory.
        if any(isinstance(event, yaml.AliasEvent) for event in yaml.parse(content, Loader=_LOADER)):
            raise ValueError(f"an export has no YAML aliases. {_EDITED}")
        document = yaml.load(content, Loader=_LOADER)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        raise ValueError(f"it is not valid YAML{f' at line {mark.line + 1}' if mark else ''}") from None
    if not isinstance(document, dict) or document.get("format") != _FORMAT:
        raise ValueError(f"it lacks the line 'format: {_FORMAT}'. Name a file that the export playbook wrote")
    if str(document.get("version")) not in _VERSIONS:
        raise ValueError(f"this release reads versions 1 and 2, not {document.get('version')}. Upgrade the collection")
    for key, value in document.items():
        if key not in ("format", "version", "user_scope", "api_allow_list") and (
            key not in _KINDS or not isinstance(value or [], list)
        ):
            raise ValueError(f"it may hold only the lists {', '.join(_KINDS)}, and {key} is not such a list")
    return document


def _checked(entry: Any, defaults: Entry) -> Entry:
    """The entry with every key, each of its default's type."""
    given = entry if isinstance(entry, dict) else {next(iter(defaults)): entry}
    checked = dict(defaults)
    for key, value in given.items():
        if key in _TERMS and "username" in defaults:
            continue
        if key not in defaults:
            raise ValueError(f"an export has no key {key} there. {_EDITED}")
        if value is None:
            continue
        kind = type(defaults[key])
        checked[key] = [_text(item) for item in value] if isinstance(value, list) else _text(value)
        if not isinstance(checked[key], kind) or (kind is list and not all(isinstance(i, str) for i in checked[key])):
            raise ValueError(f"{key} must be {_TYPE_NAMES[kind]}")
    for key, value in checked.items():
        if value is _REQUIRED:
            raise ValueError(f"{key} is missing")
    return checked


def _text(value: Any) -> Any:
    """A group may be called 2026."""
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else value


def _limit_api(tenant: Tenant, entries: Any) -> None:
    """A rehearsal runs on loopback, so its requests count as coming from the first address of the list."""
    if not isinstance(entries, list):
        raise ValueError("api_allow_list must be a list")
    texts = [str(entry) for entry in entries]
    tenant.allowed_addresses = {
        family: ", ".join(text for text in texts if (":" in text) == (family == 6)) for family in (4, 6)
    }
    if texts:
        tenant.seen_address = str(ip_network(texts[0].partition("-")[0].strip())[0])


def _add_tag(tenant: Tenant, entry: Entry) -> None:
    tag = tenant.add_tag(entry["category"], entry["value"])
    tag.description, tag.filters = entry["description"], entry["filters"] or None


def _add_role(tenant: Tenant, entry: Entry) -> None:
    # As they are: what implies what is for the real tenant's catalogue to say, not for the sandbox's sample.
    role = Role(entry["name"], list(entry["privileges"]), entry["description"], enabled=entry["enabled"])
    tenant.roles[role.uuid] = role


def _add_user(tenant: Tenant, entry: Entry) -> None:
    username, twin = entry["username"], tenant.user(entry["username"])
    if twin and twin.username == username:
        raise ValueError(f"{username} is listed twice")
    role = tenant.role(int(entry["role"]) if entry["role"].isdecimal() else entry["role"])
    if role is None:
        raise ValueError(f"the role {entry['role']} is neither built in nor listed under roles")
    tenant.add_user(
        username,
        role,
        name=entry["name"] or None,
        type=entry["account_type"],
        groups=[name for name in entry["groups"] if name != tenant.all_users.name],
        **{key: entry[key] for key in ("email", "enabled", *_SIGN_IN)},
    )


def _add_group(tenant: Tenant, entry: Entry) -> None:
    group = tenant.group(entry["name"]) or tenant.add_group(entry["name"])
    group.managed_by_saml = entry["managed_by_saml"]
    for username in entry["members"]:
        member = tenant.user(username)
        if member is None:
            raise ValueError(f"the member {username} is not listed under users")
        group.members.add(member)


def _add_unlisted_subjects(tenant: Tenant, document: Entry) -> None:
    """A permission can name a user outside the file's scope, or a mark, and neither has an entry."""
    for entry in document.get("permissions") or ():
        checked = _checked(entry, _KINDS["permissions"])
        for username in checked["users"] if "user_scope" in document else ():
            if not tenant.user(username):
                tenant.add_user(username)
        for name in checked["groups"]:
            if name.lower().startswith("accessops ") and not tenant.group(name):
                tenant.add_group(name)


def _add_permission(tenant: Tenant, entry: Entry) -> None:
    def references(names: dict[str, str], everything: dict[str, str]) -> list[dict[str, str]]:
        named = [{"type": kind, "name": name} for key, kind in names.items() for name in entry[key]]
        return [*named, *({"type": kind} for key, kind in everything.items() if entry[key])]

    objects = references({"tags": "Tag"}, {"all_assets": "AllAssets", "all_tags": "AllTags"})
    subjects = references({"users": "User", "groups": "UserGroup"}, {"all_users": "AllUsers"})
    tenant.add_permission(entry["name"], entry["actions"], objects, subjects)


_ADD = {"tags": _add_tag, "roles": _add_role, "users": _add_user, "groups": _add_group, "permissions": _add_permission}


def _give_keys(tenant: Tenant, own: User) -> None:
    """The keys get an account of their own, so that every person of the company can be offboarded in a rehearsal.

    An export of a sandbox has that account already.
    """
    username = own.username
    while (user := tenant.user(username)) and not (
        user.enabled and user.api_permitted and user.permissions == ADMINISTRATOR
    ):
        username = f"sandbox-{username}"
    tenant.admin = user or tenant.add_user(username, ADMINISTRATOR, own.name)
