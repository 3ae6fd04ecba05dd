"""Key events and on_key actions, through a simulated chip's real key scan."""

import re
from datetime import UTC, datetime

from rig.simulated import simulated
from rig.wait import wait_equal, wait_for

ACTIONS = """
long_press_ms = 5000
on_key.s1 = next-page
on_key.s2 = previous-page
on_key.s3 = dismiss
on_key.s4 = brighter
on_key.s5 = dimmer
on_key.s6 = toggle-power
"""


def test_a_click_has_a_start_and_an_end(paneld):
    daemon = paneld(simulated(extra="long_press_ms = 5000"))
    with daemon.events() as events:
        before = datetime.now(UTC).timestamp()
        daemon.put("hall/keys/s5", "click")
        events.wait("key", event_type="press_end")
        start, _ = events.of("key")
    assert start == {
        "event_type": "press_start",
        "panel": "hall",
        "key": "s5",
        "time": start["time"],
    }
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z", start["time"])
    assert (
        before - 0.1
        <= datetime.fromisoformat(start["time"]).timestamp()
        <= datetime.now(UTC).timestamp()
    )


def test_a_held_key_repeats(paneld):
    daemon = paneld(simulated(extra="long_press_ms = 100"))
    with daemon.events() as events:
        daemon.put("hall/keys/s1", "down")
        wait_for(lambda: events.gestures("s1").count("repeat") >= 2)
        assert daemon.get("hall")["keys"]["s1"]
        daemon.put("hall/keys/s1", "up")
        events.wait("key", event_type="long_press_end")
        gestures = " ".join(events.gestures("s1"))
    assert re.fullmatch("press_start long_press_start( repeat)+ long_press_end", gestures)
    assert not daemon.get("hall")["keys"]["s1"]


def test_clicks_are_counted(paneld):
    daemon = paneld(simulated(extra="long_press_ms = 5000"))

    def triple_click():
        # A busy machine can part the clicks by more than the gap, so try until it does not.
        ends = len(events.of("key", event_type="press_end"))
        for _ in range(3):
            daemon.put("hall/keys/s1", "click")
        wait_for(lambda: len(events.of("key", event_type="press_end")) == ends + 3)
        return events.wait("key", event_type="multi_press_end") and events.of(
            "key", multi_press_count=3
        )

    with daemon.events() as events:
        wait_for(triple_click)


def double_click(daemon, events, key):
    """Returns the event, or nothing if a busy machine has parted the clicks."""
    before = len(events.gestures(key))
    daemon.put(f"hall/keys/{key}", "click")
    daemon.put(f"hall/keys/{key}", "click")
    wait_for(lambda: len(events.gestures(key)) >= before + 5)
    return next(iter(events.of("key", event_type="multi_press")), None)


def test_standard_events_end_every_press_and_name_every_gesture(paneld):
    daemon = paneld(simulated(extra="key_events = standard\nlong_press_ms = 5000"))

    with daemon.events() as events:
        daemon.put("hall/keys/s1", "click")
        wait_equal(lambda: events.gestures("s1"), ["press_start", "press_end", "single_press"])

        multi_press = wait_for(lambda: double_click(daemon, events, "s2"))
        assert (multi_press["press_count"], "multi_press_count" in multi_press) == (2, False)

        assert daemon.reload(simulated(extra="key_events = standard\nlong_press_ms = 50"))
        daemon.put("hall/keys/s3", "down")
        events.wait("key", event_type="repeat")
        daemon.put("hall/keys/s3", "up")
        wait_equal(lambda: events.gestures("s3")[-3:], ["repeat", "press_end", "long_press_end"])


def test_a_real_key_cannot_be_worked_remotely(one_panel):
    _, daemon = one_panel("tm1638")
    reply = daemon.request("PUT", "p/keys/k3_ks1", "click")
    assert (reply.status, "simulated" in reply.error["message"]) == (409, True)


def test_keys_run_their_actions(paneld):
    pages = "".join(f"[page hall.{name}]\ntext = {name}\ndwell_s = 600\n" for name in "abc")
    daemon = paneld(simulated(extra=ACTIONS + pages))

    def click(key, field, expected):
        daemon.put(f"hall/keys/{key}", "click")
        wait_equal(lambda: field(daemon.get("hall")), expected)

    click("s1", lambda state: state["showing"]["name"], "b")
    click("s2", lambda state: state["showing"]["name"], "a")
    click("s2", lambda state: state["showing"]["name"], "c")
    daemon.put("hall/notify", {"text": "N", "hold": True})
    click("s3", lambda state: state["notifications"], [])
    click("s4", lambda state: state["brightness"], 62)
    click("s5", lambda state: state["brightness"], 50)
    click("s6", lambda state: state["power"], False)
    click("s6", lambda state: state["power"], True)


def test_holding_dimmer_reaches_the_dimmest_level_and_stays_on(paneld):
    daemon = paneld(simulated(extra="long_press_ms = 100\nbrightness = 37\non_key.s1 = dimmer"))
    with daemon.events() as events:
        daemon.put("hall/keys/s1", "down")
        wait_for(lambda: events.gestures("s1").count("repeat") >= 2)
    state = daemon.get("hall")
    assert (state["brightness"], state["power"]) == (12, True)
