"""The manual's recipes, each fed with messages in its device's own shape and order."""

import json
import re
import shutil

import pytest

from rig.daemon import SOURCE
from rig.glyphs import masks
from rig.simulated import simulated
from rig.wait import wait_equal, wait_for


def recipe(heading):
    text = (SOURCE / "docs" / "recipes.md").read_text()
    (section,) = [part for part in text.split("\n## ") if part.startswith(heading)]
    blocks = re.findall("^```ini\n(.*?)^```", section, re.M | re.S)
    return "".join(block for block in blocks if not block.startswith("[panel hall]"))


def page(daemon, name):
    """Its number, or else its text."""
    content = daemon.get("hall")["pages"].get(name, {})
    return content.get("number", content.get("text"))


def compact(**members):
    return json.dumps(members, separators=(",", ":"))


def shelly(**members):
    params = {"ts": 1766208000.42, **members}
    return compact(src="shellyplus1pm-a8032ab12345", method="NotifyStatus", params=params)


def weather(number, **members):
    return compact(time="2026-12-20 06:00:00", model="Nexus-TH", id=number, channel=1, **members)


DASHES = "-" * 8
NEXUS = "rtl_433/radio/devices/Nexus-TH"
RPC = "shellyplus1pm-heater/events/rpc"
ENERGY = {"TotalStartTime": "2026-01-03T18:00:00", "Total": 3.185, "Power": 1874, "Factor": 0.98}

# For each recipe and page: topics, payloads, and what the page holds after each.
STORIES = {
    ("zigbee2mqtt", "room"): [
        ("zigbee2mqtt/hall", compact(battery=100, linkquality=87), DASHES),
        ("zigbee2mqtt/hall", compact(humidity=48.2, temperature=22.61, voltage=3005), 22.61),
        ("zigbee2mqtt/hall", compact(battery=52, linkquality=80), 22.61),
        ("zigbee2mqtt/hall/availability", compact(state="online"), 22.61),
        ("zigbee2mqtt/hall", compact(battery=52, temperature=None), DASHES),
    ],
    ("Fahrenheit", "porch"): [
        ("zigbee2mqtt/porch", compact(temperature=-40), -40),
        ("zigbee2mqtt/porch", compact(temperature=100), 212),
        ("zigbee2mqtt/porch", compact(temperature=21.1), 69.98),
    ],
    ("Tasmota", "washer"): [
        ("tele/washer/LWT", "Online", DASHES),
        ("tele/washer/STATE", compact(Uptime="0T00:05:09", POWER="ON"), DASHES),
        ("tele/washer/SENSOR", compact(Time="2026-12-20T06:00:00", ENERGY=ENERGY), 1874),
        ("tele/washer/SENSOR", compact(Time="2026-12-20T06:00:02", Switch1="ON"), 1874),
        ("tele/washer/SENSOR", '{"ENERGY":{"Factor":nan,"Power":0}}', 0),
    ],
    ("Shelly", "heater"): [
        (RPC, shelly(**{"switch:0": {"id": 0, "output": True, "source": "MQTT"}}), DASHES),
        (RPC, shelly(**{"switch:0": {"id": 0, "apower": 1203.4, "current": 5.2}}), 1203.4),
        (RPC, shelly(**{"switch:0": {"id": 0, "aenergy": {"by_minute": [0, 0, 0]}}}), 1203.4),
        (RPC, shelly(sys={"available_updates": {}}), 1203.4),
    ],
    ("rtl_433", "garden"): [
        (f"{NEXUS}/1/181/battery_ok", "1", DASHES),
        (f"{NEXUS}/1/181/temperature_C", "-3.400000", -3.4),
        (f"{NEXUS}/2/77/temperature_C", "19.1", -3.4),
        (f"{NEXUS}/1/42/temperature_C", "-3.5", -3.5),
    ],
    ("rtl_433", "shed"): [
        ("rtl_433/radio/events", weather(181, battery_ok=1, temperature_C=4.2, humidity=80), 4.2),
        ("rtl_433/radio/events", weather(1810, temperature_C=19.1), 4.2),
        ("rtl_433/radio/events", compact(model="Toyota", type="TPMS", temperature_C=9), 4.2),
    ],
    ("A doorbell", "bell"): [
        ("zigbee2mqtt/doorbell", compact(battery=91, linkquality=120), None),
        ("zigbee2mqtt/doorbell", compact(action="single", battery=91), "door"),
        ("zigbee2mqtt/doorbell", compact(action="", battery=91), "door"),
        ("zigbee2mqtt/doorbell", compact(action=None, battery=91), "door"),
        ("zigbee2mqtt/doorbell", compact(battery=90), "door"),
    ],
}


