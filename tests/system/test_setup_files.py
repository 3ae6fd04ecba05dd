"""What "panelctl setup" does to the files and the daemon: later runs, edits and interruptions."""

import os
import signal
import socket

import pytest

from rig import machines
from rig.daemon import SOURCE, run_paneld
from rig.glyphs import masks
from rig.setup import install_fixture, words  # noqa: F401
from rig.steps import wait_online
from rig.wait import wait_equal, wait_for

HALL = ["hall", "--board", "led-and-key", "--yes"]
WIZARD_FILE = """[board found]
chip = tm1638
digit.1 = G2.S1-8
digit.2 = G1.S1-8

[panel hall]
board = found
digits = 2
"""


@pytest.fixture
def pi(gpio):
    return machines.raspberry_pi_3(gpio)


@pytest.fixture
def chip(gpio, pi):
    return gpio.add_panel("tm1638", pi.header[27], pi.header[22], pi.header[17])


@pytest.fixture
def site(chip, install):
    """With a panel of setup's that shows HELLO."""
    site = install()
    site.script(*HALL)
    site.daemon.put("hall/text", "HELLO")
    wait_equal(chip.digits, masks("HELLO", 8))
    return site


def panels(site):
    return site.daemon.get("/api/v1/status")["panels"]


def test_a_later_run_adds_changes_and_removes(gpio, pi, chip, site):
    clock = gpio.add_panel("tm1637", pi.header[23], pi.header[24])
    with site.setup() as terminal:
        terminal.pick("Add a panel")
        terminal.pick("4 digits with a colon")
        terminal.answer("Press Enter")
        terminal.answer("Does the panel show")
        terminal.answer("call it", "hall")
        terminal.answer("already a panel", "all")
        terminal.answer("is taken", "Front door")
        terminal.finish()
    assert panels(site) == ["front-door", "hall"]
    wait_for(clock.digits)

    with site.setup() as terminal:
        terminal.pick("Change a panel")
        terminal.pick("  hall\n")
        terminal.pick("JY-LKM1638")
        terminal.answer("Press Enter")
        terminal.expect("Does the panel show")
        assert chip.digits() == masks("1234.5678")
        terminal.reply("")
        terminal.finish()
    assert "green1" in site.daemon.get("hall")["icons"]
    wait_equal(chip.digits, masks("HELLO", 8))

    with site.setup() as terminal:
        terminal.pick("Remove a panel")
        terminal.answer("Which panel?", "1")
        terminal.answer('Remove "front-door"? [y/N]', "y")
        terminal.finish()
    assert panels(site) == ["hall"]
    assert [path.name for path in site.conf_d.iterdir()] == ["00-setup-panel-hall.ini"]


def test_a_second_chip_joins_a_running_bus(gpio, pi, chip, site):
    second = gpio.add_panel("tm1638", stb=pi.header[23], beside=chip)
    site.script("two", "--board", "led-and-key", "--wires", "pin 13 pin 15 pin 16", "--yes")
    site.daemon.put("two/text", "2")
    wait_equal(second.digits, masks("2", 8))
    wait_equal(chip.digits, masks("HELLO", 8))


@pytest.mark.parametrize("stop", ["\x03", "\x04", signal.SIGHUP, signal.SIGTERM, signal.SIGKILL])
def test_an_interruption_gives_a_running_panel_back(chip, site, stop):
    before = site.snapshot()
    with site.setup("hall") as terminal:
        terminal.answer("Which number is yours? [4]")
        terminal.answer("Press Enter")
        terminal.expect("Does the panel show")
        assert chip.digits() == masks("1234.5678")
        # A power cut now would find the files as they were.
        assert site.snapshot() == before
        if isinstance(stop, str):
            terminal.type(stop)
        else:
            os.killpg(terminal.process.pid, stop)
        ending = terminal.finish({"\x03": -signal.SIGINT, "\x04": 2}.get(stop) or -stop)
        assert stop == signal.SIGKILL or "Nothing was changed" in ending
        wait_equal(chip.digits, masks("HELLO", 8))
    wait_online(site.daemon, "hall")
    assert site.snapshot() == before


