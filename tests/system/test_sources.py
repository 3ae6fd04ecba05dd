"""Pages and icons that follow a file, a topic or the network."""

import os

import pytest

from rig.broker import paused
from rig.glyphs import masks
from rig.simulated import simulated
from rig.wait import wait_equal, wait_for

DASHES = masks("--------")


def replace(path, data):
    draft = path.with_name("draft")
    draft.write_bytes(data)
    draft.rename(path)


def wait_warning(daemon, part):
    wait_for(lambda: any(part in each for each in daemon.get("hall")["warnings"]), part)


@pytest.fixture
def follow(paneld):
    def start(*lines, section="page hall.live", head=""):
        return paneld(head + simulated(extra="\n".join([f"[{section}]", *lines])))

    return start


def test_a_file_is_scaled_and_junk_shows_dashes(follow, tmp_path):
    path = tmp_path / "temp"
    daemon = follow(f"file = {path}", "scale = 0.001", "decimals = 1", "unit = °C", "every_s = 0.1")
    wait_warning(daemon, "No such file")

    for junk, cause in [
        (b"n/a\n", 'not "n/a"'),
        (b"", "empty"),
        (b"\xff", "not UTF-8"),
        (b"nan", 'not "nan"'),
        (b"1" * 70000, "too large"),
    ]:
        replace(path, b"48312\n")
        wait_equal(lambda: daemon.segments("hall"), masks("   48.3°C"))
        assert daemon.get("hall")["warnings"] == []
        replace(path, junk)
        wait_warning(daemon, cause)
        assert daemon.segments("hall") == DASHES


def test_a_value_shows_as_it_comes_and_stays_text(follow, tmp_path):
    path = tmp_path / "value"
    daemon = follow(f"file = {path}", "every_s = 0.1")
    for data, page in [
        (b"7.50", {"number": 7.5}),
        (b"\xef\xbb\xbfOPEn\r\n", {"text": "OPEn"}),
        (b'{"bar": 5}', {"text": '{"bar": 5}'}),
    ]:
        replace(path, data)
        wait_equal(lambda: daemon.get("hall")["pages"]["live"], page)


def test_a_file_that_nobody_writes_goes_stale(follow, tmp_path):
    path = tmp_path / "value"
    replace(path, b"50")
    daemon = follow(f"file = {path}", "every_s = 0.1", "stale_s = 600", "show = bar")
    wait_equal(lambda: daemon.segments("hall"), [0x36] * 4 + [0] * 4)
    os.utime(path, (0, 0))
    wait_warning(daemon, "stale")
    assert daemon.segments("hall") == DASHES


def test_a_file_that_hangs_stalls_neither_commands_nor_reload_nor_exit(follow, tmp_path):
    path = tmp_path / "value"
    replace(path, b"1")
    daemon = follow(f"file = {path}", "every_s = 0.1")
    wait_equal(lambda: daemon.segments("hall"), masks("       1"))
    os.mkfifo(tmp_path / "fifo")
    (tmp_path / "fifo").rename(path)
    wait_warning(daemon, "does not answer")
    assert daemon.segments("hall") == DASHES
    assert daemon.put("hall/text", "HI")["text"] == "HI"
    assert daemon.reload(simulated())
    daemon.stop()


def test_the_address_of_an_interface(follow):
    daemon = follow("ip = lo")
    wait_equal(lambda: daemon.segments("hall"), masks("127.0.0.1", 8))
    wait_warning(follow("ip = nosuch0"), "nosuch0 has no IPv4 address")


def test_icons_follow_links_and_paths(follow, tmp_path):
    path = tmp_path / "disk"
    daemon = follow(
        "link = lo",
        "[icon hall.led2]\nlink = nosuch0",
        f"[icon hall.led3]\npath = {path}\nevery_s = 0.1",
        f"[icon hall.led4]\npath = {path}\nevery_s = 0.1\ninvert = yes",
        section="icon hall.led1",
    )

    def lit():
        return [name for name, state in daemon.get("hall")["icons"].items() if state == "on"]

    wait_equal(lit, ["led1", "led4"])
    path.touch()
    wait_equal(lit, ["led1", "led3"])
    assert daemon.request("PUT", "hall/icons/led1", "off").error["code"] == "conflict"


