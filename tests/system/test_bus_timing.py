"""The waveform. The gpio fixture fails any test in which a chip's timing is broken."""

import itertools
import re
import statistics
import subprocess
from pathlib import Path

import pytest

from rig.steps import click, show, wait_scans
from rig.wait import LIMIT_S, wait_equal, wait_for


def exercise(daemon, panel):
    show(daemon, panel, "8.1")
    if panel.chip != "tm1640":
        with daemon.events() as events:
            click(events, panel, "k1_ks2", k=1, ks=2)
    show(daemon, panel, "-4.0")


@pytest.mark.parametrize("dio_mode", ["push-pull", "open-drain"])
@pytest.mark.parametrize(
    ("chip", "clock_khz"),
    [
        ("tm1628", None),
        ("tm1628", 1000),
        ("fd628", 1000),
        ("tm1638", 20),
        ("tm1637", 500),
        ("tm1640", 1000),
        ("tm1650", None),
    ],
)
def test_both_dio_modes_up_to_the_fastest_clock(one_panel, chip, clock_khz, dio_mode):
    panel, daemon = one_panel(chip, clock_khz=clock_khz, dio_mode=dio_mode, scrub_ms=20)
    exercise(daemon, panel)


@pytest.mark.parametrize("chip", ["tm1628", "tm1637", "tm1650"])
def test_timing_holds_when_the_thread_is_held_up_inside_an_ioctl(one_panel, chip):
    panel, daemon = one_panel(chip, clock_khz=500)
    panel.bus.slow_down(microseconds=5, every=7)
    exercise(daemon, panel)


def test_the_default_speed_suits_a_tm1637_module_with_10_nf(gpio, wired):
    panel = gpio.add_panel("tm1637")
    panel.bus.set_rise_time(120_000)
    exercise(wired(panel.section("p")), panel)


def test_long_delays_are_slept_through(one_panel):
    panel, daemon = one_panel("tm1637", clock_khz=5)
    wait_scans(panel, 5)
    byte_count = panel.byte_count()
    threads = [
        path.read_text() for path in Path(f"/proc/{daemon.process.pid}/task").glob("*/status")
    ]
    sleeps = [int(re.search(r"\nvoluntary_ctxt_switches:\s+(\d+)", text)[1]) for text in threads]
    assert max(sleeps) > 4 * byte_count


@pytest.mark.parametrize("clock_khz", [50, 500])
def test_the_clock_is_no_faster_than_configured(one_panel, clock_khz):
    panel, daemon = one_panel("tm1638", clock_khz=clock_khz)
    panel.record_edges()
    exercise(daemon, panel)
    rises = [when for when, pin, high in panel.edges() if pin == "CLK" and high]
    assert statistics.median(b - a for a, b in itertools.pairwise(rises)) >= 1_000_000 // clock_khz


def test_open_drain_never_drives_dio_high(one_panel):
    panel, daemon = one_panel("tm1638", dio_mode="open-drain", keys="no")
    show(daemon, panel, "1")
    assert panel.dio.is_open_drain


def decode(panel, folder, decoder, annotation):
    """sigrok's reading of the recorded edges. Long pauses are shortened, for speed."""
    lines = ["$timescale 10ns $end"]
    lines += [f"$var wire 1 {pin[0]} {pin} $end" for pin in ("CLK", "DIO", "STB")]
    lines += ["$enddefinitions $end", "#0 1C 1D 1S"]
    time = previous = 0
    for when, pin, high in panel.edges():
        time += min((when - previous) // 10, 1000)
        previous = when
        lines.append(f"#{time} {int(high)}{pin[0]}")
    capture = folder / "bus.vcd"
    capture.write_text("\n".join([*lines, f"#{time + 1000}\n"]))
    command = ["sigrok-cli", "-I", "vcd", "-i", capture, "-P", decoder, "-A", annotation]
    output = subprocess.check_output(command, text=True, timeout=LIMIT_S)
    return [line.partition(": ")[2].lower() for line in output.splitlines()]


def test_sigrok_reads_the_three_wire_bus_as_the_datasheet_says(gpio, wired, tmp_path):
    panel = gpio.add_panel("tm1628")
    panel.record_edges()
    panel.press(k=2, ks=3)
    daemon = wired(panel.section("p", idle="blank", digits=4, scrub_ms=0, shutdown="keep"))
    wait_for(panel.on, "the display to come on")
    show(daemon, panel, "0123")
    wait_scans(panel, 1)
    daemon.stop()

    spi = "spi:clk=CLK:mosi=DIO:cs=STB:cpol=1:cpha=1:bitorder=lsb-first:cs_polarity=active-low"
    frames = decode(panel, tmp_path, spi, "spi=mosi-transfer")
    assert frames == [transaction.data.hex(" ") for transaction in panel.transactions()]
    assert {"00", "40", "8b", "c0 3f 00 06 00 5b 00 4f", "42 00 02 00 00 00"} <= set(frames)


def test_sigrok_reads_a_tm1650_as_i2c(gpio, wired, tmp_path):
    panel = gpio.add_panel("tm1650")
    panel.record_edges()
    wired(panel.section("p", idle="blank", keys="no", scrub_ms=0))
    wait_equal(panel.mark, 9)

    shown = "i2c=start:stop:ack:nack:address-write:data-write"
    words = [w for w in decode(panel, tmp_path, "i2c:scl=CLK:sda=DIO", shown) if w != "write"]
    expected = []
    ram = [("34", "00"), ("35", "00"), ("36", "00"), ("37", "00")]
    for address, data in [*ram, ("24", "41"), *ram]:
        expected += [
            "start",
            f"address write: {address}",
            "ack",
            f"data write: {data}",
            "ack",
            "stop",
        ]
    assert words == expected


@pytest.mark.parametrize("chip", ["tm1628", "tm1637", "tm1650", "tm1652"])
def test_trace_logs_every_write_in_order(one_panel, chip):
    panel, daemon = one_panel(chip, "--trace", scrub_ms=0, shutdown="keep")
    show(daemon, panel, "0123")
    daemon.stop()
    in_order = ".*".join(rf"\b{frame}\b" for frame in panel.writes())
    assert re.search(in_order, daemon.log, re.DOTALL | re.IGNORECASE), daemon.log


def test_a_slow_clock_also_lengthens_the_strobe(one_panel):
    panel, _ = one_panel("tm1638", clock_khz=10, keys="no")
    sent = panel.transactions()
    assert min(b.start - a.end for a, b in zip(sent, sent[1:], strict=False)) >= 50_000
