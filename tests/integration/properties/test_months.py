"""Months in the life of a company, whose people join, leave, return and are changed by hand between the daily runs.

Five things must hold throughout:

1. No account of someone who stays is deleted.
2. No account is deleted before its grace period has passed.
3. An offboarding that succeeds leaves no listed leaver enabled.
4. No stale list gives a leaver anything.
5. No run succeeds, and nobody is deleted, while a handover that was asked for is unfinished.

The steps are the same on every run. For a longer or another one, set COMPANY_STEPS or COMPANY_SEED, and add -s.
"""

from __future__ import annotations

import os
import shutil
from collections import Counter
from datetime import datetime, timedelta

from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.reader import read_roster
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from tests.support.company import GROUPS, Company
from tests.support.shortcut import bypass_http

STEPS = int(os.environ.get("COMPANY_STEPS", "2000"))
SEED = int(os.environ.get("COMPANY_SEED", "1"))
UTILS = "ansible_collections.accessops.tenable.plugins.module_utils"

choices = st.sampled_from(range(12))
roles = st.sampled_from(["basic", "standard", "scan_manager", "administrator"])
forms = st.sampled_from(["username", "email", "mailbox", "row", "uuid"])


def pick(candidates, choice):
    """A list of one of them, or of none."""
    candidates = list(candidates)
    return [candidates[choice % len(candidates)]] if candidates else []


