from __future__ import annotations

import csv
import io
import json
from html.parser import HTMLParser

import pytest

from tests.support.reviews import rows_of, with_staff


class _Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.pieces = set(), []
        self.feed(source)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.pieces.append(data)


class Review:
    """Runs the module into one folder, and reads what is there."""

    def __init__(self, modules, folder):
        self._modules = modules
        self.folder = folder

    def run(self, **options):
        return self._modules.tenable_review(**with_staff({"dir": str(self.folder), **options}))

    def fail(self, **options):
        return self._modules.failing.tenable_review(**with_staff({"dir": str(self.folder), **options}))

    @property
    def files(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}

    @property
    def graph(self):
        return json.loads(self.files["review.json"])

    @property
    def rows(self):
        table = io.StringIO(self.files["users.csv"].decode("utf-8-sig"), newline="")
        return {row["username"].removesuffix("@example.com"): row for row in csv.DictReader(table)}

    @property
    def page(self):
        return _Page(self.files["review.html"].decode())

    @property
    def text(self):
        return " ".join(self.page.pieces)

    @property
    def sheets(self):
        """The rows of each sheet, by names without their domain."""
        return {
            path.stem.replace("@example.com", ""): {row["username"].partition("@")[0]: row for row in rows_of(path)}
            for path in (self.folder / "decisions").glob("*.csv")
        }

    def having(self, finding):
        users = (node for node in self.graph["nodes"] if finding in node.get("findings", ()))
        return sorted(node["name"].removesuffix("@example.com") for node in users)

    def edit(self, **members):
        (self.folder / "review.json").write_text(json.dumps({**self.graph, **members}), encoding="utf-8")


@pytest.fixture
def review(modules, company, tmp_path):
    return Review(modules, tmp_path / "review")


@pytest.fixture
def roster(tmp_path):
    def write(*lines, name="staff.csv"):
        (tmp_path / name).write_text("\n".join(lines).replace("@,", "@example.com,").replace("@\n", "@example.com\n"))
        return str(tmp_path / name)

    return lambda *lines, **options: write(*lines, "", **options)