def test_ctrl_c_at_any_question_leaves_no_trace(chip, install, broker):
    site = install()
    before = site.snapshot()
    conversation = [
        ("Which number", "4"),
        ("Press Enter", ""),
        ("Does the panel show", ""),
        ("call it", ""),
        ("broker's address", f"127.0.0.1:{broker.port}"),
        ("User name", "ha"),
        ("Password", "secret"),
        ("your network? [", "y"),
    ]
    for count, (last, _) in enumerate(conversation):
        with site.setup() as terminal:
            for question, answer in conversation[:count]:
                terminal.answer(question, answer)
            terminal.expect(last)
            terminal.type("\x03")
            assert "Nothing was changed" in terminal.finish(-signal.SIGINT)
            assert terminal.echoes
        assert not chip.on() and not chip.clk.consumer
        assert site.snapshot() == before
    assert broker.retained() == {}


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_an_interruption_after_writing_takes_it_all_back(site, stop):
    before = site.snapshot()
    site.daemon.process.send_signal(signal.SIGSTOP)
    try:
        with site.setup("hall", "--remove", "--web", "open") as terminal:
            wait_for((site.conf_d / "00-setup-http.ini").exists)
            os.killpg(terminal.process.pid, stop)
            site.daemon.process.send_signal(signal.SIGCONT)
            terminal.finish(-stop)
    finally:
        site.daemon.process.send_signal(signal.SIGCONT)
    # The next run waits until the last has been undone.
    site.script("--web", "closed")
    assert site.snapshot() == before
    assert panels(site) == ["hall"]


def test_what_the_daemon_refuses_is_taken_back(site):
    before = site.snapshot()
    with socket.create_server(("127.0.0.2", site.daemon.port)):
        assert "paneld refused" in site.script("--web", "open", status=1)
    assert site.snapshot() == before
    assert "reload_failed" not in site.daemon.get("/api/v1/status")


def test_a_change_that_would_orphan_a_persons_icon_is_taken_back(site):
    (site.conf_d / "mine.ini").write_text("[icon hall.led1]\nlink = lo\n")
    before = site.snapshot()
    assert "mine.ini:1:" in site.script("hall", "--board", "qyf-tm1638", "--yes", status=1)
    assert site.snapshot() == before


def test_a_removal_that_would_orphan_a_persons_page_is_refused(site):
    (site.conf_d / "mine.ini").write_text("[page hall.hi]\ntext = hi\n")
    before = site.snapshot()
    assert "mine.ini has your own [page hall." in site.script("hall", "--remove", status=1)
    assert site.snapshot() == before


def test_a_persons_own_lines_win_and_must_go_before_their_panel(site):
    mine = site.conf_d / "10-mine.ini"
    mine.write_text("[panel hall]\nboard = jy-lkm1638\n")
    assert f"Line 2 of {mine} also sets board" in site.script(*HALL)
    assert "green1" in site.daemon.get("hall")["icons"]

    mine.write_text("[panel hall]\n;board = jy-lkm1638\n")
    assert f"{mine} has your own [panel hall]" in site.script("hall", "--remove", status=1)
    mine.unlink()
    site.script("hall", "--remove")
    assert panels(site) == []


@pytest.mark.parametrize("flags", [HALL, ["hall", "--remove"]])
def test_a_file_that_a_person_has_edited_is_left_alone(site, flags):
    path = site.conf_d / "00-setup-panel-hall.ini"
    path.write_text(path.read_text().replace(";brightness_schedule", "brightness_schedule"))
    before = site.snapshot()
    assert f"{path} was written or edited by hand" in site.script(*flags, status=1)
    assert site.snapshot() == before
    assert "or delete it so that" in site.script(*HALL, status=1)
    path.unlink()
    assert site.daemon.reload()
    site.script(*HALL)


