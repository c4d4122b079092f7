# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Holds a run to the accounts that an earlier run audited, and that someone has approved since.

A username alone may mean somebody else by the time a deletion is approved, and on AWX the first job's evidence files
are gone by then.
"""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..._api.user_records import User
from ..._errors import InputError
from ..._names import fold
from .entries import Entry
from .evidence import Document, is_whole

_ADVICE = "Give audited the result of the run that disabled the accounts, or its tenable_offboard_report."


@dataclass(frozen=True)
class Audited:
    """What the earlier run said of one entry."""

    entry: str
    status: str
    matched_by: str | None
    tenant: str | None
    # None if it found no account.
    evidence: Document | None


def read_audits(audited: Any, is_required: bool) -> list[Audited] | None:
    """The finished audits in one result, in a report of results by host, or in the JSON of either."""
    if audited is None or (isinstance(audited, str) and not audited.strip()):
        if is_required:
            raise InputError(f"require_audit is set, but no audit reached this task, so nothing was changed. {_ADVICE}")
        return None
    try:
        report = json.loads(audited) if isinstance(audited, str) else audited
        results = [result for result in (report, *report.values()) if _is_result(result)]
        if results:
            return [_audited(person, result) for result in results for person in result["users"] if _is_done(person)]
    except (ValueError, KeyError, TypeError, AttributeError):
        pass
    raise InputError(f"audited holds no audit, so nothing was changed. {_ADVICE}")


def _is_result(value: Any) -> bool:
    return isinstance(value, Mapping) and isinstance(value.get("users"), list)


def _is_done(person: Mapping[str, Any]) -> bool:
    if person["uuid"] is None:
        return person["status"] in ("not_found", "deleted")
    if person["evidence"] is None:
        return False
    return is_whole(person["evidence"]) and bool(person["evidence"]["account"]["uuid"] == person["uuid"])


def _audited(person: Mapping[str, Any], result: Mapping[str, Any]) -> Audited:
    evidence = person["uuid"] and {k: v for k, v in person["evidence"].items() if k not in ("format", "version")}
    tenant = evidence["tenant"] if evidence else result.get("tenant")
    return Audited(fold(person["entry"]), person["status"], person.get("matched_by"), tenant, evidence)


def approved_audits(
    audits: Sequence[Audited], entries: Sequence[Entry], tenant_id: str, by_uuid: Mapping[str, User]
) -> dict[Entry, Audited]:
    """Each entry's audit in this tenant. Raises unless all have one, and it still holds."""
    known = {audit.entry for audit in audits}
    # In a report of several tenants, this tenant's word comes last and stands.
    ours = {audit.entry: audit for tenant in (None, tenant_id) for audit in audits if audit.tenant == tenant}
    problems = []
    for entry in entries:
        audit = ours.get(fold(entry.label))
        account = by_uuid.get(fold(audit.evidence["account"]["uuid"])) if audit and audit.evidence else None
        if fold(entry.label) not in known:
            problems.append(f"{entry.label} has no finished audit in audited. Disable and audit first.")
        elif audit is None:
            problems.append(f"{entry.label} was audited in another tenant. Check the keys and the URL.")
        elif account and account.enabled:
            problems.append(
                f"{account.username} is enabled, though the audit left it disabled. "
                "If that person is still leaving, disable and audit again."
            )
    if problems:
        raise InputError.listing(problems)
    return {entry: ours[fold(entry.label)] for entry in entries}
