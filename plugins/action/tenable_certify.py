# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

from typing import Any

from ..module_utils._errors import StorageError
from ..plugin_utils._runtime.action import SharedAction
from .tenable_review import page_assets


class ActionModule(SharedAction):
    def execute(self, name: str, options: dict[str, Any], variables: dict[str, Any]) -> dict[str, Any]:
        if not options.get("dir"):
            return super().execute(name, options, variables)
        # Ansible's main process loads this file too, and would carry the readers into every later fork.
        from ..plugin_utils._review.returned import read_sheets

        folder = self.local_path(options["dir"])
        try:
            sheets = read_sheets(folder, self.warnings.append)
        except StorageError as error:
            return {"failed": True, "changed": False, "msg": error.msg}
        return super().execute(
            name, {**options, "dir": folder, "sheets": sheets, "page_assets": page_assets()}, variables
        )