def test_a_topic_with_a_nested_field(follow, broker):
    client = broker.client()
    client.publish("room", {"air": [{"t": 21.46}]}, retain=True)
    daemon = follow(
        "topic = room\nfield = air.0.t\ndecimals = 1",
        "[icon hall.led1]\ntopic = room\nfield = open",
        head=broker.ini(),
    )
    wait_equal(lambda: daemon.segments("hall"), masks("     21.5"))
    client.publish("room", {"open": True})
    wait_equal(lambda: daemon.get("hall")["icons"]["led1"], "on")
    client.publish("room", {"battery": 52})
    client.catch_up("pi")
    state = daemon.get("hall")
    assert state["showing"]["segments"] == masks("     21.5")
    assert (state["icons"]["led1"], state["warnings"]) == ("on", [])


def test_a_quiet_topic_goes_stale_and_a_replay_does_not_revive_it(follow, broker):
    client = broker.client()
    daemon = follow("topic = room", "stale_s = 1", head=broker.ini())
    assert daemon.segments("hall") == DASHES
    with daemon.events() as events:
        client.publish("room", "5", retain=True)
        events.wait("frame", segments=masks("       5"))
    wait_warning(daemon, "room is stale")

    assert daemon.reload()
    client.catch_up("pi")
    assert daemon.segments("hall") == DASHES


def test_a_page_with_a_lifetime_comes_up_for_each_message(follow, broker):
    client = broker.client()
    client.publish("bell", "old", retain=True)
    daemon = follow("topic = bell", "ttl_s = 0.3", head=broker.ini())
    client.wait_last("paneld/pi/status", "online")
    client.catch_up("pi")
    assert [m for m in client.on("paneld/pi/hall/state") if m.json["pages"]] == []
    assert daemon.get("hall")["pages"] == {}
    with daemon.events() as events:
        for rings in (1, 2):
            client.publish("bell", "door")
            wait_equal(lambda: len(events.of("frame", segments=masks("door", 8))), rings)
            wait_equal(lambda: daemon.get("hall")["pages"], {})
    assert daemon.reload()
    assert daemon.get("hall")["pages"] == {}


def test_a_value_without_its_broker_has_a_warning(follow, broker):
    broker.client().publish("room", "5", retain=True)
    daemon = follow("topic = room", head=broker.ini())
    wait_equal(lambda: daemon.segments("hall"), masks("       5"))
    with daemon.events() as events:
        broker.stop()
        events.wait("state", warnings=["page live: the broker is not connected"])


@pytest.fixture
def topic_page(follow, broker):
    """Gives a daemon that follows a topic, and a function that returns once it has a message."""

    def start(*lines, **options):
        client = broker.client()
        daemon = follow(*lines, head=broker.ini(), **options)
        client.wait_last("paneld/pi/status", "online")

        def send(payload, topic="room", retain=False):
            client.publish(topic, payload, retain)
            client.catch_up("pi")

        return daemon, send

    return start


def test_codes_stay_as_they_came_and_numbers_are_read_as_devices_write_them(topic_page):
    daemon, send = topic_page("topic = room", "[page hall.number]\ntopic = room\ndecimals = 1")
    for payload, as_it_comes, number in [
        ("07.30", "07.30", 7.3),
        ("0042", "0042", 42),
        ("20.6 °C", "20.6 °C", 20.6),
        ("20,6", "20,6", 20.6),
        ("6.3\0", 6.3, 6.3),
        ('"21"', 21, 21),
        ("1,234.5", "1,234.5", 1234.5),
        ("2,500", "--------", None),
    ]:
        send(payload)
        pages = daemon.get("hall")["pages"]
        assert (*pages["live"].values(), pages["number"].get("number")) == (as_it_comes, number)
    assert "with match" in daemon.get("hall")["page_warnings"]["number"]


