"""Takes the README's picture: PYTHONPATH=tests python3 -m full.browser.screenshot FILE"""

import sys
import tempfile
from pathlib import Path

from full.browser.page import Page, start_chromium
from rig.daemon import Daemon

SIZE = (1360, 1092)
CONTENT = {
    "hall/pages/co2": {"text": "CO2 612", "priority": 40},
    "hall/pages/door": {"text": "door OPEn", "priority": 10},
    "studio/text": " ON AIR",
    "tv/text": "20:45",
    "desk/text": {"countdown": 1500},
    "kitchen/text": {"number": 4096.25},
    "shelf/text": "RAIN",
    "meter/text": {"number": 1284.6, "label": "PV"},
    "all/brightness": "100",
    "hall/brightness": "80",
    **{f"hall/icons/led{n}": "on" for n in (1, 2, 3)},
    **{f"tv/icons/{name}": "on" for name in ("usb", "hdmi")},
}


def stage(page, daemon):
    for resource, body in CONTENT.items():
        daemon.put(resource, body)
    page.open(daemon)
    daemon.put("hall/keys/s1", "click")
    daemon.put("hall/keys/s1", "click")
    page.find("#key-events li:nth-child(5)")
    page.type("[name=text]", "23.5°C 48\n")
    daemon.put("hall/keys/s3", "down")
    page.find(".key.held")


def main(path):
    with tempfile.TemporaryDirectory() as folder, start_chromium() as chromium:
        daemon = Daemon(Path(folder), None, ["--demo"])
        daemon.start()
        try:
            page = Page(chromium)
            page.emulate(SIZE, scale=1.5)
            stage(page, daemon)
            chromium.save_screenshot(path)
        finally:
            daemon.stop()


if __name__ == "__main__":
    main(sys.argv[1])
