"""Getting pins on real machines: their names, their other users, and what kernels refuse."""

import errno
import re
import time

import pytest

from rig import machines
from rig.controllers import I2cAdapter
from rig.daemon import run_paneld
from rig.gpio import section
from rig.steps import show, wait_offline, wait_online
from rig.wait import wait_for

EPROBE_DEFER = 517


def h6(gpio):
    return machines.allwinner_h6(gpio, "pine64,pine-h64")


def s905x3(gpio):
    return machines.amlogic(gpio, "bananapi,bpi-m5")


def s905x(gpio):
    return machines.amlogic(gpio, "libretech,aml-s905x-cc", 100, 11)


def line_on(gpio, place):
    label, offset = place.split(":")
    return next(chip for chip in gpio.gpiochips if chip.state.label.decode() == label)[int(offset)]


# The offsets are those of the kernel's dt-bindings headers.
@pytest.mark.parametrize(
    ("build", "name", "place"),
    [
        (machines.raspberry_pi_3, "GPIO4", "pinctrl-bcm2835:4"),
        (machines.raspberry_pi_3, "gpio11", "pinctrl-bcm2835:11"),
        (machines.raspberry_pi_3, "SPI_SCLK", "pinctrl-bcm2835:11"),
        (h6, "PA7", "300b000.pinctrl:7"),
        (h6, "PH5", "300b000.pinctrl:229"),
        (h6, "PM2", "7022000.pinctrl:34"),
        (machines.rockchip, "GPIO3_B4", "gpio3:12"),
        (s905x3, "GPIOX_3", "periphs-banks:68"),
        (s905x3, "GPIOAO_10", "aobus-banks:10"),
        (s905x, "GPIODV_27", "periphs-banks:76"),
    ],
)
def test_a_pin_is_found_by_its_makers_name(gpio, wired, build, name, place):
    build(gpio)
    panel = gpio.add_panel("tm1628", clk=line_on(gpio, place))
    daemon = wired(panel.section("p", clk=name))
    show(daemon, panel, "1234")
    assert daemon.get("p")["warnings"] == []


def test_a_name_from_the_device_tree_comes_before_the_makers(gpio, wired):
    machines.raspberry_pi_3(gpio)
    expander = gpio.add_gpiochip("expander", 8, names="GPIO{}")
    panel = gpio.add_panel("tm1628", clk=expander[4])
    show(wired(panel.section("p", clk="GPIO4")), panel, "1234")


def test_a_makers_name_is_not_guessed_on_a_gpiochip_of_another_size(gpio, wired):
    machines.amlogic(gpio, "amlogic, g12a", lines=86)
    daemon = wired(gpio.add_panel("tm1628").section("p", clk="GPIOX_3"))
    assert '"GPIOX_3" not found' in wait_offline(daemon)


@pytest.mark.parametrize(
    ("build", "place", "user"),
    [
        (machines.raspberry_pi_3, "pinctrl-bcm2835:3", "3f804000.i2c"),
        (machines.raspberry_pi_3, "pinctrl-bcm2835:14", "the console"),
        (machines.raspberry_pi_3, "pinctrl-bcm2835:33", "3f201000.serial"),
        (machines.raspberry_pi_3, "pinctrl-bcm2835:31", None),
        (h6, "300b000.pinctrl:121", "5002000.i2c"),
        (h6, "7022000.pinctrl:25", None),
        (machines.rockchip, "gpio2:1", "ff130000.serial"),
        (machines.rockchip, "gpio2:2", None),
        (machines.rockchip, "gpio1:1", None),
        (s905x3, "aobus-banks:1", "the console"),
        (s905x3, "periphs-banks:1", None),
    ],
)
def test_check_warns_of_a_pin_that_a_device_uses(gpio, tmp_path, build, place, user):
    build(gpio)
    panel = gpio.add_panel("tm1628", dio=line_on(gpio, place))
    (tmp_path / "p.ini").write_text(panel.section("p"))
    result = run_paneld("--check", "-c", tmp_path / "p.ini", env=gpio.env)
    assert result.returncode == 0
    if user:
        assert f"dio {panel.dio} belongs to {user}" in result.stderr
    else:
        assert result.stderr == ""
    assert panel.bus.ioctls == 0


