"""``make demo``: the real playbooks against a sandbox that lives and dies with this process."""

from __future__ import annotations

import contextlib
import csv
import importlib
import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
from datetime import datetime, timedelta, timezone
from pathlib import Path

from extensions.sandbox import Sandbox, Tenant, populate
from extensions.sandbox.records import ADMINISTRATOR
from tools.collection import CHECKOUT, link_collection
from tools.rehearsal import ANSIBLE_PLAYBOOK, sandbox_environment

OUTPUT = CHECKOUT / "demo-output"
REVIEW = OUTPUT / "tenable-review"
LEAVER, SUCCESSOR = "lena.fischer@example.com", "omar.haddad@example.com"


class Demo:
    def __init__(self, sandbox: Sandbox) -> None:
        self.sandbox = sandbox
        self._step = 0
        self._environment = {
            **sandbox_environment(sandbox, OUTPUT),
            "TENABLE_RATE_LIMIT": "0",
            "ANSIBLE_NOCOWS": "1",
        }

    def step(self, title: str, playbook: str, *arguments: str) -> None:
        self._step += 1
        command = [f"accessops.tenable.{playbook}", *arguments]
        print(f"\n{'=' * 79}\nStep {self._step}. {title}\n\n$ ansible-playbook {shlex.join(command)}", flush=True)
        self.sandbox.clear_requests()
        code = subprocess.call(
            [*ANSIBLE_PLAYBOOK, *command], cwd=OUTPUT, env=self._environment, stdin=subprocess.DEVNULL
        )
        if code:
            raise SystemExit(f"Step {self._step} failed. Its output above says why.")
        print(f"The sandbox got {len(self.sandbox.requests)} requests, {len(self.sandbox.writes)} of them writes.")

    def sync(self, *arguments: str) -> None:
        self.step("See what a roster would change. Check mode writes nothing.", "sync", *arguments, "--check")
        self.step("Apply it.", "sync", *arguments)


def tour(demo: Demo) -> None:
    for name in ("new-hires.yml", "roster.csv"):
        shutil.copy(CHECKOUT / "examples" / name, OUTPUT)
    demo.step("Onboard the people in examples/new-hires.yml.", "onboard", "-e", "@new-hires.yml")
    demo.step("Run that again. Nothing changes.", "onboard", "-e", "@new-hires.yml")
    demo.step(
        "Elevate one of them.", "elevate", *_variables("elevate", users="ada.novak@example.com", role="scan_manager")
    )
    tenant, leaving = demo.sandbox.tenant, _variables("offboard", users=LEAVER, successor=SUCCESSOR)
    demo.step(
        "Disable a leaver, and hand her scans to a successor so that they keep running.",
        "offboard",
        *leaving,
        *_variables("offboard", hand_over="true"),
    )
    scans = [scan.name for scan in tenant.scans if scan.owner.username == SUCCESSOR and scan.scheduled]
    print(f"In the sandbox, {SUCCESSOR} now owns these scheduled scans: {', '.join(scans)}.")
    demo.step("Delete her account.", "offboard", *leaving, *_variables("offboard", delete="true"))
    demo.sync(*_variables("sync", roster="roster.csv"))
    demo.step("Export the whole tenant to tenant.yml.", "export")
    next(user for user in tenant.users.values() if user.username == SUCCESSOR).permissions = ADMINISTRATOR
    demo.step(f"Someone made {SUCCESSOR} an administrator by hand. Apply the file, which undoes that.", "apply")
    (OUTPUT / "staff.csv").write_text(_staff_list(tenant), encoding="utf-8")
    reviewing = _variables("review", roster="staff.csv", reviewer="security@example.com", protected="svc-*")
    demo.step("Review who has access, against a staff list. Each manager gets a sheet.", "review", *reviewing)
    for sheet in sorted((REVIEW / "decisions").iterdir()):
        _fill_in(sheet)
    demo.step("The demo has filled in the sheets. Apply their decisions, and certify them.", "certify")
    print(f"\nOpen {REVIEW / 'review.html'} and {REVIEW / 'certification.html'} in a browser.")


