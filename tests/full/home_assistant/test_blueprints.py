"""Automations made from the blueprints that are shipped, from Home Assistant to the chip."""

import json

import pytest

from rig.glyphs import masks
from rig.wait import wait_equal, wait_for

DESK = "[panel desk_2]\nboard = led-and-key\nsimulated = yes\nlong_press_ms = 1500\n"
KEY = "event.desk_2_key_s1"


@pytest.fixture
def hall(home):
    """The device's id, as the editor's list gives it. The panel is left without pages."""
    wait_for(lambda: home.hass.attributes("sensor.hall_status").get("panel_topic"), "the topic")
    yield home.hass.device("hall")["id"]
    home.hass.automate("none")
    for name in home.daemon.get("hall")["pages"]:
        home.daemon.delete(f"hall/pages/{name}")


def add_desk(home, key_events="classic"):
    assert home.daemon.reload(home.ini + DESK + f"key_events = {key_events}\n")
    wait_for(lambda: home.hass.state(KEY) not in (None, "unavailable"), "the key")
    wait_equal(
        lambda: "single_press" in home.hass.attributes(KEY)["event_types"], key_events == "standard"
    )


def test_the_editors_lists_offer_the_panel_and_its_keys(home):
    inputs = {path: found["input"] for path, found in home.hass.ask("blueprints").items()}
    for blueprint, name in [("show-sensor", "panel"), ("announce", "panels")]:
        (wanted,) = inputs[f"paneld/{blueprint}.yaml"][name]["selector"]["device"]["filter"]
        assert wanted["manufacturer"] == home.hass.device("hall")["manufacturer"]
    (wanted,) = inputs["paneld/key-actions.yaml"]["key"]["selector"]["entity"]["filter"]
    assert wanted["device_class"] == [home.hass.attributes("event.hall_key_s1")["device_class"]]


def test_a_sensor_shows_at_once_and_goes_with_its_value(home, hall):
    celsius = {"unit_of_measurement": "°C"}
    home.hass.ask("set_state", "sensor.outside", "-3.5", celsius)
    home.hass.automate("show-sensor", {"panel": hall, "sensor": "sensor.outside"})
    wait_equal(home.chip.digits, masks("   -3.5°C"))
    home.hass.ask("set_state", "sensor.outside", "4.0", celsius)
    wait_equal(home.chip.digits, masks("    4.0°C"))
    assert home.daemon.get("hall")["pages"]["outside"]["ttl_s"] == 900
    home.hass.ask("set_state", "sensor.outside", "unavailable")
    wait_equal(lambda: home.daemon.get("hall")["pages"], {})


@pytest.mark.parametrize(
    ("entity", "state", "attributes", "label", "shown"),
    [
        ("sensor.co2", "612", {}, "CO2", "CO2  612"),
        ("sensor.floor", "7", {}, "2", "2      7"),
        ("sensor.code", "0042", {}, "", "0042"),
        ("sensor.all", "1", {}, "", "       1"),
        ("binary_sensor.door", "on", {}, "dr", "dr on"),
        ("sensor.dawn", "2026-03-01T06:45:00+00:00", {"device_class": "timestamp"}, "", "06:45"),
        ("sensor.living_room_multisensor_air_temperature", "21", {}, "", "      21"),
    ],
)
def test_any_entity_can_be_shown(home, hall, entity, state, attributes, label, shown):
    home.hass.automate("show-sensor", {"panel": hall, "sensor": entity, "label": label})
    home.hass.ask("set_state", entity, state, attributes)
    wait_equal(home.chip.digits, masks(shown.replace(":", "."), 8))


def test_a_change_that_paneld_missed_shows_when_it_is_back(home, hall):
    home.hass.ask("set_state", "sensor.count", "1")
    home.hass.automate("show-sensor", {"panel": hall, "sensor": "sensor.count"})
    wait_equal(home.chip.digits, masks("       1"))
    home.daemon.stop()
    home.hass.wait_state("sensor.hall_status", "unavailable")
    home.hass.ask("set_state", "sensor.count", "2")
    home.hass.ask("settle")
    home.daemon.start()
    wait_equal(home.chip.digits, masks("       2"))


