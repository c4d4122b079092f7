# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Write the tenant as a file."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from ..._access.grants import EVERYONE, identities
from ..._api.custom_roles import RoleRecord
from ..._api.permissions import Permission, Reference
from ..._api.roles import BUILT_IN_NAMES, Role
from ..._api.sign_in import get_authorizations
from ..._api.tags import Tag, with_rules
from ..._api.user_records import User
from ..._api.wire import ZERO_UUID
from ..._errors import ForbiddenError, RefusedError, RejectedError, UnknownNameError
from ..._files import prepare_folder, write_private
from ..._names import count, fold, join_truncated
from ..._run import Run
from ..._times import to_iso, utc_now
from ..._users.fields import PROFILE
from ..._users.loans import loans_of, ordinary_role
from ..._users.values import is_blank
from .document import FORMAT, SCOPE, SETTINGS, VERSION, read_scope
from .earlier import KEPT, EarlierFile, name_of
from .inventory import Inventory
from .yaml_text import yaml_lines

Entry = dict[str, Any]


def export_tenant(run: Run, path: str, users: Sequence[str] | None) -> dict[str, Any]:
    target = os.path.realpath(path)
    earlier = EarlierFile(target)
    prepare_folder(os.path.dirname(target), "file", check_mode=True)
    scope = earlier.scope if is_blank(users) else read_scope(users)
    scope = None if scope and "*" in scope else scope
    inventory = Inventory(run.client, scope)
    sections = _sections(inventory, earlier)
    extras = {**({} if scope is None else {SCOPE: list(scope)}), **dict(_settings(run, earlier))}
    # Only a file that 1.1.0 could not apply rightly has the version that it refuses.
    blocks: list[Entry] = [{"format": FORMAT, "version": VERSION if extras else 1, **extras}]
    blocks += [{kind: entries} for kind, entries in sections.items()]
    body = "\n".join("\n".join(yaml_lines(block)) + "\n" for block in blocks)
    old, text = earlier.text, "\n".join(["---", *earlier.editor_lines, body])
    changed = text != old
    lost = earlier.dropped(sections) if old and changed else []
    if lost:
        run.warn(f"The export drops this from {path}: {'; '.join(lost)}.")
    if changed and not run.check_mode:
        write_private(target, text.encode())
    summary = {kind: len(entries) for kind, entries in sections.items()}
    amounts = ", ".join(count(number, kind[:-1]) for kind, number in summary.items())
    verb = "Unchanged:" if not changed else "Would write" if run.check_mode else "Wrote"
    return {
        "changed": changed,
        "file": path,
        "summary": summary,
        "summary_text": [f"{verb} {path}", f"It lists {amounts}.", *_left_out(inventory, scope)],
        **({"diff": {"before": old, "after": text}} if changed else {}),
    }


def _settings(run: Run, earlier: EarlierFile) -> Iterator[tuple[str, list[str]]]:
    """One that is not set stays out unless the file has it already, so that a later apply does not undo setting it."""
    for key, setting in SETTINGS.items():
        try:
            items = setting.export(run.client)
        except (ForbiddenError, RejectedError) as error:
            if error.status not in (403, 404) or earlier.has(key):
                raise
            run.warn(f"The file has no {key}, as this tenant does not show it. {error.msg}")
        else:
            yield from [(key, items)] if items or earlier.has(key) else []


def _sections(inventory: Inventory, earlier: EarlierFile) -> dict[str, list[Entry]]:
    covered = {group.uuid for group in inventory.covered_groups}
    sections = {
        "tags": [_tag(with_rules(inventory.client, tag)) for tag in inventory.covered_tags],
        "roles": [_role(role) for role in inventory.covered_roles],
        "groups": [
            _without_defaults(name=group.name.strip(), managed_by_saml=group.managed_by_saml)
            for group in inventory.covered_groups
        ],
        "users": [_user(inventory, user, covered, earlier.user(user.username)) for user in inventory.covered_users],
        "permissions": [_permission(inventory, permission) for permission in inventory.covered_permissions],
    }
    for kind, entries in sections.items():
        entries.sort(key=lambda entry: (fold(name_of(entry)), name_of(entry)))
        keys = [name_of(entry) if kind == "tags" else fold(name_of(entry)) for entry in entries]
        times = Counter(keys)
        twins = [repr(name_of(entry)) for key, entry in zip(keys, entries) if times[key] > 1]
        if twins:
            raise RefusedError(
                f"A file cannot tell these {kind} apart, as names match in any letter case: {join_truncated(twins)}. "
                "Rename or remove one of each pair in Tenable, and export again."
            )
    return sections


def _sorted(names: Iterable[str]) -> list[str]:
    return sorted({name.strip() for name in names}, key=lambda name: (fold(name), name))


def _without_defaults(**settings: Any) -> Entry:
    return {key: value for key, value in settings.items() if value}


def _tag(tag: Tag) -> Entry:
    return _without_defaults(
        category=tag.category.strip(), value=tag.value.strip(), description=tag.description, filters=_tidy(tag.filters)
    )


