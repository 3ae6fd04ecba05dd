"""panelctl can send every member of content that the daemon has."""

import json
import re
import subprocess

from rig.daemon import BUILD
from rig.panelctl import PANELS, Panelctl, daemon_fixture, panelctl_fixture  # noqa: F401
from rig.wait import wait_for


def members():
    return json.loads(subprocess.check_output([BUILD / "tools" / "tables"]))["content"]


def test_every_kind_goes_with_its_example(daemon, panelctl):
    kinds = {member["name"]: member["example"] for member in members() if member["is_kind"]}
    for kind, example in kinds.items():
        panelctl("page", "hall", kind, example, "--as", kind)
    pages = daemon.get("hall")["pages"]
    assert {name: list(page) for name, page in pages.items()} == {kind: [kind] for kind in kinds}
    assert pages["segments"] == {"segments": [0x76, 0x06]}


def test_a_flag_of_the_table_is_an_option(daemon, panelctl):
    panelctl("text", "hall", "12h", "--as", "clock", "--blink-colon")
    assert daemon.get("hall")["pages"]["main"] == {"clock": "12h", "blink_colon": True}


def test_a_named_notification_is_replaced(daemon, panelctl):
    for text in ("one", "two"):
        panelctl("notify", "hall", text, "--name", "bell", "--hold")
    assert daemon.get("hall")["notifications"] == [{"text": "two", "name": "bell", "hold": True}]


def test_status_says_why_a_followed_page_has_no_value(paneld, tmp_path):
    daemon = paneld(f"{PANELS}[page hall.temp]\nfile = {tmp_path}/missing\n")
    wait_for(lambda: "page_warnings" in daemon.get("hall"), "the first read")
    status = Panelctl(daemon.url)("status", "hall")
    assert re.search(r"^page +temp .*\n +.*No such file", status, re.M)


def test_show_gives_a_page_its_turn(daemon, panelctl):
    for name in ("first", "second"):
        panelctl("page", "hall", name, "x", "--dwell", "600")
    assert panelctl("show", "hall", "first") == ""
    assert daemon.get("hall")["showing"]["name"] == "first"
    assert 'did you mean "first"?' in panelctl.fails(5, "show", "hall", "frist")
