"""The sandboxed service drives panels through the kernel's i2c-dev, spidev, i2c-gpio and spi-gpio.

module/wires.h says which chips are on which lines, and module/buses.c which nodes lead to them.
"""

import re

import pytest

from rig.daemon import SOURCE
from rig.glyphs import masks
from rig.gpio import section
from rig.installed import CHIP, HALL, LIMIT_S, eventually
from rig.wait import wait_for

ADD_BUSES = "insmod /root/test-buses.ko"
DROP_IN = "/run/systemd/system/paneld.service.d/limit.conf"
# At the usual rate, a few panels' key scans would take all of an emulated processor.
UNHURRIED = {"key_poll_ms": 200}
SPI_HALL = section("hall", board="led-and-key", spi="/dev/spidev0.0", **UNHURRIED)
SHELF = section("shelf", chip="ht16k33", digits=4, i2c="1", **UNHURRIED)
BOX = section("box", chip="tm1650", i2c="i2c-gpio2", **UNHURRIED)
STRIP = section("strip", board="max7219-8digit", spi="/dev/spidev0.1", chain="1 of 2")


@pytest.fixture(scope="module")
def bus_drivers(guest):
    guest.run(f"""
        systemctl stop paneld.socket paneld.service
        echo 1 >{CHIP}/paced
        modprobe -a i2c-algo-bit spi-bitbang
        insmod /root/i2c-gpio.ko; insmod /root/spi-gpio.ko
    """)
    yield
    guest.run(f"rmmod i2c_gpio spi_gpio; echo 0 >{CHIP}/paced")


@pytest.fixture
def no_buses(guest, service, bus_drivers):
    """The test adds them itself."""
    yield
    guest.run("systemctl stop paneld; rmmod test_buses || true")


@pytest.fixture
def buses(guest, no_buses):
    guest.run(f"{ADD_BUSES}; udevadm settle")


@pytest.fixture
def spidev(guest, buses):
    """The TM1638 has a spidev node too."""
    guest.run("""
        cd /sys/bus/spi
        echo spi0.0 >drivers/front-panel/unbind
        echo spidev >devices/spi0.0/driver_override
        echo spi0.0 >drivers/spidev/bind
        udevadm settle
    """)


def reason(service, panel, words):
    """Waits until the panel is offline with these words in its reason, and returns all of it."""
    state = {}

    def matches():
        state.update(service.curl(panel))
        return not state["online"] and words in state["reason"]

    try:
        wait_for(matches, repr(words), LIMIT_S)
    finally:
        print(panel, "was last offline because:", state.get("reason"))
    return state["reason"]


def shows(service, chip, text, step=1):
    """Waits for the text on a chip with the datasheet's wiring and a digit every step bytes."""
    eventually(lambda: service.lit_ram(chip)[::step][:4], bytes(masks(text)))


def strip_digits(service, chip):
    """A module has DIG0 on the right, the dot in bit 7, and segments a to g in bits 6 to 0."""
    return [int(f"{byte & 0x7F:07b}"[::-1], 2) | byte & 0x80 for byte in service.lit_ram(chip)][
        ::-1
    ]


def test_six_panels_share_three_buses(service, spidev):
    service.start_afresh(
        SPI_HALL
        + STRIP
        + section("far", board="max7219-8digit", spi="/dev/spidev0.1", chain="2 of 2")
        + SHELF
        + section("desk", chip="ht16k33", digits=4, i2c="/dev/i2c-1", address="0x71", keys="no")
        + BOX
    )
    texts = {"hall": "HELLO 1.2", "strip": "1234.5678", "far": "CAFE-9.0b"}
    for panel, text in (texts | {"shelf": "70.70", "desk": "71.71", "box": "1650"}).items():
        service.curl(f"{panel}/text", "-d", text)
    eventually(service.digits, masks(texts["hall"]))
    eventually(lambda: strip_digits(service, "max7219-1"), masks(texts["strip"]))
    eventually(lambda: strip_digits(service, "max7219-2"), masks(texts["far"]))
    shows(service, "ht16k33-70", "70.70", step=2)
    shows(service, "ht16k33-71", "71.71", step=2)
    shows(service, "tm1650", "1650")

    service.curl("all/brightness", "-d", "100")
    brightest = {"tm1638": 0x8F, "max7219-2": 0x0F, "ht16k33-71": 0xEF, "tm1650": 0x01}
    eventually(lambda: {chip: service.chip(chip)["control"] for chip in brightest}, brightest)


