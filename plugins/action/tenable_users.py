# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

import tempfile
import threading
from typing import Any

from ansible.utils.display import Display

from ..modules import tenable_users
from ..plugin_utils._answers import approved_plan_id, as_mapping
from ..plugin_utils._in_process import is_same_place, run_in_process
from ..plugin_utils._role_action import RoleAction

_SECONDS_BETWEEN_REPORTS = 5


class ActionModule(RoleAction):
    LISTS = ("users", "protected")

    def role_options(self, variables: dict[str, Any]) -> dict[str, Any]:
        options = super().role_options(variables)
        if "defaults" in options:
            options["defaults"] = as_mapping("defaults", options["defaults"])
        if "expected_plan" in options:
            options["expected_plan"] = approved_plan_id(options["expected_plan"], variables["inventory_hostname"])
        return options

    def _execute_module(self, *args: Any, **kwargs: Any) -> Any:
        """Print the module's progress while it runs, where this process can see its files."""
        task = self._task
        is_ours_to_watch = self._connection.transport == "local" and not (task.async_val or task.become or task.no_log)
        if task.check_mode or "progress_file" in task.args or not is_ours_to_watch:
            return self._execute(task.args, *args, **kwargs)
        finished = threading.Event()
        with tempfile.NamedTemporaryFile() as file:
            host = kwargs["task_vars"]["inventory_hostname"]
            watcher = threading.Thread(target=_watch, args=(file.name, host, finished), daemon=True)
            watcher.start()
            try:
                return self._execute({**task.args, "progress_file": file.name}, *args, **kwargs)
            finally:
                finished.set()
                watcher.join()

    def _execute(self, options: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        if is_same_place(self._task, self._connection.transport, self._templar, kwargs["task_vars"]):
            result = run_in_process(tenable_users, options, self._task.check_mode, self._task.diff)
            if result is not None:
                return result
        return super()._execute_module(*args, module_args=options, **kwargs)


def _watch(path: str, host: str, finished: threading.Event) -> None:
    shown = ""
    while not finished.wait(_SECONDS_BETWEEN_REPORTS):
        with open(path, encoding="utf-8") as file:
            line = file.read().strip()
        if line and line != shown:
            # Standard output may belong to a callback that writes JSON.
            Display().display(f"[{host}] {line}", stderr=True)
            shown = line
