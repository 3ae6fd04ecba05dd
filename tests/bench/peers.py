"""A clock's tick, beside the Python libraries that the owners of these boards use."""

import functools
import time

from bench.hookups import HT16K33_I2C, MAX7219_SPI
from bench.lab import Row
from bench.senders import Http, round_trip_ns
from rig import usage
from rig.libraries import Library
from rig.wait import wait_equal

TICKS = 200
REST_S = 0.004
START = 12 * 3600 + 58 * 60
CLOCKS = [
    ("luma.led_matrix", MAX7219_SPI, "max7219-8digit", "%H-%M-%S"),
    ("Adafruit's library", HT16K33_I2C, "adafruit-7seg", "%M:%S"),
]


class Contender:
    def __init__(self, hookup, chip, process, show):
        self.hookup, self.chip, self.process, self.show = hookup, chip, process, show

    def start_counting(self):
        self.mark, self.cpu_before = self.chip.mark(), usage.cpu_seconds(self.process)

    def cost(self):
        """The bytes and the µs of CPU for each tick."""
        cpu = usage.cpu_seconds(self.process) - self.cpu_before
        sent = sum(map(self.hookup.bytes_on_wire, self.chip.transactions(self.mark)))
        return sent / TICKS, 1e6 * cpu / TICKS


def tick(text, ours, theirs):
    for contender in ours, theirs:
        contender.show(text)
        time.sleep(REST_S)
    wait_equal(ours.chip.ram, theirs.chip.ram())


def compare(lab, hookup, board, pattern):
    own_chip, _ = hookup.connect(lab.gpio)
    daemon = lab.daemon(own_chip.section("hall", board=board, scrub_ms=0, idle="blank"))
    send = functools.partial(round_trip_ns, Http(lab, daemon.port))
    ours = Contender(hookup, own_chip, daemon.process, send)

    their_chip, _ = hookup.connect(lab.gpio)
    with Library(board, lab.gpio.controllers[-1]) as library:
        call = functools.partial(library.call, "show")
        theirs = Contender(hookup, their_chip, library.process, call)
        first, *texts = (time.strftime(pattern, time.gmtime(START + n)) for n in range(TICKS + 1))
        tick(first, ours, theirs)
        ours.start_counting()
        theirs.start_counting()
        for text in texts:
            tick(text, ours, theirs)
        costs = ours.cost(), theirs.cost()
    daemon.stop()
    return costs


def clock_ticks(lab):
    for name, hookup, *clock in CLOCKS:
        (own_bytes, own_cpu), (peer_bytes, peer_cpu) = compare(lab, hookup, *clock)
        yield Row(
            f"Bytes for a clock's tick: {hookup}",
            f"{own_bytes:.2f} B, {own_bytes / peer_bytes:.2f} times",
            f"{name} {peer_bytes:.0f} B",
            "a quarter",
            4 * own_bytes <= peer_bytes,
        )
        yield Row(
            f"CPU for a clock's tick, with paneld's HTTP: {hookup}",
            f"{own_cpu:.0f} µs, {own_cpu / peer_cpu:.2f} times",
            f"{name} {peer_cpu:.0f} µs",
            "less",
            own_cpu < peer_cpu,
        )
