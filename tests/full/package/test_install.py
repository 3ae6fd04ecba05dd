"""What each way to install leaves behind, and that it works."""

import socket
import uuid

import pytest

import rig.daemon
from rig.daemon import SOURCE
from rig.glyphs import masks
from rig.gpio import section
from rig.packaging import run

SIMULATED = section("hall", board="led-and-key", simulated="yes")
MANUALS = ["man1/panelctl.1", "man5/paneld.ini.5", "man8/paneld.8"]


@pytest.fixture(params=["from_clone", "from_tarball", "from_deb"])
def prefix(request, monkeypatch):
    """paneld() starts the daemon that is installed there."""
    folder = request.getfixturevalue(request.param)
    monkeypatch.setattr(rig.daemon, "PANELD", folder / "bin/paneld")
    return folder


def test_the_programs_work_without_the_sources(prefix, paneld):
    daemon = paneld(SIMULATED)
    run(prefix / "bin/panelctl", "--url", daemon.url, "text", "hall", "HELLO")
    assert daemon.segments("hall") == masks("HELLO", 8)
    assert daemon.request("GET", "/").body == (SOURCE / "web/index.html").read_bytes()
    assert "paths" in daemon.get("/api/v1/openapi.json")
    assert paneld(None, "--demo").get("/api/v1/panels")["panels"]


@pytest.mark.parametrize("manual", MANUALS)
def test_the_manuals_are_there_and_sound(prefix, manual):
    (path,) = (prefix / "share/man").glob(f"{manual}*")
    text = run("man", "--warnings", "--local-file", path, env={"LC_ALL": "C.UTF-8"})
    assert "SYNOPSIS" in text
    assert "troff:" not in text


def test_the_manual_has_every_option(from_clone):
    options = {w for w in run(from_clone / "bin/paneld", "--help").split() if w.startswith("--")}
    manual = (from_clone / "share/man/man8/paneld.8").read_text().replace(r"\-", "-")
    assert options and options <= set(manual.split())


def test_the_daemon_finds_the_configuration_below_its_prefix(from_clone):
    assert f"{from_clone}/etc/paneld/paneld.ini" in run(from_clone / "bin/paneld", "--help")
    assert run(from_clone / "bin/paneld", "--check") == ""


def test_a_build_without_systemd_has_none_of_it(from_tarball, paneld, monkeypatch):
    assert "libsystemd" not in run("readelf", "--dynamic", from_tarball / "bin/paneld")
    assert not (from_tarball / "lib/systemd").exists()
    assert (from_tarball / "lib/udev/rules.d/60-paneld.rules").exists()

    monkeypatch.setattr(rig.daemon, "PANELD", from_tarball / "bin/paneld")
    name = f"paneld-test-{uuid.uuid4()}"
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(f"\0{name}")
        daemon = paneld(SIMULATED, env={"NOTIFY_SOCKET": f"@{name}", "WATCHDOG_USEC": "1000"})
        assert daemon.reload()
        daemon.stop()
        with pytest.raises(BlockingIOError):
            manager.recv(100, socket.MSG_DONTWAIT)


def test_the_setup_program_shares_panelctl_s_manual(from_clone):
    assert "SYNOPSIS" in run("man", "--manpath", from_clone / "share/man", "panelctl-setup")
