"""The time and the system calls that an update and a key scan take on each bus."""

import time
from typing import NamedTuple

from bench.hookups import GPIO, HOOKUPS, HT16K33_KEY_READ, I2C, ONE_DIGIT, SPI, TM1637
from bench.lab import Row
from bench.senders import Http, round_trip_ns
from rig.wait import wait_for

UPDATES = 40
SCANS = 30
RISE_WITH_10_NF_NS = 120_000


class Cost(NamedTuple):
    """Of one transaction."""

    busy_us: float
    bits_us: float
    calls: float

    @classmethod
    def of(cls, hookup, transactions, calls):
        busy = sorted(t.end - t.start for t in transactions)[len(transactions) // 2]
        bits = hookup.wire_ns(transactions) / len(transactions)
        if hookup.chip == "ht16k33" and transactions[0].data[0] == HT16K33_KEY_READ:
            # The model times only the frame with the keys, and not the two bytes that ask for it.
            bits -= hookup.byte_ns * 2
        return cls(busy / 1000, bits / 1000, calls / len(transactions))


def between_transactions(chip, count_calls):
    """The chip's mark and the number of calls, at a moment when neither is moving."""
    while True:
        counts = chip.mark(), count_calls()
        time.sleep(0.004)
        if counts == (chip.mark(), count_calls()):
            return counts


def cost_of(hookup, chip, count_calls, cause_traffic):
    mark, calls = between_transactions(chip, count_calls)
    cause_traffic(mark)
    last_mark, last_calls = between_transactions(chip, count_calls)
    return Cost.of(hookup, chip.transactions(mark)[: last_mark - mark], last_calls - calls)


def update_cost(lab, hookup, rise_ns=None):
    chip, count_calls = hookup.connect(lab.gpio)
    if rise_ns:
        chip.bus.set_rise_time(rise_ns)
    daemon = lab.daemon(chip.section("hall", scrub_ms=0, idle="blank", keys="no"))
    lab.show(daemon, chip, ONE_DIGIT[1])
    sender = Http(lab, daemon.port)

    def update(_):
        for text in ONE_DIGIT * (UPDATES // 2):
            mark = chip.mark()
            round_trip_ns(sender, text)
            hookup.wait_for_digit(chip, mark)

    cost = cost_of(hookup, chip, count_calls, update)
    daemon.stop()
    return cost


def scan_cost(lab, hookup):
    chip, count_calls = hookup.connect(lab.gpio)
    daemon = lab.daemon(chip.section("hall", scrub_ms=0, idle="blank"))
    wait_for(lambda: len(chip.key_reads()) > 2, "the first key scans")
    cost = cost_of(
        hookup, chip, count_calls, lambda mark: wait_for(lambda: chip.mark() >= mark + SCANS)
    )
    daemon.stop()
    return cost


def costs_of(lab, hookup):
    scan = {"key scan": scan_cost(lab, hookup)} if hookup.has_keys else {}
    return {"one digit": update_cost(lab, hookup)} | scan


def time_row(hookup, costs):
    return Row(
        f"Time on the bus for {' and a '.join(costs)}: {hookup}",
        "; ".join(f"{c.busy_us:.0f} µs, {c.busy_us / c.bits_us:.2f} times" for c in costs.values()),
        "bits " + "; ".join(f"{c.bits_us:.0f} µs" for c in costs.values()),
        "within 1.25 times",
        all(c.busy_us <= 1.25 * c.bits_us for c in costs.values()),
    )


def calls_row(hookup, costs, on_gpio):
    return Row(
        f"Calls to the device for {' and a '.join(costs)}: {hookup}",
        "; ".join(f"{c.calls:.3g}" for c in costs.values()),
        "on GPIO " + "; ".join(f"{c.calls:.0f}" for c in on_gpio.values()),
        "one a transaction",
        all(c.calls == 1 for c in costs.values()),
    )


def time_and_calls(lab):
    costs = {hookup: costs_of(lab, hookup) for hookup in HOOKUPS if hookup.bus in (GPIO, SPI, I2C)}
    yield from (time_row(hookup, costs[hookup]) for hookup in costs if hookup.bus == GPIO)
    for hookup in costs:
        if hookup.bus != GPIO:
            yield calls_row(hookup, costs[hookup], costs[hookup._replace(bus=GPIO)])

    fast = costs[TM1637]["one digit"].busy_us
    slow = update_cost(lab, TM1637, RISE_WITH_10_NF_NS).busy_us
    yield Row(
        "Time on the bus for one digit: TM1637 with 100 pF, no `clock_khz` set",
        f"{fast:.0f} µs, {slow / fast:.1f} times as fast",
        f"with 10 nF {slow:.0f} µs",
        "10 times as fast",
        slow >= 10 * fast,
    )
