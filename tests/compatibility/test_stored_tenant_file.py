"""A tenant file that a release wrote must build the same tenant in every later release."""

from __future__ import annotations

from pathlib import Path

from tests.support.tenant_files import ALL_KINDS, parsed

SAMPLE = Path(__file__).parent / "stored" / "1.1.0" / "tenant.yml"


def test_a_version_1_file_is_applied_whole(sandbox, tenant, modules):
    sandbox.dialect = "summary"  # The only one with LDAP accounts.
    modules.tenable_apply(**parsed(SAMPLE))

    state = tenant.snapshot()
    zoe, bob, sso = (state["users"][f"{name}@example.com"] for name in ("zoe", "Bob", "sso"))
    assert (zoe["name"], zoe["email"], zoe["role"]) == ("Zoë O'Neil", "zoe@example.org", "Analyst")
    assert zoe["groups"] == ["No", "SSO"] and state["groups"]["SSO"]["managed_by_saml"]
    assert (bob["role"], bob["enabled"], bob["api_permitted"]) == ("Basic", False, False)
    assert (sso["role"], sso["type"], sso["password_permitted"]) == ("Scan Operator", "ldap", False)
    assert state["roles"]["Analyst"]["privileges"] == ["TIO_BACKEND.ASSET.READ"]
    assert state["tags"]["Net:Lab"]["filters"]["asset"]["and"][0]["value"] == "192.0.2.0/24"
    assert state["permissions"]["Lab"]["subjects"] == [("User", "zoe@example.com"), ("UserGroup", "No")]


def test_a_version_2_file_is_applied_whole_and_exported_again(tenant, modules, tmp_path):
    path = tmp_path / "tenant.yml"
    path.write_bytes((SAMPLE.parent.parent / "1.2.0" / "tenant.yml").read_bytes())
    tenant.add_user("ada@example.com", "standard", groups=["SOC"])
    modules.tenable_apply(**parsed(path), prune=ALL_KINDS)

    users = tenant.snapshot()["users"]
    assert (users["ada@example.com"]["enabled"], users["ada@example.com"]["groups"]) == (True, ["SOC"])
    assert (users["svc-ci@example.com"]["role"], users["svc-ci@example.com"]["mfa_required"]) == ("Scan Manager", True)
    assert tenant.allowed_addresses == {4: "127.0.0.0/8, 192.0.2.1-192.0.2.9", 6: "2001:db8::/32"}
    assert not modules.tenable_export(file=str(path))["changed"]
