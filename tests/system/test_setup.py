"""A newcomer's way through "panelctl setup": the module, its wires, and the test pattern."""

import itertools
import re
import subprocess

import pytest

from rig import machines
from rig.controllers import I2cAdapter, SpiDevice
from rig.daemon import SOURCE
from rig.glyphs import masks
from rig.setup import COLUMNS, install_fixture, words  # noqa: F401
from rig.steps import wait_online
from rig.tm1652 import Tm1652
from rig.wait import wait_equal

OUTPUT, OPEN_DRAIN = 0x08, 0x40  # a line's flags in <linux/gpio.h>


@pytest.fixture
def pi(gpio):
    return machines.raspberry_pi_3(gpio)


def on_header(pi, chip, *offsets):
    return pi.gpio.add_panel(chip, *(pi.header[offset] for offset in offsets))


def end_without_network(terminal):
    terminal.answer("call it", "hall")
    terminal.answer("broker's address? [none]")
    terminal.answer("your network? [y/N]")
    return terminal.finish()


def assert_no_fight(gpio):
    """A chip on swapped wires gets nonsense, but must never be driven against."""
    assert [text for text in gpio.take_violations() if "contention" in text] == []


def test_eight_answers_lead_to_text_on_the_chip_and_a_device_on_the_broker(pi, install, broker):
    chip, site = on_header(pi, "tm1638", 27, 22, 17), install()
    port = broker.add_password_listener("ha", "open #sesame; ")
    broker.restart()
    with site.setup() as terminal:
        terminal.pick("marked LED&KEY")
        wiring = terminal.answer("Press Enter when it is wired")
        terminal.expect("Does the panel show 1234.5678?")
        assert chip.digits() == masks("1234.5678")
        terminal.reply("")
        terminal.answer("call it", "Hall")
        terminal.answer("broker's address?", f"127.0.0.1:{port}")
        terminal.answer("User name", "ha")
        terminal.answer("Password", "open #sesame; ")
        terminal.answer("your network?", "y")
        ending = terminal.finish()

    assert terminal.answers == 8
    assert "sesame" not in terminal.screen
    assert all(len(line) <= COLUMNS or "/" in line for line in terminal.screen.splitlines())
    pins = dict(re.findall(r"(\w+) +----- .* (\d+) \| @", wiring))
    assert pins == {"VCC": "1", "GND": "9", "STB": "11", "CLK": "13", "DIO": "15"}
    assert "3.3 V, even if it says 5 V" in words(wiring)
    assert site.settings("panel-hall") == {
        "board": "led-and-key",
        "clk": "GPIO27",
        "dio": "GPIO22",
        "stb": "GPIO17",
        "key_events": "standard",
    }
    assert "connected to the broker" in ending
    broker.client().wait("homeassistant/#", lambda message: "hall" in message.text)

    curl = re.search(r"sed .*\n.*curl .*", ending)[0]
    subprocess.run(["sh", "-ec", curl], check=True, env={"PATH": "/usr/bin:/bin"})
    wait_equal(chip.digits, masks("HELLO", 8))
    assert site.daemon.request("GET", "hall").status == 401
    site.daemon.token = re.search(rf":{site.daemon.port}/#token=(\w{{32}})\n", ending)[1]
    assert site.daemon.get("hall")["online"]


@pytest.mark.parametrize("order", list(itertools.permutations([27, 22, 17]))[1:])
def test_three_swapped_wires_are_found(gpio, pi, install, order):
    chip, site = on_header(pi, "tm1638", *order), install()
    output = site.script("hall", "--board", "led-and-key", "--yes")
    assert re.search(rf"another order: CLK on pin \d+ \(GPIO{order[0]}\)", output)
    settings = site.settings("panel-hall")
    assert [settings[pin] for pin in ("clk", "dio", "stb")] == [f"GPIO{n}" for n in order]
    site.daemon.put("hall/text", "HELLO")
    wait_equal(chip.digits, masks("HELLO", 8))
    assert_no_fight(gpio)


def test_two_swapped_wires_on_a_slow_module_are_found(gpio, pi, install):
    chip, site = on_header(pi, "tm1637", 24, 23), install()
    chip.bus.set_rise_time(120_000)
    with site.setup() as terminal:
        terminal.pick("4 digits with a colon, marked TM1637")
        terminal.answer("Press Enter", "pin 16, GPIO 24")
        terminal.expect("CLK on pin 18 (GPIO24) and DIO on pin 16 (GPIO23)")
        terminal.expect("Does the panel show 12:34?")
        assert chip.digits()[:4] == masks("12.34")
        terminal.reply("y")
        ending = end_without_network(terminal)
    assert f"ssh -L {site.daemon.port}:localhost:{site.daemon.port} root@" in ending
    subprocess.run(["sh", "-ec", re.search("curl .*", ending)[0]], check=True, env={})
    assert site.daemon.get("hall")["pages"]
    assert_no_fight(gpio)


