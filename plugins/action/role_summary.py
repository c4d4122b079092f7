# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Ansible keeps no fact or artifact of a task that fails, so a role fails in its last task, which is this one."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ansible.plugins.action import ActionBase

from ..plugin_utils._roles.near_misses import unknown_variables


class ActionModule(ActionBase):
    _requires_connection = False

    def run(self, tmp: None = None, task_vars: dict[str, Any] | None = None) -> dict[str, Any]:
        # By name, because Ansible would search every line of a large plan for templates.
        name = self.validate_argument_spec({"of": {"type": "str", "required": True}})[1]["of"]
        result = (task_vars or {}).get(name)
        if not isinstance(result, Mapping) or "summary_text" not in result:
            return {
                "failed": True,
                "msg": f"{name} holds no result of a role. Give a name such as tenable_sync_result.",
            }
        lines = [*self._tally(result), *result["summary_text"]]
        if result.get("plan"):
            lines += [*(change["description"] for change in result["plan"]), f"plan_id: {result['plan_id']}"]
        shown = {"failed": True, "msg": result.get("msg"), "summary": lines} if result.get("failed") else {"msg": lines}
        if name == "tenable_sandbox_result":
            # The main task of every other role does this itself.
            shown["warnings"] = unknown_variables("tenable_sandbox", task_vars or {}, self._loader)
        return {**shown, "_ansible_verbose_always": True}

    def _tally(self, result: Mapping[str, Any]) -> list[str]:
        """A first line for a summary that goes through several accounts one by one."""
        counts = result.get("summary", {}) if any("status" in user for user in result.get("users", ())) else {}
        if sum(counts.values()) < 2:
            return []
        amounts = ", ".join(f"{number} {status.replace('_', ' ')}" for status, number in counts.items() if number)
        return [f"{'In check mode, of' if self._task.check_mode else 'Of'} {sum(counts.values())} people: {amounts}."]
