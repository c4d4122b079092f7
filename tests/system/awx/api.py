"""As much of AWX's REST API as `awx import` and setup.yml call.

It stores what it gets, checks references and playbooks, and keeps the fields of a credential type that is in use.
"""

from __future__ import annotations

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

from tests.system.awx.jobs import AWX

ROOT = "/api/v2/"
# Each list's type, and its writable fields beside the name and the description. The importer drops all others.
LISTS = {
    "organizations": ("organization", ""),
    "teams": ("team", "organization"),
    "credential_types": ("credential_type", "kind inputs injectors"),
    "credentials": ("credential", "organization credential_type inputs"),
    "execution_environments": ("execution_environment", "organization image"),
    "projects": ("project", "organization scm_type scm_url scm_update_on_launch"),
    "inventories": ("inventory", "organization variables"),
    "hosts": ("host", "inventory variables"),
    "job_templates": (
        "job_template",
        "job_type project inventory execution_environment playbook extra_vars survey_enabled ask_job_type_on_launch"
        " allow_simultaneous",
    ),
    "workflow_job_templates": ("workflow_job_template", "organization survey_enabled allow_simultaneous"),
    "workflow_job_template_nodes": ("workflow_job_template_node", "identifier unified_job_template"),
    "workflow_approval_templates": ("workflow_approval_template", "timeout"),
    "schedules": ("schedule", "unified_job_template rrule"),
    "project_updates": ("project_update", ""),
}
UNUSED = ("users", "notification_templates", "inventory_sources", "applications")
UNUSED += ("system_job_templates", "groups")
REFERENCES = ("organization", "credential_type", "project", "inventory", "execution_environment")
REFERENCES += ("workflow_job_template", "unified_job_template")
# Sublists that create an object, with the field that points back at the parent.
CHILDREN = {"hosts": ("hosts", "inventory"), "workflow_nodes": ("workflow_job_template_nodes", "workflow_job_template")}
CHILDREN["schedules"] = ("schedules", "unified_job_template")
SUBPATHS = (*CHILDREN, "credentials", "survey_spec", "success_nodes", "failure_nodes", "update")
SUBPATHS += ("create_approval_template",)
DEFAULTS = {"projects": {"scm_revision": "0"}, "workflow_job_template_nodes": {"unified_job_template": None}}
DEFAULTS.update(inventories={"kind": ""}, credentials={"description": ""})
ROLES = {"read_role": 1000, "approval_role": 2000}


