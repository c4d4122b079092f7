"""Secrets in text that came from the server."""

from __future__ import annotations

import html
import json
from urllib.parse import quote, quote_plus

import pytest
from ansible_collections.accessops.tenable.plugins.module_utils._errors import RejectedError
from ansible_collections.accessops.tenable.plugins.module_utils._redaction import MASK, redact

PASSWORDS = ["Plain-Horse-42", "Zq\"uo'te\\\\ 42/<&>+%Zq", 'Zqp\xe4ss\u4e2d\U0001f511"42\tZq', "Zq.*(a|b)[$^42Zq"]
ECHOES = {
    "raw": str,
    "json": lambda text: json.dumps(text)[1:-1],
    "json-utf8": lambda text: json.dumps(text, ensure_ascii=False)[1:-1],
    "json-twice": lambda text: json.dumps(json.dumps(text)[1:-1])[1:-1],
    "json-for-html": lambda text: json.dumps(text)[1:-1].replace("/", "\\/").replace("<", "\\u003C"),
    "repr": lambda text: repr(text)[1:-1],
    "bytes": lambda text: repr(text.encode())[2:-1],
    "url": quote,
    "form": quote_plus,
    "html": html.escape,
}


@pytest.mark.parametrize("password", PASSWORDS)
@pytest.mark.parametrize("echo", ECHOES)
def test_a_secret_is_masked_however_it_is_escaped(password, echo):
    assert redact(f"bad: {ECHOES[echo](password)}!", [password]) == f"bad: {MASK}!"


def test_a_secret_that_holds_another_is_masked_whole():
    assert redact("Horse-42-more", ["Horse-42", "", "Horse-42-more"]) == MASK


@pytest.mark.parametrize("token", ["0a" * 32, "eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxMjMifQ.c2ln"])
def test_what_looks_like_a_key_or_token_is_masked(token):
    assert redact(f"key={token}; key_{token}") == f"key={MASK}; key_{MASK}"


def test_identifiers_are_left():
    text = "ada@example.com a04478e0-d865-43c6-97b4-cc743369efee 0c54d9b098bc4c2595d31853d6b68f65"
    assert redact(text, ["Plain-Horse-42"]) == text


def rejection(client, body):
    with pytest.raises(RejectedError) as failure:
        client.write("PUT", "/users/2/chpasswd", body)
    return failure.value.msg


@pytest.mark.parametrize("password", PASSWORDS)
def test_an_error_that_echoes_the_request_shows_no_secret(sandbox, client, password):
    body = {"password": password, "current_password": "Former-Horse-41"}
    keys = f"{client.connection.access_key};{client.connection.secret_key}"
    sandbox.inject(400, body={"error": {"message": f"{keys} {json.dumps(body)}"}})
    assert f'{MASK};{MASK} {{"password": "{MASK}", "current_password": "{MASK}"}}' in rejection(client, body)


def test_a_secret_is_masked_before_the_quote_is_shortened(sandbox, client):
    sandbox.inject(400, body={"message": "x" * 295 + "Plain-Horse-42" + "x" * 9999})
    assert rejection(client, {"password": "Plain-Horse-42"}).endswith("x*****).")


def test_the_servers_words_stay_one_plain_line(sandbox, client):
    sandbox.inject(400, body={"message": "one\r\ntwo\x1b[2J\ud800three"})
    assert rejection(client, {"password": 1234}).endswith("(HTTP 400: one two [2J three).")
