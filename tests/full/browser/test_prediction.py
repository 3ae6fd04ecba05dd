"""The wizard's logic on many boards: it must find every LED, and ask little on regular ones.

Run with -s for the figures in docs/dev/web-page.md.
"""

import itertools
import random
import statistics
from pathlib import Path

import pytest

from full.browser.boards import digit_count, matrix, segment_count, swapped

BOARDS = 100
FIELDS = {
    "segment": ("digit", "segment"),
    "dot": ("digit",),
    "colon": ("digit",),
    "icon": ("name",),
}
TM1628_LEDS = list(itertools.product(range(1, 8), range(1, 11)))


def pins(rng, count, among=None):
    return rng.sample(range(1, (among or count) + 1), count)


def cathode(rng):
    return matrix(pins(rng, 4), pins(rng, 8))


def anode(rng):
    return matrix(pins(rng, 4, among=10), pins(rng, 7), anode=True)


def cathode_on_any_pins(rng):
    return matrix(pins(rng, 4, among=7), pins(rng, 7, among=10))


def eight_digits(rng):
    return matrix(pins(rng, 8), pins(rng, 8), anode=True)


def fourteen_segments(rng):
    return matrix(pins(rng, 8), pins(rng, 15), segments=14)


def row_of_icons(rng):
    icons, *commons = pins(rng, 5, among=10)
    row = {(grid, icons): ("icon", f"icon{grid}") for grid in range(1, 8)}
    return matrix(commons, pins(rng, 7), anode=True) | row


def two_leds_swapped(rng):
    board = anode(rng)
    return swapped(board, *rng.sample(sorted(board), 2))


def no_rule(rng):
    return dict(zip(rng.sample(TM1628_LEDS, 28), anode(rng).values(), strict=True))


def as_json(board):
    return {
        f"G{grid}.S{seg}": {"kind": kind, **dict(zip(FIELDS[kind], values, strict=True))}
        for (grid, seg), (kind, *values) in board.items()
    }


@pytest.mark.parametrize(
    ("make", "chip", "median"),
    [
        (cathode, "tm1628", 12),
        (anode, "tm1628", 15),
        (cathode_on_any_pins, "tm1628", 21),
        (eight_digits, "tm1638", 13),
        (fourteen_segments, "tm1629c", 18),
        (row_of_icons, "tm1628", 25),
        (two_leds_swapped, "tm1628", 30),
        (no_rule, "tm1628", 90),
    ],
)
def test_every_led_is_found(paneld, page, make, chip, median):
    daemon = page.open(paneld(f"[panel new]\nchip = {chip}\nsimulated = yes\n"))
    keyless = daemon.get("new/layout")["chip"] | {"keys": []}
    boards = [make(random.Random(seed)) for seed in range(BOARDS)]
    described = [
        {
            "chip": keyless,
            "digits": digit_count(b),
            "segments": segment_count(b),
            "leds": as_json(b),
        }
        for b in boards
    ]
    page.script(Path(__file__).with_name("simulate.js").read_text())
    results = page.script("return simulate(location.origin, arguments[0])", described)

    assert [result["leds"] for result in results] == [as_json(board) for board in boards]
    answers = [result["answers"] for result in results]
    print(f"{make.__name__}: median {statistics.median(answers)}, most {max(answers)}")
    assert statistics.median(answers) <= median
