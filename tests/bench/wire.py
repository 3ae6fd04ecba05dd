"""The bytes that go over the wires, as the chip models decode them."""

import itertools
import time

from bench.hookups import HT16K33_I2C, MAX7219_SPI, TM1638
from bench.lab import SETTLE_S, Row
from rig.glyphs import masks
from rig.wait import wait_equal, wait_for

UPDATES = 100
DIGITS = 8
SCRUBS = 2


def clock_texts(_):
    start = 12 * 3600 + 58 * 60
    return (time.strftime("%H.%M.%S", time.gmtime(second)) for second in itertools.count(start))


def counter_texts(_):
    return (f"{number:8}" for number in itertools.count(900))


def sensor_texts(random):
    steps = iter(lambda: random.choice([-3, -2, -1, 1, 2, 3]), None)
    return (f"{tenths / 10:7.1f}°C" for tenths in itertools.accumulate(steps, initial=215))


def scroll_texts(_):
    line = "HELLO Ebb And FLOOd 1628 CAFE OPEn"
    return ((line * 2)[i : i + DIGITS] for i in itertools.cycle(range(len(line))))


WORKLOADS = {
    "clock": clock_texts,
    "counter": counter_texts,
    "sensor": sensor_texts,
    "scroll": scroll_texts,
}


def fewest_bytes(before, after):
    """Tries every way to cut the changed addresses into bursts, each with its address byte."""
    changed = [2 * digit for digit in range(DIGITS) if before[digit] != after[digit]]
    gaps = [high - low - 1 for low, high in itertools.pairwise(changed)]
    if not changed:
        return 0
    return min(
        1 + len(changed) + sum(1 if cut else gap for cut, gap in zip(cuts, gaps, strict=True))
        for cuts in itertools.product([False, True], repeat=len(gaps))
    )


def play(daemon, panel, texts, keys):
    """Shows each text in turn. Returns the transactions of all but the first."""

    def show(text):
        daemon.put("hall/text", text)
        wait_equal(panel.digits, masks(text, DIGITS))

    def wait_for_scan(mark):
        wait_for(lambda: panel.key_reads(mark), "a key scan")

    show(texts[0])
    time.sleep(SETTLE_S)
    start, transactions = panel.mark(), []
    for text in texts[1:]:
        # Real updates are far enough apart for a scan to come between any two.
        if keys:
            wait_for_scan(start + len(transactions))
        show(text)
        transactions += panel.transactions(start + len(transactions))
    time.sleep(SETTLE_S)
    return transactions + panel.transactions(start + len(transactions))


def workload_bytes(texts, daemon, panel, keys):
    """The bytes that were sent, and the fewest that could have been."""
    transactions = play(daemon, panel, texts, keys)
    reads = [panel.is_key_read(t.data) for t in transactions]
    sent = sum(len(t.data) for t in transactions if not panel.is_key_read(t.data))
    frames = [masks(text, DIGITS) for text in texts]
    optimum = sum(itertools.starmap(fewest_bytes, itertools.pairwise(frames)))
    # After a key read, the chip takes no data until it is put back in write mode.
    optimum += sum(read and not following for read, following in itertools.pairwise(reads))
    return sent, optimum


def workloads_row(lab, workloads, keys):
    daemon, panel = lab.hall(scrub_ms=0, keys=None if keys else "no")
    results = [workload_bytes(texts, daemon, panel, keys) for texts in workloads.values()]
    daemon.stop()
    sent, optimum = zip(*results, strict=True)
    return Row(
        f"Bytes an update ({', '.join(workloads)}): TM1638 {'with' if keys else 'without'} keys",
        ", ".join(f"{total / UPDATES:.2f}" for total in sent),
        "the optimum " + ", ".join(f"{total / UPDATES:.2f}" for total in optimum),
        "the optimum",
        sent == optimum,
    )


def scrub_row(lab):
    hookups = TM1638, MAX7219_SPI, HT16K33_I2C
    chips = [hookup.connect(lab.gpio)[0] for hookup in hookups]
    lab.daemon("".join(c.section(f"p{n}", idle="blank", keys="no") for n, c in enumerate(chips)))
    time.sleep(0.5)  # halfway between two scrubs
    marks = [chip.mark() for chip in chips]
    time.sleep(SCRUBS)
    totals = [
        sum(map(hookup.bytes_on_wire, chip.transactions(mark)))
        for hookup, chip, mark in zip(hookups, chips, marks, strict=True)
    ]
    return Row(
        f"Bytes a second for the scrub ({', '.join(hookup.chip.upper() for hookup in hookups)})",
        ", ".join(f"{total / SCRUBS:.0f}" for total in totals),
    )


def bytes_an_update(lab):
    workloads = {
        name: list(itertools.islice(texts(lab.random), UPDATES + 1))
        for name, texts in WORKLOADS.items()
    }
    yield workloads_row(lab, workloads, keys=False)
    yield workloads_row(lab, workloads, keys=True)
    yield scrub_row(lab)
