"""What the broker holds for Home Assistant. tests/full/home_assistant asks the real one."""

import json
import time

from rig.wait import wait_equal, wait_for

HALL = "[panel hall]\nchip = tm1628\nsimulated = yes\ndigits = 4\nkey.play = K1.KS3\n"
EXTRAS = "key.stop = K1.KS4\nicon.usb = G5.S1\n"
DESK = "[panel desk]\nchip = tm1652\nsimulated = yes\n"
ALWAYS = {"light", "text", "notify", "flip", "status"}
ALWAYS |= {"alert", "dismiss", "page", "showing", "turn"}


def config_topic(panel):
    return f"homeassistant/device/paneld_pi_{panel}/config"


def components(client, panel):
    return json.loads(client.last(config_topic(panel)) or "{}").get("components", {})


def test_each_panel_is_a_device_and_unnamed_keys_are_disabled(broker, paneld):
    client = broker.client()
    bare = "[panel bare]\nchip = tm1628\nsimulated = yes\n"
    paneld(broker.ini() + HALL + 'label = Hall "A"\n' + EXTRAS + bare)

    hall = client.wait(config_topic("hall")).json
    assert hall["device"]["name"] == 'Hall "A"'
    assert set(hall["components"]) == ALWAYS | {"key_play", "key_stop", "icon_usb"}
    disabled = [key for key, entity in hall["components"].items() if "enabled_by_default" in entity]
    assert disabled == ["turn"]

    entities = client.wait(config_topic("bare")).json["components"]
    keys = [entity for entity in entities.values() if entity["platform"] == "event"]
    assert [key["enabled_by_default"] for key in keys] == [False] * 20
    assert set(broker.retained("homeassistant/#")) == {config_topic("hall"), config_topic("bare")}


def test_a_flood_of_pages_makes_few_documents_and_ends_on_the_right_one(broker, paneld):
    client = broker.client()
    daemon = paneld(broker.ini() + HALL + DESK + "[page hall.power]\ntopic = silent\n")
    client.wait(config_topic("hall"))
    started = time.monotonic()
    for n in range(200):
        daemon.put(f"hall/pages/p{n}", "1")
        daemon.delete(f"hall/pages/p{n}")
    daemon.put("hall/pages/last", "1")

    wait_equal(lambda: components(client, "hall")["page"]["options"], ["last", "power"])
    assert len(client.on(config_topic("hall"))) <= 2 + (time.monotonic() - started) / 2
    assert len(client.on(config_topic("desk"))) == 1


def test_the_birth_message_brings_everything_again(broker, paneld):
    client = broker.client()
    paneld(broker.ini("discovery_prefix = ha", "birth_topic = hass/up") + HALL)
    topics = ["ha/device/paneld_pi_hall/config", "paneld/pi/hall/state", "paneld/pi/hall/status"]
    client.wait(topics[0])
    before = broker.retained()
    for topic in topics:
        client.publish(topic, "", retain=True)

    client.publish("hass/up", "online")
    wait_equal(broker.retained, before)


def assert_only_hall_and_play_remain(broker, client):
    removal = client.wait(
        config_topic("hall"),
        lambda message: len(message.json["components"].get("icon_usb", "")) == 1,
    ).json["components"]
    assert removal["key_stop"] == {"platform": "event"}
    assert removal["icon_usb"] == {"platform": "switch"}

    wait_equal(lambda: set(components(client, "hall")), ALWAYS | {"key_play"})
    own = {f"paneld/pi/{path}" for path in ("status", "hall/status", "hall/state")}
    wait_equal(lambda: set(broker.retained()), own | {config_topic("hall")})


def test_a_reload_adds_and_removes(broker, paneld):
    client = broker.client()
    daemon = paneld(broker.ini() + HALL + EXTRAS)
    client.wait(config_topic("hall"))
    assert daemon.reload(broker.ini() + HALL + EXTRAS + DESK)
    client.wait(config_topic("desk"))
    client.wait_last("paneld/pi/desk/status", "online")

    assert daemon.reload(broker.ini() + HALL)
    assert_only_hall_and_play_remain(broker, client)

    # Home Assistant may have been away, and is told again when it is back.
    client.received.clear()
    client.publish("homeassistant/status", "online")
    assert client.wait(config_topic("desk")).json["components"]["text"] == {"platform": "text"}
    assert broker.retained(config_topic("desk")) == {}
    assert client.wait(config_topic("hall")).json["components"]["key_stop"] == {"platform": "event"}


def test_what_was_removed_while_the_daemon_was_down_disappears(broker, paneld):
    client = broker.client()
    daemon = paneld(broker.ini() + HALL + EXTRAS + DESK)
    wait_for(lambda: components(client, "hall") and components(client, "desk"))
    daemon.kill()
    client.wait_last("paneld/pi/status", "offline")

    daemon.write_ini(broker.ini() + HALL)
    daemon.start()
    assert_only_hall_and_play_remain(broker, client)


def test_turning_discovery_off_withdraws_ours_and_only_ours(broker, paneld):
    client = broker.client()
    daemon = paneld(broker.ini() + HALL + DESK.replace("desk", "a_b"))
    paneld(broker.ini(node="pi_a") + DESK.replace("desk", "b"))
    wait_equal(lambda: len(broker.retained("homeassistant/#")), 3)

    assert daemon.reload(broker.ini("discovery = no") + HALL)
    theirs = "homeassistant/device/paneld_pi-5fa_b/config"
    wait_equal(lambda: list(broker.retained("homeassistant/#")), [theirs])
    assert client.errors("pi") == []