@pytest.mark.parametrize(
    ("ini", "chip", "line", "mask", "key"),
    [
        (SPI_HALL, "tm1638", 3, 1 << 2, "s2"),
        (SHELF, "ht16k33-70", 2, 1 << 12, "k13_ks2"),
        (BOX + "key.ok = K2.KS3\n", "tm1650", 2, 1 << 2, "ok"),
    ],
    ids=["tm1638", "ht16k33", "tm1650"],
)
def test_a_held_key_goes_down_once_and_comes_up(service, spidev, ini, chip, line, mask, key):
    service.start_afresh(ini)
    service.curl("all/text", "-d", "8888")
    service.record_keys()
    service.hold_keys(mask, chip, line)
    try:
        eventually(service.key_edges, [(key, "press_start")])
        wait_for(lambda: (key, "long_press_start") in service.key_events(), "a hold", LIMIT_S)
    finally:
        service.hold_keys(0, chip, line)
    eventually(service.key_edges, [(key, "press_start"), (key, "long_press_end")])


def test_buses_and_i2c_dev_may_come_after_the_start(guest, service, no_buses):
    guest.run("rmmod i2c_dev; echo 'blacklist i2c_dev' >/etc/modprobe.d/late.conf")
    try:
        service.start_afresh(SHELF + STRIP)
    finally:
        guest.run("rm /etc/modprobe.d/late.conf")
    service.curl("all/text", "-d", "1234")
    reason(service, "shelf", 'there is no I2C adapter "/dev/i2c-1"')
    reason(service, "strip", "/dev/spidev0.1 does not exist; enable SPI")

    guest.run(ADD_BUSES)
    eventually(lambda: strip_digits(service, "max7219-1"), masks("1234", 8))
    guest.run(re.search('run "(.*)" as root', reason(service, "shelf", "modprobe"))[1])
    shows(service, "ht16k33-70", "1234", step=2)
    assert service.show("NRestarts") == "0"


def test_the_unit_loads_i2c_dev(guest, service, buses):
    guest.run("rmmod i2c_dev")
    service.start_afresh(SHELF)
    eventually(lambda: service.curl("shelf")["online"], True)


def test_buses_may_go_and_come_back(guest, service, buses):
    service.start_afresh(SHELF + STRIP)
    eventually(lambda: service.show("StatusText"), "2 of 2 panels online")
    # The kernel cannot finish this while a program has the adapter open.
    guest.run("rmmod test_buses >/run/rmmod.log 2>&1 &")
    reason(service, "strip", "does not exist")
    reason(service, "shelf", "there is no I2C adapter")
    eventually(lambda: guest.attempt("test -e /sys/module/test_buses")[0], 1)

    service.curl("all/text", "-d", "bAC")
    guest.run(ADD_BUSES)
    shows(service, "ht16k33-70", "bAC ", step=2)
    eventually(lambda: strip_digits(service, "max7219-1"), masks("bAC", 8))


def test_the_reason_s_commands_take_the_chips_from_kernel_drivers(guest, service, buses):
    guest.run("""
        echo dummy 0x70 >/sys/bus/i2c/devices/i2c-1/new_device
        echo dummy 0x24 >/sys/bus/i2c/devices/i2c-2/new_device
    """)
    service.start_afresh(SPI_HALL + SHELF + BOX)
    service.curl("all/text", "-d", "FrEE")
    for panel in "hall", "shelf", "box":
        guest.run(re.search("as root[ a-z]*: (.*)", reason(service, panel, "as root"))[1])
    eventually(service.digits, masks("FrEE", 8))
    shows(service, "ht16k33-70", "FrEE", step=2)
    shows(service, "tm1650", "FrEE")


