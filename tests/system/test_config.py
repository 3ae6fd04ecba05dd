"""The configuration as the real binary takes it. The details are in tests/unit/config-*.c."""

import re

import pytest

from rig.daemon import SOURCE, run_paneld
from rig.glyphs import masks

PANEL = "[panel hall]\nboard = led-and-key\nsimulated = yes\n"
VFD_CONF = """\
# A box with four digits that are mounted upside down.
vfd_gpio_clk='0,5,0'
vfd_gpio_dat='0,6,0'
vfd_gpio_stb='1,7,0'
vfd_chars='4,3,2,1,0'
vfd_dot_bits='0,1,3,2,4,5,6'
vfd_display_type='0x01,0x00,0x00,0x00'  # type, reserved, flags, controller
"""
MANUAL = (SOURCE / "docs" / "configuration.md").read_text(encoding="utf-8")


def check(folder, text):
    (folder / "paneld.ini").write_text(text, encoding="utf-8")
    return run_paneld("-c", "paneld.ini", "--check", cwd=folder)


def test_check_lists_every_problem_with_its_place(tmp_path):
    (tmp_path / "conf.d").mkdir()
    (tmp_path / "conf.d" / "more.ini").write_text("[panel hall]\nflip = sometimes\n")
    result = check(tmp_path, PANEL + "brightnes = 5\n[mqtt]\nhost = a\npassword hunter2\n")
    assert result.returncode == 2
    assert result.stderr.splitlines() == [
        'paneld.ini:4: unknown key "brightnes" in [panel]; did you mean "brightness"?',
        'paneld.ini:7: expected "key = value", a [section] or a comment',
        'conf.d/more.ini:2: flip must be yes or no, not "sometimes"',
    ]


def test_check_needs_no_device(tmp_path):
    result = check(tmp_path, "[panel a]\nboard = weact-tm1652\ndevice = /dev/no-such-port\n")
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize("name, cause", [("missing.ini", "No such file"), (".", "Is a directory")])
def test_an_unreadable_file_is_named(tmp_path, name, cause):
    result = run_paneld("-c", name, cwd=tmp_path)
    assert result.returncode == 2
    assert result.stderr.startswith(f"{name}: cannot read the file: {cause}")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_a_file_from_windows_shows_the_same(paneld, tmp_path, encoding):
    text = PANEL.upper() + '[Page Hall.Main]\n\tText = "21.5°C" ; outside'
    path = tmp_path / "windows.ini"
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert paneld(None, "-c", path).segments("hall") == masks("21.5°C", 8)


@pytest.mark.parametrize("encoding, warnings", [("cp1251", 1), ("utf-8", 0)])
def test_a_guessed_code_page_gets_a_warning(tmp_path, encoding, warnings):
    text = "; Прихожая\n[panel hall]\nlabel = Прихожая\nboard = led-and-key\nsimulated = yes\n"
    (tmp_path / "paneld.ini").write_bytes(text.encode(encoding))
    result = run_paneld("-c", "paneld.ini", "--check", cwd=tmp_path)
    assert result.returncode == 0
    assert len(result.stderr.splitlines()) == warnings
    assert result.stderr.count("paneld.ini:3: read as Latin-1") == warnings


def test_the_sample_is_valid_as_shipped_and_with_everything_switched_on(tmp_path):
    sample = (SOURCE / "config" / "paneld.ini").read_text(encoding="utf-8")
    for secret in ("token", "mqtt-password"):
        (tmp_path / secret).write_text("secret\n")
    for text in (sample, re.sub(r"(?m)^;(?=\S)", "", sample)):
        result = check(tmp_path, text)
        assert (result.returncode, result.stderr) == (0, "")


def test_the_manuals_examples_are_valid(tmp_path):
    examples = re.findall(r"```ini\n(.*?)```", MANUAL, re.DOTALL)
    assert examples
    for example in examples:
        result = check(tmp_path, example)
        assert (result.returncode, result.stderr) == (0, "")


def test_every_board_file_is_built_in_and_in_the_man_page(tmp_path):
    names = [path.stem for path in (SOURCE / "config" / "boards").glob("*.ini")]
    text = "".join(f"[panel {name}]\nboard = {name}\nsimulated = yes\n" for name in names)
    result = check(tmp_path, text)
    assert (result.returncode, result.stderr) == (0, "")
    words = (SOURCE / "docs" / "man" / "paneld.ini.5").read_text().replace("\\-", "-").split()
    assert names and set(names) <= set(words)


def test_an_imported_box_runs(paneld, tmp_path):
    (tmp_path / "vfd.conf").write_text(VFD_CONF + 'functions="$(touch ran)"\n')
    result = run_paneld("--import-openvfd", "vfd.conf", cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")
    assert not (tmp_path / "ran").exists()

    daemon = paneld(result.stdout + "simulated = yes\n")
    state = daemon.put("front/text", "HELP")
    assert state["chip"] == "tm1628"
    assert state["showing"]["segments"] == masks("HELP")
    assert set(state["icons"]) == {"alarm", "usb", "play", "pause", "eth", "wifi"}


def test_an_oled_is_not_imported(tmp_path):
    (tmp_path / "vfd.conf").write_text(VFD_CONF + "vfd_display_type='0x3F,0x3C,0x28,0xFC'\n")
    result = run_paneld("--import-openvfd", "vfd.conf", cwd=tmp_path)
    assert (result.returncode, result.stdout) == (2, "")
    assert "vfd.conf:8: vfd_display_type describes an SH1106 OLED" in result.stderr


def test_commenting_out_the_host_turns_mqtt_off(paneld):
    daemon = paneld("[mqtt]\n;host = broker.lan\nusername = me\n")
    assert not daemon.get("/api/v1/status")["mqtt"]["enabled"]
    assert f"warning: {daemon.ini_path}:1: MQTT is off without a host" in daemon.log


@pytest.mark.parametrize(
    ("ini", "hint"),
    [
        ("[http]\nport = 8080", 'did you mean "listen"'),
        ("[mqtt]\nserver = pi", 'did you mean "host"'),
        ("[panel a]\nchip = tm1637\nclk = GPIO1\ndata = GPIO2", 'did you mean "dio"'),
        ("[panel a]\nchip = tm1637\nclk = GPIO1\ndio = GPIO2;data", "needs a space before it"),
        ("[panel a]\nchip = tm1637\nsimulated = yes\nidle_clock = HH:MM", "such as %H:%M"),
    ],
)
def test_a_habit_from_other_software_gets_a_hint(tmp_path, ini, hint):
    (tmp_path / "paneld.ini").write_text(ini)
    result = run_paneld("-c", tmp_path / "paneld.ini", "--check")
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert hint in result.stderr