def test_a_line_that_is_too_slow_for_the_daemons_pace_gets_a_slower_one(gpio, pi, install):
    chip, site = on_header(pi, "tm1637", 27, 22), install()
    chip.bus.set_rise_time(600_000)
    assert "only answers slowly" in site.script("hall", "--board", "tm1637-clock", "--yes")
    gpio.take_violations()
    site.daemon.put("hall/text", "HELP")
    wait_equal(lambda: (chip.digits() or [])[:4], masks("HELP"))


@pytest.mark.parametrize("kind, board", [("tm1638", "led-and-key"), ("tm1637", "tm1637-clock")])
def test_until_a_chip_answers_no_line_is_driven_high_and_no_other_is_touched(
    pi, install, kind, board
):
    named = [27, 22, 17] if kind == "tm1638" else [27, 22]
    chip, site = on_header(pi, kind, *named), install()
    chip.unplug()
    chip.bus.slow_down(300)
    outputs = {}
    with site.setup("--board", board) as terminal:
        terminal.answer("Press Enter")
        while "What now?" not in terminal.screen:
            assert terminal.process.poll() is None, terminal.screen
            terminal.read(0.001)
            for line in pi.header.lines:
                if (flags := line.state.flags) & OUTPUT:
                    outputs.setdefault(line.offset, set()).add(bool(flags & OPEN_DRAIN))
        assert outputs == {offset: {True} for offset in named}
        assert "nor with those pins in any other order" in words(terminal.screen)

        chip.bus.slow_down(0, every=0)
        chip.plug()
        terminal.reply("")
        terminal.answer("Does the panel show")
        end_without_network(terminal)
    wait_online(site.daemon, "hall")


def test_a_chip_that_cannot_answer_has_its_wires_found_by_eye(gpio, pi, install):
    chip, site = on_header(pi, "max7219", 27, 17, 22), install()
    with site.setup() as terminal:
        terminal.pick("marked MAX7219")
        assert "needs 5 V" in words(terminal.answer("Press Enter"))
        terminal.answer("Does the panel show", "n")
        terminal.pick("it is dark")
        terminal.pick("other orders")
        for _ in range(2):
            terminal.answer("? [y/N]")
        terminal.expect("? [y/N]")
        # By the datasheet, D7 to D0 are the dot and a to g. The last digit is on the left.
        assert chip.ram() == bytes.fromhex("7f 70 5f 5b b3 79 6d 30")
        assert all(line.is_open_drain for line in chip.wiring.values())
        terminal.reply("y")
        end_without_network(terminal)
    assert site.settings("panel-hall").items() >= {"dio": "GPIO17", "stb": "GPIO22"}.items()
    assert_no_fight(gpio)


def test_a_chip_that_never_acknowledges_is_taken_on_the_users_word(gpio, pi, install):
    chip, site = on_header(pi, "tm1637", 27, 22), install()
    chip.never_acknowledge()
    with site.setup("--board", "tm1637-decimal") as terminal:
        terminal.answer("Press Enter")
        terminal.pick("Light it anyway")
        terminal.expect("Does the panel show 12.34?")
        assert chip.digits()[:4] == masks("12.34")
        terminal.reply("y")
        end_without_network(terminal)
    assert site.settings("panel-hall")["ack"] == "no"
    assert_no_fight(gpio)


def test_a_wrong_board_leads_to_the_chips_others(pi, install):
    chip, site = on_header(pi, "tm1637", 27, 22), install()
    with site.setup() as terminal:
        terminal.pick("4 digits with dots")
        terminal.answer("Press Enter")
        terminal.answer("Does the panel show 12.34?", "no")
        terminal.pick("Other digits")
        assert "TM1638" not in terminal.expect("These have the same chip")
        terminal.pick("6 digits with dots, marked TM1637")
        terminal.expect("Does the panel show 123.456?")
        assert chip.digits() == masks("3.21654")
        terminal.reply("n")
        terminal.pick("Other digits")
        terminal.pick("wired in the other order")
        terminal.expect("Does the panel show 123.456?")
        assert chip.digits() == masks("123.456")
        terminal.reply("y")
        end_without_network(terminal)
    site.daemon.put("hall/text", "987654")
    wait_equal(chip.digits, masks("987654"))


