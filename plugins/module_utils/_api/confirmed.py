# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Writes that count as done only once the tenant shows them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .._errors import BrokenReplyError, RejectedError
from .._http.client import Client


def confirm(client: Client, shows: Callable[[], bool], change: str) -> None:
    if not client.read_back(shows):
        raise BrokenReplyError(
            f"Tenable accepted {change}, but does not show it. Someone else may have changed it since. Run again."
        )


def put_confirmed(client: Client, path: str, body: dict[str, Any], shows: Callable[[], bool], what: str) -> None:
    client.write("PUT", path, body, took_effect=shows)
    confirm(client, shows, f"the change to {what}")


def delete_confirmed(client: Client, path: str, is_gone: Callable[[], bool], what: str) -> None:
    try:
        client.write("DELETE", path, took_effect=is_gone)
    except RejectedError as error:
        # Someone else may have deleted it first.
        if error.status == 404 and is_gone():
            return
        raise
    confirm(client, is_gone, f"the deletion of {what}")
