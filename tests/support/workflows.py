"""One task for each thing that the modules do, and a small tenant in which each has work."""

from __future__ import annotations

import json
import secrets
import shutil
from datetime import datetime, timedelta, timezone

from extensions.sandbox import Tenant
from tests.support.tasks import access, contain, lists, objects, offboarding, users
from tests.support.tasks.terms import ADA, BOB, CY, DEE, EVE, FAY, OLD_PASSWORD, PASSWORD
from tools.collection import CHECKOUT

MODULES = {path.stem for path in (CHECKOUT / "plugins" / "modules").glob("tenable_*.py")}
WORKFLOWS = {
    name: task
    for area in (users, lists, offboarding, objects, access, contain)
    for name, task in area.WORKFLOWS.items()
}


def small_tenant():
    def ago(days):
        return datetime.now(timezone.utc) - timedelta(days=days)

    tenant = Tenant()
    tenant.add_role("Old", ["TIO_BACKEND.ASSET.READ"])
    tenant.add_role("Held", ["TIO_BACKEND.ASSET.READ"])
    ada = tenant.add_user(ADA, "standard", email="ada@example.org", groups=["Old"], created=ago(9), last_login=ago(1))
    bob = tenant.add_user(BOB, "scan_manager", password=OLD_PASSWORD, locked=True, last_api_access=ago(1))
    tenant.issue_keys(bob)
    tenant.add_user(CY, "Held", last_login=ago(1))
    tenant.add_user(DEE, enabled=False)
    tenant.add_user(EVE, created=ago(400), last_login=ago(300))
    # As dormant as Eve, but only the activity log shows that someone has just enabled her again.
    tenant.add_event("user.update", tenant.admin, tenant.add_user(FAY, last_login=ago(300)), ago(1))
    tokens = {"sessionToken": secrets.token_urlsafe(), "X-Jwt": secrets.token_urlsafe()}
    tenant.add_event("user.authenticate.password", ada, ada, ago(1), tokens)
    tenant.add_scan(ada, "Weekly", scheduled=True)
    tenant.add_policy(ada, "Baseline")
    tenant.add_target_group(ada, "Servers")
    tenant.add_credential(ada, "Scan account")
    tenant.add_tag("A", "b")
    tenant.add_permission("Old", ["CanEdit"], [{"type": "Tag", "name": "A:b"}], [{"type": "User", "name": ADA}])
    return tenant


class Stage:
    """Runs one workflow as often as a test likes, each time from the same start if asked."""

    def __init__(self, workflow, sandbox, modules, folder):
        self.workflow, self.sandbox, self.folder = workflow, sandbox, folder / "stage"
        self.options = workflow.options_in(self.folder)
        self._task = getattr(modules.any, workflow.module)
        sandbox.dialect = workflow.dialect
        self.start_over()

    def start_over(self):
        self.sandbox.tenant = small_tenant()
        self.sandbox.clear_requests()
        self.sandbox.clear_faults()
        shutil.rmtree(self.folder, ignore_errors=True)
        if self.workflow.prepare:
            self.workflow.prepare(self.sandbox.tenant, self.folder)

    def run(self, **options):
        return self._task(**{**self.options, **options})

    def state(self):
        """The tenant, and what the files say, in terms that are the same from one start to the next."""
        tenant = self.sandbox.tenant
        known = {None: None, OLD_PASSWORD: "old", PASSWORD: "given"}
        known.update({path.read_text().strip(): "on file" for path in self.folder.glob("passwords/*.txt")})
        known.update({(keys["access_key"], keys["secret_key"]): "on file" for keys in self._read("keys.json")})
        state = {
            **tenant.snapshot(),
            "secrets": {
                user.username: [known.get(secret, "unknown") for secret in (user.password, user.keys)]
                for user in tenant.users.values()
            },
            "evidence": [_evidence(document) for document in self._read("evidence/*.json")],
            "contained": [_containment(document) for document in self._read("contained/*.json")],
            "review": [_review(document) for document in self._read("review/review.json")],
            "export": [path.read_text(encoding="utf-8") for path in self.folder.glob("tenant.yml")],
            "unfinished": len(list(self.folder.rglob("*.pending*"))),
        }
        return _without_audited_scans(state) if self.options.get("hand_over") else state

    def _read(self, pattern):
        return [json.loads(path.read_bytes()) for path in sorted(self.folder.glob(pattern))]


def _without_audited_scans(state):
    """A scan that moved before a run failed is no longer the leaver's when the next run writes the evidence."""
    return {**state, "evidence": [{**document, "scans": None} for document in state["evidence"]]}


def _evidence(document):
    audit = document["audit"]
    lists = {**audit["owned"], "stopped_scans": audit["stopped_scans"], "permissions": audit["permissions"]}
    return {
        **{key: document[key] for key in ("successor", "unreadable")},
        **{key: found and [item["name"] for item in found] for key, found in lists.items()},
        "not_licensed": audit["not_licensed"],
        "groups": document["account"]["groups"],
        "has_activity": bool(audit["activity"]),
        "is_deleted": bool(document["deleted_at"]),
    }


def _containment(document):
    return {key: document.get(key) for key in ("status", "previous_role", "role_to_give_back", "unreadable")}


def _review(document):
    return {key: len(value) for key, value in document.items() if isinstance(value, (list, dict))}