def test_an_icon_takes_a_word_in_quotes(topic_page):
    daemon, send = topic_page("topic = room", section="icon hall.led1")
    send('"on"')
    assert daemon.get("hall/icons/led1") == "on"


def test_a_field_that_never_comes_is_explained(topic_page):
    daemon, send = topic_page("topic = room", "field = temprature")
    assert daemon.get("hall")["page_warnings"]["live"].endswith("topic yet, which is room")
    send({"battery": 52, "temperature": 21})
    state = daemon.get("hall")
    reason = state["page_warnings"]["live"]
    assert reason.endswith('had battery, temperature; did you mean "temperature"?')
    assert (state["warnings"], state["configured_pages"]) == ([f"page live: {reason}"], ["live"])


def test_messages_about_something_else_do_not_keep_a_value_fresh(topic_page):
    daemon, send = topic_page("topic = room", "field = t", "stale_s = 0.5")
    send({"t": 21})

    def is_stale():
        send({"battery": 52})
        return "stale" in str(daemon.get("hall")["warnings"])

    wait_for(is_stale)


def test_a_replay_does_not_put_an_old_value_over_a_live_one(topic_page):
    daemon, send = topic_page("topic = rooms/+", "field = t")
    send({"t": 1}, "rooms/a", retain=True)
    send("Online", "rooms/LWT", retain=True)
    send({"t": 2}, "rooms/a")
    assert daemon.reload()
    send("", "other")
    assert daemon.get("hall/pages/live") == {"number": 2}


def test_a_page_with_a_lifetime_does_not_wait_for_its_turn(topic_page):
    fixed = "[page hall.a]\ntext = A\ndwell_s = 600\n[page hall.b]\ntext = b\ndwell_s = 600"
    daemon, send = topic_page("topic = room", "ttl_s = 60\ndwell_s = 60", fixed)
    send("door")
    assert daemon.segments("hall") == masks("door", 8)
    daemon.put("hall/show", "b")
    send("door")
    assert daemon.get("hall")["showing"]["name"] == "b"


def test_a_failed_read_keeps_the_value_until_it_is_stale(follow, tmp_path):
    path = tmp_path / "value"
    replace(path, b"21.5")
    witness = f"[page hall.witness]\nfile = {path}\nevery_s = 0.2"
    daemon = follow(f"file = {path}", "every_s = 0.01", "stale_s = 600", witness)
    wait_equal(lambda: daemon.get("hall/pages/live"), {"number": 21.5})
    for spoil, cause in [(path.unlink, "No such file"), (path.touch, "empty")]:
        spoil()
        wait_warning(daemon, cause)
        assert daemon.get("hall/pages/live") == {"number": 21.5}

    daemon = follow(f"file = {path}", "every_s = 0.01", "stale_s = 1")
    with daemon.events() as events:
        wait_for(lambda: replace(path, b"5") or events.of("frame", segments=masks("       5")))
    path.unlink()
    wait_equal(lambda: daemon.segments("hall"), DASHES)


def test_seconds_show_as_a_time(topic_page):
    daemon, send = topic_page("topic = room", "show = duration", "scale = 60")
    send("2 h")
    assert "without scale" in daemon.get("hall")["page_warnings"]["live"]
    send("90 min")
    assert daemon.segments("hall") == masks("   1.30.00")
    send("-1")
    assert daemon.segments("hall") == DASHES


def test_kilowatts_are_not_shown_as_watts(topic_page):
    daemon, send = topic_page("topic = room", "unit = W")
    send("900 W")
    assert daemon.get("hall/pages/live")["number"] == 900
    send("1.2 kW")
    assert daemon.get("hall/pages/live")["number"] == 1200
    send("1.2k")
    assert daemon.segments("hall") == DASHES


def test_hours_are_not_taken_for_seconds(topic_page):
    daemon, send = topic_page("topic = room", "show = duration")
    send("120 seconds")
    assert daemon.get("hall/pages/live") == {"duration": 120}
    send("2 h")
    assert daemon.get("hall/pages/live") == {"duration": 7200}
    send("3 weeks")
    assert "set scale" in daemon.get("hall")["page_warnings"]["live"]


