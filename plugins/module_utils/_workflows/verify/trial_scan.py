# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""A scan that never runs, handed to the spare account and back."""

from __future__ import annotations

import tempfile
from typing import Any

from ..._api.ownership import OwnedObject, Ownership, parse_scans
from ..._api.scans import is_denial
from ..._api.user_records import User
from ..._api.users import own_user
from ..._api.wire import listed, segment, text
from ..._directory import Directory
from ..._errors import BrokenReplyError, TenableError
from ..._run import Run
from ..handover.saved import Copies
from ..handover.workflow import Handover
from .findings import Finding, wait_for
from .trial_account import Leftover, SpareAccount

# An address that is reserved for documentation.
_TARGET = "192.0.2.1"


class TrialScan:
    """It has the account's random name, by which it is told from every other scan."""

    def __init__(self, run: Run, spare: SpareAccount) -> None:
        self._run, self._client, self._spare = run, run.client, spare
        self._may_exist = False

    def create_and_give(self) -> None:
        settings = {
            "name": self._spare.name,
            "text_targets": _TARGET,
            "enabled": False,
            "description": "Never launched.",
        }
        template = self._client.get("/editor/scan/templates", _basic_template)
        self._may_exist = True
        self._client.create("/scans", {"uuid": template, "settings": settings}, lambda _reply: True, self._exists)
        self._hand(self._me(), self._spare.current())

    def take_back(self) -> None:
        self._hand(self._spare.current(), self._me())

    def give_and_take_back(self) -> Finding:
        self._hand(self._me(), self._spare.current())
        try:
            self.take_back()
        except TenableError as error:
            if not is_denial(error):
                raise
            return Finding("refused", f"As a Scan Operator, the account could not hand its scan on. {error.msg}")
        return Finding("accepted", "As a Scan Operator, the account handed its scan on.")

    def impersonation(self) -> Finding:
        name = self._spare.username
        try:
            self._client.get("/scans", parse_scans, as_user=name)
        except TenableError as error:
            if not is_denial(error):
                raise
            return Finding("refused", f"A list of scans as {name} got HTTP {error.status}.")
        return Finding("accepted", f"A list of scans as {name} was answered.")

    def remove(self) -> list[Leftover]:
        try:
            for scan in self._found() if self._may_exist else ():
                self._client.write("DELETE", f"/scans/{segment(scan.id)}", took_effect=lambda: not self._found())
                if not self._client.read_back(lambda: not self._found()):
                    raise BrokenReplyError("Tenable accepted the deletion, but still lists it.")
        except TenableError as error:
            detail = f"The scan {self._spare.name!r} may still exist. {error.msg} It has no schedule. Delete it."
            return [Leftover(f"the scan {self._spare.name!r}", None, detail)]
        return []

    def _found(self) -> list[OwnedObject]:
        return [scan for scan in self._client.get("/scans", parse_scans) if scan.name == self._spare.name]

    def _exists(self) -> bool | None:
        return bool(self._found()) or None

    def _me(self) -> User:
        me = own_user(self._client)
        if me is None:
            raise TenableError("Tenable does not say whose key this is, so the scan has nobody to go back to.")
        return me

    def _hand(self, giver: User, taker: User) -> None:
        def givers() -> list[OwnedObject]:
            return Ownership({"scans": self._found()}).of(giver)["scans"]

        # The handover is shown this scan alone, so it cannot touch another.
        ownership = Ownership({"scans": wait_for(self._client, givers)[0]})
        with tempfile.TemporaryDirectory() as folder:
            directory = Directory(self._client, [giver, taker])
            copies = Copies(self._run, directory.tenant_id, folder)
            outcome = Handover(self._run, directory, ownership, taker, copies=copies).carry_out(giver)
        if outcome.error:
            raise outcome.error
        if not outcome.moved:
            reasons = " ".join(entry["reason"] for entry in outcome.left)
            raise TenableError(reasons or f"Tenable does not list the scan as {giver.username}'s.")


def _basic_template(content: Any) -> str:
    return text({template["name"]: template["uuid"] for template in listed(content, "templates")}["basic"])
