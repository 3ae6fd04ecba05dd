"""From a key to a subscriber, with and without other work."""

import json
import os
import sys
import time

from bench import sensor, topics
from bench.lab import Row, end_flood, percentile
from rig.raw import MqttSocket

PRESSES = 500
POLL_MS = 10
LOAD_MAX_S = 120


def time_presses(lab, chip, subscriber):
    def arrival(event_type):
        while json.loads(subscriber.receive()[1])["event_type"] != event_type:
            pass
        return subscriber.arrived_ns

    samples = []
    for number in range(PRESSES):
        # At any moment of the poll period, and on a key that has long stopped bouncing.
        ks = number % 8 + 1
        time.sleep(lab.random.uniform(0, POLL_MS / 1000))
        start = time.time_ns()
        chip.press(k=3, ks=ks)
        samples.append((arrival("press_start") - start) / 1e6)
        chip.release(k=3, ks=ks)
        arrival("press_end")
    return samples


def presses_row(lab, daemon, chip, condition):
    with MqttSocket(lab.broker.port, f"paneld/{daemon.node}/+/keys/#") as subscriber:
        samples = time_presses(lab, chip, subscriber)
    p99 = percentile(samples, 99)
    return Row(
        f"Key down to an MQTT subscriber: {condition}",
        f"median {percentile(samples, 50):.1f} ms; p99 {p99:.1f} ms, {p99 / POLL_MS:.2f} times",
        f"poll period {POLL_MS} ms",
        "p99 within 1.2 times",
        p99 <= 1.2 * POLL_MS,
    )


def under_messages(lab):
    daemon, chip = topics.follower(lab, topics.MANY, topics.MANY)
    sender = lab.spawn(sys.executable, "-m", sensor.__name__, lab.broker.port)
    condition = f"{topics.MANY} pages follow {sensor.MESSAGES_A_SECOND} messages a second"
    row = presses_row(lab, daemon, chip, condition)
    assert sender.poll() is None, "the messages ended before the last press"
    sender.kill()
    daemon.stop()
    return row


def key_to_subscriber(lab):
    yield under_messages(lab)

    daemon, chip = lab.hall()
    yield presses_row(lab, daemon, chip, "quiet")

    flood = lab.flood(daemon.port, LOAD_MAX_S)
    yield presses_row(lab, daemon, chip, "HTTP flood")
    assert flood.poll() is None, "the flood ended before the last press"
    end_flood(flood)

    spin = f"while ((SECONDS < {LOAD_MAX_S})); do :; done"
    for core in os.sched_getaffinity(0):
        os.sched_setaffinity(lab.spawn("bash", "-c", spin).pid, {core})
    yield presses_row(lab, daemon, chip, "every core busy")
