"""The commands over HTTP: what they change, and that a refusal changes nothing."""

import subprocess

import pytest

from rig.daemon import run_paneld
from rig.glyphs import masks
from rig.simulated import simulated
from rig.wait import wait_equal


@pytest.fixture
def daemon(paneld):
    return paneld(simulated("hall") + simulated("desk", "weact-tm1652"))


def curl(*arguments):
    return subprocess.run(
        ["curl", "-fsS", "--noproxy", "*", *arguments], capture_output=True, check=True
    )


def test_the_demo_shows_hello_from_curl(paneld):
    daemon = paneld(None, "--demo")
    daemon.wait_log(f"curl -d HELLO {daemon.url}/api/v1/panels/all/text")
    curl("-d", "HELLO", f"{daemon.url}/api/v1/panels/all/text")
    assert daemon.segments("hall") == masks("HELLO", 8)
    assert {panel["text"] for panel in daemon.get("all")["panels"]} == {"HELLO"}


def test_the_state_has_the_documented_shape(daemon):
    assert daemon.put("hall/text", "21.5°C") == {
        "id": "hall",
        "label": "hall",
        "chip": "tm1638",
        "simulated": True,
        "online": True,
        "power": True,
        "brightness": 50,
        "flip": False,
        "text": "21.5°C",
        "showing": {
            "source": "page",
            "name": "main",
            "segments": [91, 134, 109, 99, 57, 0, 0, 0],
            "colons": [],
        },
        "pages": {"main": {"text": "21.5°C"}},
        "notifications": [],
        "icons": {f"led{n}": "off" for n in range(1, 9)},
        "keys": {f"s{n}": False for n in range(1, 9)},
        "warnings": [],
    }


def test_a_body_is_literal_text(daemon):
    for text in ["50% + 1", "a=b&c=%41", ' {"text": 1', "[1]", '"q"', "%s%n", "<b>\\", "null"]:
        curl("-d", text, f"{daemon.url}/api/v1/panels/hall/text")
        assert daemon.get("hall")["text"] == text
    assert daemon.patch("hall", {"text": "{not json"})["text"] == "{not json"


def test_a_byte_order_mark_and_one_line_end_are_dropped(daemon):
    assert daemon.put("hall/text", "\ufeffHI \r\n")["text"] == "HI "
    assert daemon.put("hall/text", "HI\n\n")["text"] == "HI\n"
    assert daemon.put("hall/text", '\ufeff{"text": "J"}\r\n')["text"] == "J"
    assert daemon.put("hall/text", "\n")["pages"] == {"main": {"text": ""}}
    assert daemon.patch("hall", {"text": {"text": "K\n"}})["text"] == "K"
    assert daemon.put("hall/brightness", " 70\r\n")["brightness"] == 70


def test_a_character_without_a_glyph_is_blank_and_named(daemon):
    state = daemon.put("hall/text", "5日5日")
    assert state["showing"]["segments"] == masks("5 5", 8)
    assert state["warnings"] == ["no glyph for 日 (U+65E5): shown as a blank"]
    assert daemon.put("hall/text", "5")["warnings"] == []


def test_a_clock_module_never_shows_a_point_as_its_colon(daemon):
    showing = daemon.put("desk/text", "12.3")["showing"]
    assert (showing["segments"], showing["colons"]) == (masks("12_3"), [])
    showing = daemon.put("desk/text", "9:05")["showing"]
    assert (showing["segments"], showing["colons"]) == (masks(" 905"), [2])


def test_fourteen_segments(paneld):
    daemon = paneld("[panel wide]\nchip = tm1629c\nsegments = 14\ndigits = 2\nsimulated = yes\n")
    assert daemon.put("wide/text", "T.K")["showing"]["segments"] == [0x5201, 0x2470]
    assert daemon.put("wide/text", {"segments": [0x7FFF]})["showing"]["segments"] == [0x7FFF, 0]


def test_scrolling_and_blinking_run_by_themselves_until_new_content_comes(daemon):
    with daemon.events() as events:
        daemon.put("desk/text", {"text": "123456", "scroll_ms": 40})
        events.wait("frame", panel="desk", segments=masks("3456"))
        assert daemon.put("desk/text", {"text": "0", "blink_ms": 40})["text"] == "0"
        events.wait("frame", panel="desk", segments=masks("0", 4))
        events.received.clear()
        events.wait("frame", panel="desk", segments=masks("", 4))
        assert events.of("state", panel="desk") == []


