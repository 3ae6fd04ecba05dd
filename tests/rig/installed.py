"""The paneld service inside a qemu Guest, and the chips on the test module's gpiochip."""

import json
import re
import shlex

from rig.gpio import section
from rig.wait import wait_equal, wait_for

LIMIT_S = 90
URL = "http://127.0.0.1:1628/api/v1"
HALL = section("hall", board="led-and-key", clk="CLK", dio="DIO", stb="STB")
INI = "/etc/paneld/conf.d/test.ini"
CHIP = "/sys/kernel/debug/panel"


def eventually(read, expected):
    wait_equal(read, expected, LIMIT_S)


class Service:
    def __init__(self, guest):
        self.guest = guest
        self.cursor = None

    def start_afresh(self, ini):
        """With no saved state, no credentials, and the journal read from here on."""
        self.guest.run("""
            systemctl stop paneld.socket paneld.service
            systemctl reset-failed
            rm -rf /var/lib/paneld /etc/paneld/credentials
        """)
        self.guest.write(INI, ini)
        latest = self.guest.run("journalctl --sync; journalctl -n1 -o json")
        self.cursor = json.loads(latest)["__CURSOR"]
        self.guest.run("systemctl start paneld")

    def reload(self, ini):
        self.guest.write(INI, ini)
        self.guest.run("systemctl reload paneld")

    def show(self, name):
        return self.guest.run(f"systemctl show --value -p {name} paneld")

    def curl(self, path, *options):
        """The panel's state, or the error."""
        return json.loads(self.guest.run(f"curl -sS {shlex.join(options)} {URL}/panels/{path}"))

    def journal(self):
        """(priority, message) for what the unit, and systemd about it, has logged."""
        lines = self.guest.run(f"journalctl -q -u paneld -o json --after-cursor='{self.cursor}'")
        return [(int(e["PRIORITY"]), e["MESSAGE"]) for e in map(json.loads, lines.splitlines())]

    def logged(self, text):
        """Waits for a message that has the text, and returns its priority."""
        found = wait_for(lambda: [p for p, m in self.journal() if text in m], repr(text), LIMIT_S)
        return found[0]

    def record_keys(self):
        """Listens for key events until the service stops."""
        self.guest.run(f"""
            rm -f /run/events
            curl -sN {URL}/events >/run/events 2>&1 &
            until grep -qs '^event: state' /run/events; do sleep 0.1; done
        """)

    def key_events(self):
        """(key, event type) for each event since record_keys()."""
        data = re.findall(r'(?m)^data: (.*"event_type".*})$', self.guest.run("cat /run/events"))
        return [(event["key"], event["event_type"]) for event in map(json.loads, data)]

    def key_edges(self):
        """Only the events of a key going down or coming up."""
        edges = "press_start", "press_end", "long_press_end"
        return [event for event in self.key_events() if event[1] in edges]

    def chip(self, name="tm1638"):
        return json.loads(self.guest.run(f"cat {CHIP}/{name}/state"))

    def lit_ram(self, name="tm1638"):
        """Empty while the display is off."""
        chip = self.chip(name)
        return bytes.fromhex(chip["ram"]) if chip["on"] else b""

    def digits(self):
        """The LED&KEY's SEG1-8 are the even addresses. None while the display is off."""
        return list(self.lit_ram()[0::2]) or None

    def leds(self):
        """SEG9 is bit 0 of the odd addresses."""
        return [byte & 1 for byte in bytes.fromhex(self.chip()["ram"])[1::2]]

    def hold_keys(self, mask, name="tm1638", line=3):
        """line and mask are as in the keys of tests/rig/model/model.h."""
        self.guest.run(f"echo {mask} >{CHIP}/{name}/keys{line}")

    def plug(self, names, plugged):
        self.guest.run("\n".join(f"echo {plugged:d} >{CHIP}/{name}/plugged" for name in names))

    def take_violations(self):
        return self.guest.run(f"cat {CHIP}/violations").splitlines()
