# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""What a verification has found so far, as a task's result."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ..._api.user_records import User
from .access import Check
from .findings import Findings
from .trial_account import Leftover


@dataclass
class Report:
    tenant: str | None = None
    checks: list[Check] = field(default_factory=list)
    routes: dict[str, dict[str, Any]] = field(default_factory=dict)
    findings: Findings = field(default_factory=Findings)
    cautions: list[str] = field(default_factory=list)
    made: list[User] = field(default_factory=list)
    left_behind: list[Leftover] = field(default_factory=list)

    def result(self, why_not_asked: str, closing: str) -> dict[str, Any]:
        findings = self.findings.view(why_not_asked)
        return {
            "checks": [dict(vars(check)) for check in self.checks],
            "tenant": self.tenant,
            "routes": self.routes,
            "dialect": self.findings.dialect,
            "findings": findings,
            "created": [{"username": user.username, "id": user.id, "uuid": user.uuid} for user in self.made],
            "left_behind": [dict(vars(leftover)) for leftover in self.left_behind],
            "summary_text": [
                *(f"{'ok' if check.passed else 'FAILED'}: {check.name}. {check.detail}" for check in self.checks),
                *([f"To refuse the keys of any other tenant, set tenant: {self.tenant}"] if self.tenant else ()),
                *(self._survey_lines(findings) if self.routes else ()),
                *self.cautions,
                closing,
            ],
        }

    def _survey_lines(self, findings: dict[str, dict[str, Any]]) -> list[str]:
        silent = {route: outcome for route, outcome in self.routes.items() if not outcome["answers"]}
        lines = [f"Routes: {len(self.routes) - len(silent)} of {len(self.routes)} answer."]
        lines += [f"no answer: {route}. {outcome['detail']}" for route, outcome in silent.items()]
        lines.append(f"Dialect: {self.findings.dialect}.")
        for finding in sorted(findings.values(), key=lambda finding: finding["answer"] is None):
            if finding["answer"] is None:
                lines.append(f"not settled: {finding['question']} {finding['detail']}")
            else:
                lines.append(f"observed: {finding['question']} [{finding['answer']}] {finding['detail']}")
        return lines
