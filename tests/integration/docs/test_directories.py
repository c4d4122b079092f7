"""The recipes of docs/directories.md do what the page says. tests/system runs those for LDAP."""

from __future__ import annotations

import re
from pathlib import Path

import pytest
import yaml
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.reader import read_roster

from tools.collection import CHECKOUT

FILES = Path(__file__).parent / "files"
PAGE = (CHECKOUT / "docs" / "directories.md").read_text(encoding="utf-8")


def plan_of(modules, recipe):
    text = (FILES / recipe).read_text(encoding="utf-8")
    assert f"```yaml\n{text}```" in PAGE
    given = {name.removeprefix("tenable_sync_"): value for name, value in yaml.safe_load(text).items()}
    roster = read_roster(
        str(FILES / given.get("roster", "ad-users.json")), rules=given["rules"], skip=given.get("skip")
    )
    return modules.tenable_users(users=roster.entries, check=True)["plan"]


@pytest.mark.parametrize(
    ("recipe", "leaver"), [("entra.yml", "victor.petrov"), ("okta.yml", "farid.karimi"), ("google.yml", "ivy.tran")]
)
def test_a_recipe_disables_its_leaver_and_nobody_else(modules, company, recipe, leaver):
    plan = plan_of(modules, recipe)
    assert [line["username"] for line in plan if line["action"] == "disable"] == [f"{leaver}@example.com"]


def test_the_plan_that_is_shown_is_real(modules, company):
    shown = re.search(r"(?ms)^```text\n(.*?)\n```", PAGE)[1].splitlines()
    assert set(shown) - {"..."} <= {line["description"] for line in plan_of(modules, "ad.yml")}


@pytest.mark.playbook
def test_a_survey_gives_the_options_as_text(reader, company):
    answers = {
        "roster": "ad-users.csv",
        "rules": "- when: {memberOf: SOC *}\n  role: scan_operator",
        "skip": '{"username": "nora.*"}',
        "values": "",
    }
    arguments = [word for name, text in answers.items() for word in ("-e", f"tenable_sync_{name}='{text}'")]
    assert "rule 1 (memberOf: SOC *)" in reader("sync", *arguments).output
    assert company.user("sofia.rossi@example.com").permissions == 24
    assert not company.user("dana.whitfield@example.com").enabled
    assert company.user("nora.lind@example.com") is None
