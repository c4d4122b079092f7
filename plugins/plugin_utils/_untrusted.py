# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Keep text in a result from being read as a template."""

from __future__ import annotations

from typing import Any

from ansible.release import __version__ as core_version


def untrusted(result: dict[str, Any]) -> dict[str, Any]:
    """Before 2.19, Ansible templates any text that is not marked."""
    if tuple(map(int, core_version.split(".")[:2])) >= (2, 19):
        return result
    from ansible.utils.unsafe_proxy import wrap_var

    return dict(wrap_var(result))
