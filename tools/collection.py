"""Make the checkout importable as ``ansible_collections.accessops.tenable``."""

from __future__ import annotations

from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
PARTS = ("galaxy.yml", "meta", "plugins", "roles", "playbooks", "extensions")


def link_collection() -> Path:
    """Return a collections path whose one collection is this checkout.

    Each part is linked on its own: a link to the checkout from inside it would be a loop.
    """
    root = CHECKOUT / ".build" / "collections"
    home = root / "ansible_collections" / "accessops" / "tenable"
    home.mkdir(parents=True, exist_ok=True)
    for part in PARTS:
        try:
            (home / part).symlink_to(Path(*[".."] * 5, part))
        except FileExistsError:
            continue
    return root
