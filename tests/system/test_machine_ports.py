"""Advice about serial ports, on a Raspberry Pi 3 with a mainline kernel."""

import re

import pytest

from rig import machines
from rig.steps import show, wait_offline
from rig.tm1652 import Tm1652
from rig.wait import wait_for


@pytest.fixture
def pi(gpio):
    return machines.raspberry_pi_3(gpio)


def ports_in(text):
    return re.findall(r"/dev/(\w+)", text)


def warning_of(daemon):
    (warning,) = wait_for(lambda: daemon.get("p")["warnings"], "a warning")
    return warning


@pytest.mark.parametrize("device", ["ttyAMA0", "ttyS0"])
def test_no_empty_slot_or_mini_uart_is_offered(pi, wired, device):
    pi.write("dev/ttyS0")
    reason = wait_offline(wired(f"[panel p]\nchip = tm1652\ndevice = /dev/{device}\n"))
    assert ports_in(reason) == [device]
    assert "USB adapter" in reason


def test_the_port_that_is_offered_works(gpio, pi, wired):
    panel = Tm1652(gpio, "dev/ttyUSB0")
    pi.add_tty("ttyUSB0", "3f980000.usb/usb1/1-1/1-1:1.0/ttyUSB0")
    daemon = wired(panel.section("p", device="/dev/ttyAMA0"))
    assert ports_in(wait_offline(daemon)) == ["ttyAMA0", "ttyUSB0"]
    daemon.reload(panel.section("p", device="/dev/ttyUSB0"))
    show(daemon, panel, "1")
    assert daemon.get("p")["warnings"] == []


@pytest.mark.parametrize("others", [[], ["ttyAMA0"]])
def test_the_mini_uart_is_named_as_this_kernel_names_it(gpio, pi, wired, others):
    panel = Tm1652(gpio, "dev/ttyS1", parity=False)
    for name in others:
        pi.add_tty(name, "3f201000.serial", uart_type=32)
    warning = warning_of(wired(panel.section("p", device="/dev/ttyS1")))
    assert "/dev/ttyS1 is the Raspberry Pi's mini UART" in warning
    assert ports_in(warning) == ["ttyS1", *others]


def test_a_port_that_is_the_console_is_warned_of(gpio, wired):
    machines.amlogic(gpio, "bananapi,bpi-m5")
    panel = Tm1652(gpio, "dev/ttyAML0")
    assert "console" in warning_of(wired(panel.section("p", device="/dev/ttyAML0")))