def test_brightness_and_power(daemon):
    def after(method, *request):
        state = method(*request)
        return state["brightness"], state["power"]

    assert after(daemon.put, "hall/brightness", "80.0") == (80, True)
    assert after(daemon.put, "hall/brightness", "0") == (80, False)
    assert after(daemon.put, "hall/brightness", "1") == (1, True)
    assert after(daemon.patch, "hall", {"power": 0.0, "brightness": 30}) == (30, False)
    assert after(daemon.patch, "hall", {"brightness": 0, "power": "ON"}) == (30, True)
    assert after(daemon.patch, "hall", {"brightness": 40, "power": "toggle"}) == (40, False)


def test_switches_take_every_word(daemon):
    for word, value in [("ON", 1), ("off", 0), ("True", 1), ("FALSE", 0), ("1", 1), ("0", 0)]:
        assert daemon.put("hall/power", word)["power"] == value
        assert daemon.put("hall/flip", word)["flip"] == value
        assert daemon.put("hall/icons/led1", word)["icons"]["led1"] == ["off", "on"][value]
    assert daemon.put("hall/flip", "Toggle")["flip"]
    assert daemon.put("hall/icons/led1", "blink")["icons"]["led1"] == "blink"
    assert daemon.put("hall/icons/led1", "toggle")["icons"]["led1"] == "off"


def test_an_icon_blinks_beside_steady_text(daemon):
    with daemon.events() as events:
        daemon.patch("hall", {"text": "1", "icons": {"led1": "blink", "led2": True}})
        events.wait("frame", icons=["led1", "led2"], segments=masks("1", 8))
        events.wait("frame", icons=["led2"], segments=masks("1", 8))


def test_flip_turns_the_picture(daemon):
    showing = daemon.patch("desk", {"text": "26:58", "flip": True})["showing"]
    assert (showing["segments"], showing["colons"]) == (masks("8592"), [2])


def test_all_reaches_every_panel_that_has_the_icon(daemon):
    hall, desk = daemon.patch("all", {"text": "0n", "icons": {"led3": "on"}})["panels"]
    assert (hall["text"], hall["icons"]["led3"]) == ("0n", "on")
    assert (desk["text"], desk["icons"]) == ("0n", {})


def test_the_probe_lights_raw_leds_and_ends_by_itself(daemon):
    daemon.patch("hall", {"text": "1", "power": False})
    with daemon.events() as events:
        state = daemon.put("hall/probe", {"leds": ["G2.S1-2", "g3.s9"]})
        assert state["probe"]["leds"] == ["G2.S1", "G2.S2", "G3.S9"]
        events.wait("frame", on=True, segments=[0, 3, 0, 0, 0, 0, 0, 0], icons=["led3"])
        daemon.put("hall/keys/s2", "click")
        wait_equal(lambda: daemon.get("hall")["probe"]["pressed"], ["K3.KS3"])
        wait_equal(lambda: daemon.get("hall")["probe"]["held"], [])
        daemon.put("hall/probe", {"leds": [], "timeout_s": 0.1})
        wait_equal(lambda: daemon.segments("hall"), masks("1", 8))
        assert events.of("key") == []
    assert "probe" not in daemon.get("hall")


