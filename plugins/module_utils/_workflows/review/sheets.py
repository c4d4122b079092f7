# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The sheets on which managers decide: who gets which account, and what a row says."""

from __future__ import annotations

import hashlib
import itertools
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ..._files import remove, safe_file_name, write_private
from ..._names import fold, join_truncated
from ..._times import to_iso
from .access import Accesses
from .advice import advise
from .findings import by_account, dormancy_cutoff, ways_in
from .report import UNREADABLE, Report
from .rounds import FOLDER, RECORD, Round, Sheet, files_in, read_round
from .snapshot import Account
from .spreadsheet import as_csv
from .staff import Staff

# The sheet for the reviewer's own accounts, which anyone else may fill in.
SECOND_REVIEWER = "second-reviewer"
_COLUMNS = (
    *("username", "name", "decision", "comment", "suggestion", "reason", "how_to_decide", "role", "role_allows"),
    *("groups", "permissions", "signs_in_by", "last_use", "findings", "scheduled_scans", "reference"),
)
_ROLES = {
    0: "View security findings, and change nothing",
    16: "View scan results, and manage their own profile",
    24: "Create and run security scans from templates that others have made",
    32: "Create and run security scans, and make templates for them",
    40: "Run security scans, and manage the scanners",
    64: "Do everything, including giving and taking anyone's access",
}


@dataclass(frozen=True)
class Issue:
    """What a review is about to do to the sheets."""

    round: Round
    # By path from the review's folder, in the order of writing. None removes the file.
    writes: dict[str, bytes | None]
    # The sheets that people have changed.
    kept: Sequence[str]

    def write(self, folder: str) -> None:
        for name, content in self.writes.items():
            if content is None:
                remove(os.path.join(folder, name))
            else:
                write_private(os.path.join(folder, name), content)


def plan_sheets(report: Report, staff: Staff, reviewer: str, folder: str, warn: Callable[[str], None]) -> Issue:
    snapshot, accesses, files = report.snapshot, Accesses(report.snapshot), files_in(folder)
    stored = read_round(folder, snapshot)
    before, this = stored and stored.serialized(), stored or Round(snapshot.tenant_id, str(to_iso(snapshot.taken)))
    returned = ((this.sheet_named(name), digest) for name, digest in files.items())
    kept = {sheet.name: sheet for sheet, digest in returned if sheet and digest not in sheet.sha256}
    shown: dict[str, list[str]] = {}
    for row in (this.rows[reference] for sheet in kept.values() for reference in sheet.references):
        shown.setdefault(row.uuid, []).append(row.access)

    due: dict[str, list[Account]] = {}
    for account in (account for account in snapshot.accounts if account.user.enabled):
        # An account on a changed sheet gets another row only for access that the first did not show.
        if all(accesses.of(account).gained_since(this.accesses[key]) for key in shown.get(account.user.uuid, ())):
            due.setdefault(_reviewer_of(account, staff, reviewer), []).append(account)
    if SECOND_REVIEWER in due:
        own = join_truncated(account.user.username for account in due[SECOND_REVIEWER])
        warn(f"Nobody reviews their own account, so {own} is on {SECOND_REVIEWER}.csv. Give that to someone else.")

    earlier, cells = dict(this.sheets), _cells(report, staff, accesses)
    # A sheet that has lost all its rows stays on record, as a copy of it may still come back.
    this.sheets = {name: kept.get(name) or replace(sheet, references=[]) for name, sheet in earlier.items()}
    writes: dict[str, bytes | None] = {f"{name}.csv": None for name in earlier if name not in kept}
    taken = {*kept, *(name.casefold().removesuffix(".csv") for name in files if name not in writes)}
    for who, accounts in due.items():
        stems = (safe_file_name(who) + (f".{number}" if number > 1 else "") for number in itertools.count(1))
        name = next(stem for stem in stems if stem not in taken)
        references = [this.issue(account, who, accesses.of(account)).reference for account in accounts]
        content = as_csv(_COLUMNS, ((*cells(account), reference) for account, reference in zip(accounts, references)))
        digest, known = hashlib.sha256(content).hexdigest(), earlier[name].sha256 if name in earlier else []
        on_disk = files.get(f"{name}.csv")
        this.sheets[name] = Sheet(name, who, references, known if digest in known else [on_disk or digest, digest])
        writes[f"{name}.csv"] = content
    changed = {
        os.path.join(FOLDER, name): content
        for name, content in writes.items()
        if files.get(name) != (content and hashlib.sha256(content).hexdigest())
    }
    record = this.serialized()
    return Issue(this, {**({} if record == before else {RECORD: record}), **changed}, sorted(kept))


def _reviewer_of(account: Account, staff: Staff, reviewer: str) -> str:
    person = staff.of(account)
    for address in (person and person.manager, fold(reviewer)):
        known = staff.named(address) if address else None
        is_gone = known and known.has_left and address != fold(reviewer)
        if address and not is_gone and not staff.is_own(account, address):
            return address
    return SECOND_REVIEWER


def _cells(report: Report, staff: Staff, accesses: Accesses) -> Callable[[Account], tuple[str, ...]]:
    snapshot, found = report.snapshot, by_account(report.findings)
    cutoff = dormancy_cutoff(snapshot, report.dormant_days)
    described = {entry.role.uuid: entry.description for entry in snapshot.roles}
    choices: dict[str, str] = {}

    def listed(names: Sequence[str], *sections: str) -> str:
        gap = [f"(some {UNREADABLE})"] if snapshot.unreadable.keys() & sections else []
        return "; ".join([*names, *gap]) or "none"

    def how_to_decide(account: Account) -> str:
        access = accesses.of(account)
        if access.id not in choices:
            parts = [role.name for role in accesses.lower_roles(access.role)]
            parts += [f"remove {group.name}" for group in account.groups]
            less = f" For less access, type any of these, with a semicolon between two: {' | '.join(parts)}"
            choices[access.id] = (
                "Under decision, type keep if they need this access to Tenable, the security scanner, or revoke to "
                f"switch the account off.{less if parts else ''}"
            )
        return choices[access.id]

    def cells(account: Account) -> tuple[str, ...]:
        user, findings, last = account.user, found.get(account.user.uuid, ()), snapshot.last_activity(account)
        advice = advise(account, [finding.key for finding in findings], staff.of(account), cutoff)
        stops = advice.should_disable and account.scheduled_scans
        return (
            *(user.username, str(user.name or ""), "", ""),
            "revoke" if advice.should_disable else "keep",
            advice.reason + ("; its scheduled scans stop unless they are handed over first" if stops else ""),
            how_to_decide(account),
            user.role.name,
            str(described.get(user.role.uuid) or "") if user.role.level is None else _ROLES.get(user.role.level, ""),
            listed([group.name for group in account.groups], "groups"),
            listed([f"{one.permission.name} ({one.how})" for one in accesses.grants.of(account)], "permissions"),
            listed([way for way, is_open in ways_in(account).items() if is_open]),
            last.date().isoformat() if last else "never",
            listed([finding.label for finding in findings if not finding.is_folded]),
            listed(account.scheduled_scans, "scans", "web_app_scans"),
        )

    return cells
