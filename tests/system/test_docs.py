"""The manual's links, commands and recipes work."""

import json
import re
import shlex
import subprocess

import pytest

from rig.daemon import SOURCE, run_paneld
from rig.panelctl import PANELCTL, environment

PAGES = [SOURCE / "README.md", SOURCE / "CONTRIBUTING.md", *sorted(SOURCE.glob("docs/**/*.md"))]
USERS_PAGES = [page for page in SOURCE.glob("docs/*.md") if page.name != "benchmarks.md"]
GUIDES_PANELS = """
[panel hall]
board = led-and-key
simulated = yes

[panel front]
board = x96-max
simulated = yes
"""


def blocks(page, language):
    return re.findall(f"^```{language}\n(.*?)^```", (SOURCE / page).read_text(), re.M | re.S)


def anchors(path):
    headings = re.findall("^#+ (.*)$", path.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    for page in PAGES:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists(), f"{page.name}: {file}"
            assert not anchor or anchor in anchors(target), f"{page.name}: {file}#{anchor}"


def test_the_readmes_picture_is_there():
    (picture,) = re.findall('<img src="([^"]*)"', PAGES[0].read_text())
    assert (SOURCE / picture).exists()


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page for page in PAGES[2:] if f"({page.relative_to(SOURCE)})" not in readme] == []


def test_users_pages_carry_no_internals():
    internals = r"\b(?:scrub|ioctl|mailbox|planner|shadow|refresh thread)s?\b|`(?:daemon|tests)/"
    found = {page.name: re.findall(internals, page.read_text()) for page in USERS_PAGES}
    assert found and {name: words for name, words in found.items() if words} == {}


def test_the_wiring_examples_load(tmp_path):
    examples = blocks("docs/wiring.md", "ini")
    assert examples
    for example in examples:
        # Simulated, so that the pins of the machine that runs the tests play no part.
        simulated = re.sub(r"(?m)^\[panel .*", r"\g<0>\nsimulated = yes", example)
        (tmp_path / "paneld.ini").write_text(simulated)
        result = run_paneld("-c", tmp_path / "paneld.ini", "--check")
        assert (result.returncode, result.stderr) == (0, "")


def test_the_recipes_load_together(tmp_path):
    start, *recipes = blocks("docs/recipes.md", "ini")
    assert recipes
    (tmp_path / "paneld.ini").write_text(start)
    (tmp_path / "conf.d").mkdir()
    for number, recipe in enumerate(recipes):
        (tmp_path / "conf.d" / f"{number}.ini").write_text(recipe)
    result = run_paneld("-c", tmp_path / "paneld.ini", "--check")
    assert (result.returncode, result.stderr) == (0, "")


def test_the_readmes_configuration_loads(tmp_path):
    (ini,) = blocks("README.md", "ini")
    (tmp_path / "paneld.ini").write_text("[panel hall]\nboard = led-and-key\nsimulated = yes\n")
    (tmp_path / "conf.d").mkdir()
    (tmp_path / "conf.d/night.ini").write_text(ini)
    result = run_paneld("-c", tmp_path / "paneld.ini", "--check")
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize("page", ["README.md", "docs/api.md"])
def test_the_curl_lines_work_against_the_demo(paneld, page):
    daemon = paneld(None, "--demo")
    lines = re.findall("^(?:curl |P=).*", "".join(blocks(page, "sh")), re.M)
    script = "\n".join(lines).replace("localhost:1628", daemon.listen)
    result = subprocess.run(
        ["sh", "-ec", script], capture_output=True, check=True, env={"PATH": "/usr/bin:/bin"}
    )
    answers = [json.loads(line) for line in result.stdout.splitlines()]
    assert len(answers) == script.count("curl ") > 0
    assert [answer for answer in answers if "error" in answer] == []


@pytest.mark.parametrize("page", ["docs/first-panel.md", "docs/tv-box.md", "docs/panelctl.md"])
def test_the_panelctl_lines_work(paneld, page):
    daemon = paneld(GUIDES_PANELS)
    # The three that are left out wait for a person.
    line = "^(?:sudo )?panelctl (?!setup|watch|keys)(.*)"
    commands = re.findall(line, "".join(blocks(page, "sh")), re.M)
    assert commands
    for command in commands:
        result = subprocess.run(
            [PANELCTL, *shlex.split(command)], env=environment(daemon.url), capture_output=True
        )
        assert (result.returncode, result.stderr) == (0, b""), command
