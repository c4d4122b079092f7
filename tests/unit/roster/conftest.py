from __future__ import annotations

import pytest
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.faults import RosterError
from ansible_collections.accessops.tenable.plugins.plugin_utils._roster.reader import read_roster


@pytest.fixture
def read(tmp_path):
    """Save text or bytes under a name, and read that file as a roster."""

    def save_and_read(content, name="roster.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_roster(str(path), **options)

    return save_and_read


@pytest.fixture
def refusal(read, tmp_path):
    """Return the message with which a file is refused, without the folder's name."""

    def message(*arguments, **options):
        with pytest.raises(RosterError) as caught:
            read(*arguments, **options)
        return str(caught.value).replace(f"{tmp_path}/", "")

    return message
