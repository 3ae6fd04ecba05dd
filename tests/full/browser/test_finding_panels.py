"""The page leads to the panel that its user means, and to a first one."""

from rig.simulated import simulated
from rig.wait import wait_for

IS_IN_VIEW = """
const { top, bottom } = document.querySelector(arguments[0]).getBoundingClientRect();
return top >= 0 && bottom <= document.querySelector('#dock').getBoundingClientRect().top;
"""


def test_the_address_scrolls_to_its_panel(paneld, page):
    daemon = paneld("".join(simulated(f"p{n}") for n in range(1, 31)))
    for name in ("p25", "p3"):
        page.chromium.get(f"{daemon.url}/#{name}")
        page.wait_live(daemon)
        page.wait_text("#inspected", name)
        wait_for(lambda name=name: page.script(IS_IN_VIEW, f"[data-panel={name}]"), name)


def test_the_shell_lines_name_the_chosen_panel(demo, page):
    page.click("#flip")
    wait_for(lambda: page.text("#curl").endswith("/hall/flip"), "the last command")
    page.choose("tv")
    page.wait_text("#curl", f"curl -d HELLO {demo.url}/api/v1/panels/tv/text")
    assert "/tv/text/set" in page.text("#mosquitto")


def test_the_advice_for_no_panels_gives_one(paneld, page):
    daemon = page.open(paneld(""))
    page.find("#first-panel")
    assert daemon.reload(page.text("#first-panel"))
    page.wait_text("#inspected", "trial")
    assert not page.shows("#no-panels")
