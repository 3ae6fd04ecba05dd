"""Lines that measure themselves, chips that never acknowledge, and chips that share a clock."""

import itertools
import statistics

import pytest

from rig.steps import click, pressed, show, wait_offline, wait_online, wait_scans, wait_text
from rig.wait import wait_for


def on_slow_line(gpio, chip, rise_ns, **lines):
    panel = gpio.add_panel(chip, **lines)
    panel.bus.set_rise_time(rise_ns)
    return panel


def wait_clock(panel, khz, cause_traffic):
    """Until the clock is seen at nearly this rate or above. A busy machine only slows it."""

    def reached():
        panel.record_edges()
        cause_traffic()
        rises = [when for when, pin, high in panel.edges() if pin == "CLK" and high]
        return statistics.median(b - a for a, b in itertools.pairwise(rises)) < 1.25e6 / khz

    wait_for(reached, f"a clock of {khz} kHz")


def two_texts(daemon, panel):
    return lambda: [show(daemon, panel, text) for text in ("1234", "5678")]


@pytest.mark.parametrize("dio_mode", ["push-pull", "open-drain"])
@pytest.mark.parametrize("rise_ns", [1400, 2400, 6000, 20_000])
def test_no_key_is_lost_on_a_slow_line(gpio, wired, rise_ns, dio_mode):
    panel = on_slow_line(gpio, "tm1628", rise_ns)
    daemon = wired(panel.section("p", dio_mode=dio_mode))
    show(daemon, panel, "1357")
    keys = {"k1_ks1": (1, 1), "k2_ks5": (2, 5), "k2_ks10": (2, 10)}
    with daemon.events() as events:
        for name, (k, ks) in keys.items():
            click(events, panel, name, k, ks)
        assert pressed(events) == list(keys)
    logged_us = float(daemon.wait_log(r"p: dio rises in ([\d.]+) us, so .* at \d+ kHz")[1])
    assert rise_ns / 2 < 1000 * logged_us < 2 * rise_ns + 5000


@pytest.mark.parametrize(("rise_ns", "bias_ns"), [(2400, 2600), (5000, 6000)])
def test_no_key_is_lost_when_the_rise_is_over_before_the_kernel_returns(
    gpio, wired, rise_ns, bias_ns
):
    panel = on_slow_line(gpio, "tm1628", rise_ns)
    panel.bus.set_bias_time(bias_ns)
    daemon = wired(panel.section("p"))
    daemon.wait_log("dio rises")
    with daemon.events() as events:
        click(events, panel, "k2_ks5", 2, 5)
        assert pressed(events) == ["k2_ks5"]


@pytest.mark.plain_build
@pytest.mark.parametrize("rise_ns", [0, 1200])
def test_a_fast_three_wire_line_keeps_its_speed(gpio, wired, rise_ns):
    panel = on_slow_line(gpio, "tm1628", rise_ns)
    daemon = wired(panel.section("p", scrub_ms=0))
    daemon.wait_log("so keys are read at 500 kHz")
    wait_clock(panel, 500, lambda: wait_scans(panel, 3))


@pytest.mark.plain_build
def test_slow_key_reads_do_not_slow_the_writes(gpio, wired):
    panel = on_slow_line(gpio, "tm1628", 20_000)
    daemon = wired(panel.section("p", key_poll_ms=1000))
    daemon.wait_log(r"so keys are read at 1\d kHz")
    wait_clock(panel, 500, two_texts(daemon, panel))


@pytest.mark.plain_build
def test_a_tm1637_without_the_large_capacitors_runs_at_100_khz(one_panel):
    panel, daemon = one_panel("tm1637", keys="no")
    daemon.wait_log("so the clock runs at 100 kHz")
    wait_clock(panel, 100, two_texts(daemon, panel))


@pytest.mark.parametrize(
    ("chip", "rise_ns"), [("tm1637", 8000), ("tm1637", 120_000), ("tm1650", 20_000)]
)
def test_a_two_wire_chip_slows_down_to_suit_its_line(gpio, wired, chip, rise_ns):
    panel = on_slow_line(gpio, chip, rise_ns)
    daemon = wired(panel.section("p"))
    show(daemon, panel, "1234")
    with daemon.events() as events:
        click(events, panel, "k1_ks2", k=1, ks=2)
    assert 5 <= int(daemon.wait_log(r"so the clock runs at (\d+) kHz")[1]) < 100


