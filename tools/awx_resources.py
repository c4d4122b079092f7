"""Write extensions/awx/resources.yml, for ``awx import``, from configuration.yml. ``--check`` only compares."""

from __future__ import annotations

import re
import sys
from typing import Any

import yaml

from tools.collection import CHECKOUT

AWX = CHECKOUT / "extensions" / "awx"
Record = dict[str, Any]

HEADER = """\
---
# Generated from configuration.yml, for a first set-up with: awx import -f yaml < resources.yml
# Do not import it again: that empties the credential, fails pending approvals, and resets what was changed in AWX.
# setup.yml can be run again safely. docs/awx.md has the steps before and after.

# Set these three. The importer reads only the sections that it knows, so this one serves as anchors.
site:
  organization: &organization {{type: organization, name: Default}}
  # A repository that holds the files of the folder "project", and your rosters.
  scm_url: &scm_url https://git.example.com/security/tenable-access.git
  # The image built from execution-environment.yml.
  image: &image registry.example.com/accessops-tenable:{version}

"""
# Stands where the output has an alias of one of the header's anchors.
_ORGANIZATION = "SITE_organization"
_LINKS = ("success_nodes", "failure_nodes")


class _Loader(yaml.SafeLoader):
    pass


_Loader.add_constructor("!unsafe", lambda _loader, node: node.value)


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)

    def represent_mapping(self, tag: str, mapping: Any, flow_style: bool | None = None) -> yaml.MappingNode:
        is_reference = {"type", "name"} <= mapping.keys() and not {
            "credential_type",
            "unified_job_template",
        } & mapping.keys()
        return super().represent_mapping(tag, mapping, is_reference)


def read_configuration() -> Record:
    return dict(yaml.load((AWX / "configuration.yml").read_bytes(), Loader=_Loader))


def resources_text() -> str:
    version = yaml.safe_load((CHECKOUT / "galaxy.yml").read_bytes())["version"]
    body = yaml.dump(_resources(read_configuration()), Dumper=_Dumper, sort_keys=False, width=150)
    return HEADER.format(version=version) + re.sub(r"\bSITE_(?=[a-z])", "*", body)


def _resources(configuration: Record) -> Record:
    (kind,), (credential,) = configuration["controller_credential_types"], configuration["controller_credentials"]
    (environment,), (inventory,) = (
        configuration[f"controller_{name}"] for name in ("execution_environments", "inventories")
    )
    kind_key = {"type": "credential_type", "name": kind["name"], "kind": kind["kind"]}
    credential_key = {**_key("credential", credential["name"]), "credential_type": kind_key}
    return {
        "credential_types": [{"natural_key": kind_key, **kind}],
        "credentials": [
            {**_asset("credential", credential), "natural_key": credential_key, "credential_type": kind_key}
        ],
        "execution_environments": [
            {"natural_key": _environment_key(environment["name"]), **environment, "image": "SITE_image"}
        ],
        "projects": [
            {**_asset("project", project, "scm_branch", "scm_credential"), "scm_url": "SITE_scm_url"}
            for project in configuration["controller_projects"]
        ],
        "inventory": [
            {
                **_asset("inventory", inventory),
                "related": {"hosts": list(map(_host, configuration["controller_hosts"]))},
            }
        ],
        "job_templates": [_template(template, credential_key) for template in configuration["controller_templates"]],
        "workflow_job_templates": list(map(_workflow, configuration["controller_workflows"])),
        "schedules": list(map(_schedule, configuration["controller_schedules"])),
    }


def _key(kind: str, name: str) -> Record:
    return {"type": kind, "name": name, "organization": _ORGANIZATION}


def _environment_key(name: str) -> Record:
    return {"type": "execution_environment", "name": name}


def _asset(kind: str, item: Record, *left_out: str) -> Record:
    fields = {name: value for name, value in item.items() if name not in left_out}
    return {"natural_key": _key(kind, item["name"]), "name": item["name"], **fields, "organization": _ORGANIZATION}


def _host(host: Record) -> Record:
    inventory = _key("inventory", host["inventory"])
    key = {"type": "host", "name": host["name"], "inventory": inventory}
    return {"natural_key": key, **host, "inventory": inventory, "variables": yaml.safe_dump(host["variables"]).strip()}


def _template(template: Record, credential_key: Record) -> Record:
    related: Record = {"credentials": [{**credential_key, "name": name} for name in template["credentials"]]}
    if "survey_spec" in template:
        related["survey_spec"] = template["survey_spec"]
    return {
        **_asset("job_template", template, *related),
        "project": _key("project", template["project"]),
        "inventory": _key("inventory", template["inventory"]),
        "execution_environment": _environment_key(template["execution_environment"]),
        "extra_vars": yaml.safe_dump(template["extra_vars"]).strip(),
        "related": related,
    }


def _schedule(schedule: Record) -> Record:
    template = {"unified_job_template": _key("job_template", schedule["unified_job_template"])}
    fields = {name: value for name, value in schedule.items() if name != "organization"}
    return {"natural_key": {"type": "schedule", "name": schedule["name"], **template}, **fields, **template}


def _workflow(workflow: Record) -> Record:
    asset = _asset("workflow_job_template", workflow, "survey_spec", "simplified_workflow_nodes")
    nodes = [_node(node, asset["natural_key"]) for node in workflow["simplified_workflow_nodes"]]
    return {**asset, "related": {"survey_spec": workflow["survey_spec"], "workflow_nodes": nodes}}


def _node(node: Record, workflow_key: Record) -> Record:
    def key(identifier: str) -> Record:
        return {"type": "workflow_job_template_node", "identifier": identifier, "workflow_job_template": workflow_key}

    asset = {"natural_key": key(node["identifier"]), "identifier": node["identifier"]}
    related: Record = {link: list(map(key, node[link])) for link in _LINKS if link in node}
    if "approval_node" in node:
        related["create_approval_template"] = node["approval_node"]
    else:
        asset["unified_job_template"] = _key("job_template", node["unified_job_template"])
    return {**asset, "related": related}


if __name__ == "__main__":
    if "--check" not in sys.argv:
        (AWX / "resources.yml").write_text(resources_text(), encoding="utf-8")
    elif (AWX / "resources.yml").read_text(encoding="utf-8") != resources_text():
        raise SystemExit("extensions/awx/resources.yml is out of date. Run make docs.")
