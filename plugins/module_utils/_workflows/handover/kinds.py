# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The kinds of object that can be handed over, and what to do about the others."""

from __future__ import annotations

from dataclasses import dataclass

from ..._api.collection_updates import SHARED_COLLECTIONS
from ..._api.configurations import Routes
from ..._api.scan_updates import SCANS
from ..._api.web_app_updates import WEB_APP_SCANS, WEB_APP_TEMPLATES
from ..._users.deletion import SCAN_PRIVILEGES

_SCAN_OPERATOR, SCAN_MANAGER = 24, 40
TAG_TARGETS, UNMOVED_SCANS = "tag_targets", "unmoved_scans"


@dataclass(frozen=True)
class Kind:
    routes: Routes
    # An owner needs this built-in role or a higher one, or a custom role with one of the privileges.
    level: int
    privileges: tuple[str, ...]

    @property
    def is_scan(self) -> bool:
        return self.routes is SCANS

    @property
    def requests_to_write(self) -> int:
        """The update and its read-back. An update that Tenable queues also has a status to poll."""
        return 5 if self.routes.is_asynchronous else 2


_SCAN = Kind(SCANS, _SCAN_OPERATOR, SCAN_PRIVILEGES)
MOVABLE = {
    "scans": _SCAN,
    "remediation_scans": _SCAN,
    "web_app_scans": Kind(WEB_APP_SCANS, _SCAN_OPERATOR, ("WAS.SCAN_WAS.MANAGE",)),
    "web_app_templates": Kind(WEB_APP_TEMPLATES, SCAN_MANAGER, ("WAS.SCAN_WAS_USER_TEMPLATE.MANAGE",)),
    "shared_collections": Kind(
        SHARED_COLLECTIONS,
        _SCAN_OPERATOR,
        ("VM.VM_SCAN.VM_SCAN_SHARED_COLLECTION.EDIT", "IO.SHARED_COLLECTIONS.MANAGE"),
    ),
}

_AT_DELETION = (
    "No request is known to change its owner.",
    "Deleting the user with a successor moves it. Until then, share it in Tenable with whoever needs it.",
)
# The reason, and the next step.
IMMOVABLE = {
    "policies": _AT_DELETION,
    "target_groups": _AT_DELETION,
    "credentials": (
        "A managed credential stays in the tenant, and gets no new owner.",
        "Check in Tenable that the successor has Can Use on it.",
    ),
}
