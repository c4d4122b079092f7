from __future__ import annotations

import csv
import shutil

import openpyxl
import pytest

from tools.collection import CHECKOUT


@pytest.fixture
def reader(playbooks, company, tmp_path):
    """Runs playbooks with the files and the vaulted password that the examples take for granted."""

    for example in (CHECKOUT / "examples").iterdir():
        shutil.copy(example, tmp_path)
    (tmp_path / "vpn-allowed.txt").write_text("kenji.sato@example.com\nomar.haddad@example.com\n")
    with (tmp_path / "entra-export.csv").open("w", newline="") as file:
        csv.writer(file).writerows([("userPrincipalName", "displayName"), ("ada@example.com", "Ada Novak")])
    workbook = openpyxl.Workbook()
    workbook.active.title = "Staff"
    workbook.active.append(("Login ID", "Teams", "Role"))
    workbook.active.append(("ada@example.com", "Auditors", "Accountant"))
    workbook.save(tmp_path / "access.xlsx")
    (tmp_path / "vault.yml").write_text("vault_tenable_password: Correct-Horse-9-Battery\n")

    def run(playbook, *arguments):

        return playbooks.run(playbook, "-e", "@vault.yml", *arguments, env={"HOME": str(tmp_path)})

    return run
