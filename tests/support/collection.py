from __future__ import annotations

from tools.collection import CHECKOUT, link_collection

__all__ = ["CHECKOUT", "link_collection"]
