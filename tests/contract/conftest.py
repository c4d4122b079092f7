"""Fixtures of the contract tests."""

from __future__ import annotations

import pytest

from tests.contract.openapi import Spec


@pytest.fixture(scope="session")
def spec():
    return Spec.load()
