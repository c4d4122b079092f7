# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

from contextlib import suppress
from typing import Any

from ..module_utils._errors import InputError, StorageError
from ..module_utils._plan.plan_file import write_plan_file
from ..plugin_utils._runtime.action import SharedAction


class ActionModule(SharedAction):
    def execute(self, name: str, options: dict[str, Any], variables: dict[str, Any]) -> dict[str, Any]:
        if options.get("content") is not None:
            return super().execute(name, options, variables)
        # Ansible's main process loads this file too, and would carry the parser into every later fork.
        from ..plugin_utils._tenant_file import parse_tenant_file

        path = self.local_path(options.get("file") or "tenant.yml")
        try:
            parsed = parse_tenant_file(path, self.warnings.append)
        except InputError as error:
            if options.get("plan_file") and self._connection.transport == "local":
                # Or yesterday's plan would be left standing.
                with suppress(StorageError):
                    write_plan_file(self.local_path(options["plan_file"]), None, refusal=error.msg)
            return {"failed": True, "changed": False, "msg": error.msg}
        return super().execute(name, {**options, **parsed, "file": path}, variables)