def test_the_daemon_warns_before_it_takes_a_bus_pin(gpio, wired):
    pi = machines.raspberry_pi_3(gpio)
    panel = gpio.add_panel("tm1637", clk=pi.header[3], dio=pi.header[2])
    daemon = wired(panel.section("p"))
    show(daemon, panel, "12")
    (warning,) = daemon.get("p")["warnings"]
    assert warning.count("3f804000.i2c") == 2
    assert daemon.log.index(warning) < daemon.log.index("p: tm1637, clk")

    pi.unbind("3f804000.i2c")
    daemon.restart()
    wait_online(daemon)
    assert daemon.get("p")["warnings"] == []


def test_a_hat_on_the_i2c_pins_is_told_its_adapter(gpio, wired, tmp_path):
    pi = machines.raspberry_pi_3(gpio)
    (pi.devices["3f804000.i2c"] / "i2c-1").mkdir()
    panel = I2cAdapter(gpio, 1).add_panel("ht16k33")
    (tmp_path / "p.ini").write_text(section("p", chip="ht16k33", clk="GPIO3", dio="GPIO2"))
    warning = run_paneld("--check", "-c", tmp_path / "p.ini", env=gpio.env).stderr
    cure = re.search(r'write "(i2c = .*?)" in place of the pins', warning)[1]
    show(wired(section("p", chip="ht16k33") + cure), panel, "12")


def test_a_chip_select_of_an_spi_controller_is_told_its_node(gpio, wired):
    pi = machines.raspberry_pi_3(gpio)
    pi.header[7].hold("spi0 CS1")
    daemon = wired(section("p", chip="max7219", clk="GPIO11", dio="GPIO10", stb="GPIO7"))
    assert 'write "spi = /dev/spidev0.1" in place of the pins' in wait_offline(daemon)


def test_a_refused_pin_is_asked_for_ever_less_often(gpio, wired):
    machine = h6(gpio)
    panel = gpio.add_panel("tm1628", stb=machine.pio[121])
    machine.refuse(panel.stb, errno.EINVAL)
    started = time.monotonic()
    daemon = wired(panel.section("p"))
    reason = wait_offline(daemon)
    assert "dmesg" in reason
    assert "5002000.i2c" in reason
    wait_for(lambda: machine.refusals() >= 3, "two more attempts")
    assert time.monotonic() - started >= 1 + 2

    machine.refuse(panel.stb, None)
    daemon.reload()
    wait_for(lambda: daemon.get("p")["online"], "an attempt after the reload", limit=3)


def test_a_gap_in_a_port_is_no_such_pin(gpio, wired):
    machine = h6(gpio)
    panel = gpio.add_panel("tm1628", stb=machine.pio[30])
    machine.refuse(panel.stb, EPROBE_DEFER)
    assert f"no such pin: stb {panel.stb}" in wait_offline(wired(panel.section("p")))


def test_a_kernel_without_libgpiods_interface_is_named(gpio, wired):
    machines.Machine(gpio).write("other-gpio-interface")
    reason = wait_offline(wired(gpio.add_panel("tm1628").section("p")))
    assert "libgpiod 1" in reason
    assert "libgpiod 2" in reason
    assert "plugged" not in reason


@pytest.mark.parametrize(
    ("capabilities", "runtime", "cure"),
    [
        (0, 950000, "LimitRTPRIO="),
        (1 << 23, 950000, "kernel.sched_rt_runtime_us=-1"),
        (1 << 23, -1, "RestrictRealtime="),
    ],
)
def test_a_refused_priority_names_its_cause(gpio, wired, capabilities, runtime, cure):
    machine = machines.Machine(gpio)
    machine.write("no-real-time")
    machine.write("proc/self/status", f"Name:\tpaneld\nCapEff:\t{capabilities:016x}\n")
    machine.write("proc/sys/kernel/sched_rt_runtime_us", f"{runtime}\n")
    daemon = wired(gpio.add_panel("tm1628").section("p"), wrapper=["prlimit", "--rtprio=0"])
    daemon.wait_log(f"no real-time priority.*{cure}")
