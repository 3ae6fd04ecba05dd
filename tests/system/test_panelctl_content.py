"""panelctl can send every member of content that the daemon has."""

import json
import subprocess

from rig.daemon import BUILD
from rig.panelctl import daemon_fixture, panelctl_fixture  # noqa: F401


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
