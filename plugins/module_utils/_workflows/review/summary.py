# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""A review as the task returns it: counts, which stay small however many users there are."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

from ..._names import count, join_truncated
from ..._users.marks import ONLY_SSO
from .disabling import Disabling
from .report import UNREADABLE, Report
from .snapshot import SECTIONS


def summarize(report: Report, check_mode: bool) -> dict[str, Any]:
    comparison, disabling = report.comparison, report.disabling or Disabling([])
    verbs = Counter(change.verb for change in comparison.changes) if comparison else Counter()
    return {
        "summary": {**report.headline(), "spared": len(disabling.with_status("spared"))},
        "findings": {finding.key: finding.total for finding in report.findings},
        "unreadable": report.graph["unreadable"],
        "changes": comparison
        and {
            "since": comparison.since,
            **{verb: verbs[verb] for verb in ("added", "removed", "changed")},
            "not_compared": list(comparison.not_compared),
        },
        "disabled": [plan.username for plan in disabling.done],
        "failures": [],
        "summary_text": list(_lines(report, check_mode)),
    }


def _lines(report: Report, check_mode: bool) -> Iterator[str]:
    totals = report.headline()
    yield f"{count(totals['users'], 'user')}: {totals['enabled']} enabled, {totals['disabled']} disabled."
    for finding in report.findings:
        if finding.total != 0:
            amount = "unknown" if finding.total is None else finding.total
            yield f"{finding.severity.capitalize()}: {finding.title}: {amount}. {finding.gap or ''}".rstrip()
    if report.snapshot.depends_on_sso:
        yield ONLY_SSO
    if report.has_staff:
        tally, hours = Counter(row["in_time"] for row in report.graph["leavers"]), report.graph["leaver_hours"]
        yield (
            f"Leavers whose access ended within {count(hours, 'hour')}: {tally['yes']}. Late: {tally['no']}. "
            f"Unknown: {tally['unknown']}. Not due yet: {tally['not_due']}."
        )
    for section in report.graph["unreadable"]:
        yield f"Incomplete: {SECTIONS[section]} {UNREADABLE}."
    if report.comparison:
        skipped = report.comparison.not_compared
        caveat = f" Not compared: {', '.join(skipped)}." if skipped else ""
        yield f"{count(len(report.comparison.changes), 'change')} since {report.comparison.since}.{caveat}"
    if report.disabling:
        done = join_truncated(plan.username for plan in report.disabling.done)
        yield f"{'Would disable' if check_mode else 'Disabled'}: {done or 'nobody'}."
        spared: dict[str, list[str]] = {}
        for verdict in report.disabling.with_status("spared"):
            spared.setdefault(verdict.reason, []).append(verdict.account.user.username)
        yield from (f"Spared ({reason}): {join_truncated(usernames)}." for reason, usernames in spared.items())
