# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Read the tenant, disable dormant accounts if asked, and write the review."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..._directory import Directory
from ..._errors import InputError, StorageError
from ..._files import prepare_folder
from ..._names import count, join_truncated
from ..._run import Run
from ..._times import utc_now
from ..._users.views import diff_view
from .advice import idleness
from .comparison import Comparison
from .disabling import Disabling, disable_dormant
from .findings import dormancy_cutoff, find_all
from .folder import ReviewFolder
from .graph import KIND, VERSION, Graph, build_graph, serialize
from .leavers import find_leavers
from .page import render_page
from .report import UNREADABLE, Report
from .rounds import FOLDER, NEXT_ROUND
from .sheets import plan_sheets
from .snapshot import SECTIONS, Snapshot, take_snapshot
from .spreadsheet import render_csv
from .staff import Staff
from .summary import summarize


@dataclass(frozen=True)
class ReviewRules:
    dir: str
    dormant_days: int
    disable_dormant: bool
    protected: Sequence[str]
    # The rows of the roster, if there is one.
    staff: Sequence[Mapping[str, Any]] | None
    leaver_hours: int
    evidence_dir: str | None
    reviewer: str | None


def review(run: Run, rules: ReviewRules, assets: Mapping[str, str]) -> dict[str, Any]:
    _check(rules)
    folder = ReviewFolder(rules.dir)
    directory = Directory(run.client)
    snapshot = take_snapshot(directory, utc_now(), rules.protected)
    run.warn_all(f"{SECTIONS[section]} {UNREADABLE}. {cause}" for section, cause in snapshot.unreadable.items())
    if not run.check_mode:
        # Nobody is disabled unless it can be put on record.
        prepare_folder(folder.path, "dir")
    disabling = None
    if rules.disable_dormant:
        cutoff = dormancy_cutoff(snapshot, rules.dormant_days)
        disabling = disable_dormant(run, directory, snapshot, cutoff, rules.protected)
        snapshot = snapshot.after_disabling({plan.before.uuid for plan in disabling.done if plan.before})

    staff = Staff(rules.staff or (), snapshot.accounts)
    report, earlier = _compile(run, snapshot, rules, staff, disabling, folder)
    is_current = earlier is not None and _is_on_file(report, earlier, folder)
    result = summarize(report, run.check_mode)
    result.update(files=folder.files, set_aside=None, sheets={}, changed=not is_current)
    if disabling and disabling.done:
        result["diff"] = diff_view(disabling.done)
    failure = disabling.error if disabling else None
    if is_current:
        result["summary_text"].append(f"Today's review still holds, and is left as it is: {folder.files['html']}")
    elif run.check_mode:
        result["summary_text"].append(f"Check mode writes no file. A real run writes {folder.files['html']}")
        if report.unusable:
            run.warn(f"A real run sets the earlier review aside, and does not compare with it. {report.unusable}")
    try:
        if not is_current and not run.check_mode:
            _store(run, report, assets, folder, result)
        if rules.reviewer and rules.reviewer.strip():
            _issue_sheets(run, report, staff, rules.reviewer, folder, result)
    except StorageError as error:
        result["changed"] = folder.was_changed
        failure = failure.reworded(f"{failure.msg}\n{error.msg}") if failure else error
    if failure:
        failure.details = {**result, **failure.details}
        raise failure
    return result


def _check(rules: ReviewRules) -> None:
    if not rules.dir.strip():
        raise InputError("dir is blank. Name the folder for the review.")
    if not 1 <= rules.dormant_days <= 36500:
        raise InputError(f"dormant_days must be from 1 to 36500, not {rules.dormant_days}.")
    if not 0 <= rules.leaver_hours <= 87600:
        raise InputError(f"leaver_hours must be from 0 to 87600, not {rules.leaver_hours}.")


