# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What in a snapshot deserves a second look. Nothing here reads or writes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from ..._names import count
from .snapshot import PROTECTED, Account, Snapshot
from .staff import Staff, end_of


@dataclass(frozen=True)
class Finding:
    key: str
    severity: str
    title: str
    # Short enough for a table cell.
    label: str
    advice: str
    accounts: Sequence[Account]
    # Why there may be more accounts than these.
    gap: str | None = None
    # True of so many accounts that it would bury the others.
    is_folded: bool = False

    @property
    def total(self) -> int | None:
        """None rather than a zero that nobody could vouch for."""
        return None if self.gap and not self.accounts else len(self.accounts)


def dormancy_cutoff(snapshot: Snapshot, dormant_days: int) -> datetime:
    return snapshot.taken - timedelta(days=dormant_days)


def has_second_factor(account: Account) -> bool:
    return bool(account.user.two_factor and account.user.two_factor.enabled)


def ways_in(account: Account) -> dict[str, bool | None]:
    allowed = account.user.authorizations
    return {"Password": allowed.password_permitted, "SSO": allowed.saml_permitted, "API": allowed.api_permitted}


def find_all(snapshot: Snapshot, dormant_days: int, staff: Staff | None) -> list[Finding]:
    """The most severe first."""
    findings = [*(_against_staff(snapshot, staff) if staff else ()), *_in_tenant(snapshot, dormant_days)]
    return sorted(findings, key=lambda finding: ("high", "medium", "low", "info").index(finding.severity))


def _in_tenant(snapshot: Snapshot, dormant_days: int) -> list[Finding]:
    cutoff, period = dormancy_cutoff(snapshot, dormant_days), count(dormant_days, "day")
    enabled = [account for account in snapshot.accounts if account.user.enabled]
    administrators = [account for account in enabled if account.is_administrator]
    others = [account for account in enabled if not account.is_own]
    unguarded = [account for account in administrators if not has_second_factor(account)]
    no_api_use = [account for account in others if (account.user.last_api_access or cutoff) <= cutoff]
    has_unread_roles = "roles" in snapshot.unreadable and any(account.user.role.level is None for account in enabled)

    def unknown(accounts: Sequence[Account], value: Callable[[Account], bool | None], what: str) -> str | None:
        number = sum(value(account) is None for account in accounts)
        return f"For {count(number, 'account')}, Tenable does not say whether {what}." if number else None

    return [
        Finding(
            "admin_without_second_factor",
            "high",
            "Administrators who can log in by password, with no second factor on record",
            "No second factor on record",
            "Tenable lists SMS and email codes, and may not list an authenticator app. Confirm with each person.",
            [account for account in unguarded if account.user.authorizations.password_permitted],
            unknown(unguarded, lambda account: account.user.authorizations.password_permitted, "a password works"),
        ),
        Finding(
            "dormant",
            "medium",
            "Dormant accounts",
            "Dormant",
            f"Enabled, with no login and no API use for {period}. Disable those that nobody needs.",
            [account for account in others if account.user.last_activity and account.user.last_activity <= cutoff],
        ),
        Finding(
            "never_used",
            "medium",
            "Accounts that were never used",
            "Never used",
            "Enabled, with no login and no API use on record. A new account may only be waiting for its owner.",
            [account for account in others if account.user.last_activity is None],
        ),
        Finding(
            "disabled_with_scheduled_scans",
            "medium",
            "Disabled users who still own scheduled scans",
            "Owns stopped scans",
            "A disabled user's scheduled scans do not run. Hand them over with tenable_user_objects. If Tenable will "
            "not act for a disabled user, change their owner in Tenable, or delete the account with a successor.",
            [account for account in snapshot.accounts if account.scheduled_scans and not account.user.enabled],
            "Scans could not be read in full." if snapshot.lacks_scans else None,
        ),
        Finding(
            "locked_out",
            "low",
            "Locked-out accounts",
            "Locked out",
            "Enabled, but locked by failed logins. Check that the attempts were the owner's.",
            [account for account in enabled if account.user.locked],
            unknown(enabled, lambda account: account.user.locked, "there is a lockout"),
        ),
        Finding(
            "api_unused",
            "low",
            "API access allowed but unused",
            "API unused",
            f"Enabled and allowed to use the API, with no API use for {period}. Withdraw it where it is not needed.",
            [account for account in no_api_use if account.user.authorizations.api_permitted],
            unknown(no_api_use, lambda account: account.user.authorizations.api_permitted, "API access is allowed"),
            is_folded=True,
        ),
        Finding(
            "administrator",
            "info",
            "Administrators",
            "Administrator",
            "Enabled, with the Administrator role or a custom one that manages access. Confirm that each needs it.",
            administrators,
            "Custom roles could not be read." if has_unread_roles else None,
        ),
    ]


def _against_staff(snapshot: Snapshot, staff: Staff) -> list[Finding]:
    leavers = [(account, person) for account in snapshot.accounts if (person := staff.leaver_of(account))]
    used = [(account, end_of(p.last_day), last) for account, p in leavers if (last := snapshot.last_activity(account))]
    undated = sum(end is None for _account, end, _last in used)
    strangers = [account for account in snapshot.accounts if not ((person := staff.of(account)) and person.is_listed)]
    return [
        Finding(
            "left_but_enabled",
            "high",
            "People who have left and are still enabled",
            "Has left",
            "The staff list says that they have left. Offboard them.",
            [account for account, _person in leavers if account.user.enabled],
        ),
        Finding(
            "used_after_leaving",
            "high",
            "Accounts that were used after the last day",
            "Used after leaving",
            "Someone logged in or used the API after the person had left. The activity log shows what they did.",
            [account for account, end, last in used if end and last > end],
            f"For {count(undated, 'leaver')}, the staff list gives no last day." if undated else None,
        ),
        Finding(
            "not_in_roster",
            "medium",
            "Accounts that are not on the staff list",
            "Not on the staff list",
            "Enabled, and nobody on the staff list has them. Disable them, or name service accounts in protected.",
            [account for account in strangers if account.user.enabled and account.exemption != PROTECTED],
        ),
    ]


def by_account(findings: Sequence[Finding]) -> dict[str, list[Finding]]:
    """By the user's UUID."""
    found: dict[str, list[Finding]] = {}
    for finding in findings:
        for account in finding.accounts:
            found.setdefault(account.user.uuid, []).append(finding)
    return found
