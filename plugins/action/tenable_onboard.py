# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

import os
from typing import Any, ClassVar

from ..plugin_utils._role_action import RoleAction, is_awx_job


class ActionModule(RoleAction):
    LISTS = ("users", "groups")
    FOLDERS: ClassVar[dict[str, str]] = {"password_dir": "tenable-passwords"}

    def role_options(self, variables: dict[str, Any]) -> dict[str, Any]:
        options = super().role_options(variables)
        if is_awx_job(variables) and not os.path.isabs(str(self._task.args.get("password_dir")).strip()):
            # The job's own disk is thrown away. With no folder, the module refuses to generate a password.
            del options["password_dir"]
        return options
