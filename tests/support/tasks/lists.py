"""Tasks about all the people of a tenant."""

from __future__ import annotations

from tests.support.reviews import returned_sheet
from tests.support.tasks.terms import (
    ADA,
    BOB,
    CY,
    EVE,
    FAY,
    NEW,
    PASSWORD,
    task,
    with_state,
)

SHEETS, lay_out_review = returned_sheet({ADA: "basic; remove Old", BOB: "keep", EVE: "revoke"})

WORKFLOWS = {
    "sync": with_state(
        "users",
        users=[ADA, {"username": BOB, "role": "administrator"}, CY, FAY, NEW],
        defaults={"role": "Held", "groups": ["Old"], "password": PASSWORD, "require_password_change": True},
        prune=True,
    ),
    "review": task("review", dir="review", disable_dormant=True),
    "certify": task(
        "certify", prepare=lambda tenant, folder: lay_out_review(tenant, folder / "round"), dir="round", sheets=SHEETS
    ),
}
