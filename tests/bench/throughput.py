"""Text requests a second, beside libmicrohttpd doing nothing but answer."""

import statistics
import time

from bench.lab import CONNECTIONS, Row, end_flood
from rig import usage
from rig.glyphs import masks

ROUNDS = 5
SECONDS = 1.5
SETTLE_S = 0.2
STATES_A_SECOND_MAX = 20


class Contender:
    def __init__(self, process, port):
        self.process, self.port = process, port
        self.rates, self.cpu_each = [], []

    def run(self, lab):
        """Returns the last text that was sent."""
        cpu = usage.cpu_seconds(self.process)
        flood = lab.flood(self.port, SECONDS)
        flood.wait()
        count, rate = end_flood(flood)
        self.rates.append(rate)
        self.cpu_each.append((usage.cpu_seconds(self.process) - cpu) / count)
        return f"{count:08}"

    @property
    def rate(self):
        return statistics.median(self.rates)

    def __str__(self):
        return f"{self.rate:,.0f} ({statistics.median(self.cpu_each) * 1e6:.1f} µs of CPU each)"


def requests_a_second(lab):
    daemon, panel = lab.hall()
    answer = daemon.request("PUT", "hall/text", "00000000").body.decode()
    paneld = Contender(daemon.process, daemon.port)
    peer = Contender(*lab.libraries(answer))
    topic = f"paneld/{daemon.node}/hall/state"
    subscriber = lab.broker.client(topic)
    subscriber.received.clear()

    # In turns, so that a disturbance falls on all alike.
    ended_right = 0
    for _ in range(ROUNDS):
        last = paneld.run(lab)
        time.sleep(SETTLE_S)
        ended_right += panel.digits() == masks(last) and last in subscriber.last(topic)
        peer.run(lab)

    yield Row(
        f"Text requests a second, {CONNECTIONS} connections, {len(answer)} B answers",
        f"{paneld}, {paneld.rate / peer.rate:.2f} times",
        f"libmicrohttpd with a fixed answer {peer}",
        "at least half",
        2 * paneld.rate >= peer.rate,
    )
    states = len(subscriber.received) / (ROUNDS * SECONDS)
    yield Row(
        "Floods that end with the last text on the chip and in MQTT; MQTT states meanwhile",
        f"{ended_right} of {ROUNDS}; {states:.0f} a second",
        target=f"all; at most {STATES_A_SECOND_MAX}",
        met=ended_right == ROUNDS and states <= STATES_A_SECOND_MAX,
    )
