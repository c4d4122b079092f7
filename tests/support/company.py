"""A company's own record of its people and their accounts, which owes nothing to the collection."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import date, datetime, timedelta, timezone

from extensions.sandbox import Tenant

GROUPS = ("Red", "Green")


@dataclass(eq=False)
class Person:
    name: str
    # What HR calls them today. Their account keeps the username that it was made with.
    username: str
    email: str
    role: str = "standard"
    group: str = GROUPS[0]
    stays: bool = True
    # Set once they have given notice.
    last_day: date | None = None
    deleted_accounts: list = field(default_factory=list)
    # Their line on the daily list of leavers.
    entry: object = None
    # Whether the evidence folder, and the state folder, know of an account of theirs.
    is_in_evidence: bool = False
    is_in_state: bool = False

    @property
    def deleted_usernames(self):
        return {account.username for account in self.deleted_accounts}

    def row(self):
        return {
            **{key: getattr(self, key) for key in ("username", "name", "email", "role")},
            "groups": [self.group],
            "enabled": True,
        }


class Company:
    def __init__(self):
        self.now = datetime(2030, 1, 7, 9, tzinfo=timezone.utc)
        self.tenant = Tenant()
        for name in GROUPS:
            self.tenant.add_group(name)
        self.people = []
        # Each account that exists, with the person it belongs to. The others belong to the company.
        self.owners = {self.tenant.admin: None}
        self.disabled_at = {}

    def hire(self, email_is_username):
        name = f"p{len(self.people)}"
        email = f"{name}@example.com" if email_is_username else f"{name}.mail@example.com"
        self.people.append(Person(name.upper(), f"{name}@example.com", email))
        return self.people[-1]

    def add_account(self, owner, username, role="standard", **attributes):
        account = self.tenant.add_user(username, role, created=self.now, **attributes)
        self.owners[account] = owner
        return account

    def hr_file(self, has_status):
        """Everyone who has ever worked here, as CSV."""
        rows = [("Work Email", "Termination Date", "Status")]
        rows += [(p.email, str(p.last_day or ""), "Active" if p.stays else "Terminated") for p in self.people]
        return "".join(",".join(row[: 2 + has_status]) + "\n" for row in rows)

    def scans_of(self, account):
        return [scan for scan in self.tenant.scans if scan.owner is account]

    def accounts_of(self, person):
        return [account for account, owner in self.owners.items() if owner is person]

    def uuids_of(self, person):
        """Of every account that they have ever had."""
        return {account.uuid for account in (*self.accounts_of(person), *person.deleted_accounts)}

    def change_by_hand(self, account, **attributes):
        for name, value in attributes.items():
            setattr(account, name, value)
        self.tenant.add_event("user.update", self.tenant.admin, account, self.now)
        self.take_stock()

    def take_stock(self):
        """Catch up with the tenant. Returns each account that is gone, its owner and how long it was disabled."""
        gone = []
        for account in self.tenant.users.values():
            if account not in self.owners:
                name = account.username.partition("@")[0].partition(".")[0]
                self.owners[account] = self.people[int(name[1:])]
        for account, owner in list(self.owners.items()):
            if account.enabled:
                self.disabled_at.pop(account, None)
            else:
                self.disabled_at.setdefault(account, self.now)
            if account.id not in self.tenant.users:
                del self.owners[account]
                gone.append((account, owner, self.now - self.disabled_at.get(account, self.now)))
                if owner:
                    owner.deleted_accounts.append(account)
        self.now += timedelta(minutes=1)
        return gone

    def holdings(self, person):
        """All that a list could give someone."""
        held = set()
        for account in self.accounts_of(person):
            levels = (f"level {level}" for level in self.tenant.built_in_roles if level <= account.permissions)
            things = ["account", *levels, *self.tenant.groups_of(account), *["enabled"] * account.enabled]
            held.update((account.username, thing) for thing in things)
        return held
