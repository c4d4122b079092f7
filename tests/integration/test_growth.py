"""No function's work grows faster than the tenant. Lines are counted, since a clock would depend on the machine."""

from __future__ import annotations

import importlib
import sys
from collections import Counter

import pytest

from extensions.sandbox import Sandbox
from tests.support.growth import ROLES, Work
from tests.support.large_tenant import large_tenant

pytestmark = [pytest.mark.controller, pytest.mark.usefixtures("clock")]

SMALL, LARGE = 50, 200


def forget_cached_answers():
    """Or an earlier test could make the small run look cheap."""
    ours = [module for name, module in sys.modules.items() if name.startswith("ansible_collections.accessops.")]
    for value in (value for module in ours for value in vars(module).values() if hasattr(value, "cache_clear")):
        value.cache_clear()


def lines_run(run):
    """The result, and how many lines each function of the collection ran."""
    lines = Counter()

    def count(frame, _event, _value):
        lines[frame.f_code] += 1
        return count

    def enter(frame, _event, _value):
        # A dataclass's own methods have no file, and a search with `in` calls one of them for each record.
        name = frame.f_code.co_filename
        # Making a password takes a random number of tries.
        is_counted = ("/tenable/plugins/" in name and not name.endswith("/passwords.py")) or name == "<string>"
        return count if is_counted else None

    forget_cached_answers()
    earlier = sys.gettrace()
    sys.settrace(enter)
    try:
        return run(), lines
    finally:
        sys.settrace(earlier)


def counts(role, users, folder):
    folder.mkdir()
    with Sandbox(large_tenant(users)) as sandbox:
        for changes, run in getattr(Work(sandbox, folder), role)():
            result, lines = lines_run(run)
            assert changes in (None, result["changed"])
            yield lines


def too_steep(role, folder):
    """With four times the users, a linear function runs 4 times the lines, and a search for each record 16 times."""
    small, large = (list(counts(role, users, folder / str(users))) for users in (SMALL, LARGE))
    return [
        f"{code.co_filename.partition('/plugins/')[2]}:{code.co_firstlineno} {code.co_name}: {few[code]}, then {lines}"
        for few, many in zip(small, large)
        for code, lines in many.items()
        if lines > max(7 * few[code], LARGE / 2)
    ]


@pytest.mark.parametrize("role", ROLES)
def test_the_work_of_a_role_grows_no_faster_than_the_tenant(role, tmp_path):
    places = too_steep(role, tmp_path)

    assert not places, "\n".join(places)


def test_every_role_that_reads_a_tenant_is_counted(request):
    roles = {path.name.removeprefix("tenable_") for path in (request.config.rootpath / "roles").iterdir()}

    assert roles - set(ROLES) == {"sandbox"}


def test_a_linear_search_is_noticed(monkeypatch, tmp_path):
    names = importlib.import_module("ansible_collections.accessops.tenable.plugins.module_utils._names")

    def find_all(index, name):
        return [record for record in index if names.fold(index._name_of(record)) == names.fold(name)]

    monkeypatch.setattr(names.NameIndex, "find_all", find_all)

    assert any(" fold: " in place for place in too_steep("onboard", tmp_path))
