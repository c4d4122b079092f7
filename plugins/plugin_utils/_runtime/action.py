# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The controller's side of every module: complete its options from variables, and run it here or in the usual way.

A task cannot pass on "only the variables that are defined": an option set to ``omit`` also hides the play's
``module_defaults``, which would send a rehearsal to production. So that is done here, after Ansible has merged them.
"""

from __future__ import annotations

import gc
import os
from importlib import import_module
from typing import Any

from ansible.plugins.action.normal import ActionModule as NormalAction
from ansible.plugins.loader import module_loader

from ...module_utils._errors import InputError
from .._roles.answers import is_ephemeral_dir, outputs_of, refuse_lost_guards, role_options
from .._roles.near_misses import unknown_variables
from .._roles.result import FAILURE, is_awx_job, with_report
from .._roster.loop_rows import is_row
from .connection_variables import Variables, refuse_another_tenant, with_connection_variables
from .in_process import run_in_process
from .progress import showing_progress


class SharedAction(NormalAction):
    def run(self, tmp: None = None, task_vars: dict[str, Any] | None = None) -> dict[str, Any]:
        # A large tenant makes millions of objects that all stay in use, so a frequent search for cycles only costs.
        gc.set_threshold(1_000_000)
        variables = Variables(task_vars or {}, self._templar, self._task)
        # Before 2.19, the task's resolved_action names this action, not the module.
        found = module_loader.find_plugin_with_context(self._task.action, collection_list=self._task.collections)
        name = found.resolved_fqcn.rpartition(".")[2]
        options = dict(self._task.args)
        warnings: list[str] = []
        # For ``execute`` to add to.
        self.warnings: list[str] = []
        if name == "tenable_user" and options.get("source") is None and is_row(options, variables.raw):
            options["source"] = {}
        role = str(options.get("for_role") or "")
        try:
            options, warnings = with_connection_variables(options, variables, win=bool(role))
            refuse_another_tenant(options, variables)
            if role:
                warnings += unknown_variables(role, variables.raw, self._task.get_loader())
                options = role_options(name, _module(name).spec, options, variables, warnings.append)
            else:
                refuse_lost_guards(options, variables)
            if "evidence_dir" in options and self._connection.transport == "local" and is_awx_job(variables.raw):
                # Or a grace period, counted from evidence that goes with each job, would never end.
                options.setdefault("evidence_kept", not is_ephemeral_dir(str(self._task.args.get("evidence_dir"))))
        except InputError as error:
            result: dict[str, Any] = {"failed": True, "changed": False, "msg": error.msg}
        else:
            result = self.execute(name, options, variables.raw)
        if warnings or self.warnings:
            result["warnings"] = [*warnings, *self.warnings, *result.get("warnings", ())]
        if result.get("failed"):
            result[FAILURE] = True
        outputs = {option: options.get(option) for option in outputs_of(name)}
        return with_report(role, result, outputs, variables.raw, self._task) if role else result

    def local_path(self, given: object) -> str:
        """As a module on the controller would take it."""
        return os.path.join(self._task.get_loader().get_basedir(), os.path.expanduser(os.path.expandvars(str(given))))

    def execute(self, name: str, options: dict[str, Any], variables: dict[str, Any]) -> dict[str, Any]:
        task = self._task
        is_watched = self._connection.transport == "local" and not (task.check_mode or task.no_log or task.async_val)
        with showing_progress(variables["inventory_hostname"], options, is_watched) as arguments:
            result = run_in_process(self, name, _module(name), arguments, variables)
            if result is not None:
                return result
            # A retry under `until` starts from the task's own arguments again.
            original, task.args = task.args, arguments
            try:
                return dict(super().run(None, variables))
            finally:
                task.args = original


def _module(name: str) -> Any:
    return import_module(f"...modules.{name}", __package__).MODULE
