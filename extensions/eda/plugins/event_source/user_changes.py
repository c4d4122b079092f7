# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""An ansible-rulebook event source for changes to the users of Tenable Vulnerability Management."""

from __future__ import annotations

import asyncio
import importlib
import importlib.util
import sys
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any

DOCUMENTATION = r"""
---
short_description: Emit an event for each change to a Tenable user
description:
  - Polls the user list of Tenable Vulnerability Management, which has no webhooks.
  - Each event has C(type), C(username), C(before), C(after) and C(changes). The types are V(created), V(deleted),
    V(enabled), V(disabled), V(role_changed), V(groups_changed), V(locked) and V(updated).
  - The first poll is a silent baseline. A failed or partial poll emits nothing, and polling goes on.
    The next good poll reports the changes.
  - A poll takes two requests, and one more to confirm each deletion. The first reads the users twice.
  - Keys that are wrong, or are not an Administrator's, stop the source.
version_added: 1.0.0
author: AccessOps contributors (!UNKNOWN)
requirements:
  - ansible-core >= 2.16
  - requests >= 2.25
options:
  interval:
    description: Seconds between the end of one poll and the start of the next.
    type: float
    default: 60
  state_file:
    description:
      - Where to remember the users, so that changes made while the source was down are reported when it starts.
      - A file that is damaged, from a newer release or from another tenant stops the source, and is left as it is.
      - So does a folder that cannot be written at the start. Later that is a warning, and the next poll tries again.
      - It is versioned JSON with mode 0600, and holds emails and two-factor phone numbers but no key. Give each source
        its own, on storage that lasts. Without it, each start is a new baseline.
      - It is written after a poll's events are queued. A stop before that repeats them, and an event that was queued
        but not acted on when ansible-rulebook died is lost.
    type: path
  access_key:
    description: An Administrator's access key. Falls back to E(TENABLE_ACCESS_KEY), then E(TIO_ACCESS_KEY).
    type: str
  secret_key:
    description: Its secret key. Falls back to E(TENABLE_SECRET_KEY), then E(TIO_SECRET_KEY).
    type: str
  url:
    description: The API's address; plain HTTP is for loopback only. Falls back to E(TENABLE_URL), then E(TIO_URL).
    type: str
    default: https://cloud.tenable.com
  validate_certs:
    description: Whether to verify the server's certificate. Falls back to E(TENABLE_VALIDATE_CERTS).
    type: bool
    default: true
  ca_path:
    description: A PEM file of the CA certificates to trust. Falls back to E(TENABLE_CA_PATH).
    type: path
  timeout:
    description: Seconds to wait for a connection or a reply. Falls back to E(TENABLE_TIMEOUT).
    type: float
    default: 30
  max_wait:
    description: The most seconds that one request spends waiting to be retried. Falls back to E(TENABLE_MAX_WAIT).
    type: float
    default: 300
  rate_limit:
    description: Requests a minute for this key on this machine; V(0) is no limit. Falls back to E(TENABLE_RATE_LIMIT).
    type: int
    default: 200
  tenant:
    description: The tenant's UUID. Keys of any other tenant stop the source. Falls back to E(TENABLE_TENANT).
    type: str
    version_added: 1.1.0
"""

EXAMPLES = r"""
- name: Watch for lockouts, with the keys in the environment
  hosts: localhost
  sources:
    - accessops.tenable.user_changes:
        interval: 120
        state_file: tenable-users.json
  rules:
    - name: Someone is locked out
      condition: event.type == "locked"
      action:
        print_event:
"""

_PACKAGE = "_accessops_tenable_plugins"


def _import_from_collection(name: str) -> ModuleType:
    """ansible-rulebook runs this file by its path, with no collection loader.

    The collection's plugins import each other relatively, so any package name will do. A private one leaves
    ``sys.path`` and ``ansible_collections`` alone, and always gives the copy that this file belongs to.
    """
    if _PACKAGE not in sys.modules:
        spec = ModuleSpec(_PACKAGE, None, is_package=True)
        spec.submodule_search_locations = [str(Path(__file__).resolve().parents[4] / "plugins")]
        sys.modules[_PACKAGE] = importlib.util.module_from_spec(spec)
    return importlib.import_module(f"{_PACKAGE}.{name}")


_watch = _import_from_collection("plugin_utils._events.watch").watch


async def main(queue: asyncio.Queue[Any], args: dict[str, Any]) -> None:
    """Queue events until cancelled."""
    await _watch(queue, args)
