# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The one way to delete an account: what stands against it, what it destroys, its record and the request."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from .._api import users
from .._api.ownership import Ownership, read_ownership
from .._api.roles import BUILT_IN_NAMES
from .._api.scans import scans_with_embedded_credentials
from .._api.user_records import User
from .._directory import Directory
from .._errors import TenableError, attempt
from .._names import count, join_truncated
from .._plan.change import Change
from .deletions import record_deletion
from .receipts import Receipts
from .sparing import protection

KIND_NAMES = {
    "scans": ("scan", "scans"),
    "policies": ("scan template", "scan templates"),
    "target_groups": ("target group", "target groups"),
    "credentials": ("managed credential", "managed credentials"),
    "web_app_scans": ("Web App Scanning configuration", "Web App Scanning configurations"),
    "web_app_templates": ("web app template", "web app templates"),
    "shared_collections": ("shared collection", "shared collections"),
    "remediation_scans": ("remediation scan", "remediation scans"),
}
# What a deletion gives to the successor.
INHERITED = ("scans", "remediation_scans", "policies", "target_groups")
# What it is not known to give to anyone, with the waiver that lets it go ahead.
STRANDED = {
    "web_app_scans": "web_app_scans",
    "web_app_templates": "web_app_scans",
    "shared_collections": "no_successor",
}
SCAN_PRIVILEGES = ("VM.VM_SCAN.VM_SCAN.EDIT", "TIO_BACKEND.SCAN.MANAGE")
_SCAN_OPERATOR, _STANDARD = 24, 32


@dataclass
class Verdict:
    refusals: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def judge_deletions(directory: Directory, changes: Sequence[Change], protected: Sequence[str]) -> Verdict:
    """Judges the changes as a whole, as one may disable the successor that another names."""
    verdict = Verdict()
    doomed = [(each.before, change) for change in changes for each in change.impacts if each.before and not each.after]
    ownership, is_protected = read_ownership(directory.client), protection(protected)
    leaving = {change.uuid or "" for change in changes if change.action in ("delete", "disable")}
    for user, change in doomed:
        if is_protected(user.username):
            verdict.refusals.append(f"{user.username} is protected. To delete it, take it out of protected.")
        own = judge_deletion(directory, ownership, user, change.successor, change.waive, leaving)
        verdict.refusals += own.refusals
        verdict.warnings += own.warnings
    for user, change in doomed:
        # Without a successor, the scans themselves are given up.
        if change.successor and not verdict.refusals:
            _add_lost_credentials(verdict, directory, ownership, user, change.waive)
    return verdict


def judge_deletion(
    directory: Directory,
    ownership: Ownership,
    user: User,
    successor: User | None,
    waive: Collection[str],
    leaving: Collection[str],
) -> Verdict:
    """``leaving`` holds the UUIDs that are being disabled too."""
    verdict = Verdict(_losses(user, ownership, successor, waive, leaving))
    inherited = [kind for kind in INHERITED if ownership.of(user).get(kind)]
    # A successor without a UUID is one that check mode expects an earlier task to create.
    if successor and successor.uuid and inherited:
        conflict = attempt(lambda: _foreseen_conflict(directory, successor, inherited))
        if isinstance(conflict, TenableError):
            verdict.warnings.append(f"The successor's role could not be checked. {conflict.msg}")
        elif conflict:
            verdict.refusals.append(conflict)
    return verdict


def delete_account(receipts: Receipts, user: User, successor: User | None, is_offboarded: bool = False) -> None:
    """The record comes first, so that it is there even if the run dies with the request."""
    run = receipts.run
    record_deletion(run, receipts.tenant_id, user, is_offboarded)
    if user.enabled:
        users.set_enabled(run.client, user, False)
    users.delete_user(run.client, user, successor)
    try:
        receipts.forget(user)
    except TenableError as error:
        run.warn(f"{user.username} is deleted, but its receipts are still in state_dir. {error.msg}")


def role_shortfall(
    directory: Directory, successor: User, kind: str, level: int, privileges: Sequence[str]
) -> tuple[str, str] | None:
    """The reason and the next step, unless the role is ``level`` or higher, or custom with one of the privileges."""
    role = successor.role
    if role.level is None:
        defined = next((each for each in directory.roles if each.role.uuid == role.uuid), None)
        role = defined.role if defined else role
        if defined and defined.enabled and role.level is None and set(defined.privileges) & set(privileges):
            return None
    if (role.level or 0) >= level:
        return None
    custom = f", or whose custom role has {privileges[0]}" if privileges else ""
    return (
        f"The role of the successor {successor.username} ({role.name}) may not own {KIND_NAMES[kind][1]}.",
        f"Name a successor who is at least {BUILT_IN_NAMES[level]}{custom}.",
    )


