"""The entities, through Home Assistant's own states and services, down to the chip's RAM."""

import subprocess

from rig.glyphs import masks
from rig.wait import wait_equal, wait_for

ICONS = [f"switch.hall_icon_led{n}" for n in range(1, 9)]
KEYS = [f"event.hall_key_s{n}" for n in range(1, 9)]


def gestures(hass, entity):
    states = hass.ask("history", entity)
    return [s["attributes"]["event_type"] for s in states if s["attributes"].get("event_type")]


def test_every_entity_appears_on_one_device(home):
    wait_equal(
        lambda: home.hass.states("hall"),
        {
            "light.hall": "on",
            "text.hall_text": "",
            "notify.hall_message": "unknown",
            "notify.hall_alert": "unknown",
            "button.hall_dismiss": "unknown",
            "select.hall_page": "unknown",
            "sensor.hall_showing": "idle",
            "switch.hall_flip": "off",
            "sensor.hall_status": "online",
            **dict.fromkeys(ICONS, "off"),
            **dict.fromkeys(KEYS, "unknown"),
        },
    )
    (device,) = home.hass.ask("devices")
    assert (device["name"], device["model"]) == ("hall", "led-and-key")
    assert device["configuration_url"] is None
    entities = home.hass.ask("entities")
    assert {entity["device_id"] for entity in entities.values()} == {device["id"]}
    assert entities["sensor.hall_status"]["entity_category"] == "diagnostic"


def test_text_reaches_the_chip(home):
    home.hass.call("text.set_value", "text.hall_text", value=" 21.5°C")
    wait_equal(home.chip.digits, masks(" 21.5°C", 8))
    home.hass.wait_state("text.hall_text", "21.5°C")


def test_text_stays_literal(home):
    for text in ['{"clock": true}', "{", "{{ 1 + 1 }}", 'a"\\b', "007", "None", "b'a'", "[1,2]"]:
        home.hass.call("text.set_value", "text.hall_text", value=text)
        home.hass.wait_state("text.hall_text", text)
        assert home.daemon.get("hall")["pages"]["main"] == {"text": text}

    home.hass.call("text.set_value", "text.hall_text", value="")
    wait_for(lambda: "main" not in home.daemon.get("hall")["pages"], "the text to go")


def test_text_from_elsewhere_is_cut_to_fit(home):
    home.daemon.put("hall/text", "é" * 1000)
    home.hass.wait_state("text.hall_text", "é" * 255)
    home.daemon.put("hall/text", {"number": 5})
    home.hass.wait_state("text.hall_text", "")


def test_the_light_reaches_every_level_of_the_chip(home):
    # Display control is 0x80, plus 8 while on, plus the level from 0.
    for brightness, control in [(1, 0x88), *((32 * n + 16, 0x88 + n) for n in range(1, 8))]:
        home.hass.call("light.turn_on", "light.hall", brightness=brightness)
        wait_equal(home.chip.control, control)

    home.hass.call("light.turn_on", "light.hall", brightness_pct=40)
    wait_equal(lambda: home.hass.attributes("light.hall")["brightness"], 102)
    home.hass.call("light.turn_off", "light.hall")
    home.hass.wait_state("light.hall", "off")
    wait_equal(home.chip.on, False)
    home.hass.call("light.turn_on", "light.hall")
    wait_equal(home.chip.control, 0x8B)
    home.hass.wait_state("light.hall", "on")


def test_a_message_interrupts_the_text(home):
    home.daemon.put("hall/text", "1")
    home.hass.call("notify.send_message", "notify.hall_message", message="HELLO")
    wait_equal(home.chip.digits, masks("HELLO", 8))
    home.hass.call("notify.send_message", "notify.hall_message", message="")
    wait_equal(home.chip.digits, masks("1", 8))

    home.hass.call("notify.send_message", "notify.hall_message", message="{a")
    wait_equal(lambda: [n["text"] for n in home.daemon.get("hall")["notifications"]], ["{a"])
    home.daemon.delete("hall/notify")


