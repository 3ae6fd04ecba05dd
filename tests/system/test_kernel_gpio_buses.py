"""What i2c-gpio and spi-gpio do that a controller in hardware does not."""

import os
from pathlib import Path

import pytest

from rig.controllers import I2cAdapter, SpiDevice
from rig.steps import show, wait_online


@pytest.mark.parametrize("bus", ["i2c", "spi"])
def test_buses_that_spin_do_not_all_get_real_time_priority(gpio, wired, bus):
    if bus == "i2c":
        adapter = I2cAdapter(gpio, 1, "i2c-gpio")
        panels = [adapter.add_panel("ht16k33", address) for address in range(0x70, 0x78)]
    else:
        panels = [SpiDevice(gpio, f"{n}.0", "spi-gpio").add_panel("max7219") for n in range(8)]
    daemon = wired("".join(panel.section(f"p{n}") for n, panel in enumerate(panels)))
    wait_online(daemon, "p7")
    threads = Path(f"/proc/{daemon.process.pid}/task").iterdir()
    policies = [os.sched_getscheduler(int(thread.name)) for thread in threads]
    assert sum(policy != os.SCHED_OTHER for policy in policies) <= 2 * os.cpu_count()


def test_the_first_command_is_whole_although_spi_gpio_raises_the_clock_late(gpio, wired):
    panel = SpiDevice(gpio, kind="spi-gpio").add_panel("tm1638")
    daemon = wired(panel.section("p", keys="no", scrub_ms=0))
    show(daemon, panel, "1")
    assert next(filter(None, panel.writes())) == "40"


def test_an_adapter_that_works_while_it_is_being_removed_is_let_go(gpio, wired):
    adapter = I2cAdapter(gpio, 1, "i2c-gpio")
    panel = adapter.add_panel("ht16k33")
    daemon = wired(panel.section("p"))
    show(daemon, panel, "1")
    adapter.node.unlink()
    daemon.wait_log("/dev/i2c-1 does not exist")
    adapter.restore()
    show(daemon, panel, "2")
