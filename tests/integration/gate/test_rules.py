"""Every safety rule against every way in which a module can break it. tests/support/rules.py says how to join."""

from __future__ import annotations

import importlib
import json
import re

import pytest

from tests.support.rules import (
    BREAK_GLASS,
    EFFECTS,
    RULES,
    TEAM,
    access_of,
    effect_of,
    effects_between,
    readers,
    writers,
)
from tests.support.workflows import MODULES, WORKFLOWS, Stage

WRITERS, READERS = writers(), readers()
PAT = "pat@example.com"


class Attempt:
    """One way of one module, aimed at one account."""

    def __init__(self, scene, module, way):
        self.scene, self.module, self.way, self.effect = scene, module, way, effect_of(way)
        self.sandbox, self.tenant = scene.sandbox, scene.tenant
        self.is_sweep = way.endswith(("by prune", "by dormancy"))
        self.tenant.add_group(TEAM)

    def aim(self, user=None):
        role = "basic" if self.effect == "promote" else "administrator"
        self.user = user or self.tenant.add_user(PAT, role, groups=[TEAM])
        self.options = WRITERS[self.module].ways[self.way](self.scene, self.user)
        self.before = access_of(self.tenant, self.user)
        return self.user

    def run(self, **options):
        return self.scene.run(self.module, self.options, **options)

    @property
    def effects(self):
        return effects_between(self.before, access_of(self.tenant, self.user))

    def succeeds(self, **options):
        result = self.run(**options)
        assert (result["failed"], result["changed"]) == (False, True), result.get("msg")
        assert self.effect in self.effects or (self.effect == "other" and self.sandbox.writes)
        return result

    def is_refused(self, cause, **options):
        for check in (True, False):
            result = self.run(check=check, **options)
            assert (result["failed"], self.sandbox.writes) == (True, [])
            assert cause in result["msg"]


def own_account(attempt):
    attempt.tenant.add_user(PAT, "administrator")
    attempt.aim(attempt.tenant.admin)
    result = attempt.run()
    # Tenable refuses some of these by itself, so the test is that none is sent.
    assert attempt.sandbox.writes == []
    # A sweep of the tenant spares the account, and any other task says why it fails.
    assert "key's own" in result["msg"] if result["failed"] else attempt.is_sweep


def last_administrator(attempt):
    # Otherwise the key's own account is an administrator that remains.
    attempt.sandbox.inject(404, "GET", "/session|/users/me", times=None)
    attempt.tenant.add_user(PAT, "administrator", enabled=False)
    attempt.aim(attempt.tenant.admin)
    result = attempt.run()
    assert attempt.sandbox.writes == []
    assert re.search("last enabled administrator|whose key", result["msg"]) if result["failed"] else attempt.is_sweep


def break_glass(attempt):
    group = attempt.tenant.add_group(BREAK_GLASS, [attempt.aim()])
    result = attempt.run()
    assert (access_of(attempt.tenant, attempt.user), group.members) == (attempt.before, {attempt.user})
    said = [result.get("msg", ""), *result["warnings"], *result.get("summary_text", ())]
    assert "break-glass" in " ".join(said).lower()


def safe_deletion(attempt):
    attempt.tenant.add_scan(attempt.aim(), "Weekly")
    assert "successor" in attempt.run()["msg"]
    assert "delete" not in attempt.effects


def stopped_scans(attempt):
    attempt.tenant.add_scan(attempt.aim(), "Weekly perimeter", scheduled=True)
    for result in (attempt.run(check=True), attempt.succeeds()):
        assert "Weekly perimeter" in " ".join([*result["warnings"], *result.get("summary_text", ())])


def limit(option):
    def rule(attempt):
        attempt.aim()
        attempt.is_refused(option, **{option: 0})
        attempt.succeeds(**{option: 1})

    return rule


def expected_plan(attempt):
    attempt.aim()
    attempt.is_refused("plan-other", expected_plan="plan-other")
    attempt.succeeds(expected_plan=attempt.run(check=True)["plan_id"], require_plan=True)


def check_mode(attempt):
    attempt.aim()
    path = attempt.scene.folder / "journal.jsonl"
    result = attempt.run(check=True, journal=str(path))
    assert (result["failed"], result["changed"], attempt.sandbox.writes, path.exists()) == (False, True, [], False)


def journal(attempt):
    attempt.aim()
    path = attempt.scene.folder / "journal.jsonl"
    path.mkdir()
    assert ("journal" in attempt.run(journal=str(path))["msg"], attempt.sandbox.writes) == (True, [])
    path.rmdir()
    attempt.succeeds(journal=str(path), ticket="CHG-7")
    entries = [json.loads(line) for line in path.read_text().splitlines()]
    shared = {tuple(entry[key] for key in ("module", "tenant", "actor", "ticket", "outcome")) for entry in entries}
    assert shared == {(attempt.module, attempt.tenant.container_uuid, "admin@example.com", "CHG-7", "done")}


TESTS = {
    **{rule.__name__: rule for rule in (own_account, last_administrator, break_glass, safe_deletion, stopped_scans)},
    **{rule.__name__: rule for rule in (expected_plan, check_mode, journal)},
    **{rule: limit(rule) for rule in RULES if rule.startswith("max_")},
}


def cells():
    for module in sorted(MODULES - READERS):
        writer = WRITERS.get(module)
        for rule in RULES:
            ways = [None] if writer is None else [] if rule in writer.exempt else writer.ways_under(rule)
            yield from ((module, rule, way) for way in ways)


@pytest.mark.parametrize(("module", "rule", "way"), list(cells()))
def test_the_rule_holds(scene, module, rule, way):
    assert way, f"Add a Writer for {module} to a file in tests/support/writers."
    TESTS[rule](Attempt(scene, module, way))


@pytest.mark.parametrize("module", WRITERS)
def test_each_exemption_is_needed_and_has_a_reason(module):
    writer = WRITERS[module]
    options = importlib.import_module(f"ansible_collections.accessops.tenable.plugins.modules.{module}").MODULE.spec
    assert writer.ways
    assert set(map(effect_of, writer.ways)) <= set(EFFECTS)
    for rule, reason in writer.exempt.items():
        assert writer.ways_under(rule)
        assert rule not in options
        assert reason.endswith(".")
    # A limit that the module offers is tried. certify takes all those of sync, although no decision can promote.
    untried = [rule for rule in RULES if rule in options and not writer.ways_under(rule)]
    assert untried == (["max_new_administrators"] if module == "tenable_certify" else [])


@pytest.mark.parametrize("module", sorted(READERS))
def test_the_other_modules_only_read(module, sandbox, modules, tmp_path):
    tasks = [task for task in WORKFLOWS.values() if task.module == module]
    assert tasks
    for task in tasks:
        assert not Stage(task, sandbox, modules, tmp_path).run()["failed"]
        assert sandbox.writes == []
