# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from ansible.errors import AnsibleError
from ansible.plugins.loader import lookup_loader

from ..module_utils._errors import InputError
from ..plugin_utils._roles.variables import as_mapping
from ..plugin_utils._runtime.action import SharedAction

_ASSETS = Path(__file__).parent.parent / "plugin_utils" / "_review"


def page_assets() -> dict[str, str]:
    """Ansible sends a module nothing but Python, so these travel as an option."""
    files = {"style": "page.css", "script": "page.js"}
    return {kind: (_ASSETS / name).read_text(encoding="utf-8") for kind, name in files.items()}


class ActionModule(SharedAction):
    def execute(self, name: str, options: dict[str, Any], variables: dict[str, Any]) -> dict[str, Any]:
        # The review only reads the evidence, so whether that lasts is of no concern.
        options = {key: value for key, value in options.items() if key not in ("evidence_kept", "staff")}
        if str(options.get("roster") or "").strip():
            # Ansible's main process loads this file too, and would carry the reader into every later fork.
            from ..plugin_utils._review.staff import read_staff
            from ..plugin_utils._roster.faults import RosterError

            lookup = lookup_loader.get("accessops.tenable.roster", loader=self._loader, templar=self._templar)
            try:
                read = partial(lookup.read, lookup.find(str(options["roster"]).strip(), variables))
                given = as_mapping("roster_options", options.get("roster_options") or {})
                options["staff"] = read_staff(read, given, self.warnings.append)
            except (AnsibleError, InputError, RosterError) as error:
                return {"failed": True, "changed": False, "msg": str(error)}
        return super().execute(name, {**options, "page_assets": page_assets()}, variables)