def test_when_no_board_fits_it_hands_over_to_the_wizard(pi, install):
    on_header(pi, "tm1628", 27, 22, 17)
    site = install()
    with site.setup() as terminal:
        terminal.pick("Something else")
        terminal.answer("printed on the chip", "TM1682")
        terminal.answer("did you mean", "HM1628")
        terminal.answer("How many digits", "99")
        terminal.answer("How many digits", "5")
        terminal.answer("Press Enter")
        terminal.answer("Does the panel show 123.45?", "n")
        terminal.pick("Other digits")
        terminal.pick("wizard")
        terminal.answer("call it", "dvd")
        terminal.answer("broker's address? [none]")
        terminal.answer("your network? [Y/n]", "n")
        assert 'choose "dvd" and click Wiring wizard' in words(terminal.finish())
    assert len(site.daemon.get("dvd/layout")["digits"]) == 5


def test_pins_that_would_do_harm_are_refused_and_never_suggested(pi, install):
    pi.header[27].hold("w1-gpio")
    on_header(pi, "tm1637", 22, 23)
    site = install("[panel old]\nboard = tm1637-clock\nclk = GPIO22\ndio = GPIO23\n")
    with site.setup("new", "--board", "tm1637-clock") as terminal:
        assert re.findall(r"GPIO\d+", terminal.expect("Pin 1 is")) == ["GPIO17", "GPIO24"]
        for answer, cause in {
            "13 15": 'either "pin 13"',
            "pin 6, pin 11": "Pin 6 is GND",
            "pin 41 pin 11": "from 1 to 40",
            "pin 8, pin 11": "The serial console is using pin 8 (GPIO14)",
            "GPIO2 and GPIO3": "3f804000.i2c is using pin 3 (GPIO2)",
            "pin13,pin11": "w1-gpio is using pin 13",
            "pin 11, BCM17": "two have pin 11",
            "pin 11, pin 16": 'The panel "old" already has',
            "pin 11": "Name 2 pins: those of CLK and DIO",
            "GPIO99 GPIO4": '"GPIO99" not found',
            "/dev/ttyUSB0": "cannot go on /dev/ttyUSB0",
        }.items():
            terminal.answer("say where it is:", answer)
            terminal.expect(cause)


def test_other_boards_take_their_own_names_and_get_no_guess(gpio, install):
    board = machines.allwinner_h6(gpio, "xunlong,orangepi-3")
    gpio.add_panel("tm1637", board.pio[118], board.pio[117])
    site = install()
    with site.setup("--board", "tm1637-clock") as terminal:
        terminal.answer("Which pins are CLK and DIO on?", "pin 7, pin 11")
        terminal.expect("does not say which GPIO line is on pin 7")
        terminal.answer("Which pins", "pd22 PD21")
        terminal.answer("Does the panel show")
        end_without_network(terminal)
    assert site.settings("panel-hall").items() >= {"clk": "PD22", "dio": "PD21"}.items()


def test_a_device_tree_that_names_the_headers_pins_gets_a_suggestion(gpio, install):
    board = machines.amlogic(gpio, "hardkernel,odroid-c4")
    for offset, pin in (69, 13), (72, 15):
        board.periphs[offset].state.name = f"PIN_{pin}".encode()
    gpio.add_panel("tm1637", board.periphs[69], board.periphs[72])
    output = install().script("--board", "tm1637-clock", input="\n" * 5)
    assert "CLK ----- pin 13 (GPIOX_4) DIO ----- pin 15 (GPIOX_7)" in output


def test_a_tv_box_needs_no_question_about_wires(gpio, install):
    box = machines.amlogic(gpio, "amediatech,x96-max")
    chip = gpio.add_panel("fd628", box.periphs[64], box.periphs[63], box.aobus[10])
    site = install()
    with site.setup() as terminal:
        assert "X96 Max" in terminal.answer("Set up the front panel? [Y/n]")
        terminal.expect("Does the panel show 12:34?")
        assert chip.digits() == list(bytes.fromhex("60 f0 b0 60 48 10 70"))
        terminal.reply("")
        end_without_network(terminal)
    assert site.settings("panel-hall") == {"board": "x96-max"}

    with site.setup("hall") as terminal:
        terminal.answer("Set up the front panel?")
        terminal.answer("Does the panel show", "n")
        terminal.pick("Other digits")
        terminal.pick("TX3 mini")
        terminal.answer("Does the panel show", "y")
        terminal.finish()
    assert site.settings("panel-hall")["stb"] == "aobus-banks:10"
    wait_online(site.daemon, "hall")


