"""The manual's LDAP recipes, as they are written, against real servers."""

from __future__ import annotations

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
import yaml

from extensions.sandbox import Sandbox
from tests.support.playbooks import Playbooks
from tests.system.directories.servers import PASSWORD, OpenLdap, Samba
from tools.collection import CHECKOUT, link_collection

BLOCKS = re.findall(r"(?ms)^```\w+\n(.*?)^```", (CHECKOUT / "docs" / "directories.md").read_text(encoding="utf-8"))
ADMINISTRATOR, STANDARD, DISABLED = "administrator", "standard", "disabled"
# Whoever can edit their own name in the directory chooses this text.
TEMPLATE = "Zo\xeb {{ 6 * 7 }}"


def block(*words):
    (found,) = (text for text in BLOCKS if all(word in text for word in words))
    return found


class Recipe:
    """One way to sync, with a folder and a tenant of its own."""

    def __init__(self, server, sandbox, folder, is_playbook):
        self.server, self.tenant, self.folder = server, sandbox.tenant, folder
        self.playbooks = Playbooks(sandbox, folder)
        self.tenant.add_group("SOC Analysts")
        folder.mkdir()
        (folder / "ldap-password.txt").write_text(PASSWORD)
        (folder / "ldap-password.txt").chmod(0o600)
        (folder / "ad.yml").write_text(block("CN=Sec Admins", "tenable_sync_skip") + "tenable_sync_prune: true\n")
        self.script = block("ldapsearch", "objectCategory" if isinstance(server, Samba) else "inetOrgPerson")
        if is_playbook:
            (folder / "sync.yml").write_text(self._playbook())
            self.script = "ansible-playbook sync.yml -e @ad.yml"

    def _playbook(self):
        text = block("community.general.ldap_search")
        if isinstance(self.server, Samba):
            return text
        # The manual says to take these two from the ldapsearch recipe.
        words = shlex.split(self.script.replace("\\\n", ""))
        search, *attributes = words[words.index("-b") + 2 : words.index(">")]
        plays = yaml.safe_load(text)
        plays[0]["tasks"][0]["community.general.ldap_search"].update(filter=search, attrs=attributes)
        return yaml.safe_dump(plays)

    def run(self, fails=False, script=None, **env):
        paths = {
            "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
            "ANSIBLE_COLLECTIONS_PATH": f"{link_collection()}:{CHECKOUT / '.build' / 'ldap'}",
        }
        process = subprocess.run(
            ["bash", "-c", script or self.script],
            env=self.playbooks.environment({**paths, **self.server.env(), **env}),
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            check=False,
        )
        assert (process.returncode != 0) is fails, process.stdout
        assert PASSWORD not in process.stdout
        return process.stdout

    def access(self):
        roles = {64: ADMINISTRATOR, 32: STANDARD}
        return {
            user.username.removesuffix("@example.com"): roles.get(user.permissions) if user.enabled else DISABLED
            for user in self.tenant.users.values()
            if user is not self.tenant.admin
        }


@pytest.fixture(params=[Samba, OpenLdap])
def server(request, tmp_path_factory):
    if request.param is Samba and os.geteuid():
        pytest.skip("Samba needs root.")
    # A socket's path has room for only 108 characters.
    with request.param(tmp_path_factory.mktemp("ldap") / "s").running() as running:
        listening = [each for each in psutil.Process(running.pid).net_connections() if not each.raddr]
        assert {each.laddr.ip for each in listening} == {running.address}
        yield running


@pytest.fixture
def recipes(server, tmp_path):
    with Sandbox() as first, Sandbox() as second:
        yield Recipe(server, first, tmp_path / "file", False), Recipe(server, second, tmp_path / "data", True)


def hire(server):
    people = {"ada": "Byrne, Ada", "lee": "Lee Novak", "zoe": TEMPLATE}
    for key in ("ada", "lee", "zoe", "kim", "sam", "noa", "eve", "pat", "ian", "old"):
        server.add_person(key, people.get(key, f"{key.title()} Example"))
    groups = [
        ("admins", "Sec Admins", "Groups", ["ada"]),
        ("days", "SOC Days", "Groups", ["lee", "zoe", "sam", "noa", "eve", "ian", "old"]),
        ("nights", "SOC Nights", "Groups", []),
        ("shift", "Night Shift", "Groups", ["kim"]),
        # Anyone who can create a group can make these.
        ("copy", "Sec Admins", "Clubs", ["eve"]),
        ("bar", "Book club | Sec Admins", "Groups", ["eve"]),
        ("comma", "Sec Admins, Former", "Groups", ["eve"]),
    ]
    for key, name, unit, members in groups:
        server.add_group(key, name, unit)
        for member in members:
            server.join(member, key)
    server.disable("old")


def test_the_tenant_follows_the_directory(server, recipes):
    expected = {}

    def sync(fails=False, **changes):
        expected.update(changes)
        outputs = [recipe.run(fails) for recipe in recipes]
        for recipe, output in zip(recipes, outputs):
            assert recipe.access() == expected, output
        return outputs

    hire(server)
    sync(ada=ADMINISTRATOR, **dict.fromkeys(("lee", "zoe", "sam", "noa", "eve", "ian"), STANDARD))
    assert {recipe.tenant.user("zoe@example.com").name for recipe in recipes} == {TEMPLATE}
    assert all("changed=0" in output for output in sync())

    # People move between groups and units, and groups are nested in a circle.
    server.leave("ada", "admins")
    server.join("ada", "days")
    server.join("lee", "admins")
    server.move("zoe", TEMPLATE, "Abroad")
    server.join("shift", "nights")
    server.join("nights", "shift")
    server.settle_in("pat", "shift")
    sync(ada=STANDARD, lee=ADMINISTRATOR, kim=STANDARD, pat=STANDARD)

    # People leave in each way that a directory shows. A passing lock-out is none of them.
    server.disable("sam")
    server.expire("ian")
    server.delete("noa")
    server.lock_out("kim")
    sync(sam=DISABLED, ian=DISABLED, noa=DISABLED)

    # A renamed group takes nothing from its people, and does not keep a leaver's access open.
    server.move("admins", "Security Admins", "Groups")
    server.disable("eve")
    assert all("may_be_empty" in output for output in sync(fails=True, eve=DISABLED))
    server.move("admins", "Sec Admins", "Groups")

    # A renamed person keeps their account.
    server.move("ada", "Okoro, Ada", "Staff")
    server.set_address("ada", "ada.okoro@example.com")
    if isinstance(server, Samba):
        # Only Active Directory keeps the old address.
        assert all("renamed" in output for output in sync(fails=True))
    for recipe in recipes:
        with (recipe.folder / "ad.yml").open("a") as variables:
            variables.write("tenable_sync_renamed: {ada.okoro@example.com: ada@example.com}\n")
    sync()


@pytest.mark.parametrize("server", [OpenLdap], indirect=True)
def test_a_search_that_hits_a_size_limit_disables_nobody(server, recipes):
    hire(server)
    for recipe in recipes:
        recipe.tenant.add_user("ian@example.com", role=32)
        assert "Size limit exceeded" in recipe.run(fails=True, LDAP_USER=server.limited_reader)
        assert recipe.access() == {"ian": STANDARD}

    # The file shows it too, for a script that goes on after the failure.
    recipe = recipes[0]
    careless = "ansible-playbook accessops.tenable.sync -e tenable_sync_roster=people.ldif -e tenable_sync_prune=true"
    assert "one page of several" in recipe.run(fails=True, script=careless)
    assert recipe.access() == {"ian": STANDARD}
