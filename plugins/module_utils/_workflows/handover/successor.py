# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Whether the successor may own an object, and use the template that it is built on."""

from __future__ import annotations

from typing import Any

from ..._api.configurations import Configuration
from ..._api.ownership import OwnedObject, Ownership, names_as_owner, parse_policies
from ..._api.roles import ADMINISTRATOR
from ..._api.scans import is_denial, template_acls
from ..._api.user_records import User
from ..._api.web_app_updates import read_web_app_template
from ..._api.wire import ZERO_UUID
from ..._directory import Directory
from ..._errors import RefusedError, TenableError
from ..._names import fold
from ..._users.deletion import role_shortfall
from .kinds import MOVABLE
from .outcome import LeftError

_CAN_VIEW = 16


def _unfit(reason: str, next_step: str) -> LeftError:
    return LeftError(reason, next_step, RefusedError(f"{reason} {next_step}"))


class Successor:
    """Each check raises LeftError, with a RefusedError in it."""

    def __init__(self, directory: Directory, ownership: Ownership, user: User) -> None:
        self.user = user
        self._directory, self._client, self._ownership = directory, directory.client, ownership
        self._templates: dict[str | None, list[OwnedObject]] = {}
        self._acls: dict[str, list[dict[str, Any]]] = {}

    def check_role(self, kind: str) -> None:
        needs = MOVABLE[kind]
        shortfall = role_shortfall(self._directory, self.user, kind, needs.level, needs.privileges)
        if shortfall:
            raise _unfit(*shortfall)

    def scan_template(self, scan: Configuration, as_owner: str | None) -> str | None:
        """The id of the user's template behind the scan. Every scan has a policy, but most have one of their own."""
        if scan.template is None:
            return None
        # An administrator's list may lack other people's private templates.
        listed = self._listed(scan.template, None) or self._listed(scan.template, as_owner)
        if listed is None and not (scan.names_template or scan.is_custom):
            return None
        acls = self._template_acls(scan.template, as_owner)
        if acls is None and listed is None:
            return scan.template if scan.names_template else None
        is_own = listed and listed.owner & names_as_owner(self.user)
        if is_own or any(map(self._grants, acls or ())):
            return scan.template
        # Where the template's own list does not settle it, the successor's list of templates does.
        is_unsettled = not acls or self.user.role.level == ADMINISTRATOR
        if is_unsettled and self._listed(scan.template, self.user.username):
            return scan.template
        raise self._cannot_use(f"scan template {(listed.name if listed else scan.template)!r}")

    def check_web_app_template(self, template_id: str) -> None:
        if self.user.role.level == ADMINISTRATOR:
            return
        template = read_web_app_template(self._client, template_id)
        granted = {key for key, share in template.shares.items() if share.level != "no_access"}
        is_open = template.fields["default_permissions"] not in (None, "no_access")
        if not (is_open or template.belongs_to(self.user) or any(map(self._is_or_holds_successor, granted))):
            raise self._cannot_use(f"web app template {template.fields['name']!r}")

    def _cannot_use(self, template: str) -> LeftError:
        name = self.user.username
        return _unfit(f"The successor {name} cannot use the {template}.", f"Give {name} Can View on it in Tenable.")

    def _listed(self, template_id: str, as_user: str | None) -> OwnedObject | None:
        if as_user is None and "policies" in self._ownership.objects:
            self._templates[None] = self._ownership.objects["policies"]
        if as_user not in self._templates:
            try:
                self._templates[as_user] = self._client.get("/policies", parse_policies, as_user=as_user)
            except TenableError as error:
                if as_user is None or not is_denial(error):
                    raise
                self._templates[as_user] = []
        return next((each for each in self._templates[as_user] if str(each.id) == template_id), None)

    def _template_acls(self, template_id: str, as_owner: str | None) -> list[dict[str, Any]] | None:
        """None if there is no such template. One that nobody here may read grants nothing."""
        statuses = set()
        for as_user in dict.fromkeys((None, as_owner)) if template_id not in self._acls else ():
            try:
                self._acls[template_id] = template_acls(self._client, template_id, as_user)
                break
            except TenableError as error:
                if not is_denial(error):
                    raise
                statuses.add(error.status)
        return self._acls.get(template_id, None if statuses == {404} else [])

    def _grants(self, entry: dict[str, Any]) -> bool:
        if (entry.get("permissions") or 0) < _CAN_VIEW:
            return False
        if entry.get("type") == "group":
            return entry.get("id") in (0, *(group.id for group in self._directory.groups_of(self.user)))
        return entry.get("type") == "default" or entry.get("id") == self.user.id

    def _is_or_holds_successor(self, uuid: str) -> bool:
        return uuid in (fold(self.user.uuid), ZERO_UUID) or any(
            uuid == fold(group.uuid) for group in self._directory.groups_of(self.user)
        )