def test_another_tv_box_comes_from_its_openvfd_file(gpio, install, tmp_path):
    box = machines.amlogic(gpio, "unknown,box")
    chip = gpio.add_panel("fd628", box.periphs[12], box.periphs[13], box.aobus[5])
    (tmp_path / "vfd.conf").write_text("""
        vfd_gpio_clk='0,12,0'
        vfd_gpio_dat='0,13,0'
        vfd_gpio_stb='1,5,0'
        vfd_chars='4,0,1,2,3'
        vfd_dot_bits='0,1,2,3,4,5,6'
        vfd_display_type='0x00,0x00,0x00,0x00'
    """)
    site = install()
    site.script("--openvfd", tmp_path / "vfd.conf", "--yes")
    site.daemon.put("front/text", "HELP")
    wait_equal(lambda: chip.digits()[:4], masks("HELP"))


def test_a_serial_module_waits_for_its_adapter_and_avoids_the_console(gpio, pi, install):
    site = install()
    with site.setup() as terminal:
        terminal.pick("WeAct")
        assert "none is free" in words(terminal.expect("look again"))
        chip = Tm1652(gpio, "dev/ttyUSB0")
        pi.add_tty("ttyUSB0", "usb1")
        terminal.reply("")
        wiring = words(terminal.answer("Press Enter when it is wired"))
        assert "/dev/ttyUSB0 SDA ----- TX VCC ----- 5 V" in wiring and "ttyS" not in wiring
        terminal.expect("Does the panel show 12:34?")
        wait_equal(chip.digits, masks("12.34", 5))
        terminal.reply("")
        end_without_network(terminal)
    assert site.settings("panel-hall")["device"] == "/dev/ttyUSB0"


def test_i2c_modules_share_the_headers_adapter(gpio, pi, install):
    I2cAdapter(gpio, 0)
    adapter = I2cAdapter(gpio, 1)
    first, second = adapter.add_panel("ht16k33", 0x72), adapter.add_panel("ht16k33")
    second.unplug()
    site = install()
    with site.setup() as terminal:
        terminal.pick("0.56 inch")
        wiring = words(terminal.answer("Press Enter"))
        assert "SDA ----- GPIO2 3" in wiring and "/dev/i2c-0" in wiring
        terminal.pick("Give the module's address")
        terminal.answer("its address?", "0x72")
        terminal.expect("Does the panel show 12:34?")
        assert first.digits()[:5] == [*masks("12"), 0x02, *masks("34")]
        terminal.reply("")
        end_without_network(terminal)

    second.plug()
    flags = ["two", "--board", "adafruit-14seg", "--wires", "/dev/i2c-1", "--yes"]
    assert '"hall" already has that' in site.script(*flags, "--address", "0x72", status=2)
    site.script(*flags)
    wait_online(site.daemon, "two")


def test_spi_nodes_are_listed_and_taken(gpio, pi, install):
    chip, site = SpiDevice(gpio).add_panel("tm1638"), install()
    with site.setup("--board", "led-and-key") as terminal:
        assert "/dev/spidev0.0" in terminal.answer("Press Enter", "/dev/spidev0.0")
        wiring = words(terminal.expect("Does the panel show"))
        assert "DIO ----- GPIO10 19" in wiring and "24 GPIO8 ----- STB" in wiring
        assert chip.digits() == masks("1234.5678")
        terminal.reply("")
        end_without_network(terminal)
    assert site.settings("panel-hall").keys() == {"board", "spi", "key_events"}


def test_keys_are_switched_off_only_if_the_user_sees_a_silent_chip_lit(gpio, pi, install):
    chip, site = SpiDevice(gpio).add_panel("tm1638"), install()
    chip.set_stray_key_bits(0xFF)
    flags = ["hall", "--board", "led-and-key", "--wires", "/dev/spidev0.0"]
    assert "does not answer" in site.script(*flags, "--yes", status=6)
    assert "keys will not work" in site.script(*flags, input="y\n\n\n")
    assert site.settings("panel-hall")["keys"] == "no"
    wait_online(site.daemon, "hall")


def test_every_built_in_module_has_a_plain_description(paneld):
    boards = paneld(None, "--demo").get("/api/v1/boards")["boards"]
    table = (SOURCE / "clients/setup/modules.c").read_text()
    modules = [board["name"] for board in boards if "TV box" not in board["description"]]
    assert len(modules) > 10
    assert [name for name in modules if f'{{ "{name}", ' not in table] == []
