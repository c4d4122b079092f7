"""Tenable's OpenAPI documents and recorded traffic, which are not part of this repository."""

from __future__ import annotations

import json
import os
from pathlib import Path

import pytest

VARIABLE = "TENABLE_REFERENCE_DIR"


def load_reference(pattern):
    """The parsed files that match. Skips the test when the variable is unset, and fails it when it is wrong."""
    folder = os.environ.get(VARIABLE)
    if not folder:
        pytest.skip(f"{VARIABLE} is not set; it names the folder of Tenable's OpenAPI documents and recorded traffic")
    paths = sorted(Path(folder).glob(pattern))
    if not paths:
        pytest.fail(f"{VARIABLE} is {folder}, which holds no {pattern}")
    return [json.loads(path.read_text(encoding="utf-8")) for path in paths]
