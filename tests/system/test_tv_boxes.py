"""TV boxes: boards that know their pins, buses that hold those pins, and imported files."""

import re

import pytest

from rig import machines
from rig.controllers import I2cAdapter, SpiDevice
from rig.daemon import run_paneld
from rig.gpio import section
from rig.steps import wait_offline, wait_online
from rig.wait import wait_equal

# What each box's chip holds for "12:34".
X96_MAX = bytes.fromhex("60 f0 b0 60 48 10 70")
TX3_MINI = bytes.fromhex("74 79 5b 30 10")
TX6 = bytes.fromhex("74 f9 5b 30")


def shows(daemon, panel, grids, name="p"):
    daemon.put(f"{name}/text", "12:34")
    wait_equal(panel.digits, list(grids))
    wait_online(daemon, name)


def x96_max(gpio, compatible="amediatech,x96-max", lines=85):
    box = machines.amlogic(gpio, compatible, lines)
    return box, gpio.add_panel("fd628", box.periphs[64], box.periphs[63], box.aobus[10])


def tx3_mini(gpio):
    box = machines.amlogic(gpio, "oranth,tx3-mini", 100, 11)
    return box, gpio.add_panel("fd628", box.periphs[76], box.periphs[75], box.aobus[4])


def a95x_f3_air(gpio):
    box = machines.amlogic(gpio, "cyx,a95xf3-air")
    return box, gpio.add_panel("fd628", box.aobus[7], box.aobus[8], box.aobus[6])


def h96_max_x3(gpio):
    box = machines.amlogic(gpio, "haochuangyi,h96-max")
    panel = gpio.add_panel("fd6551", box.periphs[64], box.periphs[63])
    panel.never_acknowledge()
    return box, panel


def tx6(gpio):
    box = machines.allwinner_h6(gpio, "oranth,tanix-tx6")
    return box, gpio.add_panel("fd650", box.pio[229], box.pio[230])


def give_to_i2c(box, panel):
    """As mainline's tree of the TX6 does."""
    pio = box.pio.phandle
    pins = {"sda-gpios": [pio, 7, 6, 6], "scl-gpios": [pio, 7, 5, 6]}
    device = box.add_device("i2c", "i2c", "i2c-gpio", pins)
    (device / "i2c-3").mkdir()
    panel.clk.hold("scl")
    panel.dio.hold("sda")
    return device


def give_to_spi(box, panel):
    """As LibreELEC's tree of the X96 Max does."""
    periphs, aobus = box.periphs.phandle, box.aobus.phandle
    pins = {"sck-gpios": [periphs, 64, 0], "mosi-gpios": [periphs, 63, 0]}
    device = box.add_device("spi", "spi", "spi_gpio", pins | {"cs-gpios": [aobus, 10, 1]})
    (device / "spi_master/spi1/spi1.0").mkdir(parents=True)
    for line, consumer in ((panel.clk, "sck"), (panel.dio, "mosi"), (panel.stb, "cs")):
        line.hold(consumer)
    return device


def check(gpio, tmp_path, ini):
    (tmp_path / "p.ini").write_text(ini)
    return run_paneld("--check", "-c", tmp_path / "p.ini", env=gpio.env)


@pytest.mark.parametrize(
    ("build", "board", "grids"),
    [
        (x96_max, "x96-max", X96_MAX),
        (tx3_mini, "tanix-tx3-mini", TX3_MINI),
        (tx6, "tanix-tx6", TX6),
        (h96_max_x3, "h96-max", bytes.fromhex("10 66 4f 5b 06")),
        (a95x_f3_air, "a95x-f2", bytes.fromhex("06 5b 4f 66 10")),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_board_alone_is_enough_on_its_box(gpio, wired, build, board, grids):
    _, panel = build(gpio)
    shows(wired(section("p", board=board)), panel, grids)


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (machines.Machine, "no device tree"),
        (machines.raspberry_pi_3, "Raspberry Pi 3"),
        (lambda gpio: x96_max(gpio, "amediatech,x96-max-plus"), "An Amlogic box"),
        (tx3_mini, "board = tanix-tx3-mini"),
    ],
)
def test_the_board_alone_is_refused_elsewhere(gpio, tmp_path, build, cause):
    build(gpio)
    result = check(gpio, tmp_path, section("p", board="x96-max"))
    assert result.returncode == 2
    (problem,) = result.stderr.splitlines()
    assert "p.ini:2: board x96-max" in problem
    assert cause in problem


@pytest.mark.parametrize(
    "more", ["clk = periphs-banks:64\n", "[board x96-max]\nchip = tm1628\n"], ids=["pin", "board"]
)
def test_the_boxs_pins_do_not_complete_ones_own(gpio, tmp_path, more):
    x96_max(gpio)
    assert "dio is missing" in check(gpio, tmp_path, section("p", board="x96-max") + more).stderr


def test_a_gpiochip_of_another_size_is_left_alone(gpio, wired):
    _, panel = x96_max(gpio, lines=86)
    daemon = wired(section("p", board="x96-max"))
    assert re.search("85 lines.* 86", wait_offline(daemon))
    assert panel.bus.ioctls == 0
    daemon.reload(panel.section("p", board="x96-max"))
    shows(daemon, panel, X96_MAX)


def test_a_tv_box_board_needs_no_acknowledge_unless_asked(gpio, wired):
    panel = gpio.add_panel("fd6551")
    panel.never_acknowledge()
    daemon = wired(panel.section("p", board="h96-max"))
    shows(daemon, panel, bytes.fromhex("10 66 4f 5b 06"))
    daemon.reload(panel.section("p", board="h96-max", ack="yes"))
    assert "acknowledge" in wait_offline(daemon)
    daemon.stop()
    panel.take_violations()  # the commands that were given up halfway