def _staff_list(tenant: Tenant) -> str:
    """Lena left yesterday and was offboarded. Victor left a month ago, and nobody noticed."""
    today = datetime.now(timezone.utc).date()
    last_days = {LEAVER: today - timedelta(days=1), "victor.petrov@example.com": today - timedelta(days=30)}
    team = tenant.group("SOC Analysts")
    managers = {user.username: SUCCESSOR for user in team.members} if team else {}
    people = [LEAVER, *(user.username for user in tenant.users.values() if not user.username.startswith("svc-"))]
    rows = (f"{name},{managers.get(name, '')},{last_days.get(name, '')}\n" for name in people)
    return "".join(["email,manager,termination date\n", *rows])


def _fill_in(sheet: Path) -> None:
    """As a manager would who takes every suggestion but one."""
    with sheet.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        row["decision"] = row["suggestion"]
        if row["username"] == "kenji.sato@example.com":
            row.update(decision="Scan Operator; remove Vulnerability Team", comment="Moved to the SOC in March.")
    with sheet.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def rehearse(demo: Demo, roster: Path, columns: str) -> None:
    _stage(demo.sandbox.tenant, roster, columns)
    # As JSON, because name=value would be cut at a space.
    variables = {"tenable_sync_roster": str(roster), **({"tenable_sync_columns": columns} if columns else {})}
    demo.sync("-e", json.dumps(variables, ensure_ascii=False))
    demo.step("Run that again.", "sync", "-e", json.dumps(variables, ensure_ascii=False))


def _stage(tenant: Tenant, roster: Path, columns: str) -> None:
    """Give the sandbox the domains, groups and custom roles that the roster expects of its real tenant."""
    sys.path.insert(0, str(link_collection()))
    package = "ansible_collections.accessops.tenable.plugins"
    reader = importlib.import_module(f"{package}.plugin_utils._roster.reader")
    roles = importlib.import_module(f"{package}.module_utils._api.roles")
    try:
        people = reader.read_roster(str(roster), columns=columns or None).people
    except reader.RosterError as error:
        raise SystemExit(f"{error}\nTo name columns: make demo ROSTER=file ROSTER_COLUMNS='username: Login'") from None
    domains = {person["username"].rpartition("@")[2].lower() for person in people if "@" in person["username"]}
    groups = {name.casefold(): name for person in people for name in person.get("groups", ())}
    named = {person["role"].casefold(): person["role"] for person in people if "role" in person}
    custom = [name for name in named.values() if roles.built_in_level(name) is None and not name.isdecimal()]
    added = {
        "approved domains": sorted(domains - tenant.domains),
        "groups": [tenant.add_group(name).name for name in groups.values() if not tenant.group(name)],
        "custom roles": [tenant.add_role(name).name for name in custom if not tenant.role(name)],
    }
    tenant.domains |= domains
    for kind, names in added.items():
        if names:
            print(f"The sandbox was given these {kind}, which your tenant must have too: {', '.join(names)}")


def _variables(role_name: str, **values: str) -> list[str]:
    return [part for name, value in values.items() for part in ("-e", f"tenable_{role_name}_{name}={value}")]


def main() -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    given = os.environ.get("ROSTER", "")
    roster = Path(given).expanduser().resolve() if given else None
    if roster and OUTPUT in roster.parents:
        raise SystemExit(f"Each demo empties {OUTPUT}. Move the roster out of it first.")
    shutil.rmtree(OUTPUT, ignore_errors=True)
    with Sandbox(populate(Tenant())) as sandbox:
        print(f"A sandbox with {len(sandbox.tenant.users)} users is running at {sandbox.url}. No real tenant is used.")
        if roster:
            rehearse(Demo(sandbox), roster, os.environ.get("ROSTER_COLUMNS", ""))
        else:
            tour(Demo(sandbox))
    print(f"\nThe sandbox has stopped. What the playbooks wrote is in {OUTPUT}.")


if __name__ == "__main__":
    with contextlib.suppress(KeyboardInterrupt):
        main()
        sys.exit(0)
    sys.exit("\nInterrupted. The sandbox has stopped.")
