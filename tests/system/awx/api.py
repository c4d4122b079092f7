"""As much of AWX's REST API as `awx import` calls. It stores what it gets, and checks references and playbooks."""

from __future__ import annotations

import itertools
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
    "credential_types": ("credential_type", "kind inputs injectors"),
    "credentials": ("credential", "organization credential_type inputs"),
    "execution_environments": ("execution_environment", "organization image"),
    "projects": ("project", "organization scm_type scm_url scm_update_on_launch"),
    "inventories": ("inventory", "organization variables"),
    "hosts": ("host", "inventory variables"),
    "job_templates": (
        "job_template",
        "job_type project inventory execution_environment playbook extra_vars survey_enabled ask_job_type_on_launch",
    ),
    "workflow_job_templates": ("workflow_job_template", "organization survey_enabled allow_simultaneous"),
    "workflow_job_template_nodes": ("workflow_job_template_node", "identifier unified_job_template"),
}
UNUSED = ("users", "teams", "notification_templates", "inventory_sources", "applications", "schedules")
UNUSED += ("system_job_templates", "groups")
REFERENCES = ("organization", "credential_type", "project", "inventory", "execution_environment")
REFERENCES += ("workflow_job_template", "unified_job_template")
# Sublists that create an object, with the field that points back at the parent.
CHILDREN = {"hosts": ("hosts", "inventory"), "workflow_nodes": ("workflow_job_template_nodes", "workflow_job_template")}
SUBPATHS = (*CHILDREN, "credentials", "survey_spec", "success_nodes", "create_approval_template")


class Api:
    def __init__(self):
        self.objects = {}
        self.attached = {}
        self._ids = itertools.count(1)
        self._save("organizations", {"name": "Default"})

    def all(self, kind):
        return [item for item in self.objects.values() if item["type"] == kind]

    def answer(self, method, path, query, body):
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
            return self._save(name, {**item, **body}) if method == "PUT" else (200, item)
        kind, fields = LISTS.get(name, ("", ""))
        if method == "OPTIONS":
            names = ["name", "description", *fields.split()]
            return 200, {"actions": {"POST": {key: {"type": "id" if key in REFERENCES else "field"} for key in names}}}
        if method == "POST":
            return self._save(name, body)
        return _page([item for item in self.all(kind) if all(str(item[key]) == query[key] for key in query)])

    def _related(self, method, number, sub, body):
        if method == "GET":
            return _page([self.objects[other] for other in self.attached.get((number, sub), ())])
        if "id" in body:
            self.attached.setdefault((number, sub), []).append(body["id"])
            return 204, None
        self.attached[number, sub] = body
        return 200, {}

    def _save(self, name, fields):
        unknown = [key for key in REFERENCES if key in fields and fields[key] not in self.objects]
        if unknown:
            return 400, {key: ["No such object."] for key in unknown}
        if name == "job_templates":
            if not (AWX / "project" / fields["playbook"]).is_file():
                return 400, {"playbook": ["No such file in the project."]}
            fields["organization"] = self.objects[fields["project"]]["organization"]
        number = fields.get("id") or next(self._ids)
        url = f"{ROOT}{name}/{number}/"
        related = {sub: f"{url}{sub}/" for sub in SUBPATHS}
        related.update({key: self.objects[fields[key]]["url"] for key in REFERENCES if key in fields})
        own = {"id": number, "type": LISTS[name][0], "url": url, "related": related, "status": "successful"}
        self.objects[number] = {**fields, **own}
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

        do_GET = do_POST = do_PUT = do_OPTIONS = reply

        def log_message(self, *_arguments):
            """Quiet."""

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
