"""The wizard in the browser, against chip models below the real libgpiod."""

import subprocess

import pytest
from selenium.webdriver.common.keys import Keys

from full.browser.boards import digit_count, lit_masks, lit_parts, matrix, swapped
from full.browser.page import PHONE
from full.browser.user import User
from rig.controllers import I2cAdapter, SpiDevice
from rig.glyphs import masks
from rig.panelctl import PANELCTL, environment
from rig.wait import LIMIT_S, wait_equal, wait_for

SCRAMBLED_ANODE = matrix(commons=[6, 1, 8, 3], lines=[4, 7, 1, 5, 2, 6, 3], anode=True)
PLAIN_CATHODE = matrix(commons=[1, 2, 3, 4], lines=range(1, 9))


@pytest.fixture
def wizard(gpio, wired, page):
    """wizard(board) opens the wizard on a chip that has been given no board."""

    def start(board, chip="tm1628", keys=None, bus=gpio):
        model = bus.add_panel(chip)
        return User(page, wired(model.section("new")), model, board, keys)

    return start


def adopt(user, command):
    """Pastes the wizard's command into a shell."""
    daemon = user.daemon
    daemon.restart()  # so that its command line has its real port, and not 0
    script = command.replace("sudo panelctl", str(PANELCTL))
    env = environment("", PANELD_CONFIG=str(daemon.ini_path))
    subprocess.run(["sh", "-ec", script], env=env, check=True, timeout=LIMIT_S)


def assert_shows(user, text):
    user.daemon.put("new/text", text)
    wait_equal(lambda: lit_masks(user.board, user.chip), masks(text, digit_count(user.board)))


def assert_numerals_work(user):
    for first in range(10):
        assert_shows(user, "".join(str((first + i) % 10) for i in range(digit_count(user.board))))


def test_scrambled_common_anode_takes_about_a_dozen_answers(wizard):
    user = wizard(SCRAMBLED_ANODE)
    user.answer_until("keys")
    assert len(user.asked) <= 14, user.asked

    adopt(user, user.finish())
    assert_shows(user, "HELP")
    assert_numerals_work(user)


def test_common_cathode_with_dots_is_written_in_ranges(wizard):
    user = wizard(PLAIN_CATHODE)
    user.answer_until("keys")
    assert len(user.asked) <= 12, user.asked

    section = user.finish()
    digits = "".join(f"digit.{n} = G{n}.S1-8\n" for n in (1, 2, 3, 4))
    assert f"[board found]\nchip = tm1628\n{digits}\n[panel new]\n" in section
    adopt(user, section)
    assert_shows(user, "1.2.3.4.")


def test_colon_icons_and_keys(wizard):
    extras = {(5, 4): ("colon", 1), (3, 4): ("icon", "usb")}
    extras |= {(6, 4): ("icon", "wifi"), (7, 4): ("icon", "wifi")}
    board = matrix(commons=[8, 7, 6, 5], lines=range(1, 8), anode=True) | extras
    user = wizard(board, keys={"play": (1, 3), "eject": (2, 10)})
    adopt(user, user.finish())

    user.daemon.patch("new", {"text": "12:34", "icons": {"wifi": "on"}})
    wait_equal(lambda: lit_masks(board, user.chip), masks("1234"))
    marks = {part for part in lit_parts(board, user.chip) if part[0] != "segment"}
    assert marks == {("colon", 1), ("icon", "wifi")}
    saved = user.daemon.folder / "conf.d/setup-wizard-new.ini"
    assert "icon.wifi = G6.S4 G7.S4\n" in saved.read_text()
    assert user.daemon.get("new")["icons"].keys() == {"usb", "wifi"}
    with user.daemon.events() as events:
        user.chip.press(2, 10)
        events.wait("key", key="eject", event_type="press_start")
    assert user.daemon.get("new")["keys"] == {"play": False, "eject": True}


