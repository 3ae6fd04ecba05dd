"""A TM1652 on a Pi 3, whose PL011 is ttyAMA0 and whose mini UART this kernel calls ttyS1."""

import re

from full.arm.build import one_build
from full.arm.pi import Pi
from full.arm.service import Service
from rig.gpio import section
from rig.installed import eventually

BOARD = "weact-tm1652"


def test_the_pl011_sends_the_digits(pi, service):
    sent = pi.folder / "pl011"
    start = sent.stat().st_size
    service.start(section("desk", board=BOARD, device="/dev/ttyAMA0"))
    pi.run("panelctl text desk 0123")
    eventually(lambda: bytes.fromhex("08 3f 06 5b 4f") in sent.read_bytes()[start:], True)
    assert service.state("desk")["warnings"] == []


def ports_named(message):
    return re.findall(r"/dev/tty\w+", message)


@one_build
def test_each_wrong_port_is_explained_and_leads_to_the_pl011(service):
    """ttyS0, ttyS2 and ttyS3 exist too, but are empty slots."""
    ports = {"missing": "/dev/ttyUSB0", "empty": "/dev/ttyS0", "mini": "/dev/ttyS1"}
    service.start("".join(section(n, board=BOARD, device=port) for n, port in ports.items()))

    missing = service.wait_for_member("missing", "reason")
    assert ports_named(missing) == ["/dev/ttyUSB0", "/dev/ttyAMA0"]
    empty = service.wait_for_member("empty", "reason")
    assert "no serial hardware" in empty
    assert ports_named(empty) == ["/dev/ttyS0", "/dev/ttyAMA0"]
    mini = " ".join(service.wait_for_member("mini", "warnings"))
    assert "/dev/ttyS1 is the Raspberry Pi's mini UART and has no odd parity" in mini
    assert set(ports_named(mini)) == {"/dev/ttyS1", "/dev/ttyAMA0"}


@one_build
def test_no_port_is_offered_while_bluetooth_has_the_pl011(build, kernel, tmp_path):
    with Pi(kernel, build.bare_root(tmp_path / "root", kernel), tree="pi.dtb") as pi:
        pi.run("/download/install")
        pi.write("/run/desk.ini", section("desk", board=BOARD, device="/dev/ttyAMA0"))
        pi.run("/storage/paneld/bin/paneld -c /run/desk.ini >/run/log 2>&1 &")
        reason = Service(pi).wait_for_member("desk", "reason")
        assert "enable a UART" in reason
        assert ports_named(reason) == ["/dev/ttyAMA0"]
