"""TV boxes in "panelctl setup": pins that nobody named must be kept, and never guessed."""

import re

import pytest

from rig import machines
from rig.controllers import I2cAdapter
from rig.gpio import section
from rig.setup import install_fixture  # noqa: F401
from rig.steps import wait_online
from rig.wait import wait_equal

VFD_CONF = """
    vfd_gpio_clk='0,{clk},0'
    vfd_gpio_dat='0,{dio},0'
    vfd_gpio_stb='1,10,0'
    vfd_chars='4,0,1,2,3'
    vfd_dot_bits='0,1,2,3,4,5,6'
    vfd_display_type='0x00,0x00,0x00,0x00'
"""


def wizard_file(chip):
    board = f"[board found]\nchip = {chip}\ndigit.1 = G1.S1-7\n"
    return f"{board}\n[panel front]\nboard = found\ndigits = 1\n"


def shows_a_one(site, chip):
    site.daemon.put("front/text", "1")
    wait_equal(lambda: chip.digits()[0], 0x06)
    wait_online(site.daemon, "front")


@pytest.mark.parametrize("by_hand", [False, True])
def test_the_wizards_board_keeps_the_pins_of_the_box(gpio, install, by_hand):
    box = machines.amlogic(gpio, "haochuangyi,h96-max")
    chip = gpio.add_panel("fd6551", box.periphs[64], box.periphs[63])
    chip.never_acknowledge()
    site = install(section("front", board="h96-max") if by_hand else "")
    if not by_hand:
        site.script("--yes")
    for _ in range(2):
        site.script("--wizard-file", "-", input=wizard_file("fd6551"))
        shows_a_one(site, chip)


def test_the_way_to_the_wizard_keeps_the_kernels_bus(gpio, install):
    box = machines.allwinner_h6(gpio, "oranth,tanix-tx6")
    chip = I2cAdapter(gpio, 3, "i2c-gpio", clk=box.pio[229], dio=box.pio[230]).add_panel("fd650")
    pins = {"sda-gpios": [box.pio.phandle, 7, 6, 6], "scl-gpios": [box.pio.phandle, 7, 5, 6]}
    (box.add_device("i2c", "i2c", "i2c-gpio", pins) / "i2c-3").mkdir()
    chip.clk.hold("scl")
    chip.dio.hold("sda")
    site = install()
    with site.setup("front", "--broker", "none", "--web", "closed") as terminal:
        terminal.answer("Set up the front panel?")
        terminal.answer("Does the panel show", "n")
        terminal.pick("Other digits")
        terminal.pick("Work the layout out")
        terminal.answer("How many digits")
        terminal.finish()
    assert site.settings("panel-front")["i2c"] == "/dev/i2c-3"
    shows_a_one(site, chip)


def test_a_front_that_is_set_up_is_not_offered_again(gpio, install):
    box = machines.amlogic(gpio, "amediatech,x96-max")
    gpio.add_panel("fd628", box.periphs[64], box.periphs[63], box.aobus[10])
    with install(section("front", board="x96-max")).setup() as terminal:
        terminal.pick("Add a panel")
        assert "front panel?" not in terminal.expect("Which number is yours?")


@pytest.mark.parametrize(("lines", "in_file", "real"), [(85, 65, 64), (86, 64, 65)])
def test_a_file_for_another_kernel_takes_no_pin(gpio, install, tmp_path, lines, in_file, real):
    box = machines.amlogic(gpio, "unknown,box", lines)
    chip = gpio.add_panel("fd628", box.periphs[real], box.periphs[real - 1], box.aobus[10])
    (tmp_path / "vfd.conf").write_text(VFD_CONF.format(clk=in_file, dio=in_file - 1))
    site, flags = install(), ["front", "--openvfd", tmp_path / "vfd.conf", "--yes"]
    refusal = site.script(*flags, status=2)
    assert chip.bus.ioctls == 0
    site.script(*flags, "--wires", re.search("--wires '(.*?)'", refusal)[1])
    shows_a_one(site, chip)
