from __future__ import annotations

import json
from datetime import datetime, timedelta, timezone

import pytest
import yaml

from extensions.sandbox.exported import tenant_from_export
from tests.support.tenant_files import ALL_KINDS

HERE, V6, ROUTE = "127.0.0.1", "2001:db8::/32", ".*/api-security-settings"


def used(tenant, address, days=1, action="user.authenticate.api_keys", **fields):
    when = datetime.now(timezone.utc) - timedelta(days=days)
    tenant.add_event(action, tenant.admin, tenant.admin, when, {"X-Forwarded-For": f"{address}, 10.9.9.9", **fields})


@pytest.mark.parametrize(
    ("mode", "addresses", "ipv4", "ipv6"),
    [
        ("add", ["10.0.0.7", " 192.0.2.1 - 192.0.2.9"], f"10.0.0.0/24, {HERE}, 192.0.2.1-192.0.2.9", V6),
        ("remove", ["10.0.0.128"], f"10.0.0.0/25, 10.0.0.129-10.0.0.255, {HERE}", V6),
        ("exact", ["2001:0DB8::1", "127.0.0.0/8"], "127.0.0.0/8", "2001:db8::1"),
    ],
)
def test_each_mode(tenant, converge, modules, mode, addresses, ipv4, ipv6):
    tenant.allowed_addresses = {4: f"{HERE},10.0.0.0/24", 6: V6}
    result = converge("tenable_api_allow_list", addresses=addresses, mode=mode)
    assert (tenant.allowed_addresses, result["warnings"]) == ({4: ipv4, 6: ipv6}, [])
    assert result["addresses"] == modules.tenable_api_allow_list_info()["addresses"] == f"{ipv4}, {ipv6}".split(", ")


def test_the_same_addresses_in_other_words_are_no_change(tenant, modules, sandbox):
    tenant.allowed_addresses = {4: f"10.0.0.0-10.0.0.255, {HERE}/32", 6: "2001:0DB8:0::/32"}
    same = [V6, HERE, "10.0.0.128/25", "10.0.0.0/25", "10.0.0.3"]
    for mode in ("add", "exact"):
        assert not modules.tenable_api_allow_list(addresses=same, mode=mode)["changed"]
    assert sandbox.writes == []


@pytest.mark.parametrize(
    "bad", ["", "office", "10.0.0.256", "10.0.0.9-10.0.0.1", "10.0.0.1-::2", "10.0.0.5/24", "fe80::1%eth0", "10.0.0.1-"]
)
def test_a_bad_address_is_refused_with_its_place(refused, files, bad):
    assert refused("tenable_api_allow_list", addresses=[HERE, bad]).startswith("addresses[1]: ")
    assert "line 5, column 3, api_allow_list[1]: " in files.fail({"api_allow_list": [HERE, bad]})["msg"]


@pytest.mark.parametrize("nothing", ["", None])
def test_an_empty_variable_does_not_open_the_api(tenant, modules, nothing):
    tenant.allowed_addresses[4] = HERE
    modules.failing.tenable_api_allow_list(addresses=nothing, mode="exact")
    assert tenant.allowed_addresses[4] == HERE


def test_the_first_entry_names_who_is_shut_out_and_the_open_family(tenant, converge, modules):
    used(tenant, "192.0.2.1")
    used(tenant, "::ffff:192.0.2.2", action="user.update", **{"X-Access-Type": "apikey"})
    used(tenant, "192.0.2.3", days=31)
    used(tenant, "192.0.2.4", action="user.authenticate.password")
    for allowed in (HERE, "2001:db8::5", "unknown"):
        used(tenant, allowed)
    _narrows, losers, half = converge("tenable_api_allow_list", addresses=[HERE])["warnings"]
    assert losers.endswith(": 192.0.2.1 (admin@example.com), 192.0.2.2 (admin@example.com).")
    assert "no IPv6 entry" in half and modules.tenable_api_allow_list_info()["warnings"] == [half]


