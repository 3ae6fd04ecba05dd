"""The MAX7219, and any chip on one of the kernel's SPI controllers."""

import errno
import itertools

import pytest

from rig.controllers import SPI_KINDS, SpiDevice
from rig.steps import click, pressed, show, wait_offline, wait_online, wait_scans, wait_text
from rig.wait import wait_equal, wait_for

QUIET = {"scrub_ms": 0, "idle": "blank"}
# From the datasheet: the dot is bit 7, segment a bit 6, and so on down to g.
GLYPHS = {"0": 0x7E, "1": 0x30, "2": 0x6D, "3": 0x79, "8": 0x7F, " ": 0}
MAX7219_START_UP = ["0f 00", "09 00", "0b 07", *(f"0{n} 00" for n in range(1, 9)), "0a 07", "0c 01"]


@pytest.fixture
def device(gpio):
    return SpiDevice(gpio)


@pytest.fixture(params=["spi", "gpio"])
def add_max7219(request, gpio, device):
    """Each call adds a module to the end of one chain."""
    if request.param == "spi":
        return lambda: device.add_panel("max7219")
    lines = {pin: gpio.spare_line() for pin in ("clk", "dio", "stb")}
    return lambda: gpio.add_panel("max7219", **lines)


def show_digits(daemon, panel, text, name="p"):
    daemon.put(f"{name}/text", text)
    wait_equal(panel.digits, [GLYPHS[character] for character in text.ljust(8)])


def chain_ini(panels, **keys):
    return "".join(
        panel.section(f"p{place}", chain=f"{place} of {len(panels)}", **keys)
        for place, panel in enumerate(panels, 1)
    )


def test_a_max7219_is_set_up_and_then_sent_only_changes(add_max7219, wired):
    panel = add_max7219()
    daemon = wired(panel.section("p", **QUIET))
    expected = list(MAX7219_START_UP)
    wait_equal(panel.writes, expected)
    for resource, body, frames in [
        ("text", "0.1", ["01 fe", "02 30"]),
        ("text", "0.2", ["02 6d"]),
        ("brightness", "100", ["0a 0f"]),
        ("brightness", "1", ["0a 00"]),
        ("power", "off", ["0c 00"]),
        ("power", "on", ["0c 01"]),
    ]:
        daemon.put(f"p/{resource}", body)
        expected += frames
        wait_equal(panel.writes, expected)


def test_a_max7219_scans_eight_digits_however_few_are_used(device, wired):
    panel = device.add_panel("max7219")
    show_digits(wired(panel.section("p", digits=2)), panel, "12")
    assert panel.registers()[0x0B] == 7


def test_the_scrub_restores_every_register_of_a_max7219(add_max7219, wired):
    panel = add_max7219()
    daemon = wired(panel.section("p", scrub_ms=30))
    show_digits(daemon, panel, "123")
    healthy, changes, mark = (panel.digits(), panel.registers()), panel.changes(), panel.mark()
    wait_for(lambda: panel.writes(mark).count("0c 01") >= 2, "a whole scrub")
    assert panel.changes() == changes
    panel.scramble()
    wait_equal(lambda: (panel.digits(), panel.registers()), healthy)


def test_each_module_of_a_chain_is_a_panel(add_max7219, wired):
    panels = [add_max7219() for _ in range(3)]
    daemon = wired(chain_ini(panels, **QUIET))
    for place, panel in enumerate(panels, 1):
        show_digits(daemon, panel, str(place), f"p{place}")
    assert [panel.digits()[0] for panel in panels] == [0x30, 0x6D, 0x79]

    changes = panels[2].changes()
    assert daemon.reload(panels[2].section("p3", chain="3 of 3", **QUIET))
    wait_for(lambda: not panels[0].on() and not panels[1].on(), "the others to go dark")
    assert panels[2].changes() == changes
    show_digits(daemon, panels[2], "0", "p3")


def test_a_gpio_error_in_mid_word_sends_no_garbage_along_a_chain(gpio, wired):
    first = gpio.add_panel("max7219")
    panels = [first, gpio.add_panel("max7219", beside=first, stb=first.stb)]
    daemon = wired(chain_ini(panels, **QUIET))
    show_digits(daemon, panels[0], "1", "p1")
    mark, texts = panels[0].mark(), itertools.cycle(["       8", "       3"])
    for after in range(0, 80, 3):
        first.bus.fail(after)
        while first.bus.failures_pending:
            show_digits(daemon, panels[1], next(texts), "p2")
    show_digits(daemon, panels[1], "2", "p2")
    assert panels[0].writes(mark) == []


def test_a_max7219_shares_clk_and_dio_with_a_tm1638(gpio, wired):
    panel = gpio.add_panel("max7219")
    other = gpio.add_panel("tm1638", beside=panel)
    daemon = wired(panel.section("p", scrub_ms=20) + other.section("other", key_poll_ms=1))
    show_digits(daemon, panel, "123")
    changes = panel.changes()
    show(daemon, other, "8888", "other")
    with daemon.events() as events:
        click(events, other, "k1_ks1", k=1, ks=1)
    assert panel.changes() == changes


