# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Keep the keys in ``saved`` and ``key_record`` from every callback and off the disk, whatever ``no_log`` says."""

from __future__ import annotations

from typing import Any

from ansible import constants
from ansible.utils.display import Display

from ..plugin_utils._runtime.action import SharedAction

_HIDDEN = "VALUE_SPECIFIED_IN_NO_LOG_PARAMETER"


class ActionModule(SharedAction):
    _saved: Any = None

    def run(self, tmp: None = None, task_vars: dict[str, Any] | None = None) -> dict[str, Any]:
        task = self._task
        if task.args.get("saved") is None:
            return super().run(tmp, task_vars)
        # Callbacks get the task with its arguments filled in. A retry under `until` finds them replaced already.
        if self._saved is None:
            self._saved, task.args = task.args["saved"], {**task.args, "saved": _HIDDEN}
        # Hidden until the result is known to be harmless, so that an exception shows nothing either.
        was_hidden, task.no_log = task.no_log, True
        result = super().run(tmp, task_vars)
        # A loop's item may be the record, and output that could not be parsed may hold the new one.
        if task.loop is None and not task.loop_with and not result.keys() & {"key_record", "module_stdout"}:
            task.no_log = was_hidden
        if task.no_log:
            result["_ansible_no_log"] = True
            if result.get("failed") and "module_stdout" not in result:
                Display().warning(str(result.get("msg")))
        return result

    def execute(self, name: str, options: dict[str, Any], variables: dict[str, Any]) -> dict[str, Any]:
        task = self._task
        if self._saved is None or options.get("state") == "revoked":
            return super().execute(name, options, variables)
        if task.async_val or constants.DEFAULT_DEBUG or self._connection.transport != "local":
            return _refused(
                "With saved, the task needs a local connection, such as delegate_to: localhost, and neither async nor "
                "ANSIBLE_DEBUG. Otherwise Ansible would print the keys or write them to disk."
            )
        is_check = task.check_mode
        task.check_mode = is_check or not task.register
        try:
            result = super().execute(name, {**options, "saved": self._saved}, variables)
        finally:
            task.check_mode = is_check
        if result.get("changed") and not task.register:
            return _refused("New keys are needed, and would be lost. Add register, and store its key_record next.")
        return result

    def _is_pipelining_enabled(self, module_style: str, wrap_async: bool = False) -> bool:
        # Without it, a module in a process of its own gets its arguments in a file.
        return self._saved is not None or bool(super()._is_pipelining_enabled(module_style, wrap_async))


def _refused(reason: str) -> dict[str, Any]:
    return {"failed": True, "changed": False, "msg": f"{reason} No keys were made."}
