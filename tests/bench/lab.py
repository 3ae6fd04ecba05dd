"""What the benchmarks share. A Lab stops all that was started in it."""

import contextlib
import math
import random
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from rig import usage
from rig.broker import Broker
from rig.daemon import BUILD, Daemon
from rig.gpio import Gpio
from rig.wait import LIMIT_S, wait_for

PROGRAMS = BUILD / "tests" / "bench"
CONNECTIONS = 16
SETTLE_S = 0.05


class Row(NamedTuple):
    measure: str
    measured: str
    reference: str = ""
    target: str = ""
    met: bool | None = None


def percentile(samples, percent):
    """By nearest rank, so it is always a value that was measured."""
    return sorted(samples)[math.ceil(len(samples) * percent / 100) - 1]


class Activity(NamedTuple):
    wake_ups: float  # a second
    cpu: float  # percent of a core


def watch(seconds, *processes, sleep=time.sleep):
    """The Activity of each process over the same seconds."""

    def read():
        return [(usage.wake_ups(p), usage.cpu_seconds(p), time.monotonic()) for p in processes]

    before = read()
    sleep(seconds)
    return [
        Activity((wakes - wakes0) / (now - start), 100 * (cpu - cpu0) / (now - start))
        for (wakes0, cpu0, start), (wakes, cpu, now) in zip(before, read(), strict=True)
    ]


class Lab(contextlib.ExitStack):
    def __init__(self):
        super().__init__()
        self.random = random.Random(1628)
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="paneld-bench-")))
        self.gpio = self.enter_context(Gpio())
        self.callback(self.check_chips)
        self.broker = Broker(self.folder / "broker")
        self.broker.settings.append("set_tcp_nodelay true")
        self.callback(self.broker.close)
        self.broker.start()
        self.daemon_count = 0

    def check_chips(self):
        violations = self.gpio.take_violations()
        assert not violations, f"the figures are void, since a datasheet was broken: {violations}"

    def daemon(self, sections):
        """A paneld on the GPIO double that is connected to the broker. node is its name there."""
        node = f"node{self.daemon_count}"
        self.daemon_count += 1
        ini = self.broker.ini(node=node) + sections
        daemon = Daemon(self.folder / node, ini, env=self.gpio.env)
        daemon.node = node
        self.callback(daemon.stop)
        daemon.start()
        client = self.broker.client(f"paneld/{node}/status")
        client.wait_last(f"paneld/{node}/status", "online")
        return daemon

    def hall(self, **keys):
        """A daemon whose one panel is an LED&KEY module, and that module's chip."""
        panel = self.gpio.add_panel("tm1638")
        return self.daemon(panel.section("hall", board="led-and-key", **keys)), panel

    def show(self, daemon, chip, text):
        """Returns once the chip has been set up and has the text."""
        wait_for(chip.digits, "the display to light")
        ram = chip.ram()
        daemon.put("hall/text", text)
        wait_for(lambda: chip.ram() != ram, f"{text} on the chip")
        time.sleep(SETTLE_S)

    def spawn(self, *command, **options):
        process = subprocess.Popen(
            map(str, command), stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, **options
        )
        self.enter_context(process)
        self.callback(process.kill)
        return process

    def libraries(self, answer):
        """The process of libraries.c, and its port."""
        process = self.spawn(PROGRAMS / "libraries", self.broker.port, answer)
        return process, int(process.stdout.readline())

    def flood(self, port, seconds):
        return self.spawn(PROGRAMS / "flood", port, CONNECTIONS, seconds)


def end_flood(process):
    """Stops it if it is still going. Returns the number of requests, and how many a second."""
    output, _ = process.communicate(timeout=LIMIT_S)
    assert process.returncode == 0, "the flood failed"
    count, rate = map(int, output.split())
    return count, rate
