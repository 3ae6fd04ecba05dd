"""Numbers, times and labels show alike, whichever way they come."""

import json
import shlex
from datetime import UTC, datetime, timedelta, timezone

import pytest

from rig.glyphs import masks
from rig.panelctl import Panelctl
from rig.simulated import simulated
from rig.wait import wait_equal, wait_for

H = 0x74  # a small h: c, e, f and g
# The board, the content, panelctl's arguments for it, and what the digits must show.
CASES = [
    ("tm1637-decimal", {"number": "0.29", "decimals": 2, "unit": "EUR"},
     "0.29 --as number --decimals 2 --unit EUR", masks(" 0.29")),
    ("tm1637-decimal", {"number": -12.5, "unit": "°C"},
     "-12.5 --as number --unit °C", masks("-12.5")),
    ("tm1637-decimal", {"text": 5000}, "5000", masks("5000")),
    ("tm1637-decimal", {"text": "21˚\u00adС"}, "21˚\u00adС", masks("21°C")),
    ("tm1637-decimal", {"bar": "50%"}, "50% --as bar", [0x36, 0x36, 0, 0]),
    ("tm1637-clock", {"countdown": 5459}, "5459 --as countdown", [*masks("1"), H, *masks("30")]),
    ("tm1637-clock", {"stopwatch": 43200}, "43200 --as stopwatch", [*masks(" 12"), H]),
    ("tm1637-clock", {"countdown": "2001-01-01 00:00:00+01:00"},
     "'2001-01-01 00:00:00+01:00' --as countdown", masks(" 000")),
    ("led-and-key", {"duration": 5400, "label": "UP"},
     "5400 --as duration --label UP", masks("UP 1.30.00")),
]  # fmt: skip


@pytest.mark.parametrize("way", ["ini", "http", "mqtt", "panelctl"])
def test_content_shows_alike(paneld, broker, way):
    ini = broker.ini("discovery = no")
    for n, (board, content, _, _) in enumerate(CASES):
        ini += simulated(f"p{n}", board)
        if way == "ini":
            ini += f"[page p{n}.main]\n" + "".join(f"{k} = {v}\n" for k, v in content.items())
    daemon, client = paneld(ini), broker.client()
    client.wait_last("paneld/pi/status", "online")

    for n, (_, content, arguments, shown) in enumerate(CASES):
        if way == "http":
            daemon.put(f"p{n}/text", content)
        elif way == "mqtt":
            client.publish(f"paneld/pi/p{n}/text/set", json.dumps(content))
        elif way == "panelctl":
            Panelctl(daemon.url)("text", f"p{n}", *shlex.split(arguments))
        wait_equal(lambda n=n: daemon.segments(f"p{n}"), shown)


def test_a_label_without_room_comes_first(paneld):
    daemon = paneld(simulated("desk", "tm1637-decimal"))
    state = daemon.put("desk/text", {"number": 21.5, "label": "OUt"})
    assert state["showing"]["segments"] == masks("OUt ")
    wait_equal(lambda: daemon.segments("desk"), masks(" 21.5"))


def test_a_countdown_reaches_its_date_in_any_zone(paneld):
    daemon = paneld(simulated("desk", "tm1637-clock"))
    date = datetime.now(UTC) + timedelta(hours=2, minutes=10, seconds=59)
    text = date.astimezone(timezone(-timedelta(hours=9, minutes=30))).isoformat()
    state = daemon.put("desk/text", {"countdown": text})
    assert state["showing"]["segments"] == [*masks("2"), H, *masks("10")]
    assert state["pages"]["main"] == {"countdown": text}


def test_a_stopwatch_runs(paneld):
    daemon = paneld(simulated("desk", "tm1637-clock"))
    assert daemon.put("desk/text", {"stopwatch": 3599})["showing"]["segments"] == masks("5959")
    wait_for(lambda: daemon.segments("desk") == [*masks("1"), H, *masks("00")], "the hour")


def test_only_a_new_label_shows_again(paneld):
    daemon = paneld(simulated("desk", "tm1637-decimal"))

    def after(label):
        return daemon.put("desk/text", {"number": 21.5, "label": label})["showing"]["segments"]

    after("OUt")
    wait_equal(lambda: daemon.segments("desk"), masks(" 21.5"))
    assert after("OUt") == masks(" 21.5")
    assert after("HALL") == masks("HALL")


@pytest.mark.parametrize(
    ("keys", "value", "shown"),
    [
        ("", "21.5", "UP   21.5"),
        ("", "On", "UP On   "),
        ("show = duration", "5400.2", "UP 1.30.00"),
    ],
)
def test_a_followed_value_has_its_label(paneld, tmp_path, keys, value, shown):
    (tmp_path / "value").write_text(value)
    daemon = paneld(simulated() + f"[page hall.up]\nfile = {tmp_path}/value\nlabel = UP\n{keys}\n")
    wait_equal(lambda: daemon.segments("hall"), masks(shown))


def test_a_label_without_glyphs_is_warned_of(paneld):
    state = paneld(simulated()).put("hall/text", {"number": 1, "label": "日"})
    assert state["warnings"] == ["no glyph for 日 (U+65E5): shown as a blank"]
