"""The select and the sensors that follow a panel's pages."""

import pytest

from rig.glyphs import masks
from rig.wait import wait_equal, wait_for

SELECT, SHOWING = "select.hall_page", "sensor.hall_showing"


@pytest.fixture(autouse=True)
def no_pages(home):
    for name in home.daemon.get("hall")["pages"]:
        home.daemon.delete(f"hall/pages/{name}")
    wait_options(home, [])


def wait_options(home, options):
    wait_equal(lambda: home.hass.attributes(SELECT)["options"], options)


def test_the_select_follows_the_pages_and_brings_one_up(home):
    for name in ("to", "42", "on"):
        home.daemon.put(f"hall/pages/{name}", {"text": name, "dwell_s": 600})
    wait_options(home, ["42", "on", "to"])
    home.hass.wait_state(SELECT, "on")

    for name in ("42", "to"):
        home.hass.call("select.select_option", SELECT, option=name)
        wait_equal(home.chip.digits, masks(name, 8))
        home.hass.wait_state(SELECT, name)
        home.hass.wait_state(SHOWING, name)

    home.daemon.delete("hall/pages/to")
    wait_options(home, ["42", "on"])

    # This page shows before it is an option, and nothing changes afterwards.
    home.daemon.put("hall/pages/late", {"text": "1", "dwell_s": 600})
    home.hass.wait_state(SELECT, "late")


def test_pages_that_rotate_write_no_history_unless_that_is_enabled(home):
    home.hass.ask("enable", "sensor.hall_turn")
    for name in "ab":
        home.daemon.put(f"hall/pages/{name}", {"text": name, "dwell_s": 0.2})
    wait_options(home, ["a", "b"])
    home.hass.wait_state(SHOWING, "rotation")
    home.hass.wait_state(SELECT, "unknown")

    def history(entity):
        return [state["state"] for state in home.hass.ask("history", entity)]

    before = history(SELECT), history(SHOWING)
    turns = len(history("sensor.hall_turn"))
    wait_for(lambda: len(history("sensor.hall_turn")) > turns + 10, "ten turns")
    assert set(history("sensor.hall_turn")[-10:]) == {"a", "b"}
    assert (history(SELECT), history(SHOWING)) == before
