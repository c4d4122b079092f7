# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The users of a file, and the members of its groups, as the entries of a list that sync's rules then plan."""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import Any

from ..._api.groups import Group
from ..._api.sign_in import get_authorizations
from ..._api.user_records import User
from ..._errors import InputError
from ..._names import fold
from ..._plan.gate import Gate
from ..._users.deletions import Deletions
from ..._users.entries import EntriesError
from ..._users.list_plan import ListPlan, ListRules
from ..._users.listed import plan_list
from ..._users.receipts import Receipts
from ..._users.renames import read_renames
from ..._users.sparing import is_spared, protection
from ..._users.values import ADDRESS_PATTERN
from .document import SCOPE, Entry, TenantFile


class People:
    """The gate's directory has the groups and roles that the plan creates. ``doomed`` are those that it deletes."""

    def __init__(self, gate: Gate, file: TenantFile, rules: ListRules, doomed: Container[str | None]) -> None:
        run, directory = gate.run, gate.directory
        self._gate, self._file, self._directory, self._rules, self._doomed = gate, file, directory, rules, doomed
        self._renames = read_renames(rules.renamed)
        self._deletions = Deletions(run, directory.tenant_id)
        self._listed = {fold(self.username(entry.name)) for entry in file.entries("users")}
        # The groups that the file gives each person, by folded username and then by UUID.
        self._groups: dict[str, dict[str, Group]] = {}
        self.notes: list[str] = []

    def username(self, name: str) -> str:
        return self._renames.get(fold(name), name)

    def refuse_doomed(self, kind: str, name: str | None, uuid: str | None) -> None:
        if uuid in self._doomed:
            raise InputError(f"prune would delete the {kind} {name!r}, as it is not under {kind}s. List it there too.")

    def is_known(self, name: str) -> bool:
        """Raises for a name that is nobody's. A deleted leaver whom a stale file still names is passed over."""
        username = self.username(name)
        if fold(username) in self._listed or self._directory.users.find(username):
            return True
        deletion = self._deletions.of_leaver(username, None)
        if deletion is None:
            self._directory.users.require(username)
        self.notes.append(f"{username} is given nothing, because {deletion}. Take the name out of {self._file.name}.")
        return False

    def plan(self, receipts: Receipts) -> ListPlan | None:
        """None if the file has faults, which it then holds."""
        file = self._file
        with_members, managed = self._read_members(), self._read_groups_of_users()
        sound = [entry for entry in file.entries("users") if self._has_sound_names(entry)]
        entries = [self._entry(entry, managed) for entry in sound]
        if not self._rules.prune:
            entries += self._unlisted_members(with_members)
        if len(sound) < len(file.entries("users")) and not entries:
            return None
        try:
            return plan_list(self._gate, receipts, entries, self._rules)
        except EntriesError as error:
            if any(number > len(sound) for number, _username, _fault in error.faults):
                raise
            for number, _username, fault in error.faults:
                file.blame(sound[number - 1], fault)
            return None

    def _refuse_outsider(self, name: str) -> None:
        if not self._rules.covers(self.username(name)):
            raise InputError(f"{name} is outside this file's {SCOPE}. Take the name out, or add it to {SCOPE}.")

    def _give(self, name: str, group: Group) -> None:
        self._groups.setdefault(fold(self.username(name)), {})[group.uuid] = group

    def _read_members(self) -> set[str]:
        """Returns the UUIDs of the groups that have a list of members."""
        uuids = set()
        for entry in self._file.entries("groups"):
            for group in self._named(entry) if "members" in entry.values else ():
                uuids.add(group.uuid)
                for number, name in enumerate(entry.values["members"]):
                    with self._file.checking(entry, "members", number):
                        self._add_member(name, group)
        return uuids

    def _add_member(self, name: str, group: Group) -> None:
        if self.is_known(name):
            self._refuse_outsider(name)
            if self._rules.prune and fold(self.username(name)) not in self._listed:
                raise InputError(f"{name} is not under users, which prune makes the whole list. List them there too.")
            self._give(name, group)

    def _named(self, entry: Entry) -> Sequence[Group]:
        return self._directory.groups.find_all(entry.name)

    def _read_groups_of_users(self) -> set[str]:
        """Returns the UUIDs of all the groups that the file speaks of. Memberships of any other are left alone."""
        for entry in self._file.entries("users"):
            for number, name in enumerate(entry.values.get("groups", ())):
                with self._file.checking(entry, "groups", number):
                    group = self._directory.groups.require(name)
                    self.refuse_doomed("group", group.name, group.uuid)
                    self._give(entry.name, group)
        listed = {group.uuid for entry in self._file.entries("groups") for group in self._named(entry)}
        return listed.union(*self._groups.values())

    def _has_sound_names(self, entry: Entry) -> bool:
        sound = 0
        keys = [key for key in ("username", "role", "elevated_role") if key in entry.values]
        for key in keys:
            with self._file.checking(entry, key):
                if key == "username":
                    self._refuse_outsider(entry.name)
                    self._directory.users.find(self.username(entry.name))
                else:
                    role = self._directory.role(entry.values[key])
                    self.refuse_doomed("role", role.name, role.uuid)
                sound += 1
        return sound == len(keys)

    def _entry(self, entry: Entry, managed: set[str]) -> dict[str, Any]:
        username = self.username(entry.name)
        user = self._directory.users.find(username)
        values = {"role": "basic", **entry.values, **self._memberships(username, user, managed)}
        if user is None:
            return values
        ways = user.authorizations
        if ways.api_permitted is None or ways.password_permitted is None:
            ways = get_authorizations(self._directory.client, user)
        for key in ("api_permitted", "password_permitted"):
            if vars(ways)[key] is False:
                self._file.keep_if_left_out(entry, key, "false")
        if user.type == "ldap":
            self._file.keep_if_left_out(entry, "account_type", "ldap")
        if ADDRESS_PATTERN.fullmatch(user.username):
            values.setdefault("email", user.username)
        # Tenable may hold an address that would be refused as a new one.
        if fold(values.get("email", "")) == fold(user.email or user.username):
            del values["email"]
        return values

    def _memberships(self, username: str, user: User | None, managed: set[str]) -> dict[str, Any]:
        held = {group.uuid: group for group in self._directory.groups_of(user)} if user else {}
        given = {uuid: group for uuid, group in self._groups.get(fold(username), {}).items() if not group.is_all_users}
        wanted = {**{uuid: group for uuid, group in held.items() if uuid not in managed}, **given}
        if wanted.keys() == held.keys():
            return {"groups": None}
        return {"groups": [group.name for group in wanted.values()], "groups_mode": "exact"}

    def _unlisted_members(self, with_members: set[str]) -> list[dict[str, Any]]:
        """Those whom only a group's members speak of. Nothing else about them changes."""
        users = [user for user in self._directory.users if with_members and fold(user.username) not in self._listed]
        is_protected, entries = protection(self._rules.protected), []
        for user in (user for user in users if self._rules.covers(user.username)):
            wanted = self._memberships(user.username, user, with_members)
            if wanted["groups"] is not None and is_spared(self._directory, user, is_protected):
                wanted = self._memberships(user.username, user, set())
            entries += [] if wanted["groups"] is None else [{"username": user.username, **wanted}]
        return entries
