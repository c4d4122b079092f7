# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What a verification has found so far, as a task's result."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ..._api.user_records import User
from ..._names import count
from .access import Check
from .findings import Findings
from .trial_account import Leftover


@dataclass
class Report:
    shows_findings: bool
    tenant: str | None = None
    checks: list[Check] = field(default_factory=list)
    routes: dict[str, dict[str, Any]] = field(default_factory=dict)
    findings: Findings = field(default_factory=Findings)
    cautions: list[str] = field(default_factory=list)
    made: list[User] = field(default_factory=list)
    left_behind: list[Leftover] = field(default_factory=list)

    def result(self, why_not_asked: str, closing: str, is_cut_short: bool = False) -> dict[str, Any]:
        findings = self.findings.view(why_not_asked)
        silent = [route for route, outcome in self.routes.items() if not outcome["answers"]]
        failed = ", ".join(dict.fromkeys(check.name for check in self.checks if not check.passed))
        if failed or is_cut_short:
            verdict = f"Not ready: {f'the check of {failed} failed' if failed else 'the checks did not finish'}."
        elif silent:
            verdict = f"These keys are ready for use, but for what needs the {count(len(silent), 'route')} named below."
        else:
            verdict = "These keys are ready for use."
        return {
            "checks": [dict(vars(check)) for check in self.checks],
            "tenant": self.tenant,
            "routes": self.routes,
            "dialect": self.findings.dialect,
            "findings": findings,
            "created": [{"username": user.username, "id": user.id, "uuid": user.uuid} for user in self.made],
            "left_behind": [dict(vars(leftover)) for leftover in self.left_behind],
            "summary_text": [
                verdict,
                *(f"{'ok' if check.passed else 'FAILED'}: {check.name}. {check.detail}" for check in self.checks),
                *([f"Routes: {len(self.routes) - len(silent)} of {len(self.routes)} answer."] if self.routes else ()),
                *(f"no answer: {route}. {self.routes[route]['detail']}" for route in silent),
                *([f"To refuse the keys of any other tenant, set tenant: {self.tenant}"] if self.tenant else ()),
                *(self._questions(findings) if self.shows_findings and self.routes else ()),
                *self.cautions,
                closing,
            ],
        }

    def _questions(self, findings: dict[str, dict[str, Any]]) -> Iterator[str]:
        yield f"Dialect: {self.findings.dialect}."
        for finding in sorted(findings.values(), key=lambda finding: finding["answer"] is None):
            if finding["answer"] is None:
                yield f"not settled: {finding['question']} {finding['detail']}"
            else:
                yield f"observed: {finding['question']} [{finding['answer']}] {finding['detail']}"
