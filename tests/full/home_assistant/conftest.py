"""One Home Assistant, broker, daemon and chip for each test file."""

from types import SimpleNamespace

import pytest

from full.home_assistant.install import install
from full.home_assistant.instance import HomeAssistant
from rig.broker import Broker
from rig.daemon import Daemon
from rig.gpio import Gpio
from rig.wait import wait_for


def pytest_terminal_summary(terminalreporter):
    if install.cache_info().currsize:
        terminalreporter.write_line(f"Tested against Home Assistant {install()[1]}")


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    folder = tmp_path_factory.mktemp("home")
    broker = Broker(folder / "broker")
    hass = HomeAssistant(folder / "hass", broker.port)
    with Gpio() as gpio:
        chip = gpio.add_panel("tm1638")
        ini = broker.ini() + chip.section("hall", board="led-and-key")
        daemon = Daemon(folder / "daemon", ini, env=gpio.env)
        try:
            broker.start()
            hass.start()
            daemon.start()
            wait_for(lambda: hass.state("light.hall") == "on", "the panel to be discovered")
            yield SimpleNamespace(
                hass=hass, broker=broker, daemon=daemon, gpio=gpio, chip=chip, ini=ini
            )
        finally:
            hass.stop()
            broker.close()
            daemon.stop()
        assert gpio.take_violations() == []


@pytest.fixture
def home(running):
    """A test fails if Home Assistant has complained of anything."""
    yield running
    assert running.hass.take_complaints() == []