def test_an_edit_during_the_questions_is_noticed(site):
    path = site.conf_d / "00-setup-panel-hall.ini"
    with site.setup("hall", "--board", "jy-lkm1638") as terminal:
        terminal.expect("Press Enter")
        path.write_text(edited := path.read_text() + "; mine\n")
        terminal.reply("")
        terminal.answer("Does the panel show")
        assert "edited by hand" in words(terminal.finish(1))
    assert path.read_text() == edited


def test_a_persons_own_sections_are_left_alone(chip, install, broker):
    mqtt = f"[mqtt]\nhost = 127.0.0.1:{broker.port}\n"
    site = install(mqtt + chip.section("hall", board="led-and-key"))
    before = site.snapshot()
    assert "paneld.ini was written or edited by hand" in site.script(*HALL, status=1)
    assert "sets the broker's host by hand" in site.script("--broker", "none", status=1)
    assert site.snapshot() == before


def test_only_one_runs_at_a_time(site):
    with site.setup() as terminal:
        terminal.expect("What do you want to do?")
        assert "already running" in site.script("hall", "--remove", status=1)


def test_the_wizards_board_joins_setups_file_and_goes_with_it(chip, site):
    site.script("--wizard-file", "-", input=WIZARD_FILE)
    site.daemon.put("hall/text", "12")
    wait_equal(lambda: chip.digits()[:2], masks("21"))

    site.script("hall", "--yes")
    assert site.settings("panel-hall")["board"] == "found"
    site.script("hall", "--remove")
    assert list(site.conf_d.iterdir()) == []


def test_the_wizards_board_lies_over_a_persons_panel(chip, install):
    site = install(chip.section("hall", common="anode", segments=7, digits=8))
    ini = site.daemon.ini_path.read_text()
    site.script("--wizard-file", "-", input=WIZARD_FILE)
    site.daemon.put("hall/text", "12")
    wait_equal(lambda: chip.digits()[:2], masks("21"))
    assert site.daemon.ini_path.read_text() == ini

    site.daemon.write_ini(ini + "digit.1 = G3.S1-8\n")
    assert "digit.1 would override" in site.script("--wizard-file=-", input=WIZARD_FILE, status=1)


@pytest.mark.parametrize(
    "flags, status, cause",
    [
        (["--yes"], 2, "give --board"),
        ([], 2, 'no answer to "Which number is yours?"; give --board'),
        (["--board", "led-and-kye"], 2, 'did you mean "led-and-key"'),
        (["--board", "led-and-key", "--wires", "1 2 3"], 2, "--wires: Pins are counted"),
        (["--board", "led-and-key", "--yes"], 6, "does not answer"),
        (["--board", "led-and-key", "--digits", "4", "--yes", "--untested"], 2, "--digits does"),
        (["--web", "ajar"], 2, "open"),
        (["--remove"], 2, "PANEL --remove"),
        (["hall", "--remove"], 5, 'no panel "hall"'),
        (["--url", "127.0.0.1:1"], 2, "takes no --url"),
        (["--wizard-file", "-"], 2, "one [panel]"),
    ],
)
def test_a_scripts_mistake_is_named_and_changes_nothing(pi, install, flags, status, cause):
    site = install()
    before = site.snapshot()
    assert cause in site.script(*flags, status=status)
    assert site.snapshot() == before


def test_a_script_can_prepare_a_panel_while_nothing_runs(pi, install):
    site = install()
    site.daemon.stop()
    assert "paneld is not running" in site.script(*HALL, "--untested")
    site.daemon.start()
    assert panels(site) == ["hall"]


def test_sections_can_be_pasted_below_the_shipped_file(tmp_path):
    pasted = "[mqtt]\ndiscovery = yes\n[http]\ntoken = 0123456789abcdef\n[daemon]\nname = pi\n"
    path = tmp_path / "paneld.ini"
    path.write_text((SOURCE / "config/paneld.ini").read_text() + pasted)
    assert run_paneld("-c", path, "--check").returncode == 0
    path.write_text(path.read_text() + "[http]\ntoken = another\n")
    assert "[http] is given twice" in run_paneld("-c", path, "--check").stderr
