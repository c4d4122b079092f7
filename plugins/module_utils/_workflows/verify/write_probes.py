# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The questions that only a write can settle. Each writes to the spare account alone."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from typing import Any

from ..._api.activity import Event, EventFilter, is_creation, list_events
from ..._api.api_keys import client_with, generate_keys
from ..._api.roles import BASIC, READ_ONLY, RoleDefinition, assign_role, list_roles_if_offered
from ..._api.sign_in import change_password, get_authorizations, set_authorizations
from ..._api.user_records import TwoFactor, User
from ..._api.users import list_users, update_user
from ..._api.wire import flag, text
from ..._errors import AuthenticationError
from ..._names import fold
from ..._users.passwords import generate_password
from .findings import SUMMARY, VENDOR, Finding, Findings, not_settled, refusal, wait_for
from .read_probes import ReadProbes
from .trial_account import SpareAccount

_INVALID = (400, 409, 422)
# A custom role with one of these words in a privilege may be an administrator in all but name.
_POWERFUL = ("ACCESS_CONTROL", "ADMIN", "IMPERSONAT", "PERMISSION", "ROLE", "SAML", ".USER", "API_KEY")


class WriteProbes:
    def __init__(self, spare: SpareAccount, findings: Findings) -> None:
        self._spare = spare
        self._client = spare.client
        self._findings = findings
        self._duplicate_complaint: str | None = None
        self.logged_before: set[str] = set()

    def list_delay(self) -> Finding:
        found, waited = wait_for(self._client, self._listed)
        if not found:
            return Finding("late", f"It was still missing after {waited:g} s of waiting.")
        if waited:
            return Finding("delayed", f"It showed after {waited:g} s of waiting.")
        return Finding("at_once", "The first list after its creation had it.")

    def before_disabling(self) -> Finding:
        """Lets the log catch up, so that the creation is not taken for the disable."""
        events, waited = wait_for(self._client, self._events)
        if events:
            self.logged_before = {event.id for event in events}
            return not_settled("The account was not disabled.")
        return not_settled(f"The activity log had not even the account's creation after {waited:g} s of waiting.")

    def disable_action(self) -> Finding:
        known = self.logged_before
        new, waited = wait_for(
            self._client, lambda: [each for each in self._events() if each.id not in known and not is_creation(each)]
        )
        if not new:
            return not_settled(f"The activity log did not have it after {waited:g} s of waiting.")
        actions = " ".join(sorted({event.action or "(unnamed)" for event in new}))
        return Finding(actions, f"The disable was logged as {actions}.")

    def enabled_route(self) -> Finding:
        refused = refusal(lambda: self._put("/enabled", {"enabled": False}), 404, 405)
        if refused:
            return Finding("missing", f"PUT /users/ID/enabled got HTTP {refused.status}.", SUMMARY)
        return Finding("served", "PUT /users/ID/enabled is served.", VENDOR)

    def custom_role_revoked(self) -> Finding:
        offered = list_roles_if_offered(self._client)
        roles = [definition for definition in offered if _is_safe_to_lend(definition)]
        if not roles:
            return not_settled("The tenant has no custom role without power over users and access, and none is made.")
        user = self._spare.current()
        if user.enabled:
            return not_settled("A custom role is lent only to a disabled account, and this one is enabled.")
        role = min(roles, key=lambda definition: len(definition.privileges)).role

        def holds() -> bool | None:
            listed = self._listed()
            return None if listed is None else listed.role.uuid == role.uuid

        assign_role(self._client, user.uuid, text(role.uuid))
        shown = wait_for(self._client, holds)[0]
        self._findings.ask("role_field", ReadProbes(self._client, [user]).role_field)
        # Its holder reads as Basic already, so only the name shows whether the update took effect.
        update_user(self._client, self._spare.current(), {"permissions": BASIC, "name": f"{self._spare.name} as Basic"})
        if shown and wait_for(self._client, lambda: holds() is False)[0]:
            return Finding("revoked", f"The role {role.name!r} was gone after it.")
        is_kept = shown and holds()
        # The account is about to be enabled, so the role must go by the route that the modules use.
        basic = next((definition.role for definition in offered if definition.role.level == BASIC), None)
        if basic:
            assign_role(self._client, user.uuid, text(basic.uuid))
        if not is_kept:
            return not_settled(f"The user list did not show the role {role.name!r} once it was assigned.")
        return Finding("kept", f"The account kept the role {role.name!r}.")

    def read_only_role(self) -> Finding:
        refused = refusal(lambda: self._put("", {"permissions": READ_ONLY, "name": self._spare.name}), *_INVALID)
        if refused:
            return Finding("refused", refused.msg, SUMMARY)
        if self._shows(lambda user: user.role.level == READ_ONLY):
            return Finding("accepted", "The account became Read-Only.", VENDOR)
        return Finding("ignored", "The update was accepted, but the role stayed.", SUMMARY)

    def omitted_email(self) -> Finding:
        before = self._spare.current()
        if fold(before.email or before.username) == fold(before.username):
            return not_settled("The account's email could not be made to differ from its username.")
        name = f"{self._spare.name} again"
        self._put("", {"name": name})
        if not self._shows(lambda user: user.name == name):
            return not_settled("The update did not show.")
        email = self._spare.current().email
        if email == before.email:
            return Finding("kept", "It stayed as it was.", SUMMARY)
        if fold(email or "") == fold(before.username):
            return Finding("username", "It became the username.", VENDOR)
        return Finding("lost", f"It became {email!r}.")

    def same_password(self, password: str) -> Finding:
        refused = refusal(lambda: change_password(self._client, self._spare.current(), password, True), *_INVALID)
        return Finding("refused", refused.msg) if refused else Finding("accepted", "It was set twice in a row.")

    def omitted_mfa(self) -> Finding:
        user = self._spare.current()
        flags = get_authorizations(self._client, user)

        def required() -> bool | None:
            path = f"/users/{user.id}/authorizations"
            return self._client.get(path, lambda wire: flag(wire.get("mfa_enrollment_required")))

        set_authorizations(self._client, user, flags, True)
        if not self._client.read_back(required):
            return not_settled("The setting was accepted, but cannot be read back, and only a login would show it.")
        set_authorizations(self._client, user, flags, None)
        if self._client.read_back(lambda: not required()):
            return Finding("cleared", "It was off after an update that left it out.")
        return Finding("kept", "It stayed on after an update that left it out.")

    def email_only_two_factor(self) -> Finding:
        finding = self._two_factor(TwoFactor(email_enabled=True))
        return replace(finding, dialect=SUMMARY if finding.answer == "accepted" else VENDOR)

    def unverified_phone(self, phone: str | None) -> Finding:
        if not phone:
            return not_settled("It may send a text message. Give a phone of your own in tenable_verify_sms_phone.")
        return self._two_factor(TwoFactor(sms_enabled=True, sms_phone=phone))

    def self_service(self) -> Finding:
        user = self._spare.current()
        keys = generate_keys(self._client, user, may_repeat=False)
        with closing(client_with(self._client, keys)) as own:
            try:
                refused = refusal(lambda: update_user(own, user, {"name": f"{self._spare.name} by itself"}), 403)
            except AuthenticationError:
                return not_settled("Tenable did not accept the keys that it had just made for the account.")
        if refused:
            return Finding("forbidden", "The account's own key got HTTP 403 for a change of its name.", VENDOR)
        return Finding("allowed", "The account changed its name with its own key.", SUMMARY)

    def duplicate_username(self) -> Finding:
        refused = refusal(lambda: self._create_twin(self._spare.username), *_INVALID)
        if refused is None:
            return Finding("accepted", "The same username was accepted a second time.")
        self._duplicate_complaint = fold(refused.msg)
        return Finding(str(refused.status), refused.msg)

    def username_case(self) -> Finding:
        local, _at, domain = self._spare.username.rpartition("@")
        twin = "".join(letter.swapcase() if letter.isascii() else letter for letter in local) + f"@{domain}"
        if twin == self._spare.username:
            return not_settled("The username has no letter from A to Z before its @.")
        if self._duplicate_complaint is None:
            return not_settled("An exact duplicate was not seen to be refused, so there is nothing to compare with.")
        refused = refusal(lambda: self._create_twin(twin), *_INVALID)
        if refused is None:
            return Finding("sensitive", f"{twin} was accepted as another account.")
        if refused.status == 409 or fold(refused.msg) == self._duplicate_complaint:
            return Finding("insensitive", f"{twin} was refused as a duplicate.")
        return not_settled(f"{twin} was refused, but not as a duplicate is. {refused.msg}")

    def _create_twin(self, username: str) -> None:
        # Were the account gone, its twin would be no duplicate.
        self._spare.current()
        self._spare.create_once(username, generate_password())

    def _two_factor(self, wanted: TwoFactor) -> Finding:
        body = {**vars(wanted), "sms_phone": wanted.sms_phone or ""}
        refused = refusal(lambda: self._put("/two-factor", body), *_INVALID)
        if refused:
            return Finding("refused", refused.msg)
        channel = "sms_enabled" if wanted.sms_enabled else "email_enabled"
        if self._shows(lambda user: getattr(user.two_factor or TwoFactor(), channel)):
            return Finding("accepted", "It was accepted, and reads back as on.")
        return Finding("ignored", "It was accepted, but reads back as off.")

    def _put(self, route: str, body: dict[str, Any]) -> None:
        self._client.write("PUT", f"/users/{self._spare.current().id}{route}", body)

    def _shows(self, test: Callable[[User], bool]) -> bool:
        return self._client.read_back(lambda: test(self._spare.current()))

    def _listed(self) -> User | None:
        return next((user for user in list_users(self._client) if user.uuid == self._spare.made[0].uuid), None)

    def _events(self) -> list[Event]:
        uuid = self._spare.made[0].uuid
        events = list_events(self._client, EventFilter(target_uuid=uuid), 50)[0]
        return [event for event in events if event.target.id == uuid and event.crud != "r" and not event.is_failure]


def _is_safe_to_lend(definition: RoleDefinition) -> bool:
    is_powerful = any(word in privilege.upper() for privilege in definition.privileges for word in _POWERFUL)
    return definition.role.level is None and definition.enabled and bool(definition.privileges) and not is_powerful