@pytest.mark.plain_build
def test_a_slow_pattern_stalls_neither_commands_nor_the_exit(topic_page):
    daemon, send = topic_page("topic = room", "match = (a|aa|aaa)*(a|b)*b(a|b){20}c")
    for _ in range(3):
        send("ab" * 30000)
    assert daemon.put("hall/text", "HI")["text"] == "HI"
    wait_warning(daemon, "match takes too long")
    daemon.stop()


@pytest.mark.parametrize("picker", ["field = t", "match = t.: ([0-9]+)"])
def test_what_else_a_wildcard_catches_does_not_wipe_the_value(topic_page, picker):
    daemon, send = topic_page("topic = hub/#", picker)
    send({"t": 21}, "hub/room")
    send({"devices": ["room"] * 10000}, "hub/bridge/devices")
    send("{info: started", "hub/log")
    send({"t": 22}, "hub/room")
    wait_equal(lambda: daemon.get("hall/pages/live"), {"number": 22})
    assert "page live" not in daemon.log


def test_a_wildcard_believes_the_sensor_that_says_it_has_no_value(topic_page):
    daemon, send = topic_page("topic = hub/+", "field = t")
    send({"t": 21}, "hub/room")
    send("unavailable", "hub/other")
    assert daemon.get("hall/pages/live") == {"number": 21}
    send("unavailable", "hub/room")
    assert daemon.segments("hall") == DASHES


def test_a_wildcard_judges_messages_that_wait_for_a_pattern_in_their_order(topic_page, broker):
    daemon, send = topic_page("topic = hub/+", "field = t", "match = [0-9]+")
    send({"t": 21}, "hub/a")
    wait_equal(lambda: daemon.get("hall/pages/live"), {"number": 21})
    with paused(daemon.process):
        client = broker.client()
        client.publish("hub/b", {"t": 5})
        client.publish("hub/b", "unavailable")
    wait_equal(lambda: daemon.segments("hall"), DASHES)


def test_a_file_that_is_emptied_loses_its_matched_value(follow, tmp_path):
    path = tmp_path / "value"
    replace(path, b"t=21")
    daemon = follow(f"file = {path}", "match = t=([0-9]+)", "every_s = 0.05")
    wait_equal(lambda: daemon.get("hall/pages/live"), {"number": 21})
    replace(path, b"")
    wait_equal(lambda: daemon.segments("hall"), DASHES)


def test_junk_does_not_take_back_an_event(topic_page):
    daemon, send = topic_page("topic = room", "field = action", "text = door", "ttl_s = 60")
    send({"action": "single"})
    send("online")
    assert daemon.segments("hall") == masks("door", 8)


def test_a_scaled_uptime_is_no_longer_a_time(follow):
    daemon = follow("system = uptime", "scale = 0.0166667")
    wait_for(lambda: "number" in daemon.get("hall/pages/live"), "a number")


def test_a_pattern_finds_its_message_among_many_retained_ones(follow, broker):
    client = broker.client()
    for index in range(500):
        client.publish(f"hub/{index}", "t=21" if index == 250 else "other", retain=True)
    daemon = follow("topic = hub/+", "match = t=([0-9]+)", head=broker.ini())
    wait_equal(lambda: daemon.get("hall/pages/live"), {"number": 21})


def test_the_empty_message_after_a_press_is_no_fault(topic_page):
    daemon, send = topic_page("topic = room", "ttl_s = 60")
    send("single")
    send("")
    state = daemon.get("hall")
    assert (state["pages"]["live"]["text"], state["warnings"]) == ("single", [])


def test_a_log_of_json_lines_does_not_show_its_oldest_value(follow, tmp_path):
    path = tmp_path / "log"
    replace(path, b'{"t": 1}\n{"t": 2}\n')
    daemon = follow(f"file = {path}", "field = t")
    wait_warning(daemon, "several JSON messages")
    assert daemon.segments("hall") == DASHES
