"""Tasks of an incident."""

from __future__ import annotations

from tests.support.tasks.terms import ADA, EVE, OLD_PASSWORD, task


def _steal(tenant, _folder):
    ada = tenant.user(ADA)
    ada.permissions, ada.password = 64, OLD_PASSWORD
    tenant.add_event("user.create", ada, tenant.user(EVE))


WORKFLOWS = {
    "contain": task("contain", prepare=_steal, users=[ADA], dir="contained"),
    "revoke": task("user_api_key", username=ADA, state="revoked"),
}
