"""Each role's work on a large tenant, with changes to make and without. The changes grow with the tenant.

The exception is changing or deleting groups, tags and permissions outside check mode. Each such write waits until the
whole list shows it, on purpose, so their number stays fixed here.
"""

from __future__ import annotations

import csv
import importlib
from datetime import datetime, timedelta, timezone
from functools import partial

from tests.support.large_tenant import write_edits, write_roster
from tests.support.modules import Modules
from tests.support.reviews import decide, with_sheets, with_staff
from tests.support.tenant_files import ALL_KINDS, parsed

READER = "ansible_collections.accessops.tenable.plugins.plugin_utils._roster.reader"
NO_LIMIT = {"max_removals": "100%"}


class Work:
    """The method of a role yields its runs, each as whether it changes something and a function that makes it."""

    def __init__(self, sandbox, folder):
        self.tenant, self.folder, self.modules = sandbox.tenant, folder, Modules(sandbox)
        self.people = [user for user in self.tenant.users.values() if user is not self.tenant.admin]
        self.some, self.others = ([user.username for user in self.people[first::50]] for first in (2, 3))
        for user in self.people[3::10]:
            self.tenant.add_scan(user, f"Scan of {user.name}")

    def _run(self, module, **options):
        return getattr(self.modules, f"tenable_{module}")(state_dir=str(self.folder / "state"), **options)

    def _twice(self, run):
        yield True, run
        yield False, run

    def sync(self):
        def run():
            roster = importlib.import_module(READER).read_roster(str(self.folder / "roster.csv"), explain=True)
            return self._run("users", users=roster.entries, prune=True, groups_mode="exact", **NO_LIMIT)

        write_roster(self.tenant, self.folder / "roster.csv")
        self._drift()
        return self._twice(run)

    def _drift(self):
        stray = self.tenant.add_group("Stray")
        for number, (changed, gone) in enumerate(zip(self.some, self.others)):
            self.tenant.user(changed).permissions = 16
            stray.members.add(self.tenant.user(changed))
            self.tenant.remove_user(self.tenant.user(gone))
            self.tenant.add_user(f"unlisted{number}@example.com", name=f"Unlisted {number}")

    def export(self):
        return self._twice(partial(self._run, "export", file=str(self.folder / "tenant.yml")))

    def apply(self):
        def run(path, **options):
            return self._run("apply", **parsed(path), **NO_LIMIT, **options)

        path = self.folder / "tenant.yml"
        self._run("export", file=str(path))
        for edited in write_edits(path):
            yield True, partial(run, edited, check=True, prune=["groups", "permissions"])
        self._drift()
        for uuid in list(self.tenant.permissions)[2::10]:
            del self.tenant.permissions[uuid]
        yield from self._twice(partial(run, path, prune=ALL_KINDS))

    def review(self):
        now = datetime.now(timezone.utc)
        dormant = set(self.some)
        for user in self.people:
            user.last_login = now - timedelta(days=400 if user.username in dormant else 1)

        def run(**options):
            return self._run("review", **with_staff({**self._round(), **options}))

        self._write_staff()
        yield True, partial(run, disable_dormant=True, **NO_LIMIT)
        yield None, partial(run, disable_dormant=True, **NO_LIMIT)

    def _round(self):
        return {
            "dir": str(self.folder / "round"),
            "roster": str(self.folder / "staff.csv"),
            "reviewer": "ciso@example.com",
        }

    def _write_staff(self):
        leavers = set(self.others)
        with open(self.folder / "staff.csv", "w", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(["email", "employee id", "manager", "termination date"])
            for number, user in enumerate(self.people):
                writer.writerow(
                    [user.username, number, number - number % 50, "2020-01-31" * (user.username in leavers)]
                )

    def certify(self):
        folder = str(self.folder / "round")
        self._write_staff()
        self._run("review", **with_staff(self._round()))
        decisions = {**dict.fromkeys(self.some, "read-only"), **dict.fromkeys(self.others, "revoke")}
        decide(folder, {name.partition("@")[0]: word for name, word in decisions.items()}, "keep")
        return self._twice(lambda: self._run("certify", **with_sheets({"dir": folder, **NO_LIMIT})))

    def offboard(self):
        run = partial(self._run, "offboard", evidence_dir=str(self.folder / "evidence"), missing_ok=True)
        strangers = [f"former{number}@example.com" for number in range(len(self.people) // 2)]
        yield from self._twice(partial(run, users=self.some + strangers, evidence_kept=False))
        yield True, partial(run, users=self.others, delete=True, successor=self.tenant.admin.username)

    def onboard(self):
        joiners = [f"joiner{number}@example.com" for number in range(len(self.some))]
        return self._twice(partial(self._run, "onboard", users=joiners, sso_only=True, groups=["Team 1"]))

    def elevate(self):
        return self._twice(partial(self._run, "elevate", users=self.some, role="scan_manager", until="2999-01-01"))

    def expire(self):
        lent = "accessops lent scan_manager until {}0101T0000Z then basic".format
        self.tenant.add_group(lent(2020), self.others)
        for number, username in enumerate(self.some):
            self.tenant.add_group(lent(3000 + number), [username])
        for username in self.some + self.others:
            self.tenant.user(username).permissions = 40
        return self._twice(partial(self._run, "expire"))

    def contain(self):
        run = partial(self._run, "contain", users=self.some, dir=str(self.folder / "contained"))
        yield True, run
        yield None, run

    def verify(self):
        yield False, partial(self._run, "verify")
        yield True, partial(self._run, "verify", username="trial@example.com")


ROLES = [name for name in vars(Work) if not name.startswith("_")]
