"""certify, each time with a round of its own."""

from __future__ import annotations

import tempfile

from tests.support.reviews import decide, with_sheets
from tests.support.rules import TEAM, Writer


def _deciding(words):
    def way(scene, user):
        folder = tempfile.mkdtemp(dir=scene.folder)
        scene.run("tenable_review", {"dir": folder, "reviewer": "boss@example.com"})
        decide(folder, {user.username.removesuffix("@example.com"): words})
        return with_sheets({"dir": folder})

    return way


def _ungroup(scene, user):
    scene.tenant.group(TEAM).members.add(user)
    return _deciding(f"remove {TEAM}")(scene, user)


WRITERS = [
    Writer("tenable_certify", {"disable": _deciding("revoke"), "demote": _deciding("basic"), "ungroup": _ungroup})
]
