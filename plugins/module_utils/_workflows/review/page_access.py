# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The page's tables of who has what: users, roles, groups and permissions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from functools import cache

from ..._names import fold
from ..._times import to_iso
from .access import Grants
from .findings import Finding, by_account, has_second_factor, ways_in
from .graph import Node
from .markup import Html, badge, join, muted, names, notice, table, table_of_rows, tag
from .report import UNREADABLE, Report
from .snapshot import SECTIONS, Account

_HEADINGS = (
    *("User", "Status", "Role", "Groups", "Permissions", "Sign-in"),
    *("Last login", "Last API use", "Created", "Findings"),
)
_RANKS = {"high": 1000, "medium": 100, "low": 10, "info": 1}


def user_table(report: Report) -> Html:
    found, unreadable = by_account(report.findings), report.snapshot.unreadable
    grants, now = Grants(report.snapshot), to_iso(report.snapshot.taken) or ""
    shown = {finding.key: finding for finding in report.findings if not finding.is_folded}

    # Thousands of rows share a few dozen of these.
    @cache
    def list_cell(*values: str) -> Html:
        return tag("td", names(values)) if values else gap_cell("none")

    @cache
    def lines_cell(*lines: str) -> Html:
        return tag("td", *(tag("div", line) for line in lines))

    @cache
    def gap_cell(words: str, key: str = "") -> Html:
        return tag("td", words, class_="muted", data_key=key)

    @cache
    def grants_cell(*held: tuple[object, str]) -> Html:
        gap = muted(UNREADABLE) if {"permissions", "groups"} & unreadable.keys() else "" if held else muted("none")
        return tag("td", *(tag("div", tag("bdi", name), " ", muted(how)) for name, how in held), gap)

    @cache
    def findings_cell(*keys: str) -> Html:
        findings = [shown[key] for key in keys if key in shown]
        # Counted down, so that the first click puts the worst on top.
        rank = 9999 - sum(_RANKS[finding.severity] for finding in findings)
        return tag("td", join((badge(finding.label, finding.severity) for finding in findings), " "), data_key=rank)

    def date_cell(moment: datetime | None, otherwise: str) -> Html:
        iso = to_iso(moment)
        return tag("td", iso[:10], data_key=iso) if iso else gap_cell(otherwise)

    def row(account: Account, findings: Sequence[Finding]) -> Html:
        user = account.user
        other_email = user.email if user.email and user.email != user.username else None
        lines = (user.name, other_email, *map(report.snapshot.in_words, account.marks))
        details = (tag("small", line, dir="auto") for line in lines if line)
        return tag(
            "tr",
            tag("th", tag("bdi", user.username), *details, scope="row"),
            lines_cell("Enabled" if user.enabled else "Disabled", *(["Locked"] if user.locked else [])),
            list_cell(user.role.name),
            gap_cell(UNREADABLE) if "groups" in unreadable else list_cell(*(group.name for group in account.groups)),
            grants_cell(*((grant.permission.name, grant.how) for grant in grants.of(account))),
            lines_cell(*_sign_in(account)),
            date_cell(user.last_login, "never"),
            gap_cell("this review", now) if account.is_own else date_cell(user.last_api_access, "never"),
            date_cell(account.created, UNREADABLE if "activity_log" in unreadable else "unknown"),
            findings_cell(*(finding.key for finding in findings)),
            data_findings=" ".join(finding.key for finding in findings),
        )

    rows = [row(account, found.get(account.user.uuid, ())) for account in report.snapshot.accounts]
    return table_of_rows("users", _HEADINGS, rows, "user-table")


def _sign_in(account: Account) -> list[str]:
    ways = ways_in(account)
    # The user list tells of single sign-on only where it is the one way in.
    ways["SSO"] = ways["SSO"] or False
    listed = ", ".join(way if state else f"{way} unknown" for way, state in ways.items() if state is not False)
    return [listed or "None", *(["Second factor"] if has_second_factor(account) else [])]


def role_table(report: Report) -> Html:
    holders = _incoming(report)
    rows = [
        (
            names([node["name"]]),
            ("Custom" if node["custom"] else "Built in") + (", disabled" if node["enabled"] is False else ""),
            holders(node),
            _privileges(node),
        )
        for node in _nodes(report, "role")
    ]
    gap = _gap(report, "roles", " Only the roles that someone holds are listed.")
    return join([gap or "", table("roles", ("Role", "Kind", "Users", "Privileges"), rows)])


def _privileges(node: Node) -> Html:
    if not node["custom"]:
        return muted("set by Tenable")
    return muted(UNREADABLE) if node["privileges"] is None else names(node["privileges"])


def group_table(report: Report) -> Html:
    members = _incoming(report)
    rows = [
        (names([node["name"]]), members(node), "SAML" if node["managed_by_saml"] else "Tenable")
        for node in _nodes(report, "group")
    ]
    headings = ("Group", "Members", "Managed in")
    return _gap(report, "groups") or table("groups", headings, rows, "The tenant has no groups.")


def permission_table(report: Report) -> Html:
    def listed(entries: Iterable[dict[str, str]]) -> Html:
        return names(sorted((entry["name"] for entry in entries), key=fold))

    rows = [
        (names([node["name"]]), listed(node["subjects"]), names(node["actions"]), listed(node["objects"]))
        for node in _nodes(report, "permission")
    ]
    headings = ("Permission", "Granted to", "Actions", "On")
    return _gap(report, "permissions") or table("permissions", headings, rows, "The tenant has no permissions.")


def _gap(report: Report, section: str, consequence: str = "") -> Html | None:
    return notice(f"{SECTIONS[section]} {UNREADABLE}.{consequence}") if section in report.snapshot.unreadable else None


def _nodes(report: Report, kind: str) -> list[Node]:
    return sorted((node for node in report.graph["nodes"] if node["type"] == kind), key=lambda node: fold(node["name"]))


def _incoming(report: Report) -> Callable[[Node], str]:
    """Words how many users a role or a group has."""
    off = {node["id"] for node in report.graph["nodes"] if node["type"] == "user" and not node["enabled"]}
    edges = report.graph["edges"]
    total = Counter(edge["target"] for edge in edges)
    disabled = Counter(edge["target"] for edge in edges if edge["source"] in off)

    def words(node: Node) -> str:
        number = disabled[node["id"]]
        return f"{total[node['id']]:,}" + (f", including {number:,} disabled" if number else "")

    return words