def test_panels_wait_for_another_daemon_to_stop(guest, service, buses):
    guest.write("/run/other.ini", "[http]\nlisten = 127.0.0.1:1629\n" + SHELF + STRIP)
    guest.run("systemd-run --unit=other -p Type=notify paneld -c /run/other.ini")
    try:
        service.start_afresh(SHELF + STRIP)
        service.curl("all/text", "-d", "OUr5")
        reason(service, "shelf", "address 0x70 on /dev/i2c-1 is busy")
        reason(service, "strip", "/dev/spidev0.1 is busy")
    finally:
        guest.run("systemctl stop other")
    shows(service, "ht16k33-70", "OUr5", step=2)
    eventually(lambda: strip_digits(service, "max7219-1"), masks("OUr5", 8))


def test_silent_chips_come_back_with_their_text(service, spidev):
    chips = {"hall": "tm1638", "shelf": "ht16k33-70", "box": "tm1650"}
    service.start_afresh(SPI_HALL + SHELF + BOX)
    service.curl("all/text", "-d", "HErE")
    service.plug(chips.values(), False)
    try:
        for panel in chips:
            reason(service, panel, "plugged in")
    finally:
        service.plug(chips.values(), True)
    eventually(service.digits, masks("HErE", 8))
    shows(service, "ht16k33-70", "HErE", step=2)
    shows(service, "tm1650", "HErE")


def test_the_reason_s_settings_cure_a_missing_acknowledge(guest, service, buses):
    guest.run(f"echo 1 >{CHIP}/tm1650/no_ack")
    try:
        service.start_afresh(SHELF + "address = 0x75\n" + BOX)
        reason(service, "shelf", "set address to match")
        reason(service, "box", "set ack = no")
        service.reload(SHELF + "address = 0x71\n" + BOX + "ack = no\n")
        eventually(lambda: service.show("StatusText"), "2 of 2 panels online")
        # Until then, the adapter broke off each frame at the missing acknowledge.
        service.take_violations()
        service.curl("all/text", "-d", "CUrE")
        shows(service, "ht16k33-71", "CUrE", step=2)
        shows(service, "tm1650", "CUrE")
    finally:
        guest.run(f"echo 0 >{CHIP}/tm1650/no_ack")


def test_lines_that_a_bus_holds_are_taken_once_it_is_unbound(guest, service, buses):
    service.start_afresh(HALL)
    service.curl("hall/text", "-d", "PULLEd")
    reason(service, "hall", "is busy")
    guest.run("echo spi_gpio.0 >/sys/bus/platform/drivers/spi_gpio/unbind")
    eventually(service.digits, masks("PULLEd", 8))


def test_an_install_gives_the_nodes_that_exist_to_their_groups(guest, service, buses):
    nodes = "/dev/gpiochip0 /dev/i2c-1 /dev/spidev0.1"
    service.start_afresh(SHELF + STRIP)
    guest.run(f"chown root:root {nodes}; chmod 600 {nodes}; systemctl restart paneld")
    reason(service, "shelf", "Permission denied")
    guest.run("dpkg -i /root/paneld.deb; udevadm settle")
    owners = guest.run(f"stat -c '%U:%G %a' {nodes}").splitlines()
    assert owners == ["root:gpio 660", "root:i2c 660", "root:spi 660"]
    eventually(lambda: service.show("StatusText"), "2 of 2 panels online")


def test_the_manual_s_lines_limit_the_service_to_one_adapter(guest, service, buses):
    manual = (SOURCE / "docs/install.md").read_text()
    guest.write("/run/limit.conf", re.search(r"\[Service\]\nDeviceAllow=\n[^`]*", manual)[0])
    guest.run(f"install -D -m 644 /run/limit.conf {DROP_IN}; systemctl daemon-reload")
    try:
        service.start_afresh(SHELF + BOX)
        reason(service, "box", "allow the device in the service's DeviceAllow= list")
        eventually(lambda: service.curl("shelf")["online"], True)
    finally:
        guest.run(f"rm {DROP_IN}; systemctl daemon-reload")
