"""CPU time, wake-ups and memory, at rest and as panels are added."""

import itertools
import statistics
import time

from bench.hookups import GPIO, HOOKUPS
from bench.lab import PROGRAMS, Row, watch
from rig import usage

SETTLE_S = 1.5  # for discovery, and for the benchmark's own connections to close
WATCH_S = 4
PANEL_COUNTS = (1, 16, 160)


def idle_with_keys(lab, hookup):
    chip, _ = hookup.connect(lab.gpio)
    daemon = lab.daemon(chip.section("hall"))
    daemon.put("hall/text", "1234")
    time.sleep(SETTLE_S)
    scans = chip.key_reads()
    gaps = [later.start - scan.start for scan, later in itertools.pairwise(scans)]
    period_ns, bits_ns = round(statistics.median(gaps), -6), hookup.wire_ns(scans[-1:])
    poller = lab.spawn(PROGRAMS / "poller", int(period_ns), int(bits_ns))
    time.sleep(0.1)
    own, floor = watch(WATCH_S, daemon.process, poller)
    poller.kill()
    daemon.stop()
    return Row(
        f"Idle CPU with keys: {hookup}",
        f"{own.cpu:.2f}% of a core, {own.cpu / floor.cpu:.2f} times",
        f"a loop that spins {bits_ns / 1e3:.0f} µs every {period_ns / 1e6:.0f} ms {floor.cpu:.2f}%",
        "within 1.15 times",
        own.cpu <= 1.15 * floor.cpu,
    )


def idle(lab):
    daemon, _ = lab.hall(keys="no")
    daemon.put("hall/text", "HELLO")
    time.sleep(SETTLE_S)
    (own,) = watch(WATCH_S, daemon.process)
    daemon.stop()
    yield Row(
        "Idle without keys",
        f"{own.wake_ups:.1f} wake-ups a second, {own.cpu:.2f}% of a core",
        "one scrub a second",
        "3 wake-ups",
        own.wake_ups <= 3,
    )
    yield from (idle_with_keys(lab, h) for h in HOOKUPS if h.bus == GPIO and h.has_keys)


def megabytes(kib):
    return f"{kib * 1024 / 1e6:.1f} MB"


def memory(lab):
    daemon, _ = lab.hall()
    peer, _ = lab.libraries("")
    daemon.put("hall/text", "HELLO")
    time.sleep(SETTLE_S)
    own, floor = usage.resident_kib(daemon.process), usage.resident_kib(peer)
    yield Row(
        "Resident memory, one panel, MQTT connected",
        f"{megabytes(own)}, {own / floor:.2f} times",
        f"the libraries alone {megabytes(floor)}",
        "within 1.3 times",
        own <= 1.3 * floor,
    )


def measure_panels(lab, panels):
    """Percent of a core and resident KiB, with a running clock on each."""
    sections = (
        panel.section(f"p{number}", board="led-and-key", key_poll_ms=50)
        for number, panel in enumerate(panels)
    )
    daemon = lab.daemon("".join(sections))
    time.sleep(SETTLE_S)
    (activity,) = watch(WATCH_S, daemon.process)
    resident = usage.resident_kib(daemon.process)
    assert daemon.get("/healthz")["online"] == len(panels)
    daemon.stop()
    return activity.cpu, resident


def scale(lab):
    panels = [lab.gpio.add_panel("tm1638") for _ in range(max(PANEL_COUNTS))]
    costs = {count: measure_panels(lab, panels[:count]) for count in PANEL_COUNTS}

    def describe(count, factor=1):
        cpu, resident = costs[count]
        return f"{cpu * factor:.2f}% of a core, {megabytes(resident * factor)}"

    for fewer, count in itertools.pairwise(PANEL_COUNTS):
        factor = count // fewer
        yield Row(
            f"{count} panels with a running clock, a bus each",
            describe(count),
            f"{factor} times the cost of {fewer}: {describe(fewer, factor)}",
            "no more than that",
            all(a <= b * factor for a, b in zip(costs[count], costs[fewer], strict=True)),
        )
