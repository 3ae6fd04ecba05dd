"""What each chip is sent over GPIO, against the bytes of its datasheet."""

import pytest

from rig.glyphs import masks
from rig.steps import show, wait_text
from rig.wait import wait_equal, wait_for

TM1628_NAMES = ["tm1628", "hm1628", "fd628", "aip1628", "pt6964", "tm1668"]
QUIET = {"scrub_ms": 0, "keys": "no"}


@pytest.mark.parametrize(
    ("chip", "mode", "ram_size"),
    [
        *((name, ["03"], 14) for name in TM1628_NAMES),
        *((name, [], 16) for name in ("tm1629a", "tm1629b", "tm1629c", "tm1629d", "tm1638")),
        ("tm1618", ["01"], 14),
        ("aip1618", ["01"], 14),
        ("tm1620", ["02"], 12),
        ("fd620", ["01"], 10),
        ("tm1637", [], 6),
        ("hbs658", [], 5),
        ("tm1640", [], 16),
    ],
)
def test_start_up_is_mode_then_all_ram_then_control(one_panel, chip, mode, ram_size):
    panel, _ = one_panel(chip, **QUIET)
    wait_equal(panel.writes, [*mode, "40", "c0" + " 00" * ram_size, "8b"])


@pytest.mark.parametrize(
    ("chip", "frames"),
    [
        ("tm1650", ["68 00", "6a 00", "6c 00", "6e 00", "48 41"]),
        ("fd650", ["68 00", "6a 00", "6c 00", "6e 00", "48 41"]),
        ("fd655", ["66 00", "68 00", "6a 00", "6c 00", "6e 00", "48 41"]),
        ("fd6551", ["66 00", "68 00", "6a 00", "6c 00", "6e 00", "48 09"]),
    ],
)
def test_start_up_of_the_tm1650_family(one_panel, chip, frames):
    panel, _ = one_panel(chip, **QUIET)
    wait_equal(panel.writes, frames + frames[:-1])  # RAM written while off may be lost


@pytest.mark.parametrize(
    "chip",
    [*TM1628_NAMES, "tm1620", "tm1629a", "tm1629b", "tm1629c", "tm1629d", "tm1638"]
    + ["tm1637", "hbs658", "tm1640", "tm1650", "fd655", "fd6551", "fd620"],
)
def test_text_arrives_with_the_datasheets_wiring(one_panel, chip):
    panel, daemon = one_panel(chip, digits=4)
    show(daemon, panel, "-4°C")
    show(daemon, panel, "0123")


@pytest.mark.parametrize(("digits", "mode"), [(1, 0), (4, 0), (5, 1), (6, 2), (7, 3)])
def test_the_display_mode_follows_the_grids_in_use(one_panel, digits, mode):
    panel, daemon = one_panel("tm1628", digits=digits)
    show(daemon, panel, "1234567"[:digits])
    assert panel.mode() == mode


@pytest.mark.parametrize(
    ("chip", "leds", "mode", "ram"),
    [
        ("tm1628", "G4.S9-10 G4.S12-14", 0, "0000 0000 0000 003b 0000 0000 0000"),
        ("tm1628", "G5.S13", 1, "0000 0000 0000 0000 0010 0000 0000"),
        ("tm1628", "G6.S12", 2, "0000 0000 0000 0000 0000 0008 0000"),
        ("tm1628", "G7.S10", 3, "0000 0000 0000 0000 0000 0000 0002"),
        ("tm1629c", "G8.S15", 0, "0000 0000 0000 0000 0000 0000 0000 0040"),
        ("tm1629a", "G8.S16", 0, "0000 0000 0000 0000 0000 0000 0000 0080"),
        ("tm1620", "G2.S13-14", 0, "0000 0030 0000 0000 0000 0000"),
    ],
)
def test_the_upper_seg_pins(one_panel, chip, leds, mode, ram):
    panel, daemon = one_panel(chip, digit__1="G1.S1-7", icon__x=leds)
    daemon.put("p/icons/x", "on")
    wait_equal(panel.ram, bytes.fromhex(ram))
    assert panel.mode() == mode