def test_an_alert_wakes_a_dark_panel_and_the_button_dismisses_it(home):
    home.daemon.put("hall/power", "off")
    home.hass.wait_state("sensor.hall_showing", "off")
    home.daemon.put("hall/notify", {"text": "unseen", "hold": True})
    home.hass.call("notify.send_message", "notify.hall_alert", message="door")
    wait_equal(home.chip.digits, masks("door", 8))
    home.hass.wait_state("sensor.hall_showing", "notification")

    for _ in range(2):
        home.hass.call("button.press", "button.hall_dismiss")
    wait_equal(lambda: home.daemon.get("hall")["notifications"], [])
    wait_equal(home.chip.on, False)
    home.daemon.put("hall/power", "on")


def test_switches_work_the_icons_and_flip(home):
    home.daemon.put("hall/text", "L")
    home.hass.call("switch.turn_on", ICONS[2])
    wait_equal(lambda: [word >> 8 for word in home.chip.grids()], [0, 0, 1, 0, 0, 0, 0, 0])
    home.hass.wait_state(ICONS[2], "on")
    home.hass.call("switch.turn_off", ICONS[2])
    home.hass.wait_state(ICONS[2], "off")
    home.daemon.put("hall/icons/led1", "blink")
    home.hass.wait_state(ICONS[0], "on")

    home.hass.call("switch.turn_on", "switch.hall_flip")
    wait_equal(home.chip.digits, masks("       7"))
    home.hass.wait_state("switch.hall_flip", "on")
    home.hass.call("switch.turn_off", "switch.hall_flip")
    wait_equal(home.chip.digits, masks("L", 8))


def test_a_held_key_fires_its_event_entity(home):
    home.chip.press(k=3, ks=3)
    wait_for(lambda: "repeat" in gestures(home.hass, KEYS[1]), "a repeat")
    home.chip.release(k=3, ks=3)
    wait_for(lambda: "long_press_end" in gestures(home.hass, KEYS[1]), "the release")
    fired = [gesture for gesture in gestures(home.hass, KEYS[1]) if gesture != "repeat"]
    assert fired == ["press_start", "long_press_start", "long_press_end"]
    assert gestures(home.hass, KEYS[2]) == []


def test_standard_events_leave_few_sets_of_attributes_to_record(home):
    assert home.daemon.reload(home.ini + "key_events = standard\n")
    wait_for(lambda: "single_press" in home.hass.attributes(KEYS[3])["event_types"], "the types")
    assert "multi_press_end" not in home.hass.attributes(KEYS[3])["event_types"]
    home.chip.press(k=3, ks=7)
    wait_for(lambda: gestures(home.hass, KEYS[3]).count("repeat") >= 6, "six repeats")
    home.chip.release(k=3, ks=7)
    wait_equal(lambda: gestures(home.hass, KEYS[3])[-2:], ["press_end", "long_press_end"])
    history = [state["attributes"] for state in home.hass.ask("history", KEYS[3])]
    assert len({str(attributes) for attributes in history if attributes.get("event_type")}) == 5


def test_an_icon_that_follows_a_source_is_a_binary_sensor(home):
    box = "[panel box]\nchip = tm1628\nsimulated = yes\ndigits = 4\nicon.usb = G5.S1\n"
    assert home.daemon.reload(home.ini + box + "[icon box.usb]\ntopic = disk\n")
    home.hass.wait_state("binary_sensor.box_icon_usb", "off")
    home.broker.client().publish("disk", "on")
    home.hass.wait_state("binary_sensor.box_icon_usb", "on")
    switch = wait_for(lambda: home.hass.ask("entities").get("switch.box_icon_usb"), "the switch")
    assert switch["disabled_by"] == "integration"
    assert switch["unique_id"] == "paneld_pi_box_icon_usb"


def test_the_device_links_to_a_page_that_others_can_reach(home, paneld):
    ini = "[http]\ntoken = only-the-link-is-read\n[panel attic]\nchip = tm1652\nsimulated = yes\n"
    daemon = paneld(home.broker.ini(node="far") + ini, listen="0.0.0.0:0")
    home.hass.wait_state("light.attic", "on")
    addresses = subprocess.check_output(["hostname", "--all-ip-addresses"], text=True).split()
    links = [f"http://{address}:{daemon.port}/#attic" for address in addresses if "." in address]
    assert home.hass.device("attic")["configuration_url"] in (links or [None])