def _foreseen_conflict(directory: Directory, successor: User, inherited: Sequence[str]) -> str | None:
    """Tenable answers 409 if the successor's role may not own what the deletion hands on."""
    if "policies" in inherited and successor.role.level is not None:
        shortfall = role_shortfall(directory, successor, "policies", _STANDARD, ())
    elif inherited[0] == "policies":
        # No source says which privilege lets a custom role own a template, so that is left to Tenable.
        return None
    else:
        shortfall = role_shortfall(directory, successor, inherited[0], _SCAN_OPERATOR, SCAN_PRIVILEGES)
    return " ".join(shortfall) if shortfall else None


def unfit_successor(user: User, successor: User, leaving: Collection[str] = ()) -> str | None:
    """``leaving`` holds the UUIDs that are being disabled too."""
    if successor.enabled and successor.uuid != user.uuid and successor.uuid not in leaving:
        return None
    state = "is leaving too" if successor.enabled else "is disabled"
    return f"The successor {successor.username} {state}. Name an enabled user who stays."


def embedded_warning(user: User, scan_names: Iterable[str]) -> str:
    return (
        f"Deleting {user.username} destroys the credentials embedded in these scans: {join_truncated(scan_names)}. To "
        "keep one, its scan's owner edits the scan in Tenable, opens the credential and turns on Save to Managed "
        "Credentials."
    )


def _losses(
    user: User, ownership: Ownership, successor: User | None, waive: Collection[str], leaving: Collection[str]
) -> list[str]:
    refusals = []
    if user.undeletable:
        refusals.append(f"Tenable marks {user.username} as undeletable. Disable it instead.")
    unfit = successor and unfit_successor(user, successor, leaving)
    if unfit:
        refusals.append(unfit)
    owned = {kind: items for kind, items in ownership.of(user).items() if items}
    amounts = {kind: count(len(items), *KIND_NAMES[kind]) for kind, items in owned.items()}
    if successor is None and "no_successor" not in waive:
        lost = ", ".join(amount for kind, amount in amounts.items() if kind in INHERITED)
        if lost:
            refusals.append(
                f"{user.username} owns {lost}. Name a successor, or add no_successor to waive and lose them."
            )
        elif "credentials" in owned:
            refusals.append(
                f"{user.username} created {amounts['credentials']}. Managed credentials stay in the tenant after a "
                "deletion, with their sharing and no new owner, so check that someone else may use them. Name a "
                "successor to look after them, or add no_successor to waive."
            )
    for kind, waiver in STRANDED.items():
        if kind in owned and waiver not in waive:
            fate = "no successor gets and which can never be reassigned after the deletion"
            refusals.append(
                f"{user.username} owns {amounts[kind]} ({join_truncated(str(item.name) for item in owned[kind])}), "
                f"which {fate if kind == 'web_app_scans' else 'a deletion is not known to give to a successor'}. Hand "
                f"them over first, with hand_over or tenable_user_objects, or add {waiver} to waive."
            )
    unread = _unreadable_refusal(user, ownership.unreadable, waive)
    return [*refusals, unread] if unread else refusals


def _add_lost_credentials(
    verdict: Verdict, directory: Directory, ownership: Ownership, user: User, waive: Collection[str]
) -> None:
    owned = ownership.of(user)
    scans = [*owned.get("scans", ()), *owned.get("remediation_scans", ())]
    doubt = f"Deleting {user.username} destroys any credentials embedded in their scans. These could not be checked:"
    found = attempt(lambda: scans_with_embedded_credentials(directory.client, scans))
    if isinstance(found, TenableError):
        verdict.refusals += filter(None, [_unreadable_refusal(user, {"embedded credentials": found.msg}, waive)])
        verdict.warnings.append(f"{doubt} {join_truncated(str(scan.name) for scan in scans)}. {found.msg}")
        return
    losing = [str(scan["name"]) for scan in found if scan["types"]]
    hidden = [str(scan["name"]) for scan in found if scan["types"] is None]
    verdict.warnings += [embedded_warning(user, losing)] if losing else []
    verdict.warnings += [f"{doubt} {join_truncated(hidden)}."] if hidden else []


def _unreadable_refusal(user: User, gaps: Mapping[str, str], waive: Collection[str]) -> str | None:
    if not gaps or "unreadable" in waive:
        return None
    causes = " ".join(f"{part}: {cause}" for part, cause in gaps.items())
    return (
        f"What belongs to {user.username} could not be fully read. {causes} To delete regardless, add "
        "unreadable to waive."
    )