@pytest.mark.parametrize(
    ("chip", "grids"),
    [
        ("tm1618", [0x381F, 0x081F, 0, 0]),  # SEG6-8 are bits 11-13
        ("fd620", [0x207F, 0x003F, 0, 0]),  # SEG8 is bit 13
        ("tm1630", [0x20FE, 0x007E, 0, 0]),  # there is no SEG1
    ],
)
def test_chips_whose_seg_pins_have_gaps(one_panel, chip, grids):
    panel, daemon = one_panel(chip, digits=4)
    daemon.put("p/text", "8.0")
    wait_equal(panel.grids, grids)


def test_the_fifth_grid_of_a_tm1630_is_used_only_when_asked_for(one_panel):
    panel, daemon = one_panel("tm1630")
    daemon.put("p/text", "8.")
    wait_equal(panel.grids, [0x20FE, 0, 0, 0])
    assert daemon.reload(panel.section("p", digits=5))
    daemon.put("p/text", "    1")
    wait_equal(panel.grids, [0, 0, 0, 0, 0x0C])
    assert panel.mode() == 1


@pytest.mark.parametrize("chip", ["tm1628", "tm1629c", "tm1638"])
def test_common_anode_is_the_datasheets_example(one_panel, chip):
    panel, daemon = one_panel(chip, digits=2, common="anode")
    daemon.put("p/text", "0")
    wait_equal(lambda: panel.ram()[:14].hex(" ", 2), "0100 0100 0100 0100 0100 0100 0000")
    daemon.put("p/text", " 1")
    wait_equal(lambda: panel.grids()[:7], [0, 2, 2, 0, 0, 0, 0])


def test_fourteen_segments_use_both_bytes_of_a_grid(one_panel):
    panel, daemon = one_panel("tm1629c", segments=14)
    daemon.put("p/text", {"segments": [0x7FFF, 0x0001, 0x4000, 0x00C0]})
    wait_equal(panel.ram, bytes.fromhex("ff7f 0100 0040 c000") + bytes(8))


def test_a_digits_segments_may_be_anywhere(one_panel):
    scattered = "G7.S10 G1.S1 G3.S5 G2.S9 G6.S2 G4.S4 G5.S8"
    panel, daemon = one_panel("tm1628", digit__1=scattered)
    daemon.put("p/text", "7")
    wait_equal(panel.grids, [0x001, 0, 0x010, 0, 0, 0, 0x200])


@pytest.mark.parametrize(
    ("chip", "controls"),
    [
        *((chip, "88 89 8a 8b 8c 8d 8e 8f") for chip in ("tm1628", "tm1629c", "tm1638")),
        ("tm1637", "88 89 8a 8b 8c 8d 8e 8f"),
        ("tm1640", "88 89 8a 8b 8c 8d 8e 8f"),
        ("tm1650", "11 21 31 41 51 61 71 01"),
        ("fd6551", "0f 0d 0b 09 07 05 03 01"),
        ("fd655", "21 41 01"),
    ],
)
def test_every_brightness_level_is_reached_at_once(one_panel, chip, controls):
    panel, daemon = one_panel(chip, **QUIET)
    show(daemon, panel, "8")
    controls = bytes.fromhex(controls)
    for level, control in enumerate(controls):
        lowest, highest = 100 * level // len(controls) + 1, 100 * (level + 1) // len(controls)
        for percent in (lowest, highest):
            daemon.put("p/brightness", "0")
            wait_for(lambda: not panel.on(), "the display to go off")
            daemon.put("p/brightness", str(percent))
            wait_equal(lambda: (panel.on(), panel.control()), (True, control))
    wait_text(panel, "8")


def test_text_sent_while_off_is_there_when_the_power_returns(one_panel):
    panel, daemon = one_panel("tm1638", **QUIET)
    daemon.put("p/power", "off")
    wait_equal(panel.digits, None)
    daemon.put("p/text", "42")
    daemon.put("p/power", "on")
    wait_equal(panel.digits, masks("42", 8))
