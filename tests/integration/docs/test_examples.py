"""Every plugin's EXAMPLES run, and every module returns what its RETURN says."""

from __future__ import annotations

import ast

import pytest
import yaml

from tests.support.playbooks import play
from tools.collection import CHECKOUT

PLUGINS = sorted(path for kind in ("modules", "lookup", "filter") for path in CHECKOUT.glob(f"plugins/{kind}/*.py"))
ANSIBLES_OWN = {"changed", "failed", "diff", "warnings", "invocation", "ansible_parsed"}
# Ansible adds these to any result that has a dest.
ANSIBLES_OWN |= {"uid", "gid", "owner", "group", "mode", "state", "size", "secontext"}
TYPES = {"str": str, "path": str, "int": int, "float": (int, float), "bool": bool, "list": list, "dict": dict}


def section(path, name):
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.Assign) and node.targets[0].id == name:
            return yaml.safe_load(node.value.value)
    raise AssertionError(f"{path.name} has no {name}")


def differences(value, documented, where=""):
    for key in value.keys() - documented.keys():
        yield f"{where}{key} is not documented"
    for key, field in documented.items():
        if key not in value:
            if field.get("returned", "always") in ("always", "success"):
                yield f"{where}{key} is missing"
        elif value[key] is not None and not isinstance(value[key], TYPES.get(field["type"], object)):
            yield f"{where}{key} is no {field['type']}"
        elif value[key] and "contains" in field:
            for item in items_of(value[key], field):
                yield from differences(item, field["contains"], f"{where}{key}.")


def items_of(value, field):
    if isinstance(value, list):
        return value
    is_keyed_by_name = not value.keys() & field["contains"].keys()
    return value.values() if is_keyed_by_name else [value]


@pytest.mark.playbook
@pytest.mark.parametrize("path", PLUGINS, ids=lambda path: path.stem)
def test_the_examples_run(reader, path):
    tasks = section(path, "EXAMPLES")
    own = [task for task in tasks if f"accessops.tenable.{path.stem}" in task]
    names = [task.setdefault("register", f"result_{number}") for number, task in enumerate(own)]
    publish = {"ansible.builtin.set_stats": {"data": {"results": f"{{{{ [{', '.join(names)}] }}}}"}}}

    run = reader(play(*tasks, publish))

    assert "skipping" not in run.output
    assert own or path.parent.name != "modules"
    for result in run.stats["results"]:
        documented = section(path, "RETURN")
        returned = {key: value for key, value in result.items() if key in documented or key not in ANSIBLES_OWN}
        assert list(differences(returned, documented)) == []
