"""The HT16K33 and the MAX7219: simulated, traced, probed and announced to Home Assistant."""

import pytest

from rig.gpio import section
from rig.steps import pressed
from rig.wait import wait_equal


@pytest.mark.parametrize(
    ("board", "lines"),
    [
        (
            "adafruit-7seg",
            [
                "update 21: oscillator on",
                "update e7: level 8 of 16",
                "update 81: display on\n",
                "shows G1=06 G2=00 G3=00 G4=00 G5=00 G6=00 G7=00 G8=00, on, level 8 of 16",
            ],
        ),
        (
            "max7219-8digit",
            [
                "update 0f 00: display test off",
                "update 0a 07: level 8 of 16",
                "update 0c 01: display on\n",
                "shows G1=00 G2=00 G3=00 G4=00 G5=00 G6=00 G7=00 G8=30, on, level 8 of 16",
            ],
        ),
    ],
)
def test_the_trace_decodes_each_command(paneld, board, lines):
    daemon = paneld(section("p", board=board, simulated="yes", idle="blank"), "--trace")
    daemon.put("p/text", "1")
    for line in lines:
        daemon.wait_log(f"trace: p: {line}")


def test_every_click_on_a_simulated_ht16k33_is_seen(paneld):
    daemon = paneld(section("p", chip="ht16k33", simulated="yes"))
    keys = ["k1_ks0", "k13_ks2", "k13_ks2", "k9_ks1"]
    with daemon.events() as events:
        for key in keys:
            daemon.put(f"p/keys/{key}", "click")
        wait_equal(lambda: pressed(events), keys)


def test_the_probe_lights_any_led_and_names_keys_as_the_datasheet_does(one_panel):
    panel, daemon = one_panel("ht16k33", board="adafruit-7seg")
    daemon.put("p/probe", {"leds": ["G8.S16"]})
    wait_equal(panel.grids, [0] * 7 + [0x8000])
    panel.press(k=13, ks=0)
    wait_equal(lambda: daemon.get("p")["probe"]["held"], ["K13.KS0"])


def test_home_assistant_is_told_of_both_chips(broker, paneld):
    client = broker.client()
    ini = section("shelf", chip="ht16k33", simulated="yes")
    paneld(broker.ini() + ini + section("meter", board="max7219-8digit", simulated="yes"))
    shelf, meter = (
        client.wait(f"homeassistant/device/paneld_pi_{name}/config").json
        for name in ("shelf", "meter")
    )
    assert (shelf["device"]["hw_version"], meter["device"]["hw_version"]) == ("ht16k33", "max7219")
    assert {"key_k1_ks0", "key_k13_ks2", "light", "text"} <= set(shelf["components"])
    assert not [name for name in meter["components"] if name.startswith("key_")]
