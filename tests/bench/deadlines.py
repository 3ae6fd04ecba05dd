"""What has to happen on time: a clock's tick, and the exit."""

import time

from bench.lab import Row, percentile
from rig.wait import wait_for

TICKS = 10
EXITS = 5
STREAMS = 32


def clock_tick(lab):
    _, panel = lab.hall(scrub_ms=0)
    time.sleep(2.5 - time.time() % 1)
    mark, wall_ahead = panel.mark(), time.time_ns() - time.monotonic_ns()
    time.sleep(TICKS)

    last_edges = {}
    for sent in panel.transactions(mark):
        if not panel.is_key_read(sent.data):
            second, past = divmod(sent.last_clock + wall_ahead, 10**9)
            last_edges[second] = past / 1e6
    assert len(last_edges) == TICKS
    delays = last_edges.values()
    yield Row(
        "From the second to a clock's last edge",
        f"median {percentile(delays, 50):.2f} ms, most {max(delays):.2f} ms",
        target="5 ms",
        met=max(delays) <= 5,
    )


def exit_time(lab):
    panels = [lab.gpio.add_panel("tm1638") for _ in range(16)]
    ini = "".join(p.section(f"p{n}", board="led-and-key") for n, p in enumerate(panels))
    times = []
    for _ in range(EXITS):
        daemon = lab.daemon(ini)
        wait_for(lambda: all(panel.on() for panel in panels))
        for _ in range(STREAMS):
            lab.enter_context(daemon.events()).wait("frame", panel="p15")
        start = time.monotonic()
        daemon.stop()
        times.append(time.monotonic() - start)
    yield Row(
        f"SIGTERM to exit, with 16 panels, {STREAMS} event streams and a broker",
        f"most {max(times) * 1000:.0f} ms",
        target="1 s",
        met=max(times) <= 1,
    )