def test_an_ht16k33_on_i2c_with_its_keys(wizard, gpio):
    board = matrix(commons=[1, 2, 4, 5], lines=[9, 2, 3, 16, 5, 6, 7, 8])
    user = wizard(board, chip="ht16k33", keys={"play": (13, 0)}, bus=I2cAdapter(gpio, 1))
    adopt(user, user.finish())
    assert_shows(user, "1.2.3.4.")
    with user.daemon.events() as events:
        user.chip.press(13, 0)
        events.wait("key", key="play", event_type="press_start")


def test_a_max7219_on_spi(wizard, gpio):
    board = matrix(commons=range(8, 0, -1), lines=[7, 6, 5, 4, 3, 2, 1, 8])
    user = wizard(board, chip="max7219", bus=SpiDevice(gpio))
    adopt(user, user.finish())
    assert_shows(user, "1234.5678")


def test_the_test_pattern_catches_a_wrong_prediction(wizard):
    # No question touches these two LEDs of the last digit.
    user = wizard(swapped(PLAIN_CATHODE, (4, 2), (4, 3)))
    user.answer_until("digits")
    assert user.differing_digits() == {3}

    section = user.finish()
    assert user.asked.count("digits") == 2
    assert "digit.4 = G4.S1 G4.S3 G4.S2 G4.S4-8\n" in section
    adopt(user, section)
    assert_numerals_work(user)


def test_the_pattern_plays_by_itself_and_must_be_seen_whole(wizard, page):
    user = wizard(PLAIN_CATHODE)
    user.answer_until("digits")
    page.click("#close-wizard")
    page.script(
        "for (const button of arguments) document.querySelector(button).click()",
        "#open-wizard",
        "#steps button",
    )
    user.wait_for_chip()
    assert lit_masks(user.board, user.chip) == masks("2222")
    page.click("#verdict")
    assert user.question() == "digits"

    page.click("#close-wizard")
    page.click("#open-wizard")
    page.find("#verdict[aria-disabled=false]")
    page.click("#verdict")
    assert user.question() == "part"


def test_a_colon_where_a_dot_was_predicted(wizard):
    board = matrix(commons=[1, 2, 3, 4], lines=[8, 2, 3, 4, 5, 6, 7, 1]) | {(2, 1): ("colon", 1)}
    user = wizard(board, chip="tm1637")
    section = user.finish()
    assert "dots" in user.asked
    assert "digit.2 = G2.S8 G2.S2-7\n" in section
    assert "digit.3 = G3.S8 G3.S2-7 G3.S1\n" in section
    assert "colon.2 = G2.S1\n" in section