@pytest.mark.parametrize("key_events", ["classic", "standard"])
def test_each_gesture_runs_its_own_action_once(home, key_events):
    add_desk(home, key_events)
    gestures = ["single_press", "double_press", "long_press"]
    actions = {name: [{"event": "test_action", "event_data": {"name": name}}] for name in gestures}
    home.hass.automate("key-actions", {"key": KEY, **actions})

    def actions_after(*movements):
        """Waits for the first action, and then until no run of the automation is left."""
        for movement in movements:
            home.daemon.put("desk_2/keys/s1", movement)
        first = wait_for(lambda: home.hass.ask("take_actions"), "an action")
        wait_equal(lambda: home.hass.attributes("automation.test_0")["current"], 0)
        return first + home.hass.ask("take_actions")

    assert actions_after("click", "click") == ["double_press"]
    assert actions_after("down") == ["long_press"]
    assert actions_after("up", "click") == ["single_press"]

    home.daemon.stop()
    home.hass.wait_state(KEY, "unavailable")
    home.daemon.start()
    wait_for(lambda: home.hass.state(KEY) != "unavailable", "the key to return")
    assert actions_after("down") == ["long_press"]
    home.daemon.put("desk_2/keys/s1", "up")


def test_a_classic_click_is_single_when_the_next_press_comes_too_late(home):
    add_desk(home)
    action = [{"event": "test_action", "event_data": {"name": "single"}}]
    home.hass.automate("key-actions", {"key": KEY, "single_press": action})
    client = home.broker.client()
    # These are replayed at once, so that only their times say that they were half a second apart.
    for event_type, time in [("press_end", "00.100"), ("press_start", "00.600")]:
        event = {"event_type": event_type, "time": f"2026-03-01T18:30:{time}Z"}
        client.publish("paneld/pi/desk_2/keys/s1", json.dumps(event))
        wait_equal(lambda: home.hass.attributes(KEY).get("time"), event["time"])
    wait_equal(lambda: home.hass.ask("take_actions"), ["single"])


def notifications(home, panel):
    return [each["text"] for each in home.daemon.get(panel)["notifications"]]


def test_an_event_wakes_the_chosen_panels_and_does_not_pile_up(home, hall):
    add_desk(home)
    panels = [hall, home.hass.device("desk_2")["id"]]
    sources = ["binary_sensor.door", "event.bell"]
    for source in sources:
        home.hass.ask("set_state", source, "unknown")
    home.hass.automate("announce", {"panels": panels, "sources": sources, "duration": 600})
    home.daemon.put("hall/power", "off")

    for state in ("off", "on", "off", "on"):
        home.hass.ask("set_state", "binary_sensor.door", state)
    home.hass.ask("set_state", "event.bell", "2026-03-01T06:45:00.000+00:00")
    wait_equal(home.chip.digits, masks("door", 8))
    for panel in ("hall", "desk_2"):
        wait_equal(lambda panel=panel: notifications(home, panel), ["door", "bell"])
    for _ in sources:
        home.daemon.delete("all/notify")
    home.daemon.put("hall/power", "on")


def test_only_a_real_change_to_the_chosen_state_is_announced(home, hall):
    inputs = {"panels": [hall], "state": "home", "duration": 600}
    home.hass.automate(
        "announce",
        {**inputs, "sources": ["person.a"], "message": "wrong"},
        {**inputs, "sources": ["person.b"], "message": "007"},
    )
    for state in ("home", "unavailable", "home"):
        home.hass.ask("set_state", "person.a", state)
    home.hass.ask("set_state", "person.a", "home", {"latitude": 1})
    home.hass.ask("set_state", "person.a", "not_home")
    home.hass.ask("settle")
    for state in ("not_home", "home"):
        home.hass.ask("set_state", "person.b", state)
    wait_equal(lambda: notifications(home, "hall"), ["007"])
