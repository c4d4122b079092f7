# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Check a tenant by reading, and with a spare username by writing too."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Any

from ..._api.sign_in import get_authorizations
from ..._api.user_records import User
from ..._directory import Directory
from ..._errors import AuthenticationError, InputError, TenableError
from ..._http.client import Client
from ..._plan.change import Change, differences
from ..._plan.gate import Gate
from ..._run import Run
from ..._users.desired import check_username
from ..._users.marks import ONLY_SSO
from .access import Check, check_access, try_routes
from .findings import Findings
from .interruption import Interrupted, Interruption
from .read_probes import ReadProbes
from .report import Report
from .trial_account import SpareAccount, refuse_existing
from .trial_mark import TrialMark
from .trial_scan import TrialScan
from .trial_steps import Life

_NOT_REACHED = "The run did not get this far, or a step that it needs failed."


def verify(run: Run, username: str, sms_phone: str, hand_over: bool, show_findings: bool) -> dict[str, Any]:
    _check_options(username, sms_phone, hand_over)
    report = Report(show_findings, findings=Findings(hand_over))
    try:
        users = check_access(run.client, report.checks.append)
        report.tenant = run.client.tenant
        if username:
            refuse_existing(username, users)
        report.routes = try_routes(run.client)
        ReadProbes(run.client, users).ask(report.findings)
        report.cautions = [ONLY_SSO] * _depends_on_sso(run.client, users)
        run.warn_all(report.cautions)
    except TenableError as error:
        error.details.update(report.result(_NOT_REACHED, "Nothing was changed.", is_cut_short=True))
        raise
    if not username:
        return report.result("It needs a spare username, in tenable_verify_username.", "Nothing was changed.")
    interruption = Interruption()
    spare = SpareAccount(run.client, username, users, interruption)
    scan, mark = TrialScan(run, spare), TrialMark(spare)
    if run.check_mode:
        closing = f"Check mode: would create {username} and the group {mark.mark.name!r}, change them, and delete them."
        closing += " It would do the same with a scan." if hand_over else ""
        return {"changed": True, **report.result("It needs a write, and this is check mode.", closing)}

    life = Life(spare, report.findings, report.checks.append)
    gate, failures = Gate(run, Directory(run.client, users)), []

    def live() -> None:
        try:
            with interruption.raising(True):
                life.live(sms_phone, mark, scan if hand_over else None)
            failures.append(next(iter(life.failed_steps), None))
        except Interrupted:
            failures.append(TenableError(f"Stopped by {interruption.signal_name}."))
        except TenableError as error:
            failures.append(error)

    def trial(action: str, before: str, after: str) -> Change:
        """It has no impact for the rules to judge: every write goes to an account that this run made."""
        fields = differences({"state": before}, {"state": after})
        cause = [f"verification, which also makes and deletes the group {mark.mark.name!r}{' and a scan' * hand_over}"]
        return Change("user", username, action, spare.made[0].uuid if spare.made else None, fields, cause)

    def clean_up() -> None:
        # A scan that the account still owns goes with it.
        report.left_behind = [*spare.remove(), *scan.remove(), *mark.remove()]
        report.made = spare.made
        for leftover in report.left_behind:
            # Nobody reads the result of an interrupted task.
            run.log(f"Left behind in {run.client.connection.url}: {leftover.detail}")
            report.checks.append(Check("delete", False, leftover.detail))
        if report.left_behind:
            raise TenableError(report.left_behind[0].detail)
        if spare.made:
            report.checks.append(Check("delete", True, "Tenable no longer has the account."))

    with interruption.listening():
        try:
            gate.write(trial("create", "absent", "present"), live, lambda _none: trial("create", "absent", "present"))
        finally:
            # The report has what is left behind.
            with suppress(TenableError):
                gate.write(trial("delete", "present", "absent"), clean_up)
    return _conclude(report, failures[0], is_a_step=failures[0] in life.failed_steps)


def _depends_on_sso(client: Client, users: list[User]) -> bool:
    """False if that cannot be read."""
    for user in (user for user in users if user.is_active_administrator):
        try:
            ways = user.authorizations
            if (get_authorizations(client, user) if ways.password_permitted is None else ways).password_permitted:
                return False
        except AuthenticationError:
            raise
        except TenableError:
            return False
    return True


def _check_options(username: str, sms_phone: str, hand_over: bool) -> None:
    if hand_over and not username:
        raise InputError("hand_over is only tried with a spare account. Give a username too, or leave it out.")
    if username:
        check_username(username)
    if sms_phone and not username:
        raise InputError("sms_phone is only tried on a spare account. Give a username too, or leave the phone out.")
    if sms_phone and not re.fullmatch(r"\+[1-9][0-9]{6,14}", sms_phone):
        raise InputError('sms_phone must be a + and a country code, then digits. Quote it: "+12025550143".')


def _conclude(report: Report, failure: TenableError | None, is_a_step: bool) -> dict[str, Any]:
    if report.left_behind:
        closing = f"Clean-up is needed for {', '.join(leftover.username for leftover in report.left_behind)}."
    else:
        closing = "Nothing is left behind." if report.made else "No account was created."
    result = report.result(_NOT_REACHED, closing, is_cut_short=bool(failure))
    result["changed"] = bool(report.made or report.left_behind)
    failed = [check for check in report.checks if not check.passed]
    problems = [f"The step {check.name} failed. {check.detail}" for check in failed]
    if failure and not is_a_step:
        problems.insert(0, failure.msg)
    if problems:
        status, request_id = (failure.status, failure.request_id) if failure else (None, None)
        raise TenableError(" ".join([*problems, closing]), status, request_id, **result)
    return result