def test_a_board_that_follows_no_rule(wizard):
    leds = [(3, 2), (1, 1), (4, 8), (2, 5), (1, 7), (4, 1), (2, 2)]
    leds += [(1, 4), (3, 6), (2, 8), (4, 4), (3, 3), (1, 2), (4, 6)]
    user = wizard({led: ("segment", i // 7, i % 7) for i, led in enumerate(leds)}, chip="tm1650")
    adopt(user, user.finish())
    assert_numerals_work(user)


def test_a_segment_on_a_shared_pin_and_a_half_digit(wizard):
    board = matrix(commons=[2, 1, 3], lines=[1, 2, 3, 4, 5, 6, 14])
    board = {led: part for led, part in board.items() if part[1] or part[2] in (1, 2)}
    user = wizard(board)
    section = user.finish()
    assert "digit.1 = - G2.S2 G2.S3 - - - -\n" in section
    adopt(user, section)
    assert_shows(user, "148")


def test_fourteen_segments_on_a_phone(wizard, page):
    page.emulate(PHONE)
    lines = [*range(8, 16), *range(1, 8)]
    user = wizard(matrix(commons=[3, 1, 2], lines=lines, segments=14), chip="tm1629a")
    user.answer_until("digits")
    assert not page.overflows("#wizard .body")

    adopt(user, user.finish())
    user.daemon.put("new/text", "TX-.")
    a, g1, g2, h, j, k, low_left, m, n, dot = (1 << bit for bit in (0, *range(6, 15)))
    expected = [a | j | m, h | k | low_left | n, g1 | g2 | dot]
    wait_equal(lambda: lit_masks(user.board, user.chip), expected)


def test_undo_asks_again_and_forgets_the_slip(wizard, page):
    user = wizard(SCRAMBLED_ANODE)
    user.answer()
    user.answer()
    user.wait_for_chip()
    asked = page.text("#lit-leds")
    user.pick(("icon", "slip"))
    assert user.count() == 3

    page.click("#undo")
    user.wait_for_chip()
    assert (user.count(), page.text("#lit-leds")) == (2, asked)
    section = user.finish()
    assert "slip" not in section
    adopt(user, section)
    assert_numerals_work(user)


def test_a_slip_that_is_not_undone_fails_the_test_pattern(wizard):
    user = wizard(PLAIN_CATHODE)
    user.answer()
    user.wait_for_chip()
    assert lit_parts(user.board, user.chip) == {("segment", 0, 0)}
    user.pick(("segment", 0, 3))
    adopt(user, user.finish())
    assert_numerals_work(user)


def test_a_digit_too_many_is_left_out(wizard, page):
    user = wizard(SCRAMBLED_ANODE)
    user.question()
    page.type("[name=digits]", "5\n")
    adopt(user, user.finish())
    assert len(user.daemon.segments("new")) == 4


def test_a_dark_panel_gets_advice_and_no_board(wizard, page):
    user = wizard({})
    user.question()
    page.click("#shape-form button")
    user.answer_until("dark")
    assert page.text("#question") == "No segment lit up"
    assert not page.shows("#board")

    page.click("#start-over")
    assert (user.question(), user.count()) == ("shape", 0)


def test_picking_by_keyboard(wizard, page):
    user = wizard(PLAIN_CATHODE)
    user.answer()
    user.question()
    page.press(Keys.TAB, Keys.RIGHT, Keys.RIGHT, Keys.DOWN, Keys.ENTER)
    assert page.attributes("#picker .known", "aria-label") == ["Digit 3, segment b"]


def test_two_keys_cannot_share_a_name(wizard, page):
    user = wizard(PLAIN_CATHODE, keys={"play": (1, 1)})
    user.answer_until("keys")
    user.answer()
    user.question()
    user.chip.press(2, 2)
    page.wait_text("#key-place", "K2.KS2")
    for name in ("play", "Not a name", "all", "stop"):
        page.type("#key-name", name, "\n")
    assert page.texts("#named-keys li") == ["playK1.KS1", "stopK2.KS2"]


def test_closing_gives_the_panel_back_and_keeps_the_answers(wizard, page):
    user = wizard(PLAIN_CATHODE)
    user.daemon.put("new/text", "HELP")
    user.answer()
    user.answer()
    page.press(Keys.ESCAPE)
    wait_equal(lambda: lit_masks(user.board, user.chip), masks("HELP"))

    page.click("#open-wizard")
    assert (user.question(), user.count()) == ("part", 2)


def test_the_probe_comes_back_after_a_restart(wizard, page):
    user = wizard(PLAIN_CATHODE)
    user.answer()
    user.wait_for_chip()
    user.daemon.stop()
    page.wait_text("#probe-error", "paneld does not answer")
    page.click("#saw-nothing")
    assert user.count() == 1

    user.daemon.start()
    wait_for(lambda: lit_parts(user.board, user.chip) == {("segment", 0, 0)}, "the probe")
    page.wait_text("#probe-error", "")


def test_a_simulated_panel_stands_in_for_the_real_one(demo, page):
    page.click("#open-wizard")
    page.find("#wizard[aria-busy=false]")
    page.click("#shape-form button")
    wait_equal(lambda: page.masks("#stand-in"), [1, 0, 0, 0, 0, 0, 0, 0])
    page.click("#close-wizard")
    page.find("[data-panel=hall] .face")
