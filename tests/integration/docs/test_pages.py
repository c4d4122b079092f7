"""What the manual tells people to run works, and what it points at exists."""

from __future__ import annotations

import re
import shlex

import pytest
import yaml

from tests.support.playbooks import play
from tools.collection import CHECKOUT

PAGES = [CHECKOUT / "README.md", *sorted(CHECKOUT.glob("docs/*.md"))]
# These need an AWX, or start a sandbox of their own.
RUN_BY_SYSTEM_TESTS = ("awx/setup.yml", "accessops.tenable.sandbox")
FOLLOWED_IN_A_SHELL = ("sandbox.md", "getting-started.md")


def runs_on(page):
    """The arguments of each run, in the page's order. Task lists that follow each other make one play."""
    runs = []
    for language, text in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8")):
        if language == "sh":
            commands = (shlex.split(line, comments=True) for line in re.sub(r"\\\n", " ", text).splitlines())
            runs += [
                [words[1].removeprefix("accessops.tenable."), *words[2:]]
                for words in commands
                if words[:1] == ["ansible-playbook"] and not words[1].endswith(RUN_BY_SYSTEM_TESTS)
            ]
        elif language == "yaml":
            items = yaml.safe_load(text)
            # A rulebook, or variables, or a play that needs an LDAP server.
            if not isinstance(items, list) or "sources" in items[0] or "ldap_search" in text:
                continue
            plays = items if "hosts" in items[0] else play(*items)
            if runs and isinstance(runs[-1][0], list):
                runs[-1][0] += plays
            else:
                runs.append([plays])
    return runs


@pytest.mark.playbook
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if runs_on(page) and page.name not in FOLLOWED_IN_A_SHELL],
    ids=lambda page: page.stem,
)
def test_the_playbooks_and_commands_run(reader, sandbox, page):
    for arguments in runs_on(page):
        sandbox.clear_requests()
        reader(*arguments)
        assert sandbox.requests, arguments


@pytest.mark.playbook
def test_the_leaver_play_reaches_the_other_systems(reader, company, tmp_path):
    reader(*runs_on(CHECKOUT / "docs" / "offboarding.md")[-1])

    assert not company.user("kenji.sato@example.com").enabled
    assert (tmp_path / "vpn-allowed.txt").read_text() == "omar.haddad@example.com\n"
    assert (tmp_path / "leaver-ticket.txt").read_text().splitlines()[0] == "kenji.sato@example.com: disabled"


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    broken = []
    for page in [*PAGES, *CHECKOUT.glob("docs/reference/*.md")]:
        for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text(encoding="utf-8")):
            name, _mark, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {link}")
    assert broken == []


def test_the_front_page_leads_to_every_page():
    linked = set(re.findall(r"\]\(([\w-]+\.md)\)", (CHECKOUT / "docs" / "README.md").read_text(encoding="utf-8")))
    assert linked == {page.name for page in PAGES} - {"README.md"}


def test_every_variable_that_a_page_names_exists():
    interface = (CHECKOUT / "tests" / "compatibility" / "interface.txt").read_text(encoding="utf-8")
    roles = "|".join(role.name for role in (CHECKOUT / "roles").iterdir())
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    named = set(re.findall(rf"\b(?:{roles})_(?!(?:result|report|role|module|csv)\b)\w+", text))
    # The manual's example of a slip.
    assert named - set(re.findall(r"\w+", interface)) == {"tenable_offboard_grace_day"}


def test_the_reference_gives_the_connection_options_once():
    pages = CHECKOUT.glob("docs/reference/*.md")
    assert [page.name for page in pages if "| `state_dir` |" in page.read_text(encoding="utf-8")] == ["README.md"]


def test_the_messages_under_troubleshooting_are_in_the_source():
    files = [*CHECKOUT.glob("plugins/**/*.py"), *CHECKOUT.glob("playbooks/*.yml")]
    # Joins the parts of a string that runs over several lines.
    source = re.sub(r'"\n\s*f?"', "", "".join(path.read_text(encoding="utf-8") for path in files))
    cells = re.findall(r"(?m)^\| (`.*?) \|", (CHECKOUT / "docs" / "troubleshooting.md").read_text(encoding="utf-8"))
    quoted = [words for cell in cells for words in re.findall("`(.*?)`", cell)]
    assert quoted
    assert [words for words in quoted if words not in source] == []