def _compile(
    run: Run, snapshot: Snapshot, rules: ReviewRules, staff: Staff, disabling: Disabling | None, folder: ReviewFolder
) -> tuple[Report, Graph | None]:
    findings = find_all(snapshot, rules.dormant_days, staff if rules.staff else None)
    graph = build_graph(snapshot, findings, rules.dormant_days)
    earlier: Graph | None = None
    comparison: Comparison | None = None
    unusable = None
    try:
        earlier, comparison = folder.compare_with_earlier(graph) or (None, None)
    except StorageError as error:
        # The cause alone: the advice is moot once the file is set aside, and an auditor has no use for the path.
        unusable = f"review.json {error.fault}."
    graph["disabling"] = _on_record(disabling, (earlier or {}).get("disabling", []), graph["generated_at"][:10])
    if rules.staff:
        graph.update(find_leavers(run, snapshot, staff, rules.evidence_dir, rules.leaver_hours, earlier))
    elif earlier and "leavers" in earlier:
        # The next review with a roster needs these, except for accounts that have been enabled again.
        enabled = {f"user:{account.user.uuid}" for account in snapshot.accounts if account.user.enabled}
        graph["leavers"] = [row for row in earlier["leavers"] if row["id"] not in enabled]
    return Report(snapshot, rules.dormant_days, findings, graph, disabling, comparison, unusable), earlier


def _on_record(disabling: Disabling | None, earlier: list[dict[str, str]], day: str) -> list[dict[str, str]]:
    """Everyone whom a review in this folder has disabled, and the other outcomes of the last one that tried."""
    if disabling is None:
        return earlier
    latest = [
        {
            "id": f"user:{verdict.account.user.uuid}",
            "name": verdict.account.user.username,
            "status": verdict.status,
            "reason": verdict.reason or idleness(verdict.account),
            "day": day,
        }
        for verdict in disabling.verdicts
    ]
    # A failed disable may have worked, with only its reply lost. It stays on record until the account is tried again.
    judged = {entry["id"] for entry in latest}
    kept = (e for e in earlier if e["status"] == "disabled" or (e["status"] == "failed" and e["id"] not in judged))
    return [*kept, *latest]


def _is_on_file(report: Report, earlier: Graph, folder: ReviewFolder) -> bool:
    """Whether today's files say all this already. Writing them again would wipe the page's list of changes."""
    if report.disabling and (report.disabling.done or report.disabling.error):
        return False
    then = earlier["generated_at"]
    if then[:10] != report.graph["generated_at"][:10] or earlier != {**report.graph, "generated_at": then}:
        return False
    return _fingerprint(report, then).encode() in folder.content("html") and folder.content("csv") == render_csv(report)


def _fingerprint(report: Report, generated_at: str) -> str:
    """Ties a page to its review.json."""
    return hashlib.sha256(f"{report.snapshot.tenant_id} {generated_at}".encode()).hexdigest()


def _store(run: Run, report: Report, assets: Mapping[str, str], folder: ReviewFolder, result: dict[str, Any]) -> None:
    contents = {
        "html": render_page(report, assets, _fingerprint(report, report.graph["generated_at"])),
        "csv": render_csv(report),
        "json": serialize(KIND, VERSION, report.graph),
    }
    if report.unusable:
        result["set_aside"] = folder.set_aside(report.snapshot.taken)
        moved = f"The earlier review was not compared with this one, and is now in {result['set_aside']}."
        run.warn(f"{moved} {report.unusable}")
        result["summary_text"].append(moved)
    folder.write(contents)
    result["summary_text"].append(f"The review is in {folder.files['html']}")


def _issue_sheets(
    run: Run, report: Report, staff: Staff, reviewer: str, folder: ReviewFolder, result: dict[str, Any]
) -> None:
    issue, place = plan_sheets(report, staff, reviewer, folder.path, run.warn), os.path.join(folder.path, FOLDER)
    sheets = [sheet for _name, sheet in sorted(issue.round.sheets.items()) if sheet.references]
    result["sheets"] = {os.path.join(place, f"{sheet.name}.csv"): sheet.reviewer for sheet in sheets}
    result["changed"] |= bool(issue.writes)
    result["summary_text"].append(f"{count(len(sheets), 'sheet')} for decisions: {place}")
    if issue.kept:
        result["summary_text"].append(f"Changed by someone, and left alone: {join_truncated(issue.kept)}. {NEXT_ROUND}")
    if issue.writes and not run.check_mode:
        folder.was_changed = True
        issue.write(folder.path)
