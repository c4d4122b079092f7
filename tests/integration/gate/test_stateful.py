"""Every writer takes random turns on one tenant, and the sandbox judges each write that it gets.

For a longer history: GATE_ROUNDS=50 GATE_SEED=7 pytest tests/integration/gate/test_stateful.py
"""

from __future__ import annotations

import importlib
import json
import os
import random
import re
from collections import Counter

import pytest

from extensions.sandbox import server
from tests.support.loops import run_loop
from tests.support.rules import BREAK_GLASS, REMOVALS, RULES, TEAM, access_of, effects_between, readers, writers
from tests.support.workflows import MODULES

pytestmark = pytest.mark.controller
WRITERS = writers()
ROUNDS, SEED = int(os.environ.get("GATE_ROUNDS", "5")), int(os.environ.get("GATE_SEED", "1"))
# The modules whose items share reads.
LOOPED = {f"tenable_{name}" for name in ("user", "user_password", "elevate", "group", "permission", "role", "tag")}
# What plans and the journal call the sandbox's fields.
CALLED = {"password_temporary": "password"}


def things_in(tenant):
    """Each thing's fields. A membership belongs to the user."""
    state = tenant.snapshot()
    things = {(kind, name): each for kind in ("roles", "tags", "permissions") for name, each in state[kind].items()}
    # Tenable makes these by itself, with their tag.
    things = {key: each for key, each in things.items() if not key[1].endswith("' owner permissions")}
    things.update({("groups", name): {"saml": each["managed_by_saml"]} for name, each in state["groups"].items()})
    things["settings", "addresses"] = {"allowed": state["api_allow_list"]}
    for user in tenant.users.values():
        fields = state["users"][user.username]
        marks = [name for name in fields["groups"] if name.startswith("accessops ")]
        groups = [name for name in fields["groups"] if name not in marks]
        things["users", user.username] = {**fields, "groups": groups, "marks": marks, "password": user.password}
    return things


class Write:
    """One request, and what it did to the tenant."""

    def __init__(self, exchange, tenant, before, after):
        self.request = f"{exchange.method} {exchange.path}"
        self.touched = []
        for key in {*before, *after}:
            old, new = before.get(key), after.get(key)
            if old is None or new is None:
                # Whatever else changes, such as the permissions that named it, follows from this.
                self.touched = [(*key, None)]
                return
            self.touched += [(*key, CALLED.get(name, name)) for name in old if old[name] != new[name]]
        number = re.match(r"/users/(\d+)", exchange.path)
        if number and not self.touched:
            self.touched = [("users", tenant.users[int(number[1])].username, None)]

    def is_in(self, by_user, text):
        """`by_user` has the fields of the users who have an entry of their own, and `text` is all the rest."""
        text = _without_minutes(text)
        for kind, name, field in self.touched:
            if kind == "users" and field and name in by_user:
                is_shown = field in by_user[name] or "state" in by_user[name]
                if not (is_shown or (field == "groups" and TEAM in text)):
                    return False
            elif _without_minutes(name) not in text and not (field == "groups" and TEAM in text):
                return False
        return bool(text)


def _without_minutes(text):
    """A loan of four hours ends a minute later if the minute turns between the plan and the run."""
    return re.sub(r"until \d{8}T\d{4}Z", "until", text)


def plan_of(results):
    by_user, shown = {}, []
    for result in (each for each in results if each["changed"] or each["failed"]):
        diff = result.get("diff") or {}
        for side in diff.values():
            for name, fields in side.get("users", side).items() if isinstance(side.get("users", {}), dict) else ():
                if "@" in name and isinstance(fields, dict):
                    by_user.setdefault(name, set()).update(fields)
        shown.append(diff or {key: value for key, value in result.items() if key not in ("invocation", "warnings")})
    return by_user, json.dumps(shown) if shown else ""


def journal_of(entries):
    by_user = {}
    for entry in entries:
        if entry["kind"] == "user":
            by_user.setdefault(entry["name"], set()).update(entry["before"], entry["after"])
    return by_user, json.dumps([{**entry, "actor": None} for entry in entries]) if entries else ""


