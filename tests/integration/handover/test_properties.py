"""Generated scans keep everything but their owner, folder and start date. Generated rules keep their runs."""

from __future__ import annotations

from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import pytest
from ansible_collections.accessops.tenable.plugins.module_utils._api.configurations import Start
from ansible_collections.accessops.tenable.plugins.module_utils._workflows.handover.recurrence import (
    NoStartError,
    future_start,
)
from dateutil.rrule import rrulestr
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from extensions.sandbox import Tenant
from extensions.sandbox.settings import TRIGGERED

FORMAT = "%Y%m%dT%H%M%S"
DAYS = st.lists(st.sampled_from(["MO", "TU", "WE", "TH", "FR", "SA", "SU"]), min_size=1, unique=True).map(",".join)
PATTERNS = st.one_of(
    st.sampled_from(["DAILY", "WEEKLY", "MONTHLY", "YEARLY", "YEARLY;BYMONTH=3,9;BYDAY=-1SU", "YEARLY;BYDAY=20MO"]),
    st.builds("WEEKLY;BYDAY={}{}".format, DAYS, st.sampled_from(["", ";WKST=SU"])),
    st.sampled_from([1, 15, 28, -1]).map("MONTHLY;BYMONTHDAY={}".format),
    st.sampled_from(["2TU", "-1FR", "1MO,3MO", "MO,TU,WE,TH,FR;BYSETPOS=-1"]).map("MONTHLY;BYDAY={}".format),
)
RULES = st.builds("FREQ={};INTERVAL={}".format, PATTERNS, st.integers(1, 5))
ZONES = st.sampled_from(["UTC", "America/New_York", "Europe/Berlin", "Asia/Kolkata", "Pacific/Auckland"])
MOMENTS = st.integers(1_500_000_000, 1_900_000_000).map(lambda seconds: datetime.fromtimestamp(seconds, timezone.utc))
TEXT = st.text(st.characters(codec="utf-8", exclude_characters="*\u2022"), max_size=12)
SCHEDULES = st.fixed_dictionaries(
    {
        "enabled": st.booleans(),
        "rrules": RULES,
        "timezone": ZONES,
        "starttime": MOMENTS.map(lambda at: f"{at:{FORMAT}}"),
    }
)
SETTINGS = st.fixed_dictionaries(
    {"tag_targets_ip_selection": st.sampled_from([2, 3])},
    optional={
        **dict.fromkeys(("description", "emails", "portscan_range", "tcp_ping_dest_ports", "ssh_port"), TEXT),
        **dict.fromkeys(("ping_the_remote_host", "tcp_ping", "safe_checks"), st.sampled_from(["yes", "no"])),
        "scanner_id": st.sampled_from(["AUTO-ROUTED", "local"]),
        "discovery_mode": st.sampled_from(["Custom", "Port scan (all ports)"]),
        "tag_targets": st.lists(st.uuids().map(str), max_size=2),
        "filters": st.just([{"filter": "severity", "quality": "eq", "value": "Critical"}]),
        "scan_time_window": st.integers(0, 1440),
        "include_aggregate": st.booleans(),
    },
)
EXTRAS = st.sets(st.sampled_from(["template", "embedded", "managed", "audits", "plugins", "shares", "trash"]))


@settings(max_examples=40, deadline=None, suppress_health_check=list(HealthCheck))
@given(name=TEXT.filter(str.strip), options=SETTINGS, when=SCHEDULES | st.sampled_from([{}, TRIGGERED]), extras=EXTRAS)
def test_a_scan_is_equal_after_its_move(modules, sandbox, name, options, when, extras):
    tenant = sandbox.tenant = Tenant()
    ada, bob = tenant.add_user("ada@example.com", "standard"), tenant.add_user("bob@example.com", "scan_operator")
    scan = tenant.add_scan(ada, name, **options, **when)
    if "template" in extras:
        scan.template = tenant.add_policy(tenant.admin, "Baseline")
        scan.template.shares[None] = 16
    if "embedded" in extras:
        tenant.embed_credential(scan, "Windows")
    if "managed" in extras:
        tenant.attach_credential(scan, tenant.add_credential(ada, "Managed"))
    scan.audits = ["cis.audit"] if "audits" in extras else []
    scan.plugins = {"DNS": "disabled", "FTP": "enabled"} if "plugins" in extras else {}
    scan.shares = {tenant.all_users: 32, tenant.admin: 64, None: 16} if "shares" in extras else {}
    scan.in_trash = "trash" in extras
    before = tenant.snapshot()["configurations"]

    modules.tenable_user_objects(username=ada.username, successor=bob.username, kinds=["scans"])

    assert (scan.owner, tenant.snapshot()["configurations"]) == (ada if scan.in_trash else bob, before)


@settings(max_examples=200, deadline=None)
@given(rule=RULES, zone=ZONES, first=MOMENTS, now=MOMENTS)
def test_the_runs_to_come_stay_the_same(rule, zone, first, now):
    """python-dateutil is the judge."""
    start = future_start(Start(f"{first:{FORMAT}}", rule, zone), now)

    soon = (now + timedelta(seconds=30)).astimezone(ZoneInfo(zone)).replace(tzinfo=None)
    old, new = (rrulestr(f"DTSTART:{at}\nRRULE:{rule}") for at in (f"{first:{FORMAT}}", start))
    assert start > f"{soon:{FORMAT}}"
    assert list(new.xafter(soon, 4)) == list(old.xafter(soon, 4))


@pytest.mark.parametrize(
    ("rule", "zone", "expected"),
    [
        ("FREQ=WEEKLY;INTERVAL=1;BYDAY=SU", "Nowhere/Land", "20260705T020000"),
        ("FREQ=DAILY;UNTIL=20270101T000000Z", "UTC", "20260702T020000"),
        ("FREQ=DAILY;UNTIL=20260101", "UTC", "run out"),
        ("FREQ=YEARLY;COUNT=1", "UTC", "run out"),
        (None, "UTC", "run out"),
        ("FREQ=DAILY;COUNT=5000", "UTC", "cannot be worked out"),
        ("FREQ=HOURLY", "UTC", "cannot be worked out"),
        ("nonsense", "UTC", "cannot be worked out"),
        ("FREQ=DAILY", "../etc", "time zone"),
    ],
)
def test_rules_that_end_or_cannot_be_followed(rule, zone, expected):
    try:
        answer = future_start(Start("20240107T020000", rule, zone), datetime(2026, 7, 1, 12, tzinfo=timezone.utc))
    except NoStartError as error:
        answer = str(error)
    assert expected in answer
