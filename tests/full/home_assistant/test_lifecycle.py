"""Faults, restarts and changes of configuration, as Home Assistant sees them."""

from rig.broker import paused
from rig.glyphs import masks
from rig.wait import wait_equal, wait_for

BOX = "[panel box]\nchip = tm1628\nsimulated = yes\ndigits = 4\nkey.play = K1.KS3\n"
EXTRAS = "key.stop = K1.KS4\nicon.usb = G5.S1\n"
DESK = "[panel desk]\nchip = tm1652\nsimulated = yes\n"
ENTITY_COUNT = 25


def available(hass, prefix="hall"):
    return {entity for entity, state in hass.states(prefix).items() if state != "unavailable"}


def registered(hass, prefix):
    return {entity for entity in hass.ask("entities") if f".{prefix}" in entity}


def entities_of(panel, *more):
    common = ["light.{}", "text.{}_text", "notify.{}_message", "switch.{}_flip", "sensor.{}_status"]
    common += ["notify.{}_alert", "button.{}_dismiss", "select.{}_page", "sensor.{}_showing"]
    return {entity.format(panel) for entity in common} | set(more)


def assert_works(home, text):
    wait_equal(lambda: len(available(home.hass)), ENTITY_COUNT)
    home.hass.call("text.set_value", "text.hall_text", value=text)
    wait_equal(home.chip.digits, masks(text, 8))
    home.hass.wait_state("text.hall_text", text)


def test_entities_go_with_a_killed_daemon_and_return_with_it(home):
    home.daemon.kill()
    wait_equal(lambda: available(home.hass), set())
    home.daemon.start()
    assert_works(home, "1")


def test_the_diagnostic_says_why_a_panel_is_offline(home):
    gpiochip = home.chip.clk.gpiochip
    gpiochip.remove()
    wait_equal(lambda: available(home.hass), {"sensor.hall_status"})
    wait_equal(
        lambda: home.hass.state("sensor.hall_status") == home.daemon.get("hall")["reason"][:255],
        True,
    )
    gpiochip.restore()
    home.hass.wait_state("sensor.hall_status", "online")
    assert_works(home, "2")


def test_home_assistant_restarts_and_its_birth_message_is_enough(home):
    home.daemon.put("hall/text", "kept")
    home.hass.stop()
    client = home.broker.client()
    for topic in home.broker.retained():
        client.publish(topic, "", retain=True)
    home.hass.start()
    home.hass.wait_state("text.hall_text", "kept")
    assert_works(home, "3")


def test_the_broker_restarts(home):
    home.broker.stop()
    wait_equal(lambda: available(home.hass), set())
    home.broker.start()
    wait_for(lambda: home.hass.ask("connected"), "Home Assistant to reconnect")
    assert_works(home, "4")
    assert all("mqtt.client" in line for line in home.hass.take_complaints())


def test_keys_that_nobody_named_are_disabled(home):
    bare = home.ini + "[panel bare]\nchip = tm1628\nsimulated = yes\n"
    assert home.daemon.reload(bare)
    wait_equal(lambda: len(registered(home.hass, "bare_key")), 20)
    wait_equal(lambda: set(home.hass.states("bare")), entities_of("bare"))

    assert home.daemon.reload(bare + "key.play = K1.KS3\n")
    wait_equal(lambda: available(home.hass, "bare"), entities_of("bare", "event.bare_key_play"))

    assert home.daemon.reload(home.ini)
    wait_equal(lambda: registered(home.hass, "bare"), set())


def add_box_and_desk(home):
    assert home.daemon.reload(home.ini + BOX + EXTRAS + DESK)
    extras = ["event.box_key_play", "event.box_key_stop", "switch.box_icon_usb"]
    wait_equal(lambda: available(home.hass, "box"), entities_of("box", *extras))
    wait_equal(lambda: available(home.hass, "desk"), entities_of("desk"))


def assert_only_box_and_play_remain(hass):
    enabled = entities_of("box", "event.box_key_play")
    wait_equal(lambda: registered(hass, "box"), enabled | {"sensor.box_turn"})
    wait_equal(lambda: available(hass, "box"), enabled)
    wait_equal(lambda: sorted(device["name"] for device in hass.ask("devices")), ["box", "hall"])
    assert hass.states("desk") == {}


def test_a_reload_adds_changes_and_removes(home):
    add_box_and_desk(home)
    assert home.daemon.reload(home.ini + BOX + EXTRAS + DESK + "label = Study\n")
    wait_for(lambda: "Study" in [device["name"] for device in home.hass.ask("devices")])
    assert home.daemon.reload(home.ini + BOX)
    assert_only_box_and_play_remain(home.hass)


def test_what_was_removed_while_the_daemon_was_down_disappears(home):
    add_box_and_desk(home)
    home.daemon.write_ini(home.ini + BOX)
    home.daemon.restart()
    assert_only_box_and_play_remain(home.hass)


def test_a_removal_that_home_assistant_missed_is_repeated(home):
    add_box_and_desk(home)
    topic = "homeassistant/device/paneld_pi_box/config"
    with paused(home.hass.process):
        home.broker.restart()
        client = home.broker.client(topic)
        assert home.daemon.reload(home.ini + BOX)
        client.wait(topic, lambda message: "key_stop" not in message.text)

    assert_only_box_and_play_remain(home.hass)
    assert all("mqtt.client" in line for line in home.hass.take_complaints())
