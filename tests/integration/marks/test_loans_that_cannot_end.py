"""A due loan and the rest of a list do not hold each other up."""

from __future__ import annotations

DUE = "accessops lent administrator until 20200101T0000Z then standard"
ADA, LEE = "ada@example.com", "lee@example.com"


def test_a_due_loan_of_the_keys_own_account_keeps_no_leaver_active(modules, tenant):
    tenant.add_user(ADA, "administrator")
    lee = tenant.add_user(LEE)
    tenant.add_group(DUE, [tenant.admin])

    result = modules.failing.tenable_users(users=[ADA, {"username": LEE, "enabled": False}])

    assert (lee.enabled, tenant.admin.permissions) == (False, 64)
    assert [failure["username"] for failure in result["failures"]] == [tenant.admin.username]


def test_the_due_loan_of_an_account_that_looks_renamed_ends(modules, tenant):
    ada = tenant.add_user(ADA, "administrator", groups=[DUE])

    modules.failing.tenable_users(users=[{"username": "ada.new@example.com", "email": ADA}], prune=True)

    assert (ada.enabled, ada.permissions, tenant.group(DUE)) == (True, 32, None)