def test_measuring_sends_nothing_to_any_chip_on_the_bus(gpio, wired):
    panel = on_slow_line(gpio, "tm1628", 6000)
    other = gpio.add_panel("tm1638", beside=panel)
    quiet = other.section("other", keys="no", scrub_ms=0, idle="blank")
    daemon = wired(quiet)
    show(daemon, other, "1", "other")
    mark = other.mark()
    assert "dio rises" not in daemon.log  # without keys, DIO is never let go
    assert daemon.reload(quiet + panel.section("p", scrub_ms=0, idle="blank"))
    daemon.wait_log("p: dio rises")
    assert other.mark() == mark
    assert panel.writes() == ["03", "40", "c0" + " 00" * 14, "8b"]


@pytest.mark.parametrize(("chip", "rise_ns"), [("tm1628", 20_000), ("tm1637", 120_000)])
def test_the_line_is_measured_again_after_a_fault(one_panel, chip, rise_ns):
    panel, daemon = one_panel(chip)
    daemon.wait_log("dio rises")
    panel.unplug()
    wait_offline(daemon)
    panel.bus.set_rise_time(rise_ns)
    # The first try after this may still have measured the old line.
    ioctls = panel.bus.ioctls
    wait_for(lambda: panel.bus.ioctls > ioctls + 300, "a retry")
    panel.plug()
    wait_online(daemon)
    show(daemon, panel, "42")
    with daemon.events() as events:
        click(events, panel, "k1_ks2", k=1, ks=2)
    assert daemon.log.count("dio rises") == 2


def test_clock_khz_turns_the_measuring_off(one_panel):
    panel, daemon = one_panel("tm1637", clock_khz=50)
    wait_scans(panel, 3)
    assert "dio rises" not in daemon.log


def test_a_line_that_never_rises_is_warned_of(gpio, wired):
    panel = on_slow_line(gpio, "tm1628", 10**9)
    daemon = wired(panel.section("p"))
    daemon.wait_log("dio does not rise .* pull-up")
    show(daemon, panel, "1")
    daemon.stop()
    assert all("read before it settled" in text for text in panel.take_violations())


@pytest.mark.parametrize("dio_mode", ["push-pull", "open-drain"])
@pytest.mark.parametrize("chip", ["fd6551", "hbs658"])
def test_ack_no_lights_a_chip_that_never_acknowledges(gpio, wired, chip, dio_mode):
    panel = gpio.add_panel(chip)
    panel.never_acknowledge()
    daemon = wired(panel.section("p", dio_mode=dio_mode))
    assert "set ack = no" in wait_offline(daemon)
    daemon.stop()
    assert all("command without its byte" in text for text in panel.take_violations())
    daemon.write_ini(panel.section("p", dio_mode=dio_mode, ack="no"))
    daemon.start()
    show(daemon, panel, "1234")
    assert daemon.get("p")["online"]


@pytest.mark.parametrize("dio_mode", ["push-pull", "open-drain"])
@pytest.mark.parametrize("chip", ["tm1637", "tm1650"])
def test_ack_no_leaves_room_for_a_chip_that_does_acknowledge(gpio, wired, chip, dio_mode):
    panel = gpio.add_panel(chip)
    daemon = wired(panel.section("p", ack="no", dio_mode=dio_mode))
    show(daemon, panel, "8.1")
    with daemon.events() as events:
        click(events, panel, "k1_ks2", k=1, ks=2)


def test_two_wire_chips_share_a_clock(gpio, wired):
    first = gpio.add_panel("tm1637")
    panels = {
        "a": first,
        "b": on_slow_line(gpio, "tm1637", 120_000, clk=first.clk),
        "c": gpio.add_panel("tm1650", clk=first.clk),
        "d": gpio.add_panel("tm1640", clk=first.clk),
    }
    panels["c"].wiring["clock_khz"] = 500  # so its turn begins while b's stop is still rising
    daemon = wired("".join(panel.section(name) for name, panel in panels.items()))
    for number, (name, panel) in enumerate(panels.items()):
        show(daemon, panel, str(number), name)
    with daemon.events() as events:
        click(events, panels["b"], "k1_ks2", k=1, ks=2)
        assert {event["panel"] for event in events.of("key")} == {"b"}
    daemon.wait_log("a: .* the clock runs at 5 kHz")
    last = panels["d"].transactions()[-1]
    assert last.end - last.start >= 8 * 200_000


def test_a_shared_clock_outlives_a_fault_or_the_removal_of_one_chip(gpio, wired):
    first = gpio.add_panel("tm1637")
    second = gpio.add_panel("tm1637", clk=first.clk)
    daemon = wired(first.section("first") + second.section("p"))
    show(daemon, second, "2")
    changes = second.changes()
    first.unplug()
    wait_offline(daemon, "first")
    assert daemon.reload(second.section("p"))
    wait_scans(second, 3)
    assert second.changes() == changes
    assert first.dio.consumer is None
    daemon.put("p/text", "3")
    wait_text(second, "3")
