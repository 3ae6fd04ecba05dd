"""Fixtures for tests that need hardware (see rig/gpio.py) or a broker."""

import functools
import subprocess

import pytest

from rig.broker import broker  # noqa: F401
from rig.gpio import Gpio
from rig.tm1652 import Tm1652
from rig.wait import wait_for


@pytest.fixture
def isolated():
    """The start of a command that runs in an empty network of its own."""
    for wrapper in (["unshare", "--net"], ["unshare", "--map-root-user", "--net"]):
        if subprocess.run([*wrapper, "true"], capture_output=True).returncode == 0:
            return wrapper
    pytest.skip("this user cannot make a network namespace")


@pytest.fixture
def gpio():
    """The hardware. A chip that saw its datasheet broken fails the test."""
    with Gpio() as hardware:
        yield hardware
        assert hardware.take_violations() == []


@pytest.fixture
def wired(gpio, paneld):
    """paneld() on that hardware. The daemons stop first, so their last writes are judged too."""
    return functools.partial(paneld, env=gpio.env)


@pytest.fixture
def one_panel(gpio, wired):
    """one_panel(chip, *flags, **keys) gives the chip, blank, and a daemon that calls it "p"."""

    def start(chip, *flags, **keys):
        panel = Tm1652(gpio) if chip == "tm1652" else gpio.add_panel(chip)
        daemon = wired(panel.section("p", idle="blank", **keys), *flags)
        wait_for(panel.digits, "the display to come on")
        return panel, daemon

    return start
