# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Bring one permission to the wanted state."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .._api.permission_writes import create_permission, delete_permission, replace_permission
from .._api.permissions import Permission, list_permissions
from .._errors import RejectedError
from .._locks import lock_on_name
from .._names import NameIndex, did_you_mean, some
from .._run import Run
from .changes import report
from .grants import (
    EVERYONE,
    GrantChange,
    changed_by,
    check_writable,
    identities,
    overlapping,
    permission_view,
    refuse_read_only,
)
from .permission_options import DesiredPermission, resolve
from .references import References, excuse_in_check_mode, given_name


def reconcile_permission(run: Run, desired: DesiredPermission) -> dict[str, Any]:
    name, references = given_name("name", desired.name), References(run)
    change = resolve(run.client, references, desired) if desired.state == "present" else None
    # A PUT replaces the whole permission, so no other fork may write between our read and our write.
    with lock_on_name(run, "permission", name):
        others = list_permissions(run.client)
        before = NameIndex("permission", others, lambda other: other.name).find(name)
        if change is None:
            if before:
                _delete(run, before)
            return report(run, "permission", permission_view(before) if before else None, None)
        if before is None and not change.can_create:
            hint = did_you_mean(name, [other.name for other in others])
            needs = "give actions, one of tags, all_tags and all_assets, and the users or groups to add"
            excuse_in_check_mode(run, [f"There is no permission {name!r}.{hint} To create it, {needs}."])
            return report(run, "permission", None, None, assumed=True)
        if before is None:
            before, is_ours = _create(run, changed_by(Permission("", name, (), (), ()), change), others)
            if is_ours:
                return report(run, "permission", None, permission_view(before))
        after = _update(run, before, change, others)
    names_subjects = change.users is not None or change.groups is not None
    is_narrowing = names_subjects and change.subjects_mode != "add" and change.all_users is None
    if is_narrowing and EVERYONE in identities(after.subjects):
        run.warn(f"The permission {after.name!r} still applies to everyone. To end that, set all_users: false.")
    return report(run, "permission", permission_view(before), permission_view(after), bool(references.unknown))


def _create(run: Run, wanted: Permission, others: list[Permission]) -> tuple[Permission, bool]:
    with _writing(run, wanted, others):
        return (wanted, True) if run.check_mode else create_permission(run.client, wanted)


def _update(run: Run, before: Permission, change: GrantChange, others: list[Permission]) -> Permission:
    after = changed_by(before, change)
    if after != before:
        refuse_read_only(before)
        with _writing(run, after, others):
            if not run.check_mode:
                replace_permission(run.client, after, lambda stored: changed_by(stored, change) == stored)
    return after


def _delete(run: Run, permission: Permission) -> None:
    refuse_read_only(permission)
    if not run.check_mode:
        delete_permission(run.client, permission)


@contextmanager
def _writing(run: Run, wanted: Permission, others: list[Permission]) -> Iterator[None]:
    """Check a permission before it is written, and explain Tenable's refusal of it."""
    check_writable(wanted)
    twins = overlapping(wanted, others)
    if twins and run.check_mode:
        run.warn(f"Tenable is likely to refuse {wanted.name!r}, as it overlaps what is granted by {some(twins)}.")
    try:
        yield
    except RejectedError as error:
        if error.status == 409 and "overlap" in error.msg.lower():
            suspects = twins or overlapping(wanted, others, loosely=True)
            which = f"most likely {some(suspects)}" if suspects else "which tenable_permission_info can list"
            raise error.reworded(
                f"{wanted.name!r} would overlap another permission, {which}. Tenable does not grant the same access "
                f"twice: add the users or groups to that permission, or narrow it first. {error.msg}"
            ) from None
        on_tags = any(entry.type in ("Tag", "AllTags") for entry in wanted.objects)
        if error.status == 400 and on_tags and not set(wanted.actions) <= {"CanUse", "CanEdit"}:
            raise error.reworded(f"{error.msg} On tags, Tenable may allow only CanUse and CanEdit.") from None
        raise
