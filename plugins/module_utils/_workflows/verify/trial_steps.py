# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The spare account's life up to its removal: the calls that the modules make, with the probes between them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from ..._api.roles import BASIC
from ..._api.sign_in import ReusedPasswordError, change_password, get_authorizations, set_authorizations
from ..._api.users import set_enabled, update_user
from ..._errors import AuthenticationError, BrokenReplyError, RefusedError, RejectedError, TenableError, Topic
from ..._users.passwords import generate_password
from .access import Check
from .findings import SUMMARY, VENDOR, Finding, Findings, not_settled, refusal
from .read_probes import ReadProbes
from .trial_account import SpareAccount
from .trial_mark import TrialMark
from .trial_scan import TrialScan
from .write_probes import WriteProbes

_SCAN_OPERATOR, _SCAN_MANAGER = 24, 40


class Life:
    def __init__(self, spare: SpareAccount, findings: Findings, note: Callable[[Check], None]) -> None:
        self._spare = spare
        self._client = spare.client
        self._findings = findings
        self._note = note
        self.failed_steps: list[TenableError] = []

    def live(self, sms_phone: str | None, mark: TrialMark, scan: TrialScan | None) -> None:
        """A step that fails is noted and the rest go on, as long as there is an account and a key."""
        ask, probes = self._findings.ask, WriteProbes(self._spare, self._findings)
        self._step("create", "Created as Basic.", self._create, is_vital=True)
        ask("list_delay", probes.list_delay)
        if not self._findings.is_settled("user_paging"):
            ask("user_paging", ReadProbes(self._client, self._spare.made).user_paging)

        ask("disable_action", probes.before_disabling)
        if self._step("disable", "Disabled.", lambda: self._enable(False)) and probes.logged_before:
            ask("disable_action", probes.disable_action)
        ask("enabled_route", probes.enabled_route)
        # Roles are tried while nobody can use the account.
        ask("custom_role_revoked", probes.custom_role_revoked)
        ask("read_only_role", probes.read_only_role)
        self._step("change_role", "Made a Scan Operator, then Basic again.", self._change_role)
        self._step("mark", "Put in a group with a mark's name, and taken out.", mark.put_and_take)
        self._step("enable", "Enabled.", lambda: self._enable(True))
        if scan:
            done = "A new scan went to the account and came back, with its settings unchanged."
            self._step("hand_over", done, lambda: self._hand_over(scan))

        self._step("update", "Name and email changed.", self._update)
        ask("omitted_email", probes.omitted_email)
        password = generate_password()
        if self._step("password", "A new password was accepted.", lambda: self._change_password(password)):
            ask("same_password", lambda: probes.same_password(password))
        self._step("authorizations", "API access turned on and single sign-on off.", self._authorize)
        ask("self_service", probes.self_service)
        ask("omitted_mfa", probes.omitted_mfa)
        ask("email_only_two_factor", probes.email_only_two_factor)
        ask("unverified_phone", lambda: probes.unverified_phone(sms_phone))
        ask("duplicate_username", probes.duplicate_username)
        ask("username_case", probes.username_case)

    def _step(self, name: str, done: str, work: Callable[[], None], is_vital: bool = False) -> bool:
        try:
            work()
        except TenableError as error:
            self._note(Check(name, False, error.msg))
            self.failed_steps.append(error)
            if is_vital or isinstance(error, (AuthenticationError, RefusedError)):
                raise
            return False
        self._note(Check(name, True, done))
        return True

    def _create(self) -> None:
        try:
            self._create_with_password_if_needed()
        except RejectedError as error:
            if error.status not in (400, 409, 422):
                raise
            raise error.reworded(
                f"{error.msg} The username must be in a domain approved for the tenant, and in use by no Tenable "
                "customer."
            ) from None

    def _create_with_password_if_needed(self) -> None:
        refused = refusal(lambda: self._spare.create(None), 400, 422)
        if refused is None:
            finding = Finding("optional", "The account was created without one.", SUMMARY)
        else:
            self._spare.create(generate_password())
            finding = Finding("required", f"The same request succeeded once it had one. {refused.msg}", VENDOR)
            if Topic.PASSWORD not in refused.topics:
                finding = not_settled(f"A request without one was refused, but not for that reason. {refused.msg}")
        self._findings.record("password_on_create", finding)

    def _enable(self, enabled: bool) -> None:
        set_enabled(self._client, self._spare.current(), enabled)
        self._confirm(lambda: self._spare.current().enabled == enabled)

    def _change_role(self) -> None:
        self._set_level(_SCAN_OPERATOR)
        self._set_level(BASIC)

    def _hand_over(self, scan: TrialScan) -> None:
        self._set_level(_SCAN_MANAGER)
        try:
            scan.create_and_give()
            # A list that is answered proves nothing yet: the header may have been ignored.
            listing = scan.impersonation()
            if listing.answer == "refused":
                self._findings.record("impersonation", listing)
            scan.take_back()
            self._findings.record("impersonation", Finding("accepted", "The account's scan was handed on in its name."))
            self._set_level(_SCAN_OPERATOR)
            self._findings.ask("lower_role_hands_over", scan.give_and_take_back)
            self._enable(False)
            self._findings.ask("impersonate_disabled", scan.impersonation)
            self._enable(True)
        finally:
            self._set_level(BASIC)

    def _set_level(self, level: int) -> None:
        update_user(self._client, self._spare.current(), {"permissions": level})
        self._confirm(lambda: self._spare.current().role.level == level)

    def _update(self) -> None:
        # A sub-address of the username, so that any mail goes to the mailbox that the user named.
        changes = {"name": f"{self._spare.name} updated", "email": self._spare.username.replace("@", "+verify@")}
        update_user(self._client, self._spare.current(), changes)
        self._confirm(lambda: changes.items() <= vars(self._spare.current()).items())

    def _change_password(self, password: str) -> None:
        try:
            change_password(self._client, self._spare.current(), password, True)
        except ReusedPasswordError as error:
            # The password is random, so only this request's own lost attempt can have used it.
            if not error.details.get("outcome_unknown"):
                raise

    def _authorize(self) -> None:
        user = self._spare.current()
        wanted = replace(get_authorizations(self._client, user), api_permitted=True, saml_permitted=False)
        set_authorizations(self._client, user, wanted, None)
        self._confirm(lambda: get_authorizations(self._client, user) == wanted)

    def _confirm(self, shows: Callable[[], bool]) -> None:
        """The modules may trust a write's reply. Here that trust is what is being checked."""
        if not self._client.read_back(shows):
            raise BrokenReplyError("Tenable accepted the change, but the account does not show it.")
