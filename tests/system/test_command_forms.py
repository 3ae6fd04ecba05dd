"""Commands as templates, firmware, PowerShell and curl send them, and reading each one back."""

import json
import subprocess

import pytest

from rig.glyphs import masks
from rig.simulated import simulated


@pytest.fixture
def daemon(paneld):
    return paneld(simulated("hall") + simulated("desk", "weact-tm1652"))


def test_json_after_a_templates_white_space_is_json(daemon):
    assert daemon.put("hall/text", '\n  {"number": 21.5}\n')["pages"] == {"main": {"number": 21.5}}
    assert daemon.put("hall/text", " {open}")["text"] == " {open}"
    assert daemon.request("PUT", "hall/text", ' {"numbr": 1}').error["code"] == "unknown_field"


def test_brightness_is_rounded_but_never_to_off(daemon):
    for body, percent in [
        ("82.5", 83),
        ("40%", 40),
        ("41 %\n", 41),
        ('"42"', 42),
        ("0.39", 1),
        ("100.00000000000001", 100),
        ("0x10", 16),
    ]:
        state = daemon.put("hall/brightness", body)
        assert (state["brightness"], state["power"]) == (percent, True)
    for value, percent in [(12.5, 13), ("14", 14), ("15%", 15)]:
        assert daemon.patch("hall", {"brightness": value})["brightness"] == percent
    for body in ("-0.2", "100.5", "%", "unavailable", "50%%"):
        assert daemon.request("PUT", "hall/brightness", body).error["field"] == "brightness"


def test_switches_take_their_json_form(daemon):
    assert not daemon.put("hall/power", '"off"')["power"]
    assert daemon.put("hall/power", "1.0")["power"]
    assert daemon.put("hall/icons/led1", '"blink"\n')["icons"]["led1"] == "blink"


@pytest.mark.parametrize(
    "charset, encoding",
    [
        ("ISO-8859-1", "latin-1"),
        ('"windows-1252"', "cp1252"),
        ("iso-8859-1", "utf-8"),
        ("utf-16", "utf-16"),
        ("utf-16", "utf-16-le"),
        ("UTF-16", "utf-16-be"),
        ("utf-16BE", "utf-16-be"),
    ],
)
def test_a_declared_charset_is_honoured(daemon, charset, encoding):
    for body in ("21°C", '{"text": "21°C"}'):
        headers = {"Content-Type": f"text/plain; charset={charset}"}
        reply = daemon.request("PUT", "hall/text", body.encode(encoding), headers)
        assert reply.json["text"] == "21°C"


def test_a_body_in_the_wrong_form_is_refused_with_the_cure(daemon):
    before = daemon.put("hall/text", "SAFE")
    for body, content_type, cure in [
        ("{'text': 'hi'}", "application/json", "JSON needs double quotes"),
        ("{text: hi}", "application/json", "JSON needs double quotes"),
        ('{"number": None}', "application/json", "None is neither a number nor text"),
        ('{"number":unknown}', "application/json", "unknown is neither a number nor text"),
        (b"21\xb0C", "text/plain", "charset=iso-8859-1"),
        (b"H\0I", "text/plain; charset=utf-16", "not in the charset"),
    ]:
        reply = daemon.request("PUT", "hall/text", body, {"Content-Type": content_type})
        assert reply.status == 400 and cure in reply.error["message"]
    url = f"{daemon.url}/api/v1/panels/hall/text"
    answer = subprocess.check_output(["curl", "-sS", "--noproxy", "*", "-F", "text=hi", url])
    assert "curl -d HELLO" in json.loads(answer)["error"]["message"]
    assert daemon.get("hall") == before


def test_each_resource_answers_with_the_value_that_sets_it_again(daemon):
    for resource, value in [
        ("text", {"text": "HI"}),
        ("pages/t", {"number": 21.5, "unit": "°C"}),
        ("brightness", 7),
        ("power", False),
        ("flip", True),
        ("icons/led1", "blink"),
    ]:
        daemon.put(f"hall/{resource}", json.dumps(value))
        reply = daemon.request("GET", f"hall/{resource}")
        assert reply.json == value and reply.body.endswith(b"\n")
    assert daemon.get("all/brightness") == {"hall": 7, "desk": 50}
    assert daemon.get("all/icons/led1") == {"hall": "blink"}
    for path in ("desk/text", "hall/pages/no", "hall/icons/no", "attic/power"):
        assert daemon.request("GET", path).status == 404


def test_show_gives_a_page_its_turn_if_its_priority_allows(daemon):
    for name, priority in [("low", 1), ("rain", 50), ("wind", 50)]:
        daemon.put(f"hall/pages/{name}", {"text": name, "priority": priority, "dwell_s": 600})
    assert daemon.put("all/show", "rain")["panels"][0]["showing"]["name"] == "rain"
    assert daemon.put("hall/show", "low")["showing"]["name"] == "rain"
    assert 'did you mean "wind"?' in daemon.request("PUT", "hall/show", "wnid").error["message"]


def test_show_and_named_notifications_work_over_mqtt(paneld, broker):
    client = broker.client()
    pages = "[page hall.a]\ntext = A\ndwell_s = 600\n[page hall.b]\ntext = b\ndwell_s = 600"
    daemon = paneld(broker.ini() + simulated(extra=pages))
    client.wait_last("paneld/pi/status", "online")
    client.publish("paneld/pi/hall/show/set", "b")
    assert client.errors("pi") == []
    assert daemon.segments("hall") == masks("b", 8)

    for volume in range(40):
        client.publish("paneld/pi/hall/notify/set", {"bar": volume, "name": "volume", "hold": True})
    assert client.errors("pi") == []
    assert [each["bar"] for each in daemon.get("hall")["notifications"]] == [39]


def test_a_stopwatch_runs_on_across_a_restart(paneld, tmp_path):
    daemon = paneld(simulated(), env={"STATE_DIRECTORY": str(tmp_path)})
    daemon.put("hall/text", {"stopwatch": 60})
    daemon.stop()
    saved = json.loads((tmp_path / "state.json").read_text())
    saved["panels"]["hall"]["pages"]["main"]["set_at_ms"] -= 600_000
    (tmp_path / "state.json").write_text(json.dumps(saved))
    daemon.start()
    assert daemon.segments("hall")[:6] == masks("    11.")
