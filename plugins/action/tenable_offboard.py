# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

from typing import ClassVar

from ..plugin_utils._role_action import RoleAction


class ActionModule(RoleAction):
    LISTS = ("users", "waive")
    FOLDERS: ClassVar[dict[str, str]] = {"evidence_dir": "tenable-evidence"}
