"""paneld and the library that a board's owners use must leave the same bytes in its chip."""

import contextlib

import pytest

from rig.controllers import I2cAdapter, SpiDevice
from rig.gpio import Gpio
from rig.libraries import Library
from rig.wait import wait_equal

SPARKFUN, MAX7219 = "sparkfun-alphanumeric", "max7219-8digit"
SEGMENTS = ["a", "b", "c", "d", "e", "f", "g1", "g2", "h", "j", "k", "l", "m", "n"]

# The letters light the diagonal and middle segments, each in a different combination.
TEXTS = {
    "adafruit-7seg": ["1234", "5678", "90-A", "1.2.3.4.", "12:34", "  4.2"],
    "adafruit-7seg-large": ["1234", "5678", "90-A", "12:34"],
    "adafruit-14seg": ["0124", "6789", "1.2.4.6.", "KMNT", "WXYZ", "GQRV"],
    SPARKFUN: ["2345", "68-A", "23:45", "234.5", "KMNT", "WXYZ", "GQRV"],
    MAX7219: ["12345678", "90-AbCdE", "1.2.3.4.5.6.7.8.", "    12.34"],
}

# No datasheet fixes a digit's shape. These libraries draw some in a style of their own.
OWN_SHAPES = {
    "adafruit-14seg": {"3": "a b c d g2", "5": "a d f g1 n"},
    SPARKFUN: {"0": "a b c d e f", "1": "b c k", "7": "a k m", "9": "a b c f g1 g2"},
}


class Pair:
    """Two sets of the same modules, on a bus each. paneld's are called p1, p2 and so on."""

    def __init__(self, gpio, paneld, board, count):
        self.board = board
        if board == MAX7219:
            buses = [SpiDevice(gpio, f"{number}.0") for number in (0, 1)]
            sets = [[bus.add_panel("max7219") for _ in range(count)] for bus in buses]
        else:
            buses = [I2cAdapter(gpio, number) for number in (0, 1)]
            sets = [[bus.add_panel("ht16k33", 0x70 + i) for i in range(count)] for bus in buses]
        self.ours, self.theirs = sets
        ini = ""
        for place, panel in enumerate(self.ours, 1):
            chain = f"{place} of {count}" if board == MAX7219 else None
            ini += panel.section(f"p{place}", board=board, chain=chain)
        self.daemon = paneld(ini, env=gpio.env)
        self.library = Library(board, buses[1], count)

    def wait_for_same_ram(self):
        # SparkFun's library never writes the last byte, which is for a common with no LEDs.
        size = 15 if self.board == SPARKFUN else None
        expected = [panel.ram()[:size] for panel in self.theirs]
        assert all(map(any, expected)), "the library has left a module dark"
        wait_equal(lambda: [panel.ram()[:size] for panel in self.ours], expected)

    def show(self, text):
        self.library.call("show", text)
        self.daemon.put("p1/text", text)
        self.wait_for_same_ram()


@pytest.fixture
def pair(paneld):
    """Only paneld is held to the datasheet. SparkFun's library lights the RAM before it is set."""
    with Gpio() as gpio, contextlib.ExitStack() as stack:
        ours = []

        def start(board, count=1):
            both = Pair(gpio, paneld, board, count)
            stack.callback(both.daemon.stop)
            stack.enter_context(both.library)
            ours.extend(both.ours)
            return both

        yield start
        assert [text for panel in ours for text in panel.take_violations()] == []


@pytest.mark.parametrize("board", TEXTS)
def test_the_same_text_gives_the_same_ram(pair, board):
    both = pair(board)
    for text in TEXTS[board]:
        both.show(text)
        if text.isalnum():
            # Each character visits every digit, since each has wires of its own.
            for turn in range(1, len(text)):
                both.show(text[turn:] + text[:turn])


@pytest.mark.parametrize("board", OWN_SHAPES)
def test_the_other_digits_differ_only_in_shape(pair, board):
    both = pair(board)
    for digit, shape in OWN_SHAPES[board].items():
        mask = sum(1 << SEGMENTS.index(segment) for segment in shape.split())
        both.library.call("show", digit * 4)
        both.daemon.patch("p1", {"text": {"segments": [mask] * 4}})
        both.wait_for_same_ram()


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [("top_left_dot", "upper_left"), ("bottom_left_dot", "lower_left"), ("ampm", "degree")],
)
def test_the_large_backpack_s_dots_are_the_same(pair, theirs, ours):
    both = pair("adafruit-7seg-large")
    both.show("1234")
    both.library.call("light", theirs)
    both.daemon.put(f"p1/icons/{ours}", "on")
    both.wait_for_same_ram()


@pytest.mark.parametrize("board", ["adafruit-7seg", SPARKFUN, MAX7219])
def test_the_control_registers_are_the_same_at_every_level(pair, board):
    both = pair(board)
    both.show("8" * len(TEXTS[board][0]))
    for level in range(16):
        both.library.call("set_level", level)
        both.daemon.put("p1/brightness", str(100 * (level + 1) // 16))
        wait_equal(both.ours[0].registers, both.theirs[0].registers())


@pytest.mark.parametrize(
    ("board", "halves"),
    [
        ("adafruit-14seg", {"p1": "0124", "p2": "6789"}),
        # luma starts its text on the module that is farthest from the host.
        (MAX7219, {"p2": "01234567", "p1": "89-AbCdE"}),
    ],
)
def test_two_modules_on_one_bus_get_the_same_halves(pair, board, halves):
    both = pair(board, count=2)
    both.library.call("show", "".join(halves.values()))
    for name, text in halves.items():
        both.daemon.put(f"{name}/text", text)
    both.wait_for_same_ram()
