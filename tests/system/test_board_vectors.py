"""Each built-in board, against bytes worked out from its module's published wiring."""

import pytest

from rig.daemon import SOURCE
from rig.steps import click, pressed
from rig.wait import wait_equal

# The chip, a text, and the word of each grid that the chip then scans.
VECTORS = {
    "led-and-key": ("tm1638", "1.2345678", "86 5b 4f 66 6d 7d 07 7f"),
    "jy-lkm1638": ("tm1638", "1.2345678", "86 5b 4f 66 6d 7d 07 7f"),
    "qyf-tm1638": ("tm1638", "1.2345678", "6f f3 bf 6d 45 1d 7d 80"),
    "qyf-tm1638-swapped": ("tm1638", "1.2345678", "f6 3f fb d6 54 d1 d7 08"),
    "tm1637-clock": ("tm1637", "12:34", "06 db 4f 66 00 00"),
    "tm1637-decimal": ("tm1637", "1.234.", "86 5b 4f e6 00 00"),
    "tm1637-6digit": ("tm1637", "1.23456", "4f 5b 86 7d 6d 66"),
    "weact-tm1652": ("tm1652", "12:34", "06 db 4f 66 00"),
    "adafruit-7seg": ("ht16k33", "12:3.4", "06 5b 02 cf 66 00 00 00"),
    "adafruit-7seg-large": ("ht16k33", "12:34", "06 5b 02 4f 66 00 00 00"),
    "adafruit-14seg": ("ht16k33", "7.-XL", "4007 c0 2d00 38 00 00 00 00"),
    "sparkfun-alphanumeric": ("ht16k33", "X7:-.L", "142 112 02 18 18 08 14 00"),
    "max7219-8digit": ("max7219", "1.2345678", "7f 70 5f 5b 33 79 6d b0"),
    "x96-max": ("fd628", "12:34", "60 f0 b0 60 48 10 70"),
    "tanix-tx3-mini": ("fd628", "12:34", "74 79 5b 30 10"),
    "tanix-tx6": ("fd650", "12:34", "74 f9 5b 30"),
    "h96-max": ("fd6551", "12:34", "10 66 4f 5b 06"),
    "t95m": ("fd628", "12:34", "10 30 5b 79 74"),
    "a95x-f2": ("fd628", "12:34", "06 5b 4f 66 10"),
}


def in_grid(grid, **bits):
    return {name: (grid, bit) for name, bit in bits.items()}


def down_the_grids(prefix, bit):
    return {f"{prefix}{grid + 1}": (grid, bit) for grid in range(8)}


# Each icon's grid, from 0, and its bits in that grid's word.
ICONS = {
    "led-and-key": down_the_grids("led", 0x100),
    "jy-lkm1638": down_the_grids("red", 0x100) | down_the_grids("green", 0x200),
    "adafruit-7seg-large": in_grid(2, upper_left=0x04, lower_left=0x08, degree=0x10),
    "x96-max": {
        name: (grid, 0x08)
        for name, grid in {"apps": 0, "setup": 1, "usb": 2, "sd": 3, "hdmi": 5, "cvbs": 6}.items()
    },
    "tanix-tx3-mini": in_grid(4, alarm=0x01, usb=0x02, play=0x04, pause=0x08, eth=0x20, wifi=0x40),
    "h96-max": in_grid(0, alarm=0x01, usb=0x02, pause=0x04, play=0x08, eth=0x20, wifi=0x40),
    "t95m": in_grid(0, alarm=0x01, usb=0x02, play=0x04, pause=0x08, eth=0x20, wifi=0x40),
    "a95x-f2": in_grid(4, power=0x04, lan=0x08, wifi=0x60),
}

# K and KS of s1, s2 ...
EIGHT_KEYS = [(3, ks) for ks in (1, 3, 5, 7, 2, 4, 6, 8)]
SIXTEEN_KEYS = [(k, ks) for k in (1, 2) for ks in range(1, 9)]
KEYS = {
    "led-and-key": EIGHT_KEYS,
    "jy-lkm1638": EIGHT_KEYS,
    "qyf-tm1638": SIXTEEN_KEYS,
    "qyf-tm1638-swapped": SIXTEEN_KEYS,
}


def test_every_board_has_a_vector():
    assert {path.stem for path in (SOURCE / "config" / "boards").glob("*.ini")} == set(VECTORS)


@pytest.mark.parametrize("board", VECTORS)
def test_text_and_icons(one_panel, board):
    chip, text, vector = VECTORS[board]
    panel, daemon = one_panel(chip, board=board)
    icons = ICONS.get(board, {})
    assert set(daemon.put("p/text", text)["icons"]) == set(icons)
    grids = [int(word, 16) for word in vector.split()]
    wait_equal(panel.digits if chip == "tm1652" else panel.grids, grids)
    for name, (grid, bits) in icons.items():
        daemon.put(f"p/icons/{name}", "on")
        grids[grid] |= bits
        wait_equal(panel.grids, grids)


@pytest.mark.parametrize("board", KEYS)
def test_keys(one_panel, board):
    panel, daemon = one_panel("tm1638", board=board, key_poll_ms=2)
    keys = {f"s{number}": key for number, key in enumerate(KEYS[board], 1)}
    with daemon.events() as events:
        for name, (k, ks) in keys.items():
            click(events, panel, name, k, ks)
        assert pressed(events) == list(keys)


@pytest.mark.parametrize("board", ["tm1637-clock", "weact-tm1652"])
def test_a_decimal_point_never_lights_the_colon(one_panel, board):
    panel, daemon = one_panel(VECTORS[board][0], board=board)
    daemon.put("p/text", "12.3")
    wait_equal(lambda: panel.digits()[:4], [0x06, 0x5B, 0x08, 0x4F])


def test_scrolling_follows_the_boards_digit_order(one_panel):
    panel, daemon = one_panel("tm1637", board="tm1637-6digit", clock_khz=250)
    daemon.put("p/text", {"text": "12345678", "scroll_ms": 100})
    wait_equal(panel.digits, list(bytes.fromhex("66 4f 5b 07 7d 6d")))