@pytest.mark.parametrize("heading, name", STORIES)
def test_a_device_on_the_broker(paneld, broker, heading, name):
    client = broker.client()
    daemon = paneld(broker.ini() + simulated(extra=recipe(heading)))
    client.wait_last("paneld/pi/status", "online")
    for topic, payload, expected in STORIES[heading, name]:
        client.publish(topic, payload)
        client.catch_up("pi")
        wait_equal(lambda: page(daemon, name), expected)
        if expected not in (DASHES, None):
            assert name not in daemon.get("hall").get("page_warnings", {})


def test_a_ds18b20(paneld, tmp_path):
    sensor = tmp_path / "28-0316a2791bff"
    sensor.mkdir()
    (tmp_path / "w1_bus_master1").mkdir()

    def answer(checksum, value, scratchpad="72 01 4b 46 7f ff 0e 10 57"):
        text = f"{scratchpad} : crc={scratchpad[-2:]} {checksum}\n{scratchpad} t={value}\n"
        (sensor / "draft").write_text(text)
        (sensor / "draft").rename(sensor / "w1_slave")

    answer("NO", 99999)
    ini = recipe("A DS18B20").replace("/sys/bus/w1/devices", str(tmp_path))
    daemon = paneld(simulated(extra=ini + "every_s = 0.05"))
    wait_for(lambda: "has not matched" in str(daemon.get("hall")["warnings"]))
    answer("YES", 0, " ".join(["00"] * 9))
    wait_for(lambda: "crc=00 YES" in str(daemon.get("hall")["warnings"]))
    for value, reads in [(23125, "   23.1°C"), (-1250, "   -1.3°C")]:
        answer("YES", value)
        wait_equal(lambda: daemon.segments("hall"), masks(reads))


def test_a_tv_boxs_icons(paneld, tmp_path):
    ini = recipe("A TV box").replace("/dev/", f"{tmp_path}/").replace("= e*", "= l*")
    daemon = paneld(ini.replace("= wl*", "= nosuch*") + "every_s = 0.05")

    def lit():
        return sorted(name for name, state in daemon.get("front")["icons"].items() if state == "on")

    wait_equal(lit, ["eth"])
    (tmp_path / "sdb1").touch()
    wait_equal(lit, ["eth", "usb"])
    (tmp_path / "sdb1").unlink()
    wait_equal(lit, ["eth"])


def test_a_system_monitor(paneld):
    daemon = paneld(simulated(extra=recipe("A system monitor")))
    wait_for(lambda: set(daemon.get("hall").get("page_warnings", {})) <= {"address"})
    wait_for(
        lambda: DASHES not in [page(daemon, each) for each in ("cpu", "memory", "disk", "uptime")]
    )
    pages = daemon.get("hall")["pages"]
    assert 0 <= pages["cpu"].pop("number") <= 100
    assert pages["cpu"] == {"label": "CPU", "decimals": 0, "unit": "%"}
    assert 0 < pages["memory"]["number"] < 100
    disk = shutil.disk_usage("/")
    assert pages["disk"]["number"] == pytest.approx(
        100 * disk.used / (disk.used + disk.free), abs=2
    )
    with open("/proc/uptime") as uptime:
        assert pages["uptime"]["duration"] == pytest.approx(float(uptime.read().split()[0]), abs=60)
