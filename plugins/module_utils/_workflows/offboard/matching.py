# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Which account each entry means, and how sure that is."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from typing import TypeVar

from ..._api.activity import Event, creation_times, latest_deletions
from ..._api.sign_in import get_authorizations
from ..._api.user_records import User
from ..._directory import Directory
from ..._errors import InputError, TenableError, attempt
from ..._http.client import Client
from ..._names import fold, join_truncated
from ..._users.sparing import is_identity_exposures, protection
from .audited import Audited
from .comeback import weigh_comeback
from .entries import Entry
from .evidence import Evidence, EvidenceFolder
from .leavers import Leaver
from .left_marks import LeftMarks

T = TypeVar("T")


class Matcher:
    def __init__(
        self,
        directory: Directory,
        folder: EvidenceFolder,
        marks: LeftMarks,
        protected: Sequence[str],
        active: Sequence[Entry],
    ) -> None:
        """``active`` are the rows of the same list that are not leavers'."""
        self._active = {fold(entry.text) for entry in active}
        self._directory, self._folder, self._marks = directory, folder, marks
        self._is_protected = protection(protected)
        self.by_uuid = {fold(user.uuid): user for user in directory.users}
        # Why the activity log could not say who was deleted or created.
        self.log_failure: str | None = None

    def by_approval(self, leaver: Leaver, audit: Audited) -> None:
        leaver.matched_by = "audit"
        if audit.evidence is None:
            leaver.status = audit.status
            leaver.reasons.append("The audit found no account.")
            return
        evidence = self._folder.adopt(audit.evidence)
        leaver.approved_comebacks = len(Evidence("", audit.evidence).earlier_offboardings)
        user = leaver.user = self.by_uuid.get(fold(evidence.uuid))
        if user is None:
            _is_gone(leaver, evidence, "The audited account no longer exists.")
        elif evidence.pins_by_email(leaver.entry.text) and not any(
            _has_address(user, address) for address in (leaver.entry.text, leaver.entry.email) if address
        ):
            leaver.may_pin = False
            leaver.doubts.append(f"The audit found {user.username} by an email that it no longer has.")

    def by_name(self, leaver: Leaver) -> None:
        """By UUID or username, which costs no request, so that these disables wait for nothing."""
        text = leaver.entry.text
        try:
            leaver.user = self.by_uuid.get(fold(text)) or self._directory.users.find(text)
        except InputError as error:
            leaver.block(f"{error.msg} Or list the account by its UUID.")
        if leaver.user:
            leaver.matched_by = "uuid" if leaver.entry.is_uuid else "username"

    def by_history(self, leaver: Leaver) -> None:
        """Weigh a match by username against the evidence and the log, or find the account through them or by email."""
        if leaver.is_weighed:
            return
        self._find_by_history(leaver)
        leaver.is_weighed, user = True, leaver.user
        if user is None:
            return
        if leaver.matched_by not in ("uuid", "audit"):
            self._weigh_rows(leaver, user)
        past = self._marks.recall(user, self._folder.document_of(user.uuid))
        if past:
            weigh_comeback(leaver, user, Evidence("", past), is_marked=bool(self._marks.of(user)))

    def _weigh_rows(self, leaver: Leaver, user: User) -> None:
        if leaver.entry.is_shared or fold(leaver.entry.text) in self._active or self._is_active(user):
            leaver.fails_at_once = True
            leaver.doubts.append(
                f"Another row says that the person behind {user.username} is active. Correct the list."
            )
        day = leaver.entry.last_day
        created = self._creations.get(fold(user.uuid)) if day else None
        if day and created and created > day.moment:
            leaver.may_pin, leaver.fails_at_once = False, True
            leaver.doubts.append(
                f"{user.username} was created on {created:%Y-%m-%d}, after the row's last day, {day.until}, so it "
                "seems to be someone else's. If so, take the row off the list and enable the account."
            )

    def _is_active(self, user: User) -> bool:
        return not self._active.isdisjoint((fold(user.username), fold(user.uuid)))

    def _find_by_history(self, leaver: Leaver) -> None:
        if (leaver.status and not leaver.user) or leaver.matched_by in ("uuid", "audit"):
            return
        with leaver.step("It is not known which account this means."):
            pins = self._pins(leaver)
            alive = [self.by_uuid[fold(pin.uuid)] for pin in pins if fold(pin.uuid) in self.by_uuid]
            gone = [pin for pin in pins if fold(pin.uuid) not in self.by_uuid]
            if leaver.user is None and alive:
                leaver.user, leaver.matched_by = alive[0], "evidence"
            if leaver.user is None:
                self._by_email(leaver, gone)
            if leaver.user:
                leaver.earlier_matches = [user for user in alive if user is not leaver.user]
                # Before this username existed, the row may have led by its email to an account that is now deleted.
                by_email = self._folder.pinned_by(leaver.entry.email) if leaver.entry.email else ()
                gone += [pin for pin in by_email if fold(pin.uuid) not in self.by_uuid]
                leaver.doubts += filter(None, [self._doubt(leaver, leaver.user, gone)])
        if leaver.status == "not_found" and leaver.entry.email and not leaver.names_nobody:
            self._by_email_beside_username(leaver, leaver.entry.email)

    def _by_email_beside_username(self, leaver: Leaver, email: str) -> None:
        """A Tenable username cannot change, so the list may know someone who was renamed by a name it never had."""
        other = Leaver(replace(leaver.entry, text=email, email=None))
        if fold(email) == fold(leaver.entry.text) or not other.entry.is_well_formed:
            return
        self.by_name(other)
        self._find_by_history(other)
        if other.user:
            other.matched_by = "email"
            other.doubts = other.doubts or [f"No account has this username. Only {email} led to {other.user.username}."]
        elif other.status == "not_found":
            other.reasons[0] = f"No account has this username, and no person's account has the email {email}."
        vars(leaver).update(vars(other))

    def sharing_email(self, leaver: Leaver) -> list[User]:
        known = leaver.evidence.document["account"].get("email") if leaver.evidence else None
        addresses = (leaver.entry.text, leaver.entry.email, leaver.user.email if leaver.user else known)
        others = {user.uuid: user for text in addresses if text for user in self._by_address.get(fold(text), ())}
        return [user for user in others.values() if user is not leaver.user]

    def _pins(self, leaver: Leaver) -> list[Evidence]:
        """The evidence of the accounts that this entry meant before.

        A match by email lapses if the account would not match today, or if someone has enabled it again.
        """
        text, pins = leaver.entry.text, []
        for pin in self._folder.pinned_by(text):
            user = self.by_uuid.get(fold(pin.uuid))
            is_by_email = user is not leaver.user and pin.pins_by_email(text)
            if user and is_by_email and (not _has_address(user, text) or self._why_spared(user)):
                leaver.expired_matches.append(pin)
                leaver.reasons.append(f"The email once matched {user.username}, and no longer does.")
            elif user and is_by_email and user.enabled and leaver.user is None:
                leaver.expired_matches.append(pin)
            else:
                pins.append(pin)
        return pins

    def _by_email(self, leaver: Leaver, gone: list[Evidence]) -> None:
        text = leaver.entry.text
        if not gone and not leaver.entry.is_well_formed:
            leaver.status = "not_found"
            hidden = " It is not shown, as it may hold a password." if text and text != leaver.entry.label else ""
            leaver.reasons.append(
                f"This cannot be a username, an address or a UUID.{hidden} Give each person as one of those, as "
                "Name <address>, or as a dictionary with a username."
            )
            return
        deletion = None if gone else self._deletions.get(fold(text))
        if deletion:
            # Whatever now has this address as its email is some other account.
            leaver.status = "deleted"
            leaver.reasons.append(f"The activity log shows that this account was deleted{_when(deletion)}.")
            return
        # Only someone who was known by their email can come back by it, and not in an account that was there before.
        bystanders = {name for pin in gone for name in pin.document.get("shares_email_with") or ()}
        may_match = all(pin.pins_by_email(text) for pin in gone)
        matches = []
        for user in self._by_address.get(fold(text), ()) if may_match else ():
            why_spared = self._why_spared(user)
            if why_spared:
                leaver.reasons.append(f"{user.username} has this email, but {why_spared}, so it was left alone.")
            elif user.username not in bystanders:
                matches.append(user)
        if len(matches) > 1:
            names = join_truncated(sorted(user.username for user in matches))
            leaver.block(f"Several accounts have this email: {names}. List the one to offboard by its username.")
        elif matches:
            leaver.user, leaver.matched_by, leaver.may_pin = matches[0], "email", self.log_failure is None
        elif gone:
            leaver.matched_by = "evidence"
            _is_gone(leaver, gone[0], "The account that the evidence pins no longer exists.")
        else:
            leaver.status = "not_found"
            unsure = " The activity log, which shows deletions, could not be read." if self.log_failure else ""
            what = "UUID" if leaver.entry.is_uuid else "username or email"
            leaver.reasons.insert(0, f"No {'other ' if leaver.reasons else ''}account has this {what}.{unsure}")

    def _doubt(self, leaver: Leaver, user: User, gone: list[Evidence]) -> str | None:
        if leaver.earlier_matches:
            others = join_truncated(f"{earlier.username} ({earlier.uuid})" for earlier in leaver.earlier_matches)
            return f"This entry now finds {user.username}, but an earlier run took it to mean {others}."
        deletion = self._deletions.get(fold(user.username))
        if gone or (deletion and deletion.target.id != user.uuid):
            earlier = f"{gone[0].username} ({gone[0].uuid})" if gone else "an account with this username"
            when = _when(deletion) if deletion and not gone else ""
            return (
                f"This entry meant {earlier}, which was deleted{when}. {user.username} is another account, perhaps "
                "of someone who was rehired. If so, take the entry off the list and enable the account."
            )
        if leaver.matched_by == "email" and self._has_lapsed(leaver, user):
            leaver.may_pin = False
            return f"The email matched {user.username} before, and someone then enabled or corrected that account."
        return f"{user.username} is protected." if self._is_protected(user.username) else None

    def _has_lapsed(self, leaver: Leaver, user: User) -> bool:
        evidence = self._folder.of(user.uuid)
        lapsed = evidence.document.get("lapsed") or () if evidence else ()
        return evidence in leaver.expired_matches or fold(leaver.entry.text) in lapsed

    def _why_spared(self, user: User) -> str | None:
        if self._is_protected(user.username):
            return "it is protected"
        if self._is_active(user):
            return "another row says that its person is active"
        if is_identity_exposures(self._directory, user):
            return "it is Tenable Identity Exposure's own"
        if user.last_api_access and not user.last_login:
            return "it only uses the API"
        ways = user.authorizations
        if not ways.password_permitted and not ways.saml_permitted and None in vars(ways).values():
            ways = get_authorizations(self._directory.client, user)
        is_barred = not ways.password_permitted and not ways.saml_permitted
        return "it only uses the API" if is_barred and ways.api_permitted else None

    @cached_property
    def _by_address(self) -> dict[str, list[User]]:
        index: dict[str, list[User]] = {}
        for user in self._directory.users:
            for address in dict.fromkeys((fold(user.username), fold(user.email or user.username))):
                index.setdefault(address, []).append(user)
        return index

    @cached_property
    def _deletions(self) -> dict[str, Event]:
        return self._from_log(latest_deletions)

    @cached_property
    def _creations(self) -> dict[str, datetime]:
        return {} if self.log_failure else self._from_log(creation_times)

    def _from_log(self, read: Callable[[Client], dict[str, T]]) -> dict[str, T]:
        found = attempt(lambda: read(self._directory.client))
        if isinstance(found, TenableError):
            self.log_failure = found.msg
            return {}
        return found


def _has_address(user: User, address: str) -> bool:
    return fold(address) in (fold(user.email or ""), fold(user.username))


def _is_gone(leaver: Leaver, evidence: Evidence, reason: str) -> None:
    leaver.status, leaver.evidence = "deleted", evidence
    leaver.reasons.append(reason)


def _when(event: Event) -> str:
    return f" on {event.received:%Y-%m-%d}" if event.received else ""
