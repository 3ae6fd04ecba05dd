"""The mistakes of a newcomer's first ten minutes, and what paneld says to them."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from rig.daemon import free_port, run_paneld
from rig.panelctl import PANELCTL, Panelctl, environment
from rig.simulated import simulated
from rig.wait import wait_for

TOKEN = "correct-horse-battery-staple"


def own_machine(daemon, url=""):
    return Panelctl(url, PANELD_CONFIG=str(daemon.ini_path))


@pytest.fixture
def guarded(paneld):
    """A daemon that listens where its file says."""

    def start(keys, **options):
        ini = f"[http]\nlisten = 127.0.0.1:{free_port()}\n{keys}\n" + simulated()
        return paneld(ini, listen=None, **options)

    return start


@pytest.mark.parametrize("place", ["token", "token_file", "credential"])
def test_panelctl_finds_the_address_and_token_of_its_own_machine(guarded, tmp_path, place):
    credentials = tmp_path / "daemon0" / "credentials"
    credentials.mkdir(parents=True)
    (tmp_path / "daemon0" / "secret").write_text(TOKEN + "\n")
    if place == "credential":
        (credentials / "token").write_text(TOKEN + "\n")
    keys = {"token": f"token = {TOKEN}", "token_file": "token_file = secret", "credential": ""}
    daemon = guarded(keys[place], env={"CREDENTIALS_DIRECTORY": str(credentials)})
    assert daemon.request("GET", "hall").status == 401
    assert own_machine(daemon)("brightness", "hall") == "50\n"
    assert own_machine(daemon, f"localhost:{daemon.port}")("brightness", "hall") == "50\n"


def test_that_token_goes_to_no_other_daemon(guarded):
    own, other = guarded(f"token = {TOKEN}"), guarded(f"token = {TOKEN}")
    assert "needs a token" in own_machine(own, other.url).fails(4, "list")


def test_a_user_who_may_not_read_the_token_is_told_how_to_be_allowed(guarded):
    daemon = guarded(f"token = {TOKEN}")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)
        shutil.copy(PANELCTL, folder)
        (folder / "paneld.ini").write_text(
            f"[http]\nlisten = 127.0.0.1:{daemon.port}\ntoken_file = t"
        )
        (folder / "paneld.ini").chmod(0o644)
        (folder / "t").write_text(TOKEN)

        def run(**user):
            env = environment("", PANELD_CONFIG=str(folder / "paneld.ini"))
            return subprocess.run(
                [folder / "panelctl", "list"], env=env, capture_output=True, text=True, **user
            )

        assert run().returncode == 0
        (folder / "t").chmod(0)
        refused = run(user=65534) if os.geteuid() == 0 else run()
    assert refused.returncode == 4 and "run panelctl with sudo" in refused.stderr


def test_panelctl_points_to_a_reload_that_has_failed(guarded):
    daemon = guarded(f"token = {TOKEN}")
    mended = daemon.ini_path.read_text().replace(TOKEN, "a-token-that-is-new")
    assert not daemon.reload(mended + "brihgtness = 5\n")
    assert "whether a reload has failed" in own_machine(daemon).fails(4, "status")
    assert daemon.reload(mended)
    assert "hall" in own_machine(daemon)("list")


def test_a_command_for_all_panels_says_so_if_there_is_none(paneld):
    daemon = paneld("")
    assert "has no panels" in Panelctl(daemon.url).fails(5, "text", "all", "HI")


def test_the_boards_are_listed_without_a_daemon(paneld):
    assert Panelctl("")("boards") == Panelctl(paneld("").url)("boards")


def check(tmp_path, ini):
    (tmp_path / "paneld.ini").write_text(ini)
    result = run_paneld("-c", tmp_path / "paneld.ini", "--check")
    return result.returncode, result.stderr


PANEL = "[panel hall]\nsimulated = yes\n"
BOARD = "[board mine]\nchip = tm1638\ndigits = 4\n"


@pytest.mark.parametrize(
    "wrong, status, advice, cured",
    [
        (PANEL + "board = tm1637", 2, "tm1637-clock", PANEL + "board = tm1637-clock"),
        (PANEL + "board = my module", 2, "led-and-key", PANEL + "board = led-and-key"),
        (PANEL + "chip = tm1637", 0, "tm1637-clock", PANEL + "board = tm1637-clock"),
        (PANEL + "chip = tm1637", 0, "digits = 4", PANEL + "chip = tm1637\ndigits = 4"),
        (BOARD + PANEL + "chip = tm1638", 0, '"board = mine"', BOARD + PANEL + "board = mine"),
        (
            "[panel hall]\nboard = tm1637-clock\nclk = 27\ndio = GPIO22",
            2,
            "GPIO27",
            "[panel hall]\nboard = tm1637-clock\nclk = GPIO27\ndio = GPIO22",
        ),
    ],
)
def test_the_advice_cures(tmp_path, wrong, status, advice, cured):
    code, said = check(tmp_path, wrong)
    assert code == status and advice in said
    assert check(tmp_path, cured) == (0, "")


def test_swapped_wires_get_no_advice_that_would_only_hide_the_fault(gpio, wired):
    section = gpio.add_panel("tm1638").section("p")
    swapped = section.replace("clk =", "was =").replace("dio =", "clk =").replace("was =", "dio =")
    daemon = wired(swapped)
    reason = wait_for(lambda: daemon.get("p").get("reason"))
    assert "swapped" in reason and "keys = no" not in reason
    daemon.stop()
    gpio.take_violations()
