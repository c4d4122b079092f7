"""Tenable has no error codes, so the advice that follows a refusal goes by its words."""

from __future__ import annotations

import pytest

ADVICE = {"domain": "is not approved for this tenant", "duplicate": "is taken, but not in this tenant"}


@pytest.mark.parametrize(
    ("words", "causes"),
    [
        ("Invalid Domain", ["domain"]),
        ("Duplicate username", ["duplicate"]),
        ("ada@domain.example.com already exists", ["duplicate"]),
        ("domain.admin@example.com is in use", ["duplicate"]),
        ("The role does not exist", []),
    ],
)
def test_a_refused_account_is_explained_by_tenables_words(modules, sandbox, words, causes):
    sandbox.inject(400, "POST", "/users", body={"error": words})

    message = modules.failing.tenable_user(username="ada@example.com")["msg"]

    assert words in message
    assert [cause for cause, advice in ADVICE.items() if advice in message] == causes