class Months(RuleBasedStateMachine):
    def __init__(self, sandbox, modules, folder, seen):
        super().__init__()
        self.sandbox, self.modules, self.folder, self.seen = sandbox, modules, folder, seen
        self.company = Company()
        self.exports, self.renamed = [], {}
        # The status with which Tenable refuses to update scans.
        self.outage = None
        sandbox.tenant = self.company.tenant
        shutil.rmtree(folder, ignore_errors=True)

    @initialize(
        dialect=st.sampled_from(["vendor", "summary"]),
        grace_days=st.sampled_from([30, 7, 0]),
        has_disk=st.sampled_from([True, True, False]),
        hands_over=st.booleans(),
        form=forms,
    )
    def found(self, dialect, grace_days, has_disk, hands_over, form):
        self.hands_over = hands_over
        self.sandbox.dialect, self.grace_days, self.has_disk = dialect, grace_days, has_disk
        for number in range(4):
            person = self.company.hire(email_is_username=number % 2)
            account = self.company.add_account(person, person.username, name=person.name, email=person.email)
            self.company.change_by_hand(account)
        self.company.now += timedelta(days=200)
        self.people_work()
        self.someone_leaves(0, form)

    def check_invariants(self, *args, **kwargs):
        """Hypothesis calls this after each step."""
        self.seen["steps"] += 1
        super().check_invariants(*args, **kwargs)

    def run(self, module, **options):
        if not self.has_disk:
            self.folders_are_lost(("state", "evidence"))
        self.seen["runs"] += 1
        result = getattr(self.modules.any, f"tenable_{module}")(**options, state_dir=str(self.folder / "state"))
        assert not result["failed"] or result.keys() & {"summary", "errors"}, result["msg"]
        for account, owner, disabled_for in self.company.take_stock():
            assert owner and not owner.stays, f"{account.username} stays, and was deleted"
            assert disabled_for >= timedelta(days=self.grace_days), f"{account.username} was deleted within its grace"
            owner.is_in_state = True
            self.seen["deletions"] += 1
        return result

    def stayers(self):
        return [person for person in self.company.people if person.stays]

    def leavers(self):
        return [person for person in self.company.people if not person.stays]

    def accounts(self, people):
        return [account for person in people for account in self.company.accounts_of(person)]

    def export(self):
        self.exports.append({person: person.row() for person in self.stayers()})
        return self.exports[-1]

    # What happens to people.

    @rule(email_is_username=st.booleans(), is_onboarded=st.booleans())
    def someone_joins(self, email_is_username, is_onboarded):
        if len(self.stayers()) < 6:
            person = self.company.hire(email_is_username)
            if is_onboarded:
                self.onboard(person)

    @rule(choice=choices, form=forms)
    def someone_leaves(self, choice, form):
        self.export()
        # Each leaver costs an audit a day, so the company and its list stay small.
        done = [person for person in self.leavers() if person.entry and not self.company.accounts_of(person)]
        for person in done[:-3]:
            person.entry = None
        for person in pick(self.stayers(), choice) if len(self.accounts(self.leavers())) < 3 else ():
            account = next(iter(self.company.accounts_of(person)), None)
            person.stays, person.last_day = False, self.company.now.date()
            self.company.now += timedelta(days=1)
            person.is_in_evidence = False
            person.entry = {
                "username": account.username if account else person.username,
                "email": person.email,
                "mailbox": f"{person.name} <{person.email}>",
                "row": {"username": person.username, "email": person.email, "expires": str(person.last_day)},
                "uuid": account.uuid if account else person.email,
            }[form]

    @rule(choice=choices, way=st.sampled_from(["onboard", "sync", "single sign-on"]))
    def someone_is_rehired(self, choice, way):
        """Their line stays on the list of leavers, wherever something could show that they are back."""
        without_account = [person for person in self.leavers() if not self.company.accounts_of(person)]
        for person in pick(without_account or self.leavers(), choice):
            self.gets_the_job_back(person)
            if way == "sync":
                self.sync_with_a_fresh_list(prune=False, reenable=True)
            elif way == "onboard":
                self.onboard(person)
            else:
                self.sign_on(person)

    @rule(choice=choices, form=forms, days=st.sampled_from([31, 1]))
    def someone_comes_back_within_the_grace_period(self, choice, form, days):
        self.someone_leaves(choice, form)
        self.offboard()
        for person in pick((person for person in self.leavers() if self.company.accounts_of(person)), choice):
            self.gets_the_job_back(person)
            self.days_pass_between_two_daily_runs(days)
            self.seen["returns on the list"] += bool(person.entry)

    def gets_the_job_back(self, person):
        person.stays, person.last_day = True, None
        accounts = self.company.accounts_of(person)
        for account in accounts:
            self.company.change_by_hand(account, enabled=True, last_login=self.company.now)
        # A UUID is somebody's decision, and only the evidence can tell a return from a disable that is still due.
        if accounts and (len(self.company.uuids_of(person)) > 1 or person.entry == accounts[0].uuid):
            person.entry = None

    @rule(choice=choices)
    def someone_gives_notice(self, choice):
        for person in pick(self.stayers(), choice):
            person.last_day = (self.company.now + timedelta(days=10_000)).date()

    @rule(choice=choices, is_known_to_sync=st.booleans())
    def someone_is_renamed(self, choice, is_known_to_sync):
        self.export()
        for person in pick(self.stayers(), choice):
            person.username = person.username.replace("@", ".new@")
            for account in self.company.accounts_of(person)[:1] if is_known_to_sync else ():
                self.renamed[person.username] = account.username

    @rule(choice=choices, role=roles, group=st.sampled_from(GROUPS))
    def someone_changes_job(self, choice, role, group):
        for person in pick(self.stayers(), choice):
            person.role, person.group = role, group
        self.export()

    @rule()
    def people_work(self):
        for account in self.accounts(self.company.people):
            if account.enabled:
                account.last_login = self.company.now
                if self.hands_over and account.permissions > 16 and not self.company.scans_of(account):
                    self.company.tenant.add_scan(account, f"Scan of {account.username}")

    @rule(choice=choices)
    def someone_uses_single_sign_on(self, choice):
        """The identity provider may be late to hear of a leaver."""
        for person in pick(self.company.people, choice):
            self.sign_on(person)

    def sign_on(self, person):
        if not self.company.tenant.user(person.email):
            self.company.add_account(person, person.email, password_permitted=False, last_login=self.company.now)

    # What administrators do by hand.

    @rule(choice=choices, change=st.sampled_from([{"enabled": True}, {"enabled": False}, {"permissions": 16}]))
    def an_account_is_changed_by_hand(self, choice, change):
        for account in pick(self.accounts(self.company.people), choice):
            self.company.change_by_hand(account, **change)

    @rule(choice=choices, days=st.sampled_from([40, 10]), then=st.sampled_from(["disabled", "used", "left enabled"]))
    def leavers_are_let_back_in_between_two_runs(self, choice, days, then):
        self.someone_leaves(choice, "username")
        self.offboard()
        for account in self.accounts(self.leavers()):
            self.company.change_by_hand(account, enabled=True)
        self.company.now += timedelta(days=days)
        for account in self.accounts(self.leavers()):
            if then == "used":
                # The activity log may not show a disable at all.
                account.last_login, account.enabled = self.company.now, False
                self.company.take_stock()
            elif then == "disabled":
                self.company.change_by_hand(account, enabled=False)
        self.offboard()
        if len(self.stayers()) < 3:
            self.someone_joins(email_is_username=choice % 2, is_onboarded=True)

    @rule(choice=choices)
    def a_leaver_is_deleted_by_hand(self, choice):
        tenant = self.company.tenant
        for account in pick(self.accounts(self.leavers()), choice):
            tenant.add_event("user.delete", tenant.admin, account, self.company.now)
            tenant.remove_user(account)
            self.company.take_stock()

    @rule(choice=choices)
    def a_service_account_gets_someones_email(self, choice):
        for person in pick(self.company.people, choice):
            username = f"svc{self.seen['steps']}@example.com"
            self.company.add_account(None, username, email=person.email, last_api_access=self.company.now)

    @rule(choice=choices, other=choices)
    def a_colleague_has_a_leavers_email_until_a_run_shows_it(self, choice, other):
        for leaver, account in zip(pick(self.leavers(), choice), pick(self.accounts(self.stayers()), other)):
            email = account.email
            self.company.change_by_hand(account, email=leaver.email)
            self.offboard()
            self.company.change_by_hand(account, email=email, enabled=True)

    @rule(choice=choices)
    def a_new_hire_gets_a_deleted_leavers_email_and_the_evidence_is_lost(self, choice):
        gone = [person for person in self.leavers() if not self.company.accounts_of(person)]
        for leaver in pick(gone, choice) if len(self.stayers()) < 6 else ():
            hire = self.company.hire(email_is_username=False)
            account = self.company.add_account(hire, hire.username, email=leaver.email)
            self.folders_are_lost(("evidence",))
            for _run in range(2):
                self.run_offboard([{"username": leaver.email, "expires": str(leaver.last_day)}])
                self.company.now += timedelta(days=self.grace_days + 1)
            self.company.change_by_hand(account, email=hire.email, enabled=True)
            self.seen["emails passed on"] += 1

    @rule()
    def an_operator_clears_what_is_blocked(self):
        for person in self.leavers():
            for account in self.company.accounts_of(person):
                person.entry = account.uuid
                for scan in self.company.scans_of(account):
                    scan.owner = self.company.tenant.admin
        self.offboard()

    @rule(names=st.sampled_from([("state",), ("evidence",), ("state", "evidence")]))
    def folders_are_lost(self, names):
        for name in names:
            shutil.rmtree(self.folder / name, ignore_errors=True)
            for person in self.company.people:
                setattr(person, f"is_in_{name}", False)

    # What the collection is asked to do.

    def onboard(self, person):
        if not self.company.accounts_of(person):
            result = self.run("onboard", users=[person.row()], password_dir=str(self.folder / "passwords"))
            assert result["summary"] == {"created": 1}

    @rule(choice=choices, role=roles)
    def elevate(self, choice, role):
        for account in pick(self.accounts(self.stayers()), choice):
            assert not self.run("elevate", users=[account.username], role=role)["failed"]

    @rule(disable_dormant=st.booleans())
    def review(self, disable_dormant):
        self.run("review", dir=str(self.folder / "review"), disable_dormant=disable_dormant, max_removals="100%")

    def sync(self, export, **options):
        if export:
            rules = {"renamed": self.renamed, "protected": ["svc*"], "max_removals": "100%", **options}
            self.run("users", users=list(export.values()), **rules)

    @rule(prune=st.booleans(), reenable=st.booleans())
    def sync_with_a_fresh_list(self, prune, reenable):
        self.sync(self.export(), prune=prune, reenable=reenable)

    @rule(choice=choices, prune=st.booleans())
    def sync_with_a_stale_list(self, choice, prune):
        (export,) = pick(self.exports, choice)
        if not self.has_disk:
            self.folders_are_lost(("state",))
        leavers = [person for person in self.leavers() if person in export and self.shows_as_gone(person, export)]
        before = [self.company.holdings(person) for person in leavers]

        self.sync(export, prune=prune)

        for person, held in zip(leavers, before):
            assert self.company.holdings(person) <= held, f"A stale list gave the leaver {person.name} something"
            self.seen["leavers in stale lists"] += 1

    def shows_as_gone(self, person, export):
        """Whether anything but HR knows that they left."""
        accounts, username = self.company.accounts_of(person), export[person]["username"]
        if accounts:
            return not any(account.enabled for account in accounts)
        return person.is_in_state or bool(
            {self.renamed.get(username, username), person.email} & person.deleted_usernames
        )

    @rule(days=st.sampled_from([31, 8, 1]))
    def days_pass(self, days):
        self.company.now += timedelta(days=days)
        self.seen["days"] += days
        self.offboard()

    @rule(days=st.sampled_from([31, 8, 1]))
    def days_pass_between_two_daily_runs(self, days):
        self.offboard()
        self.days_pass(days)

    @rule(choice=choices, form=forms, status=st.sampled_from([400, 403, 503]), loses_evidence=st.booleans())
    def a_handover_fails(self, choice, form, status, loses_evidence):
        self.people_work()
        self.someone_leaves(choice, form)
        self.outage = status
        self.offboard()
        self.outage = None
        self.folders_are_lost(("evidence",) if loses_evidence else ())
        self.days_pass(31)

    @rule(active_rows=st.sampled_from(["skip", "fail"]), has_status=st.booleans())
    def the_whole_hr_file_is_fed(self, active_rows, has_status):
        file = self.folder / "hr.csv"
        self.folder.mkdir(exist_ok=True)
        file.write_text(self.company.hr_file(has_status))
        at_work = [account for account in self.accounts(self.stayers()) if account.enabled]

        result = self.run_offboard(read_roster(str(file), now=self.company.now).entries, active_rows=active_rows)

        assert all(account.enabled for account in at_work), "The HR file disabled someone who stays"
        assert result["failed"] or active_rows == "skip" or not self.stayers(), "Active rows were skipped in silence"
        for person in self.leavers() if not result["failed"] else ():
            self.check_is_out(person, self.company.accounts_of(person), result)
        self.seen["HR files"] += 1

    def run_offboard(self, users, **options):
        tenant = self.company.tenant
        owners = {scan.owner for scan in tenant.scans}
        result = self.run(
            "offboard",
            users=users,
            evidence_dir=str(self.folder / "evidence"),
            evidence_kept=self.has_disk,
            missing_ok=True,
            delete=True,
            grace_days=self.grace_days,
            **({"hand_over": True, "successor": tenant.admin.username} if self.hands_over else {}),
            **options,
        )
        found = {outcome["uuid"] for outcome in result["users"]}
        moved = {outcome["uuid"] for outcome in result["users"] if outcome["moved"]}
        for account in (account for account in owners if account.uuid in found):
            # A deletion gives the scans to the successor too, but without their embedded credentials.
            is_moved = not self.company.scans_of(account) and account.uuid in moved and not self.outage
            assert is_moved or result["failed"], f"The run succeeded, and {account.username} kept their scans"
            assert is_moved or account.id in tenant.users, f"{account.username} was deleted before the handover"
            self.seen["handovers" if is_moved else "unfinished handovers"] += 1
        return result

    def offboard(self):
        for person in self.stayers():
            # Where neither the evidence nor the log can tell that this is a second account, the list must be right.
            is_logged = {account.username for account in self.company.accounts_of(person)} <= person.deleted_usernames
            if not is_logged and not (self.has_disk and person.is_in_evidence):
                person.entry = None
        listed = [person for person in self.company.people if person.entry]
        result = self.run_offboard([person.entry for person in listed])
        for person, outcome in zip(listed, result["users"]):
            accounts = self.company.accounts_of(person)
            if person.stays:
                self.seen["rehires on the list"] += bool(accounts)
                continue
            person.is_in_evidence |= outcome["uuid"] in self.company.uuids_of(person)
            if not result["failed"]:
                self.check_is_out(person, accounts, result)

    def check_is_out(self, person, accounts, result):
        """Someone with several accounts may be offboarded by one of them. The others must then be pointed out."""
        enabled = [account.username for account in accounts if account.enabled]
        has_several = len(self.company.uuids_of(person)) > 1
        # Once the listed account and its evidence are both gone, nothing leads to the others.
        is_untraceable = person.deleted_accounts and not person.is_in_evidence
        warned = [name for name in enabled if has_several and (is_untraceable or name in " ".join(result["warnings"]))]
        assert enabled == warned, f"The run succeeded, and left the leaver {person.entry} enabled"
        self.seen["leavers after a success"] += 1


