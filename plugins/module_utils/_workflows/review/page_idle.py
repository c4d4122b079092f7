# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The page's section on idle accounts: what to do about each, and what disable_dormant has done."""

from __future__ import annotations

from ..._names import count
from .advice import Advice, advise_on_idle, idleness
from .findings import dormancy_cutoff
from .markup import Html, join, muted, names, notice, table, tag
from .report import UNREADABLE, Report
from .snapshot import Account

_OUTCOMES = {
    "disabled": "Disabled",
    "failed": "Failed",
    "refused": "Not disabled: a guard refused",
    "not_attempted": "Not tried",
    "spared": "Spared",
}


def idle_accounts(report: Report) -> Html:
    cutoff = dormancy_cutoff(report.snapshot, report.dormant_days)
    spared = {
        v.account.user.uuid: v.reason for v in (report.disabling.with_status("spared") if report.disabling else ())
    }
    no_scans = muted(UNREADABLE if report.snapshot.lacks_scans else "none")

    def row(account: Account) -> tuple[object, ...]:
        advice, scans = advise_on_idle(account, cutoff), account.scheduled_scans
        if advice.should_disable and account.user.uuid in spared:
            advice = Advice(False, f"{idleness(account)}, but {spared[account.user.uuid]}")
        step = "Wait" if not advice.should_disable else "Hand the scans over, then disable" if scans else "Disable"
        return names([account.user.username]), step, advice.reason, names(scans) or no_scans

    idle = (finding for finding in report.findings if finding.key in ("dormant", "never_used"))
    rows = [row(account) for finding in idle for account in finding.accounts]
    headings = ("User", "Advice", "Why", "Scheduled scans that would stop")
    return join([table("advice", headings, rows, "No enabled account is idle."), _record(report)])


def _record(report: Report) -> Html:
    parts: list[object] = []
    if report.disabling:
        done = count(len(report.disabling.done), "account")
        parts.append(tag("p", f"This run disabled {done}. The rest of the page shows the tenant after that."))
        parts.append(notice(report.disabling.error.msg) if report.disabling.error else "")
    rows = [
        (names([entry["name"]]), _OUTCOMES.get(entry["status"], entry["status"]), entry["reason"], entry["day"])
        for entry in report.graph["disabling"]
    ]
    if rows:
        parts.append(table("dormant accounts", ("User", "Outcome", "Why", "Review of"), rows))
    return join([tag("h3", "Disabled or spared by a review"), *parts] if parts else [])