def _tidy(rules: Any) -> Any:
    if isinstance(rules, dict):
        return {key: _tidy(rules[key]) for key in sorted(rules, key=lambda key: (key != "property", key))}
    return [_tidy(rule) for rule in rules] if isinstance(rules, list) else rules


def _role(role: RoleRecord) -> Entry:
    entry = _without_defaults(name=role.name.strip(), description=role.description.strip())
    return {**entry, "privileges": sorted(role.privileges), **({} if role.enabled else {"enabled": False})}


def _user(inventory: Inventory, user: User, covered_groups: set[str], earlier: Entry) -> Entry:
    ways = user.authorizations
    # Beside a password, single sign-on takes a request for each user to read, and again for each check.
    is_sso_asked = "saml_permitted" in earlier and ways.saml_permitted is None
    if ways.api_permitted is None or ways.password_permitted is None or is_sso_asked:
        ways = get_authorizations(inventory.client, user)
    role, terms = _role_and_terms(inventory, user, earlier)
    profile = {option: getattr(user, attribute) for option, (attribute, _compared_by) in PROFILE.items()}
    profile = {option: value.strip() if isinstance(value, str) else value for option, value in profile.items()}
    entry = _without_defaults(
        username=user.username.strip(),
        name=profile.pop("name"),
        email=fold(profile["email"] or "") != fold(user.username) and profile["email"],
        role=role != "basic" and role,
        account_type=profile["account_type"] == "ldap" and "ldap",
        **{option: value for option, value in profile.items() if option not in ("email", "account_type")},
        groups=_sorted(group.name for group in inventory.directory.groups_of(user) if group.uuid in covered_groups),
    )
    switches = {"enabled": user.enabled, "api_permitted": ways.api_permitted}
    entry.update({key: False for key, value in switches.items() if value is False})
    if ways.password_permitted is False:
        entry["password_permitted"] = False
    if ways.password_permitted is False or "saml_permitted" in earlier:
        entry["saml_permitted"] = bool(ways.saml_permitted)
    return {**entry, **terms}


def _role_and_terms(inventory: Inventory, user: User, earlier: Entry) -> tuple[str, Entry]:
    """The role without any loan, and the keys that an account's record does not show."""
    directory, terms = inventory.directory, {key: earlier[key] for key in KEPT if key in earlier}
    role = ordinary_role(directory, user)
    if "elevated_role" in terms:
        # Before 1.2.0 a loan left no mark, and only the file knows the role to go back to.
        with suppress(UnknownNameError):
            if directory.role(terms["elevated_role"]).same_as(role):
                role = directory.role(earlier.get("role", "basic"))
    else:
        for loan in loans_of(directory, user)[:1]:
            # A loan that a list made ends when an entry lacks it.
            if loan.by_list and loan.role and loan.role.same_as(user.role) and not loan.is_due(utc_now()):
                terms.update(elevated_role=_role_name(inventory, user, user.role), elevated_until=to_iso(loan.end))
    return _role_name(inventory, user, role), {key: terms[key] for key in KEPT if key in terms}


def _role_name(inventory: Inventory, user: User, role: Role) -> str:
    name = re.sub(r"\W", "_", role.name.lower()) if role.level in BUILT_IN_NAMES else role.name.strip()
    try:
        is_faithful = name != role.uuid and inventory.directory.role(name).same_as(role)
    except UnknownNameError:
        is_faithful = False
    if not is_faithful:
        raise RefusedError(
            f"{user.username} has the role {role.name!r}, and in a file that name would mean another role or none. "
            "Rename the role in Tenable, and export again."
        )
    return name


def _permission(inventory: Inventory, permission: Permission) -> Entry:
    def names(entries: tuple[Reference, ...], kind: str) -> list[str]:
        named = (entry for entry in entries if entry.type == kind and entry.uuid != ZERO_UUID)
        return _sorted(filter(None, map(inventory.name_of, named)))

    objects = identities(permission.objects)
    return _without_defaults(
        name=permission.name.strip(),
        actions=sorted(set(permission.actions)),
        tags=names(permission.objects, "Tag"),
        all_assets="AllAssets" in objects,
        all_tags="AllTags" in objects,
        users=names(permission.subjects, "User"),
        groups=names(permission.subjects, "UserGroup"),
        all_users=EVERYONE in identities(permission.subjects),
    )


def _left_out(inventory: Inventory, scope: Sequence[str] | None) -> list[str]:
    covered = {permission.uuid for permission in inventory.covered_permissions}
    names = _sorted(grant.name for grant in inventory.permissions if grant.uuid not in covered)
    lines = (
        [f"Left out, as Tenable's own permissions or as granting nothing: {join_truncated(names)}."] if names else []
    )
    accounts = len(inventory.directory.users) - len(inventory.covered_users)
    why = "Identity Exposure's own" if scope is None else f"outside the {SCOPE} [{', '.join(scope)}]"
    return [*lines, f"Left out, as {why}: {count(accounts, 'account')}."] if accounts else lines