def test_a_log_that_cannot_be_read_is_said_so(sandbox, modules):
    sandbox.inject(403, "GET", "/audit-log/.*", times=None)
    assert "Cannot tell which" in str(modules.tenable_api_allow_list(addresses=[HERE, V6])["warnings"])


@pytest.mark.parametrize("options", [{"addresses": [], "mode": "exact"}, {"addresses": [HERE], "mode": "remove"}])
def test_emptying_the_list_warns_that_it_opens_the_api(tenant, converge, options):
    tenant.allowed_addresses[4] = HERE
    assert "opens the API to everyone" in converge("tenable_api_allow_list", **options)["warnings"][0]
    assert tenant.allowed_addresses == {4: "", 6: ""}


def test_tenable_refuses_to_shut_out_the_caller_and_any_key_from_elsewhere(tenant, modules):
    result = modules.failing.tenable_api_allow_list(addresses=["192.0.2.1"])
    assert (result["status"], result["changed"]) == (400, False) and "this machine's public address" in result["msg"]
    tenant.allowed_addresses[4] = "192.0.2.1"
    assert modules.failing.tenable_api_allow_list_info()["status"] == 401


def test_a_file_sets_the_list_last_by_an_approved_plan(tenant, files, sandbox, tmp_path):
    content, journal, plan = {"api_allow_list": [HERE, V6], "groups": ["SOC"]}, tmp_path / "j", tmp_path / "plan.md"
    used(tenant, "192.0.2.1")
    planned = files.apply(content, check=True, plan_file=str(plan))
    assert "192.0.2.1" in plan.read_text() and "0.0.0.0/0" in plan.read_text().partition("Loses access")[2]
    files.fail({**content, "api_allow_list": [HERE]}, expected_plan=planned["plan_id"])
    files.apply(content, expected_plan=planned["plan_id"], journal=str(journal))
    assert [write.method for write in sandbox.writes] == ["POST", "PUT"]
    assert json.loads(journal.read_text().splitlines()[-1])["after"] == {"addresses": [HERE, V6]}
    assert not files.apply()["changed"]
    tenant.allowed_addresses[6] = ""
    assert "api_allow_list" in files.fail(fail_on_drift=True)["msg"]


@pytest.mark.parametrize("content", [{}, {"api_allow_list": None}])
def test_a_file_without_the_key_does_not_even_read_the_list(tenant, files, sandbox, content):
    tenant.allowed_addresses[4] = HERE
    assert not files.apply(content)["changed"]
    assert not any("security" in request.path for request in sandbox.requests)


def test_an_export_has_the_list_once_there_is_one_in_a_version_that_1_1_0_refuses(tenant, files):
    assert "api_allow_list" not in files.export()
    tenant.allowed_addresses = {4: f"{HERE}/32", 6: "::1"}
    assert (files.exported()["version"], files.exported()["api_allow_list"]) == (2, [HERE, "::1"])
    assert not files.apply(prune=ALL_KINDS)["changed"]
    tenant.allowed_addresses = {4: "", 6: ""}
    assert files.exported()["api_allow_list"] == []


def test_a_list_that_cannot_be_read_stops_only_an_export_that_would_lose_it(files, sandbox, modules):
    sandbox.inject(404, "GET", ROUTE, times=None)
    assert "api_allow_list" in modules.tenable_export(file=str(files.path))["warnings"][0]
    files.options({"api_allow_list": [HERE]})
    modules.failing.tenable_export(file=str(files.path))
    assert yaml.safe_load(files.path.read_text())["api_allow_list"] == [HERE]


def test_a_copy_of_a_limited_tenant_answers_on_loopback(files, sandbox):
    files.options({"version": 2, "api_allow_list": ["192.0.2.0/24", V6]})
    sandbox.tenant = tenant_from_export(files.path.read_bytes(), "tenant.yml")
    assert not files.apply()["changed"]
