from __future__ import annotations

import re

import pytest

from tests.support.playbooks import play

HOSTILE = "`x` @all <img src=x> [a](b) {{ 7 * 7 }}\n# Gains"
FILE = {
    "tags": [{"category": "Net", "value": "Lab"}],
    "groups": ["Lab"],
    "users": [
        {"username": "ada@example.com", "role": "standard", "groups": ["Lab"]},
        {"username": "zoe@example.com", "role": "administrator"},
    ],
    "permissions": [{"name": "Lab", "actions": ["CanUse"], "tags": ["Net:Lab"], "groups": ["Lab"]}],
}


@pytest.fixture
def plan(tmp_path):
    return tmp_path / "plan.md"


def test_counts_come_first_then_new_administrators_gains_and_losses(tenant, files, plan):
    tenant.add_user("ada@example.com")
    tenant.add_user("bob@example.com")
    tenant.add_user("zoe@example.com")
    tenant.add_permission("Old", ["CanUse"], [{"type": "AllTags"}], [{"type": "UserGroup", "name": "All Users"}])

    result = files.apply(FILE, prune=["users", "permissions"], plan_file=str(plan), check=True)

    assert re.sub(r"Made at .*\n\n", "", plan.read_text()).split("\n## Notes")[0] == (
        f"""# Tenable plan

|  | Create | Update | Disable | Delete |
| --- | ---: | ---: | ---: | ---: |
| Tags | 1 | 0 | 0 | 0 |
| Groups | 1 | 0 | 0 | 0 |
| Users | 0 | 2 | 1 | 0 |
| Permissions | 1 | 0 | 0 | 1 |

The plan's id is `{result["plan_id"]}`.

## New administrators (1)

- User `zoe@example.com`: role `Administrator` (was `Basic`)

## Gains access (2)

- User `ada@example.com`: role `Standard` (was `Basic`); group `Lab`
- Permission `Lab`: new, and gives `CanUse` on tag `Net:Lab` to group `Lab`

## Loses access (2)

- User `bob@example.com`: disabled
- Permission `Old`: deleted, and gave `CanUse` on all tags to everyone

## Other changes (2)

- Tag `Net:Lab`: new
- Group `Lab`: new
"""
    )


def test_names_stay_text(tenant, files, plan):
    user = {"username": "ada@example.com", "name": HOSTILE, "groups": [HOSTILE]}
    files.apply({"groups": [HOSTILE], "users": [user]}, plan_file=str(plan), check=True)
    text = plan.read_text()
    outside_code = re.sub(r"(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)", "", text)
    assert text.count("@all") == 3 and not re.search(r"[@<\[{`]|^# Gains", outside_code, re.MULTILINE)


def test_a_refusal_or_a_fault_replaces_an_earlier_plan(files, plan):
    files.fail(FILE, max_new_administrators=0, plan_file=str(plan))
    assert "Refusing to make 1 new administrator" in plan.read_text() and "zoe@" in plan.read_text()
    files.fail({"groups": ["All Users"]}, plan_file=str(plan))
    assert "is built in" in plan.read_text() and "zoe@" not in plan.read_text()


def test_the_plan_never_replaces_the_tenant_file(files, sandbox):
    assert "Markdown" in files.fail(FILE, plan_file=str(files.path))["msg"]
    assert files.apply(check=True)["changed"] and sandbox.writes == []


@pytest.mark.playbook
def test_a_template_stays_text_through_both_roles_in_a_process_of_their_own(tenant, playbooks, files, plan):
    template = "{{ 7 * 7 }}"
    tenant.add_group(template)
    roles = [
        {"ansible.builtin.include_role": {"name": f"accessops.tenable.tenable_{name}"}} for name in ("export", "apply")
    ]
    edit = {"ansible.builtin.replace": {"path": str(files.path), "regexp": "7 [*] 7", "replace": "8 * 8"}}

    run = playbooks.run(
        play(roles[0], edit, roles[1]),
        env={"TENABLE_IN_PROCESS": "false"},
        tenable_apply_prune="groups, users",
        tenable_apply_plan_file="plan.md",
    )

    assert list(tenant.snapshot()["groups"]) == ["All Users", "{{ 8 * 8 }}"]
    assert [step["name"] for step in run.result("apply")["plan"]] == ["{{ 8 * 8 }}", template]
    assert f"`{template}`" in plan.read_text()
