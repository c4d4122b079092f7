from __future__ import annotations

import json
from datetime import datetime, timedelta

import pytest

from tests.support.marks import age_marks


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "evidence"


@pytest.fixture
def offboard(modules, company, folder):
    def run(*users, fails=False, **options):
        return (modules.failing if fails else modules).tenable_offboard(
            users=list(users), **{"evidence_dir": str(folder), **options}
        )

    return run


@pytest.fixture
def days_pass(company, folder):
    def shift(days):
        for event in company.events:
            event.received -= timedelta(days=days)
        for user in company.users.values():
            user.last_login = user.last_login and user.last_login - timedelta(days=days)
        age_marks(company, days=days)
        for file in folder.glob("*.json"):
            evidence = json.loads(file.read_text())
            moment = datetime.fromisoformat(evidence["disabled_at"].replace("Z", "+00:00")) - timedelta(days=days)
            file.write_text(json.dumps({**evidence, "disabled_at": moment.isoformat()}))

    return shift
