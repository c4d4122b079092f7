from __future__ import annotations

import csv
import io
import json
from html.parser import HTMLParser

import pytest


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
        return self._modules.tenable_review(**{"dir": str(self.folder), **options})

    def fail(self, **options):
        return self._modules.failing.tenable_review(**{"dir": str(self.folder), **options})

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

    def having(self, finding):
        users = (node for node in self.graph["nodes"] if finding in node.get("findings", ()))
        return sorted(node["name"].removesuffix("@example.com") for node in users)

    def edit(self, **members):
        (self.folder / "review.json").write_text(json.dumps({**self.graph, **members}), encoding="utf-8")


@pytest.fixture
def review(modules, company, tmp_path):
    return Review(modules, tmp_path / "review")