REFUSALS = [
    ("PUT hall/brightness", "101", 400, "out_of_range", "brightness"),
    ("PUT hall/brightness", "half", 400, "invalid_value", "brightness"),
    ("PUT hall/brightness", "", 400, "invalid_value", "brightness"),
    ("PUT hall/power", "blink", 400, "invalid_value", "power"),
    ("PUT hall/text", b"\xff", 400, "invalid_utf8", None),
    ("PUT hall/text", b"a\0b", 400, "invalid_utf8", None),
    ("PUT hall/text", "HI".encode("utf-16"), 400, "invalid_utf8", None),
    ("PUT hall/text", "é" * 1025, 413, "too_large", "text"),
    ("PUT hall/text", "{oops", 400, "invalid_json", None),
    ("PUT hall/text", "{}", 400, "invalid_value", None),
    ("PUT hall/text", '{"number": NaN}', 400, "out_of_range", "number"),
    ("PUT hall/text", '{"number": 1e999}', 400, "out_of_range", "number"),
    ("PUT hall/text", '{"number": 123456789012345678901234}', 400, None, None),
    ("PUT hall/text", '{"text": "a", "text": "b", "txet": 1}', 400, "unknown_field", "txet"),
    ("PUT hall/text", {"text": True}, 400, "wrong_type", "text"),
    ("PUT hall/text", {"text": None}, 400, "wrong_type", "text"),
    ("PUT hall/text", {"number": "five"}, 400, "wrong_type", "number"),
    ("PUT hall/text", {"clock": False}, 400, "wrong_type", "clock"),
    ("PUT hall/text", {"clock": "%2000Y"}, 400, "invalid_value", "clock"),
    ("PUT hall/text", {"text": "a", "number": 1}, 400, "invalid_value", "number"),
    ("PUT hall/text", {"text": "a", "unit": "C"}, 400, "invalid_value", "unit"),
    ("PUT hall/text", {"text": "a", "hold": True}, 400, "unknown_field", "hold"),
    ("PUT hall/text", {"text": "a", "align": "up"}, 400, "invalid_value", "align"),
    ("PUT hall/text", {"text": "a", "scroll_ms": 0}, 400, "out_of_range", "scroll_ms"),
    ("PUT hall/text", {"text": "a", "priority": 1.5}, 400, "wrong_type", "priority"),
    ("PUT hall/text", {"bar": 101}, 400, "out_of_range", "bar"),
    ("PUT hall/text", {"segments": [256]}, 400, "out_of_range", "segments"),
    ("PUT all/text", {"segments": [1] * 5}, 400, "out_of_range", "segments"),
    ("PUT hall/notify", {"text": "a", "ttl_s": 1}, 400, "unknown_field", "ttl_s"),
    ("PUT hall/pages/Big", "a", 400, "invalid_value", "page"),
    ("PUT hall/pages/all", "a", 400, "invalid_value", "page"),
    ("PUT hall/pages/a%00b", "a", 400, "invalid_value", "page"),
    ("PUT hall/icons/led9", "on", 404, "not_found", "led9"),
    ("PUT hall/keys/s1", "hit", 400, "invalid_value", "s1"),
    ("PUT hall/keys/s9", "click", 404, "not_found", "s9"),
    ("PUT hall/probe", {"leds": ["G1.S11"]}, 400, None, None),
    ("POST hall/text?text=HI", "", 400, "invalid_value", None),
    ("PUT hall/txet", "a", 404, "not_found", None),
    ("PUT hal/text", "a", 404, "not_found", "panel"),
    ("PUT /nowhere", "a", 404, "not_found", None),
    ("PUT hall", {"text": "a"}, 405, "method_not_allowed", None),
    ("GET hall/notify", None, 405, "method_not_allowed", None),
    ("DELETE hall/power", None, 405, "method_not_allowed", None),
    ("PATCH hall", "a", 400, "invalid_json", None),
    ("PATCH hall", {"text": "a", "brightness": True}, 400, "wrong_type", "brightness"),
    ("PATCH hall", {"text": "a", "power": 2}, 400, "out_of_range", "power"),
    ("PATCH hall", {"text": "a", "icons": []}, 400, "wrong_type", "icons"),
    ("PATCH all", {"flip": True, "icons": {"led1": 1, "no": 1}}, 404, "not_found", "no"),
]


def test_a_refusal_names_its_cause_and_changes_nothing(daemon):
    before = daemon.put("all/text", "SAFE")
    for request, body, status, code, field in REFUSALS:
        reply = daemon.request(*request.split(), body)
        context = request, body, reply.body
        assert reply.status == status, context
        assert reply.error["message"], context
        if code:
            assert (reply.error["code"], reply.error.get("field")) == (code, field), context
        assert daemon.get("all") == before, context


def test_a_typo_gets_a_suggestion(daemon):
    for path, body, meant in [
        ("hal/text", "a", "hall"),
        ("hall/brigthness", "1", "brightness"),
        ("hall/icons/lde1", "on", "led1"),
        ("hall/text", {"text": "a", "allign": "left"}, "align"),
    ]:
        assert f'did you mean "{meant}"?' in daemon.request("PUT", path, body).error["message"]


def test_a_second_daemon_on_the_port_says_so(daemon):
    result = run_paneld("--demo", "--listen", daemon.listen)
    assert result.returncode == 1
    assert f"cannot listen on {daemon.listen}: Address already in use" in result.stderr


@pytest.mark.parametrize("flags", [["--nope"], ["file.ini"], ["--demo", "-c", "file.ini"]])
def test_wrong_flags_are_refused(flags):
    result = run_paneld(*flags)
    assert (result.returncode, "paneld --help" in result.stderr) == (2, True)
