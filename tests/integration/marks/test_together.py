"""The set-up of docs/together.md, through 90 days of a company's life, with an empty disk for every run."""

from __future__ import annotations

import itertools
import os
import random
import re
from collections import Counter
from datetime import datetime, timedelta, timezone

import yaml
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.reader import read_roster

from tests.support import shortcut
from tests.support.marks import BREAK_GLASS
from tools.collection import CHECKOUT

SETTINGS = (CHECKOUT / "examples" / "together.yml").read_text(encoding="utf-8").removeprefix("---\n")
PAGE = (CHECKOUT / "docs" / "together.md").read_text(encoding="utf-8")
ROLES, GROUPS = ("basic", "standard", "scan_manager"), ("Red", "Green")
OMAR, GLASS, SERVICE = "omar.haddad@example.com", "glass@example.com", "svc-siem@example.com"
JOBS = re.findall(r"(?m)^ansible-playbook accessops\.tenable\.(\w+) .*# (?!once)", PAGE)


def options_of(role):
    prefix = f"tenable_{role}_"
    return {
        key.removeprefix(prefix): value for key, value in yaml.safe_load(SETTINGS).items() if key.startswith(prefix)
    }


class Firm:
    """Its own record of who should have what, which owes nothing to the marks."""

    def __init__(self, tenant, modules, files, folder):
        self.tenant, self.modules, self.files, self.roster = tenant, modules, files, folder / "staff.csv"
        self.disks = (str(folder / f"disk{number}") for number in itertools.count())
        self.now = datetime(2030, 1, 7, 9, tzinfo=timezone.utc)
        self.random, self.seen = random.Random(int(os.environ.get("COMPANY_SEED", "1"))), Counter()
        # The break-glass account is on the list, which would take its role, its group and its password login.
        self.staff = {OMAR: ["scan_manager", "Red", ""], GLASS: ["basic", "Red", ""]}
        self.loans, self.disabled_at, self.accounts = {}, {}, {}
        # Leavers whom someone enabled by hand, and people who have had a second account.
        self.came_back, self.recreated = set(), set()

    def run(self, job, **more):
        rows = [("username", "role", "groups", "Termination Date"), *((name, *row) for name, row in self.staff.items())]
        self.roster.write_text("".join(",".join(row) + "\n" for row in rows))
        options = {**options_of(job), "state_dir": next(self.disks), **more}
        if job == "sync":
            reading = {key: options.pop(key) for key in ("columns", "values")}
            options["users"] = read_roster(str(self.roster.with_name(options.pop("roster"))), **reading).entries
        elif job == "offboard":
            options.update(users=read_roster(str(self.roster)).entries, evidence_dir=next(self.disks))
        elif job == "apply":
            options.update(self.files.options())
        result = getattr(self.modules.any, f"tenable_{job.replace('sync', 'users')}")(**options)
        blocked = {person["entry"] for person in result.get("users", ()) if person["status"] == "blocked"}
        assert not result["failed"] or (blocked and blocked <= self.came_back), f"{self.now}: {result['msg']}"
        self.now += timedelta(minutes=1)
        self.take_stock(ends_loans=job in ("sync", "apply", "expire"))

    def take_stock(self, ends_loans=False):
        for name, account in list(self.accounts.items()):
            if account.id not in self.tenant.users:
                assert self.staff[name][2], f"{name} stays, and was deleted"
                assert name not in self.came_back
                assert self.now - self.disabled_at.pop(name) >= timedelta(days=30), f"{name} was deleted early"
                self.loans.pop(name, None)
                self.seen["deletions"] += 1
        self.accounts = {name: self.tenant.user(name) for name in self.staff if self.tenant.user(name)}
        for name, account in self.accounts.items():
            self.disabled_at.pop(name, None) if account.enabled else self.disabled_at.setdefault(name, self.now)
        for name, end in list(self.loans.items()):
            has_ended = ends_loans and end < self.now
            assert (self.accounts[name].permissions == 64) != has_ended or not self.accounts[name].enabled, name
            if has_ended:
                assert self.accounts[name].permissions < 64
                del self.loans[name]
                self.seen["loans ended"] += 1

    def someone(self, has_left, but=()):
        names = [
            name for name, row in self.staff.items() if bool(row[2]) == has_left and name not in (OMAR, GLASS, *but)
        ]
        return self.random.choice(names) if names else None

    def live_a_day(self):
        chance, choice = self.random.random, self.random.choice
        for account in (account for account in self.accounts.values() if account.enabled and chance() < 0.5):
            account.last_login = self.now - timedelta(hours=12)
        if (name := self.someone(False)) and chance() < 0.3:
            self.staff[name][:2] = choice(ROLES), choice(GROUPS)
        if (name := self.someone(False)) and chance() < 0.3:
            hours = choice((4, 30, 100))
            self.loans[name] = self.now + timedelta(hours=hours)
            self.run("elevate", users=[name], role="administrator", duration=f"{hours}h")
        if (name := self.someone(False, but=self.loans)) and chance() < 0.2:
            self.by_hand(name, role=self.tenant.role("administrator"), password_permitted=True)
        if (name := self.someone(True)) and name in self.accounts and chance() < 0.04:
            self.came_back.add(name)
            self.by_hand(name, enabled=True)
        if (name := self.someone(False, but=self.recreated)) and chance() < 0.2:
            if self.accounts[name].permissions >= 32 and name not in self.loans:
                self.tenant.add_scan(self.accounts[name], f"Scan {len(self.tenant.scans)}", scheduled=True)
                self.seen["scans"] += 1
            self.staff[name][2] = f"{self.now - timedelta(days=1):%Y-%m-%d}"
        elif (name := self.someone(True, but=self.came_back)) and chance() < 0.1:
            self.staff[name][2] = ""
            self.recreated |= {name} - self.accounts.keys()
            self.run("offboard")
            self.run("sync", reenable=[name])
            self.seen["rehires"] += 1
        while len(self.staff) < 6 or chance() < 0.2:
            self.staff[f"p{len(self.staff)}@example.com"] = [choice(ROLES), choice(GROUPS), ""]

    def by_hand(self, name, **attributes):
        vars(self.accounts[name]).update(attributes)
        self.tenant.add_event("user.update", self.tenant.admin, self.accounts[name], self.now)
        self.take_stock()
        self.seen["changes by hand"] += 1

    def check(self):
        for name, (role, group, last_day) in self.staff.items():
            account = self.accounts.get(name)
            assert bool(account and account.enabled) != bool(last_day), name
            if not last_day and name != GLASS:
                groups = [group for group in self.tenant.groups_of(account) if not group.startswith("accessops ")]
                assert account.role is self.tenant.role("administrator" if name in self.loans else role), name
                assert (groups, account.password_permitted, account.saml_permitted) == ([group], False, True), name
        assert len(self.tenant.scans) == self.seen["scans"]
        assert all(scan.owner.enabled for scan in self.tenant.scans)