@pytest.mark.parametrize(
    ("build", "give", "board", "grids"),
    [(tx6, give_to_i2c, "tanix-tx6", TX6), (x96_max, give_to_spi, "x96-max", X96_MAX)],
    ids=["i2c", "spi"],
)
def test_the_unbind_line_frees_the_pins(gpio, wired, build, give, board, grids):
    box, panel = build(gpio)
    give(box, panel)
    daemon = wired(panel.section("p", board=board))
    name, path = re.search(r"echo (\S+) > /(\S+/unbind)$", wait_offline(daemon)).groups()
    assert (box.root / path).exists()
    assert (box.root / path).with_name(name).exists()

    box.unbind(name)
    for line in filter(None, (panel.clk, panel.dio, panel.stb)):
        line.free()
    shows(daemon, panel, grids)


def tx6_on_i2c(gpio):
    box = machines.allwinner_h6(gpio, "oranth,tanix-tx6")
    adapter = I2cAdapter(gpio, 3, "i2c-gpio", clk=box.pio[229], dio=box.pio[230])
    panel = adapter.add_panel("fd650")
    give_to_i2c(box, panel)
    return panel


def x96_max_on_spi(gpio):
    box = machines.amlogic(gpio, "amediatech,x96-max")
    lines = {"clk": box.periphs[64], "dio": box.periphs[63], "stb": box.aobus[10]}
    panel = SpiDevice(gpio, "1.0", "spi-gpio", **lines).add_panel("fd628")
    (give_to_spi(box, panel) / "spi_master/spi1/spi1.0/spidev/spidev1.0").mkdir(parents=True)
    return panel


ON_A_BUS = [(tx6_on_i2c, "tanix-tx6", TX6), (x96_max_on_spi, "x96-max", X96_MAX)]


@pytest.mark.parametrize(("build", "board", "grids"), ON_A_BUS, ids=["i2c", "spi"])
def test_the_line_that_is_offered_works(gpio, wired, build, board, grids):
    panel = build(gpio)
    daemon = wired(section("p", board=board, clk=panel.clk, dio=panel.dio, stb=panel.stb))
    line = re.search(r'write "(.*?)" in place of the pins,', wait_offline(daemon))[1]
    daemon.reload(section("p", board=board) + line)
    shows(daemon, panel, grids)


@pytest.mark.parametrize(("build", "board", "grids"), ON_A_BUS, ids=["i2c", "spi"])
def test_the_board_alone_uses_the_bus_that_holds_its_pins(gpio, wired, build, board, grids):
    panel = build(gpio)
    shows(wired(section("p", board=board)), panel, grids)


def test_a_bus_without_spidev_gets_both_cures(gpio, wired):
    give_to_spi(*x96_max(gpio))
    reason = wait_offline(wired(section("p", board="x96-max")))
    assert "spi = /dev/spidev1.0" in reason
    assert reason.endswith("echo spi > /sys/bus/platform/drivers/spi_gpio/unbind")


@pytest.mark.parametrize("obstacle", ["chip", "swapped pins", "kernel driver", "no device"])
def test_a_bus_that_would_not_work_is_not_offered(gpio, wired, obstacle):
    box, panel = x96_max(gpio) if obstacle == "no device" else tx6(gpio)
    device = (give_to_spi if panel.stb else give_to_i2c)(box, panel)
    if obstacle == "kernel driver":
        (device / "i2c-3/3-0024/driver").mkdir(parents=True)
    if obstacle == "no device":
        (device / "spi_master/spi1/spi1.0").rmdir()
    keys = {"chip": {"chip": "tm1637"}, "swapped pins": {"clk": panel.dio, "dio": panel.clk}}
    reason = wait_offline(wired(panel.section("p", **keys.get(obstacle, {}))))
    assert "unbind" in reason
    assert "/dev/" not in reason


# The lists are those of each box's vfd.conf, and the bytes what OpenVFD sends for "12:34".
@pytest.mark.parametrize(
    ("chip", "chars", "dot_bits", "kind", "sent"),
    [
        ("fd650-5grid", "0,1,2,3,4", "0,1,2,3,4,5,6", "1,0,0,3", "90 30 5b 79 f4"),
        ("fd650-5grid", "0,4,3,2,1", "0,1,3,2,4,5,6", "0,0,0,3", "90 e6 4f 5b 06"),
        ("fd650-5grid", "0,4,3,2,1", "2,3,4,5,6,0,1", "1,0,0,3", "c0 74 79 db 30"),
        ("fd650-5grid", "2,0,1,2,3", "6,3,4,5,2,0,1", "1,0,0,3", "30 db f9 74 00"),
        ("hbs658", "4,0,1,2,3", "0,1,2,3,4,5,6", "6,0,0,4", "06 5b 4f 66 10"),
    ],
    ids=["eachlink-h6-mini", "t10-pro", "dune-hd-pro-vision-4k", "h9-x3", "m9-pro"],
)
def test_an_import_sends_what_openvfd_sends(
    gpio, wired, tmp_path, chip, chars, dot_bits, kind, sent
):
    bank = gpio.add_gpiochip("periphs-banks", 100)
    panel = gpio.add_panel(chip, bank[4], bank[3])
    panel.never_acknowledge()
    (tmp_path / "vfd.conf").write_text(
        "vfd_gpio_clk='0,4,0'\nvfd_gpio_dat='0,3,0'\nvfd_gpio_stb='0,0,0xFF'\n"
        f"vfd_chars='{chars}'\nvfd_dot_bits='{dot_bits}'\nvfd_display_type='{kind}'\n"
    )
    ini = run_paneld("--import-openvfd", tmp_path / "vfd.conf").stdout
    shows(wired(ini), panel, bytes.fromhex(sent), "front")
