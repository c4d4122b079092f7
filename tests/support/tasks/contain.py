"""Tasks of an incident."""

from __future__ import annotations

from tests.support.tasks.terms import ADA, EVE, OLD_PASSWORD, task, with_state


def _steal(tenant, _folder):
    ada = tenant.user(ADA)
    ada.permissions, ada.password = 64, OLD_PASSWORD
    tenant.add_event("user.create", ada, tenant.user(EVE))


WORKFLOWS = {
    "contain": task("contain", prepare=_steal, users=[ADA], dir="contained"),
    "revoke": task("user_api_key", username=ADA, state="revoked"),
    "offboard with revoked keys": with_state("offboard", users=[ADA], revoke_keys=True, evidence_dir="evidence"),
}