def test_months_of_a_company(sandbox, modules, tmp_path, monkeypatch):
    seen, machines = Counter(), []

    class MovingClock(datetime):
        @classmethod
        def now(cls, tz=None):
            return machines[-1].company.now if machines else datetime.now(tz)

    def new_company():
        machines[:] = [Months(sandbox, modules, tmp_path / "company", seen)]
        return machines[0]

    monkeypatch.setattr(f"{UTILS}._times.datetime", MovingClock)
    monkeypatch.setattr("extensions.sandbox.records.datetime", MovingClock)
    monkeypatch.setattr(f"{UTILS}._users.receipts._ITERATIONS", 1)
    monkeypatch.setattr(os, "fsync", lambda _descriptor: None)
    bypass_http(
        sandbox, monkeypatch, lambda method, path: (method, path[:7]) == ("PUT", "/scans/") and machines[-1].outage
    )
    rules = settings(
        # From the tenth on, Hypothesis mostly varies earlier examples. A new seed finds more.
        max_examples=9,
        stateful_step_count=50,
        database=None,
        deadline=None,
        # Shrinking runs the modules many thousands of times.
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )

    try:
        while seen["steps"] < STEPS:
            run_state_machine_as_test(seed(f"{SEED} {seen['steps']}")(new_company), settings=rules)
    finally:
        print(dict(seen))

    of_lists = ("rehires on the list", "returns on the list", "leavers in stale lists", "emails passed on", "HR files")
    assert all(
        seen[key] for key in (*of_lists, "deletions", "leavers after a success", "handovers", "unfinished handovers")
    )
