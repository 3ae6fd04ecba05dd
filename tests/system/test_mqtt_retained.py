"""Retained commands: a new one applies, and one that paneld has seen undoes nothing."""

import json
import time

import pytest

from rig.broker import paused
from rig.wait import wait_equal, wait_for

PANEL = "[panel hall]\nchip = tm1628\nsimulated = yes\ndigits = 4\n"
TEXT = "paneld/pi/hall/text/set"


class Bench:
    """A daemon that saves its state, and two ways for it to be away from its broker."""

    def __init__(self, broker, paneld, folder, absence):
        self.broker, self.paneld, self.absence = broker, paneld, absence
        self.state_file = folder / "state.json"
        self.ini = broker.ini().replace("[mqtt]", f"state_dir = {folder}\n[mqtt]") + PANEL
        self.client = broker.client()
        self.daemon = None

    def start(self, extra=""):
        self.client = self.broker.client()
        if self.daemon:
            self.daemon.write_ini(self.ini + extra)
            self.daemon.start()
        else:
            self.daemon = self.paneld(self.ini + extra)
        self.await_login()

    def await_login(self):
        self.client.wait("paneld/pi/instance")
        self.client.catch_up("pi")

    def publish(self, text, retain):
        self.client.publish(TEXT, text, retain=retain)
        wait_equal(self.text, text)

    def away(self, retaining=None):
        """Takes the daemon away and back. Meanwhile, a text may be retained."""
        if self.absence == "restart":
            self.daemon.stop()
            if retaining is not None:
                self.client.publish(TEXT, retaining, retain=True)
            self.start()
            return
        with paused(self.daemon.process):
            held = self.broker.retained("paneld/+/+/+/set")
            self.broker.restart()
            self.client = self.broker.client()
            for topic, text in (held | ({TEXT: retaining} if retaining else {})).items():
                self.client.publish(topic, text, retain=True)
        self.await_login()

    def await_check(self):
        """A lost connection gives no warning, so wait until the daemon has asked the broker."""
        if self.absence == "reconnect":
            changed = self.daemon.put("hall/brightness", "37")["brightness"]

            def settled():
                saved = json.loads(self.state_file.read_text()) if self.state_file.exists() else {}
                return (
                    saved.get("panels", {}).get("hall", {}).get("brightness") == changed
                    and saved.get("retained", {}).get("unchecked") == {}
                )

            wait_for(settled, "the check of retained commands")

    def text(self):
        return self.daemon.get("hall")["text"]


@pytest.fixture(params=["restart", "reconnect"])
def bench(request, broker, paneld, tmp_path):
    return Bench(broker, paneld, tmp_path / "state", request.param)


restart_only = pytest.mark.parametrize("bench", ["restart"], indirect=True)


def test_one_from_while_it_was_away_applies_once(bench):
    bench.client.publish(TEXT, "21C", retain=True)
    bench.start()
    assert bench.text() == "21C"
    bench.daemon.put("hall/flip", "on")
    bench.away(retaining="25C")
    assert bench.text() == "25C"
    bench.away()
    assert bench.text() == "25C"
    bench.daemon.put("hall/text", "HTTP")
    bench.away()
    assert bench.text() == "HTTP"


def test_one_that_came_live_undoes_nothing(bench):
    bench.start()
    bench.publish("kept", retain=True)
    bench.daemon.put("hall/text", "HTTP")
    bench.away()
    assert bench.text() == "HTTP"


@pytest.mark.parametrize("later", [1, 400])
def test_unretained_ones_on_its_topic_do_not_make_it_new(bench, later):
    bench.start()
    bench.client.publish(TEXT, "kept", retain=True)
    for number in range(1, later):
        bench.client.publish(TEXT, str(number))
    bench.publish("last", retain=False)
    bench.away()
    assert bench.text() == "last"


@pytest.mark.parametrize("second_is_retained", [True, False])
def test_an_earlier_payload_is_new_once_the_broker_has_held_another(bench, second_is_retained):
    bench.start()
    first, second = ("on", "off") if second_is_retained else ("off", "on")
    bench.publish(first, retain=True)
    bench.publish(second, retain=second_is_retained)
    bench.daemon.put("hall/text", "HTTP")
    bench.await_check()
    bench.away(retaining="on")
    assert bench.text() == "on"


@restart_only
def test_a_payload_is_new_again_after_its_topic_was_cleared(bench):
    bench.client.publish(TEXT, "on", retain=True)
    bench.start()
    bench.publish("", retain=True)
    bench.away(retaining="on")
    assert bench.text() == "on"


@restart_only
def test_after_an_upgrade_it_undoes_nothing_that_was_saved(bench):
    bench.start()
    bench.daemon.put("hall/text", "HTTP")
    bench.daemon.stop()
    saved = json.loads(bench.state_file.read_text())
    assert saved["format"] == 1
    del saved["retained"]
    bench.state_file.write_text(json.dumps(saved))

    bench.client.publish(TEXT, "old", retain=True)
    bench.start()
    assert bench.text() == "HTTP"
    bench.away()
    assert bench.text() == "HTTP"
    bench.away(retaining="new")
    assert bench.text() == "new"


@restart_only
def test_it_does_not_undo_an_edit_of_the_configuration(bench):
    bench.client.publish("paneld/pi/hall/brightness/set", "80", retain=True)
    bench.client.publish(TEXT, "kept", retain=True)
    bench.start()
    assert (bench.daemon.get("hall")["brightness"], bench.text()) == (80, "kept")
    bench.daemon.stop()
    bench.start("brightness = 20\n")
    assert (bench.daemon.get("hall")["brightness"], bench.text()) == (20, "kept")


@restart_only
def test_a_new_panel_takes_what_was_retained_for_all(bench):
    bench.client.publish("paneld/pi/all/text/set", "ALL", retain=True)
    bench.start()
    bench.daemon.put("hall/text", "HTTP")
    bench.daemon.stop()
    bench.start(PANEL.replace("hall", "desk"))
    assert (bench.text(), bench.daemon.get("desk")["text"]) == ("HTTP", "ALL")


@restart_only
def test_a_new_one_still_fires_nothing(bench):
    bench.start()
    bench.daemon.stop()
    bench.client.publish("paneld/pi/hall/notify/set", {"text": "old", "hold": True}, retain=True)
    bench.client.publish("paneld/pi/hall/power/set", "toggle", retain=True)
    bench.start()
    state = bench.daemon.get("hall")
    assert (state["power"], state["notifications"]) == (True, [])


def test_checks_are_rare_and_publish_nothing(broker, paneld):
    broker.add_listener("log_type all")
    broker.restart()
    client = broker.client()
    paneld(broker.ini() + PANEL)
    client.wait("homeassistant/device/paneld_pi_hall/config")

    def checks():
        return broker.log.count("\tpaneld/pi/# (QoS 0)") - 1

    began = time.monotonic()
    for number in range(15):
        client.publish(TEXT, str(number))
        client.catch_up("pi")
    wait_for(checks)
    client.publish(TEXT, "last")
    wait_for(lambda: checks() > 1)
    assert checks() <= time.monotonic() - began + 1
    client.catch_up("pi")
    assert len(client.on("homeassistant/#")) == len(client.on("paneld/pi/status")) == 1