def test_the_page_shows_the_settings_and_the_jobs_that_are_tested():
    assert (f"```yaml\n{SETTINGS}```" in PAGE, JOBS) == (True, ["apply", "offboard", "sync", "expire"])


def test_ninety_days(sandbox, tenant, modules, files, tmp_path, monkeypatch):
    firm, writes, dispatch = Firm(tenant, modules, files, tmp_path), [], shortcut.dispatch

    class MovingClock(datetime):
        @classmethod
        def now(cls, tz=None):
            return firm.now

    def noting(tenant, dialect, exchange):
        if exchange.method != "GET" and not exchange.path.endswith("/search"):
            writes.append((exchange.method, exchange.path))
        return dispatch(tenant, dialect, exchange)

    monkeypatch.setattr("ansible_collections.accessops.tenable.plugins.module_utils._times.datetime", MovingClock)
    monkeypatch.setattr("extensions.sandbox.records.datetime", MovingClock)
    monkeypatch.setattr(os, "fsync", lambda _descriptor: None)
    monkeypatch.setattr(shortcut, "dispatch", noting)
    shortcut.bypass_http(sandbox, monkeypatch)
    tenant.add_user(OMAR, "scan_manager", groups=["Red"])
    tenant.add_user(SERVICE, "standard", groups=["Red"], saml_permitted=False)
    for name in (GLASS, "unlisted-glass@example.com"):
        tenant.add_user(name, "administrator", groups=["Green", BREAK_GLASS])
    untouched = [user.id for user in tenant.users.values() if user.username != OMAR]
    modules.tenable_export(file=str(files.path), **options_of("export"))

    for _day in range(90):
        firm.live_a_day()
        for _round in range(2):
            before = len(writes)
            for job in JOBS:
                firm.run(job)
        assert writes[before:] == [], firm.now
        firm.check()
        firm.now = firm.now.replace(minute=0) + timedelta(days=1)

    assert [write for write in writes for number in untouched if re.search(rf"/users/{number}\b", write[1])] == []
    assert min(firm.seen[key] for key in ("deletions", "loans ended", "rehires", "scans", "changes by hand")) >= 3, (
        firm.seen
    )
