"""The Debian package on a Pi, under systemd and inside its sandbox."""

from full.arm.wires import HELLO, Analyser, first_panel
from rig.installed import eventually


def test_the_first_panel_shows_hello_and_is_scanned_for_keys(pi, service):
    analyser = Analyser(pi)
    service.start(first_panel())
    pi.run("panelctl text hall HELLO")
    eventually(analyser.digits, HELLO)
    eventually(lambda: analyser.catch_up().key_scans > 0, True)
    assert service.state("hall")["online"]