class Api:
    def __init__(self):
        self.objects = {}
        self.attached = {}
        self.writes = []
        self.is_git_down = False
        self.save("organizations", {"name": "Default"})

    def all(self, kind):
        return [item for item in self.objects.values() if item["type"] == kind]

    def named(self, kind, name):
        (item,) = [item for item in self.all(kind) if item["name"] == name]
        return item

    def nodes(self, name):
        workflow = self.named("workflow_job_template", name)["id"]
        nodes = self.all("workflow_job_template_node")
        return {node["identifier"]: node for node in nodes if node["workflow_job_template"] == workflow}

    def answer(self, method, path, query, body):
        if method not in ("GET", "OPTIONS"):
            self.writes.append(path)
        if path == "/api/":
            return 200, {"available_versions": {"v2": ROOT}}
        if path == ROOT:
            return 200, {name.replace("inventories", "inventory"): f"{ROOT}{name}/" for name in (*LISTS, *UNUSED)}
        name, number, sub = [*path.removeprefix(ROOT).strip("/").split("/"), None, None][:3]
        if sub in CHILDREN:
            name, parent = CHILDREN[sub]
            query, body = {parent: number}, {**body, parent: int(number)}
        elif sub:
            return self._related(method, int(number), sub, body)
        elif number:
            item = self.objects[int(number)]
            if name == "credential_types" and self.all("credential") and item["inputs"] != {**item, **body}["inputs"]:
                return 403, {"detail": "The type is in use."}
            return (200, item) if method == "GET" else self.save(name, {**item, **body})
        kind, fields = LISTS.get(name.removeprefix("unified_"), ("", ""))
        if method == "OPTIONS":
            names = ["name", "description", *fields.split()]
            return 200, {"actions": {"POST": {key: {"type": "id" if key in REFERENCES else "field"} for key in names}}}
        if method == "POST":
            return self.save(name, body)
        return _page([item for item in self.all(kind) if self._matches(item, query)])

    def _matches(self, item, query):
        tests = {
            "page_size": lambda _size: True,
            "or__name": lambda _name: True,
            "or__id": lambda number: item["id"] == int(number),
            "name__startswith": item.get("name", "").startswith,
            "organization__name": lambda name: self.objects[item["organization"]]["name"] == name,
        }
        return all(tests[key](value) if key in tests else str(item[key]) == value for key, value in query.items())

    def _related(self, method, number, sub, body):
        if sub == "update":
            outcome = {"finished": True, "failed": self.is_git_down, "scm_revision": "0"}
            return 202, self.save("project_updates", {"name": self.objects[number]["name"], **outcome})[1]
        if sub == "create_approval_template":
            status, template = self.save("workflow_approval_templates", body)
            self.save("workflow_job_template_nodes", {**self.objects[number], "unified_job_template": template["id"]})
            return status, template
        if sub == "survey_spec":
            if method == "POST":
                self.attached[number, sub] = body
            return 200, self.attached.get((number, sub), {})
        if sub == "credentials" and self.objects[number]["type"] == "credential_type":
            return _page(self.all("credential"))
        others = self.attached.get((number, sub), [])
        if method == "GET":
            return _page([self.objects[other] for other in others])
        others = [other for other in others if other != body["id"]] + ([] if "disassociate" in body else [body["id"]])
        self.attached[number, sub] = others
        if sub == "credentials":
            self.objects[number]["summary_fields"]["credentials"] = [{"id": other} for other in others]
        elif sub.endswith("_nodes"):
            self.objects[number][sub] = others
        return 204, None

    def save(self, name, fields):
        references = {key: fields[key] for key in REFERENCES if key in fields}
        references = {key: other for key, other in references.items() if other or key != "unified_job_template"}
        unknown = [key for key, other in references.items() if other not in self.objects]
        if unknown:
            return 400, {key: ["No such object."] for key in unknown}
        if name == "job_templates":
            if not (AWX / "project" / fields["playbook"]).is_file():
                return 400, {"playbook": ["No such file in the project."]}
            fields["organization"] = references["organization"] = self.objects[fields["project"]]["organization"]
        number = fields.get("id") or len(self.objects) + 1
        url = f"{ROOT}{name}/{number}/"
        related = {sub: f"{url}{sub}/" for sub in SUBPATHS}
        related.update({key: self.objects[other]["url"] for key, other in references.items()})
        own = {"id": number, "type": LISTS[name][0], "url": url, "related": related, "status": "successful"}
        summary = {"object_roles": {role: {"id": first + number} for role, first in ROLES.items()}}
        self.objects[number] = {**DEFAULTS.get(name, {}), "summary_fields": summary, **fields, **own}
        if name == "job_templates":
            self.objects[number]["summary_fields"]["project"] = {"name": self.objects[fields["project"]]["name"]}
        return 200 if "id" in fields else 201, self.objects[number]


def _page(results):
    return 200, {"count": len(results), "next": None, "results": results}


@contextmanager
def serving(api):
    class Handler(BaseHTTPRequestHandler):
        def reply(self):
            url = urlsplit(self.path)
            body = json.loads(self.rfile.read(int(self.headers.get("Content-Length", 0))) or "{}")
            status, document = api.answer(self.command, url.path, dict(parse_qsl(url.query)), body)
            self.send_response(status)
            self.send_header("Allow", "GET, POST, PUT, OPTIONS")
            self.end_headers()
            self.wfile.write(b"" if document is None else json.dumps(document).encode())

        do_GET = do_POST = do_PUT = do_PATCH = do_OPTIONS = reply

        def log_message(self, *_arguments):
            """Quiet."""

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
