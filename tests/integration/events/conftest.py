from __future__ import annotations

import asyncio
import runpy

import pytest

from tests.support.modules import connection_options
from tools.collection import CHECKOUT

PLUGINS = CHECKOUT / "extensions" / "eda" / "plugins"


class Source:
    """The event source, loaded as ansible-rulebook loads it, and run one poll at a time."""

    def __init__(self, arguments):
        self.loop = asyncio.new_event_loop()
        self.events = []
        self.rests = []
        self.is_queue_full = False
        self._waiting = self.loop.create_future()
        self._resume = None
        main = runpy.run_path(str(PLUGINS / "event_source" / "user_changes.py"))["main"]
        self.task = self.loop.create_task(main(self, arguments))

    async def put(self, event):
        if self.is_queue_full:
            await self._hand_over()
        self.events.append(event)

    async def rest(self, seconds):
        self.rests.append(seconds)
        await self._hand_over()

    async def _hand_over(self):
        self._resume = self.loop.create_future()
        self._waiting.set_result(None)
        await self._resume

    def poll(self):
        """The events of one poll. Raises what stopped the source."""
        self.events = []
        if self._resume:
            self._waiting = self.loop.create_future()
            self._resume.set_result(None)
        self.loop.run_until_complete(asyncio.wait([self.task, self._waiting], return_when=asyncio.FIRST_COMPLETED))
        if self.task.done():
            self.task.result()
        return self.events

    def kinds(self):
        """One poll, as pairs of type and account."""
        return [(event["type"], event["username"].partition("@")[0]) for event in self.poll()]

    def stop(self):
        if not self.loop.is_closed():
            self.task.cancel()
            self.loop.run_until_complete(asyncio.wait([self.task]))
            self.loop.close()


@pytest.fixture
def start(sandbox, monkeypatch):
    """`start(**options)` gives a source that has not polled yet. It does not retry, so one fault fails a poll."""
    sources = []

    def start_source(**options):
        sources.append(Source({**connection_options(sandbox), "rate_limit": 0, "max_wait": 0, **options}))
        return sources[-1]

    async def sleep(seconds):
        await next(source for source in sources if source.task is asyncio.current_task()).rest(seconds)

    monkeypatch.setattr(asyncio, "sleep", sleep)
    yield start_source
    for source in sources:
        source.stop()


@pytest.fixture
def source(start, company, both_dialects):
    """A source that has taken its baseline of the company."""
    watching = start()
    assert watching.poll() == []
    return watching


@pytest.fixture
def person(company):
    return lambda account: company.user(f"{account}@example.com")


@pytest.fixture
def defuse():
    return runpy.run_path(str(PLUGINS / "event_filter" / "defuse_templates.py"))["main"]
