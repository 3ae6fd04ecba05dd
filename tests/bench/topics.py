"""What a message on a followed wildcard topic costs, as pages are added."""

import statistics
import time

from bench import sensor
from bench.lab import Row
from rig import usage
from rig.raw import MqttSocket, mqtt_publish

FEW, MANY = 6, 60
ROUNDS = 15
BATCH = 500  # The broker drops messages once 1000 are waiting.


def follower(lab, pages, matching):
    """A daemon and its chip. Each page that does not match has a wildcard topic of its own."""
    filters = ["sensors/+/state" if n < matching else f"room{n}/+/state" for n in range(pages)]
    chip = lab.gpio.add_panel("tm1638")
    sections = [
        f"[page hall.p{number}]\ntopic = {topic}\nfield = temperature\n"
        for number, topic in enumerate(filters)
    ]
    return lab.daemon(chip.section("hall", board="led-and-key") + "".join(sections)), chip


class Contender:
    def __init__(self, lab, pages, matching):
        self.daemon, _ = follower(lab, pages, matching)
        self.last_page = f"p{matching - 1}"
        self.rates, self.cpu_each = [], []

    def run(self, lab, first):
        """The daemon's complaint about a last, wrong message shows that it has had them all."""
        numbers, root = range(first, first + BATCH), f"paneld/{self.daemon.node}"
        batch = b"".join(map(sensor.message, numbers))
        with MqttSocket(lab.broker.port, f"{root}/error") as client:
            cpu, start = usage.cpu_seconds(self.daemon.process), time.monotonic()
            client.socket.sendall(batch + mqtt_publish(f"{root}/no/such/command"))
            client.receive()
            self.rates.append(BATCH / (time.monotonic() - start))
            self.cpu_each.append((usage.cpu_seconds(self.daemon.process) - cpu) / BATCH)
        assert self.daemon.get("hall")["pages"][self.last_page] == {"number": numbers[-1]}

    @property
    def cost(self):
        return statistics.median(self.cpu_each)

    def __str__(self):
        return f"{statistics.median(self.rates):,.0f} ({self.cost * 1e6:.0f} µs of CPU each)"


def measure(lab, pages, matching):
    """One daemon at a time, since all would get the messages."""
    contender = Contender(lab, pages, matching)
    for number in range(ROUNDS):
        contender.run(lab, number * BATCH)
    contender.daemon.stop()
    return contender


def messages_a_second(lab):
    few = measure(lab, FEW, FEW)
    for matching, factor in (MANY, MANY / FEW), (FEW, 1.25):
        many = measure(lab, MANY, matching)
        yield Row(
            f"Messages a second, with {MANY} pages of which {matching} match",
            f"{many}, {many.cost / few.cost:.2f} times the CPU",
            f"{FEW} pages that all match: {few}",
            f"within {factor:g} times",
            many.cost <= factor * few.cost,
        )