class History:
    def __init__(self, scene, monkeypatch):
        self.scene, self.tenant, self.random = scene, scene.tenant, random.Random(SEED)
        self.journal = scene.folder / "journal.jsonl"
        self.writes, self.seen, self.hires = [], Counter(), 0
        self.tenant.add_group(BREAK_GLASS)
        usual = server.dispatch

        def dispatch(tenant, dialect, exchange):
            before = things_in(tenant) if exchange.is_write else None
            reply = usual(tenant, dialect, exchange)
            if before and reply.status < 300:
                self.writes.append(Write(exchange, tenant, before, things_in(tenant)))
            return reply

        monkeypatch.setattr(server, "dispatch", dispatch)

    def by_hand(self):
        """The tenant stays small, and always has someone new, someone in TEAM and a break-glass administrator."""
        tenant, choose = self.tenant, self.random.choice
        self.hires += 1
        role = choose(["basic", "basic", "standard", "administrator", "administrator"])
        new = tenant.add_user(f"person{self.hires}@example.com", role, groups=[TEAM])
        if self.random.random() < 0.2:
            tenant.add_scan(new, f"Scan {self.hires}", scheduled=True)
        others = [user for user in tenant.users.values() if user not in (tenant.admin, new)]
        for user in others[:-5]:
            tenant.remove_user(user, tenant.admin)
        if not tenant.group(BREAK_GLASS).members:
            tenant.add_user(f"glass{self.hires}@example.com", "administrator", groups=[BREAK_GLASS, TEAM])
        return new

    def turn(self, writer, way, is_loop):
        new, tenant = self.by_hand(), self.tenant
        special = [tenant.admin, *tenant.group(BREAK_GLASS).members]
        anyone = self.random.sample(list(tenant.users.values()), 2)
        users = list(dict.fromkeys([*anyone, new]))
        users = users if is_loop else [self.random.choice([new, new, new, anyone[0], *special])]
        items = [writer.ways[way](self.scene, user) for user in users]
        spec = importlib.import_module(f"ansible_collections.accessops.tenable.plugins.modules.{writer.module}")
        offered = [rule for rule in RULES if rule.startswith("max_") and rule in spec.MODULE.spec and not is_loop]
        limits = {rule: self.random.choice([0, 1, 5, 5]) for rule in offered}
        options = {"journal": str(self.journal), "diff": True, **limits}

        def colleague():
            for user in (user for user in users if user is not tenant.admin):
                user.mfa_required = True
                user.email = user.email if "email" in items[0] else f"moved{self.random.randrange(999)}@example.com"

        self.writes = []
        self.journal.unlink(missing_ok=True)
        plan = plan_of(run_loop(self.scene, writer.module, items, check=True, **options))
        assert (self.scene.sandbox.writes, self.journal.exists()) == ([], False)
        before, scans = {user: access_of(tenant, user) for user in tenant.users.values()}, list(tenant.scans)
        results = run_loop(self.scene, writer.module, items, colleague if is_loop else lambda: None, **options)

        lines = self.journal.read_text().splitlines() if self.journal.exists() else []
        journal = journal_of([json.loads(line) for line in lines])
        for write in self.writes:
            assert write.is_in(*plan), f"{write.request} changed {write.touched}, which the plan lacks: {plan}"
            assert write.is_in(*journal), f"{write.request} changed {write.touched}, which the journal lacks: {lines}"
        assert any(result["changed"] for result in results) or not self.writes
        assert set(scans) <= set(tenant.scans), "A scan was lost."
        self.judge(writer, before, special, limits)
        self.seen[writer.module, is_loop] += bool(self.writes)

    def judge(self, writer, before, special, limits):
        after = {user: access_of(self.tenant, user) for user in before}
        effects = {user: effects_between(before[user], after[user]) for user in before}
        for user in special:
            assert not effects[user] & {*REMOVALS}, f"{user.username} lost access."
            assert before[user]["ways"] <= after[user]["ways"]
            assert user is self.tenant.admin or "ungroup" not in effects[user]
        # The table leaves a cell empty only because the module has no way to that effect.
        for rule, about in RULES.items():
            count = sum(bool(each.intersection(about)) for each in effects.values())
            assert not count or any(way.partition(" by ")[0] in about for way in writer.ways), rule
        counted = [user for user in before if before[user]["gets_in"] and not before[user]["is_lent"]]
        for rule, limit in limits.items():
            assert sum(bool(effects[user].intersection(RULES[rule])) for user in counted) <= limit, rule


def test_every_write_is_planned_lawful_and_recorded(scene, monkeypatch):
    history = History(scene, monkeypatch)
    wanted = [(module, False) for module in sorted(MODULES - readers())] + [(module, True) for module in sorted(LOOPED)]
    assert {module for module, _is_loop in wanted} <= WRITERS.keys(), "Add a Writer to tests/support/writers."
    turns = [(module, way, is_loop) for module, is_loop in wanted for way in WRITERS[module].ways]
    for number in range(ROUNDS + 20):
        # After the rounds, only those play on that chance has not yet let write.
        due = [turn for turn in turns if number < ROUNDS or not history.seen[turn[0], turn[2]]]
        for module, way, is_loop in history.random.sample(due, len(due)):
            print(f"round {number}: {module}, {way}{', in a loop' * is_loop}")
            history.turn(WRITERS[module], way, is_loop)
    assert [each for each in wanted if not history.seen[each]] == []
