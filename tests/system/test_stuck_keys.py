"""Keys that are down when a chip is first read: a jammed key, or another chip than the INI says."""

import pytest

from rig.steps import click, pressed, wait_offline, wait_online, wait_scans
from rig.wait import wait_equal, wait_for


def held(daemon):
    return {name for name, down in daemon.get("p")["keys"].items() if down}


@pytest.mark.parametrize("chip", ["tm1628", "tm1638", "tm1637", "tm1650"])
def test_a_jammed_key_does_nothing_until_it_has_been_released(gpio, wired, chip):
    panel = gpio.add_panel(chip)
    panel.press(k=1, ks=3)
    daemon = wired(panel.section("p", long_press_ms=50, **{"on_key.k1_ks3": "toggle-power"}))
    with daemon.events() as events:
        wait_equal(lambda: held(daemon), {"k1_ks3"})
        wait_scans(panel, 10)
        (warning,) = daemon.get("p")["warnings"]
        assert "k1_ks3; look for a jammed key" in warning
        assert daemon.log.count(f"p: {warning}") == 1

        panel.release(k=1, ks=3)
        wait_equal(lambda: held(daemon), set())
        assert (daemon.get("p")["warnings"], daemon.get("p")["power"]) == ([], True)

        click(events, panel, "k1_ks3", k=1, ks=3)
        assert events.gestures("k1_ks3")[0] == "press_start"
        assert not daemon.get("p")["power"]


def test_a_key_that_is_down_when_the_panel_returns_is_stuck_and_the_others_work(one_panel):
    panel, daemon = one_panel("tm1638", board="led-and-key")
    panel.unplug()
    wait_offline(daemon)
    with daemon.events() as events:
        panel.press(k=3, ks=1)
        panel.plug()
        wait_online(daemon)
        wait_equal(lambda: held(daemon), {"s1"})
        click(events, panel, "s2", k=3, ks=3)
        assert pressed(events) == ["s2"]
        assert "released: s1;" in daemon.get("p")["warnings"][0]


@pytest.mark.parametrize("cure", ["chip = tm1638", "board = led-and-key"])
def test_a_tm1638_that_is_called_a_tm1628_is_recognised(gpio, wired, cure):
    panel = gpio.add_panel("tm1638")
    ini = panel.section("p", long_press_ms=50)
    daemon = wired(ini.replace("chip = tm1638", "chip = tm1628"))
    with daemon.events() as events:
        wait_equal(lambda: held(daemon), {"k1_ks9", "k1_ks10", "k2_ks9", "k2_ks10"})
        assert cure in wait_for(lambda: daemon.get("p")["warnings"])[0]

        assert daemon.reload(ini.replace("chip = tm1638", cure))
        wait_scans(panel, 3)
        assert (held(daemon), daemon.get("p")["warnings"]) == (set(), [])
        assert events.of("key") == []
    gpio.take_violations()  # The TM1628's commands are not all in the TM1638's datasheet.