def test_one_place_in_a_chain_under_two_names_is_refused(gpio, wired):
    header = gpio.add_gpiochip("header", names="GPIO{}")
    panel = gpio.add_panel("max7219", clk=header[1], dio=header[2], stb=header[3])
    twin = panel.section("twin", clk="GPIO1", dio="GPIO2", stb="GPIO3")
    assert "its own place" in wait_offline(wired(panel.section("p") + twin), "twin")


@pytest.mark.parametrize("kind", SPI_KINDS)
def test_text_and_keys_on_each_kind_of_controller(gpio, wired, kind):
    device = SpiDevice(gpio, kind=kind)
    panel = device.add_panel("tm1628")
    panel.bus.set_rise_time(1200 if kind == "meson" else 20_000)
    daemon = wired(panel.section("p"))
    show(daemon, panel, "1234567")
    with daemon.events() as events:
        click(events, panel, "k1_ks1", k=1, ks=1)
        click(events, panel, "k2_ks10", k=2, ks=10)
        assert pressed(events) == ["k1_ks1", "k2_ks10"]
    daemon.stop()
    assert device.messages == panel.mark()


@pytest.mark.parametrize("kind", ["bcm2835", "bcm2835aux"])
def test_the_waits_hold_at_the_fastest_clock(gpio, wired, kind):
    panel = SpiDevice(gpio, kind=kind).add_panel("fd628")
    daemon = wired(panel.section("p", clock_khz=1000))
    show(daemon, panel, "8.1")
    with daemon.events() as events:
        click(events, panel, "k2_ks1", k=2, ks=1)


def test_two_chip_selects_of_one_controller(gpio, device, wired):
    panel = device.add_panel("max7219")
    other = SpiDevice(gpio, "0.1", beside=device).add_panel("tm1638")
    daemon = wired(panel.section("p", scrub_ms=20) + other.section("other"))
    show_digits(daemon, panel, "123")
    show(daemon, other, "456", "other")
    wait_scans(other, 3)


def other_driver_has(device):
    device.unbind()
    (device.folder / "driver").mkdir()


# How each begins, how it ends, and what the reason must say.
FAULTS = {
    "no controller": (SpiDevice.remove, SpiDevice.restore, "dtparam=spi=on"),
    "no driver": (
        SpiDevice.unbind,
        SpiDevice.restore,
        "spi0.0/driver_override; echo spi0.0 > /sys/bus/spi/drivers/spidev/bind",
    ),
    "other driver": (
        other_driver_has,
        SpiDevice.restore,
        "echo spi0.0 > /sys/bus/spi/devices/spi0.0/driver/unbind",
    ),
    "forbidden": (SpiDevice.forbid, lambda device: device.forbid(False), "group"),
    "errors": (lambda device: device.fail(errno.EIO), lambda device: device.fail(0), "dmesg"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_has_a_cure_and_ends_by_itself(device, wired, fault):
    begin, end, cure = FAULTS[fault]
    panel = device.add_panel("tm1638")
    begin(device)
    daemon = wired(panel.section("p"))
    assert cure in wait_offline(daemon)
    daemon.put("p/text", "42")
    end(device)
    wait_text(panel, "42")
    wait_online(daemon)


def test_a_chain_comes_back_after_its_node_has_been_away(device, wired):
    panels = [device.add_panel("max7219") for _ in range(2)]
    # Without a scrub, the second module only finds out when it has something to send.
    daemon = wired(chain_ini(panels, **QUIET))
    show_digits(daemon, panels[0], "1", "p1")
    show_digits(daemon, panels[1], "1", "p2")
    device.unbind()
    daemon.put("p1/text", "2")
    wait_offline(daemon, "p1")
    device.restore()
    show_digits(daemon, panels[0], "3", "p1")
    show_digits(daemon, panels[1], "0", "p2")


def test_an_unplugged_chip_is_offline_and_presses_no_keys(device, wired):
    panel = device.add_panel("tm1638")
    daemon = wired(panel.section("p"))
    with daemon.events() as events:
        wait_scans(panel, 1)
        panel.unplug()
        assert "does not answer" in wait_offline(daemon)
        panel.plug()
        show(daemon, panel, "42")
        assert pressed(events) == []


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"spi": "/dev/spidev1.0"}, "or set spi to one of /dev/spidev0.0"),
        ({"spi": "/dev/null"}, "not a usable SPI device"),
        ({"clock_khz": 100}, "raise clock_khz"),
    ],
)
def test_a_wrong_setting_is_explained(gpio, wired, keys, words):
    panel = SpiDevice(gpio, kind="meson").add_panel("max7219")
    assert words in wait_offline(wired(panel.section("p", **keys)))


def test_a_second_daemon_leaves_the_node_to_the_first(device, wired):
    panel = device.add_panel("tm1638")
    show(wired(panel.section("p")), panel, "1")
    assert "is busy" in wait_offline(wired(panel.section("p")))
