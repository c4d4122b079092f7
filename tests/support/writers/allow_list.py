"""The module for the API allow list."""

from __future__ import annotations

import secrets

from tests.support.rules import NAMES_ONE, Writer


def limiting(_scene, _user):
    return {"addresses": ["127.0.0.1", f"2001:db8::{secrets.token_hex(2)}"], "mode": "exact"}


WRITERS = [Writer("tenable_api_allow_list", {"other": limiting}, {"expected_plan": NAMES_ONE})]
