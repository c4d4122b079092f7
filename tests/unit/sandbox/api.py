"""Plain HTTP calls to a sandbox."""

from __future__ import annotations

import requests

PASSWORD = "Correct-Horse-42"
PERMISSIONS = "/api/v3/access-control/permissions"
ROLES = "/access-control/v1/roles"
EVENTS = "/audit-log/v1/events"
ALL_WAYS_IN = {"api_permitted": True, "password_permitted": True, "saml_permitted": True}


class Api:
    """Calls with the keys that `user` has now; by default the administrator's."""

    def __init__(self, box, user=None):
        self.url = box.url
        env = box.env(user)
        self.headers = {"X-ApiKeys": f"accessKey={env['TENABLE_ACCESS_KEY']};secretKey={env['TENABLE_SECRET_KEY']}"}

    def __call__(self, method, path, body=None, **options):
        with requests.Session() as session:
            session.trust_env = False
            return session.request(
                method, self.url + path, json=body, headers=self.headers, **{"timeout": 20, **options}
            )

    def status(self, method, path, body=None):
        return self(method, path, body).status_code

    def json(self, method, path, body=None):
        reply = self(method, path, body)
        reply.raise_for_status()
        return reply.json()

    def get(self, path):
        return self.json("GET", path)
