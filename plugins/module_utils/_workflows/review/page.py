# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""review.html."""

from __future__ import annotations

from collections.abc import Mapping

from ..._names import count
from ..._users.marks import ONLY_SSO
from .comparison import NEW_ADMINISTRATOR, NO_GAIN, Change
from .findings import Finding
from .markup import Html, badge, document, headline, join, minute, muted, names, notice, table, tag
from .page_access import group_table, permission_table, role_table, user_table
from .page_charts import charts
from .page_idle import idle_accounts
from .page_leavers import leaver_table
from .report import UNREADABLE, Report
from .snapshot import SECTIONS, Account

_MAX_NAMED = 8


def render_page(report: Report, assets: Mapping[str, str], fingerprint: str) -> bytes:
    snapshot = report.snapshot
    sections = {
        "findings": ("Findings", tag("ul", *map(_finding, report.findings), class_="findings")),
        **({"leavers": ("Leavers", leaver_table(report.graph))} if report.has_staff else {}),
        "disabling": ("Dormant and unused accounts", idle_accounts(report)),
        "changes": ("Changes", _changes(report)),
        "users": ("Users", user_table(report)),
        "roles": ("Roles", role_table(report)),
        "groups": ("Groups", group_table(report)),
        "permissions": ("Permissions", permission_table(report)),
    }
    facts = {
        "Taken": f"{snapshot.taken:%Y-%m-%d %H:%M} UTC",
        "Tenant": snapshot.tenant_id,
        "Address": snapshot.url,
        "Read as": next((account.user.username for account in snapshot.accounts if account.is_own), "unknown"),
        "Dormant after": count(report.dormant_days, "day"),
    }
    gaps = [
        notice(tag("strong", f"{title} {UNREADABLE}, so this review is incomplete. "), snapshot.unreadable[section])
        for section, title in SECTIONS.items()
        if section in snapshot.unreadable
    ]
    footer = (
        "Dates are in UTC. Activity is a login or a use of the API. Creation dates come from the activity log, which "
        "keeps three years. Someone with a password may be able to use single sign-on too."
    )
    top = join([*gaps, notice(ONLY_SSO) if snapshot.depends_on_sso else "", _headline(report), charts(report)])
    return document("Access review", snapshot.taken, facts, top, sections, footer, assets, fingerprint)


def _headline(report: Report) -> Html:
    totals = {finding.key: finding.total for finding in report.findings}
    users = report.headline()
    numbers = {
        "Users, disabled too": users["users"],
        "Enabled": users["enabled"],
        "Disabled": users["disabled"],
        "Administrators": totals["administrator"],
        "Dormant": totals["dormant"],
        "Never used": totals["never_used"],
    }
    return headline(numbers)


def _finding(finding: Finding) -> Html:
    def described(account: Account) -> str:
        scans = account.scheduled_scans if finding.key == "disabled_with_scheduled_scans" else ()
        return account.user.username + (f" ({', '.join(scans)})" if scans else "")

    named: list[object] = [names(map(described, finding.accounts[:_MAX_NAMED]))]
    rest = finding.accounts[_MAX_NAMED:]
    if rest:
        is_printed = finding.key in ("administrator", "admin_without_second_factor")
        named.append(tag("span", muted(f" and {len(rest):,} more"), class_="on-screen" if is_printed else None))
        named.append(tag("span", ", ", names(map(described, rest)), class_="on-paper") if is_printed else "")
    title = tag("h3", finding.title)
    about = [
        tag("p", finding.advice, class_="muted"),
        notice(finding.gap) if finding.gap else "",
        tag("p", *named) if finding.accounts else "",
    ]
    amount = "Unknown" if finding.total is None else f"{finding.total:,}{'+' if finding.gap else ''}"
    return tag(
        "li",
        badge(finding.severity.capitalize(), finding.severity),
        tag("div", tag("details", tag("summary", title), *about)) if finding.is_folded else tag("div", title, *about),
        tag("div", tag("strong", amount), class_="amount"),
        class_="clear" if finding.total == 0 else None,
        data_finding=finding.key if finding.accounts else None,
        data_label=finding.label,
    )


def _gain(change: Change) -> Html:
    if change.gain == NO_GAIN:
        return Html()
    return badge("Can manage access", "high") if change.gain == NEW_ADMINISTRATOR else badge("Gain", "medium")


def _changes(report: Report) -> Html:
    comparison = report.comparison
    if report.unusable:
        return notice(f"The earlier review was not compared with this one, and is set aside: {report.unusable}")
    if comparison is None:
        return tag("p", "There is no earlier review to compare with. The next one in this folder shows what changed.")
    rows = [
        (
            f"{change.type.capitalize()} {change.verb}",
            names([change.name]),
            join(tag("div", line) for line in change.details),
            _gain(change),
        )
        for change in comparison.changes
    ]
    amount = count(len(rows), "change") if rows else "No changes"
    extent = ", in what could be compared" if comparison.not_compared else ""
    return join(
        [
            tag("p", f"{amount} since the review of {minute(comparison.since)} UTC{extent}."),
            *(
                notice(f"{SECTIONS[section]} are not compared: they {UNREADABLE} for one of the two reviews.")
                for section in comparison.not_compared
            ),
            table("changes", ("Change", "Name", "Details", "Privilege"), rows),
        ]
    )
