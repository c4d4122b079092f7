# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What a leaver had, gathered before anything is deleted."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

from ..._api.activity import Event
from ..._api.ownership import KINDS, SCAN_KINDS, OwnedObject, Ownership, read_ownership
from ..._api.permissions import Permission, list_permissions
from ..._api.scans import scans_with_embedded_credentials
from ..._api.user_records import User
from ..._directory import Directory
from ..._errors import TenableError, attempt
from ..._users.deletion import INHERITED
from ..._users.views import event_view, owned_view, user_view
from .evidence import Document, merged
from .history import read_history

T = TypeVar("T")

DESTROYED_BY_DELETION = [
    "credentials and audit files embedded in the user's scans",
    "saved searches",
    "custom dashboards and widgets",
]
NOT_HANDED_OVER = ["Web App Scanning configurations", "remediation projects"]


@dataclass(frozen=True)
class Audit:
    account: dict[str, Any]
    findings: dict[str, Any]
    # As a handover has left it. Its `unreadable` names every part of the audit that is missing.
    ownership: Ownership
    # Successful changes to the account, any of which may be the disable.
    changes: list[Event]
    # The ids of the tenant's scans that are somebody else's.
    others_scans: frozenset[Any]
    # What a deletion would give to a successor, by kind.
    inherited: dict[str, list[OwnedObject]]

    @property
    def embedded(self) -> list[str]:
        return [str(scan["name"]) for scan in self.findings["embedded_credentials"] if scan["types"]]

    def added_to(self, earlier: Document | None) -> Document:
        """Nothing is forgotten, but a scan that has a new owner is no longer stopped."""
        audit = _without_stopped(merged(earlier, self.findings), self.others_scans)
        return {**audit, "activity_truncated": True} if self.findings["activity_truncated"] else audit


def after_deletion(audit: Document) -> Document:
    """The audit of an account whose scans have gone to a successor."""
    owned = audit.get("owned") or {}
    kinds = (kind for kind in SCAN_KINDS if kind in INHERITED)
    return _without_stopped(audit, {scan["id"] for kind in kinds for scan in owned.get(kind) or ()})


def _without_stopped(audit: Document, ids: Collection[Any]) -> Document:
    stopped = audit.get("stopped_scans")
    return {**audit, "stopped_scans": stopped and [scan for scan in stopped if scan["id"] not in ids]}


class Auditor:
    """Reads the tenant-wide lists once, for any number of leavers."""

    def __init__(self, directory: Directory) -> None:
        self._directory = directory
        # What could not be read for anyone.
        self.gaps: dict[str, str] = {}

    @cached_property
    def ownership(self) -> Ownership:
        return read_ownership(self._directory.client)

    @cached_property
    def _scan_ids(self) -> frozenset[Any]:
        return frozenset(scan.id for kind in SCAN_KINDS for scan in self.ownership.objects.get(kind, ()))

    @cached_property
    def _permissions(self) -> dict[str | None, list[Permission]] | None:
        """By the UUID of each user whom they name."""
        permissions = _attempt(self.gaps, "permissions", lambda: list_permissions(self._directory.client))
        by_user: dict[str | None, list[Permission]] = {}
        for permission in permissions or ():
            for uuid in {subject.uuid for subject in permission.subjects if subject.type == "User"}:
                by_user.setdefault(uuid, []).append(permission)
        return None if permissions is None else by_user

    def audit(self, user: User, successor: User | None, moved: Sequence[Document]) -> Audit:
        """``moved`` is what this run has handed over to the successor."""
        permissions = self._direct_permissions(user)
        gaps = {**self.ownership.unreadable, **self.gaps}
        groups = _attempt(gaps, "groups", lambda: self._directory.groups_of(user))
        history = _attempt(gaps, "activity", lambda: read_history(self._directory.client, user))
        now = self.ownership.after_handover(moved, successor) if successor and moved else self.ownership
        owned, still_owned, running = self.ownership.of(user), now.of(user), now.running(user)
        inherited = {kind: still_owned[kind] for kind in INHERITED if still_owned.get(kind)}
        scans = [scan for kind in SCAN_KINDS for scan in inherited.get(kind, ())]
        embedded = _attempt(
            gaps, "embedded credentials", lambda: scans_with_embedded_credentials(self._directory.client, scans)
        )
        marks = None if groups is None else _attempt(gaps, "groups", lambda: self._directory.marks_view(user))
        account = {**user_view(user, groups or ()), "marks": marks, **({"groups": None} if groups is None else {})}
        findings = {
            "permissions": permissions,
            "owned": {kind: [owned_view(item) for item in owned[kind]] if kind in owned else None for kind in KINDS},
            "not_licensed": list(now.unavailable),
            "handed_over": [{**item, "successor": successor and successor.username} for item in moved],
            "stopped_scans": None if running is None else [owned_view(scan) for scan in running],
            "embedded_credentials": embedded or [],
            "activity": history and [event_view(event) for event in history.kept],
            "activity_truncated": bool(history and history.is_cut),
            "destroyed_by_deletion": DESTROYED_BY_DELETION,
            "not_handed_over": NOT_HANDED_OVER,
        }
        others = self._scan_ids - {scan.id for kind in SCAN_KINDS for scan in still_owned.get(kind, ())}
        changes = history.account_changes if history else []
        return Audit(account, findings, replace(now, unreadable=gaps), changes, others, inherited)

    def _direct_permissions(self, user: User) -> list[dict[str, Any]] | None:
        if self._permissions is None:
            return None
        return [
            {
                "uuid": permission.uuid,
                "name": permission.name,
                "actions": list(permission.actions),
                "objects": [target.name or target.type for target in permission.objects],
            }
            for permission in self._permissions.get(user.uuid, ())
        ]


def _attempt(gaps: dict[str, str], part: str, read: Callable[[], T]) -> T | None:
    found = attempt(read)
    if isinstance(found, TenableError):
        gaps[part] = found.msg
        return None
    return found
