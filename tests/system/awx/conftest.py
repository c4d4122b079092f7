from __future__ import annotations

import pytest

from tests.system.awx.jobs import Controller


@pytest.fixture
def awx(sandbox, company, tmp_path):
    return Controller(sandbox, tmp_path)
