"""The tarball, as a user of CoreELEC or LibreELEC meets it."""

import pytest

from full.arm.build import one_build
from full.arm.pi import Pi
from full.arm.service import Service
from full.arm.wires import HELLO, Analyser, first_panel
from rig.installed import eventually

INI = "/storage/.config/paneld/conf.d/hall.ini"


@pytest.fixture(scope="module")
def box(build, kernel, tmp_path_factory):
    """Only busybox and a read-only root, with paneld started as the installer says."""
    with Pi(kernel, build.bare_root(tmp_path_factory.mktemp("box") / "root", kernel)) as pi:
        assert "Read-only file system" in pi.attempt("mkdir /lib")[1]
        analyser = Analyser(pi)
        start = pi.run("/download/install").rpartition("start it yourself: ")[2]
        pi.write(INI, first_panel())
        # These systems point LD_LIBRARY_PATH at their own libraries, which must not be used.
        pi.run(f"""
            echo 'not a library' >/run/libc.so.6
            LD_LIBRARY_PATH=/run {start} >/run/log 2>&1 &
        """)
        Service(pi).wait_for_member("hall", "online")
        yield pi, analyser


def test_it_shows_text_in_a_bare_system(box):
    pi, analyser = box
    pi.run(". /storage/.profile; panelctl text hall HELLO")
    eventually(analyser.digits, HELLO)


def test_it_reads_utf_16_without_the_c_librarys_modules(box):
    pi, _ = box
    pi.run(r"printf '[\000h\000t\000t\000p\000]\000' >/run/wide.ini")
    assert pi.attempt("/storage/paneld/bin/paneld --check -c /run/wide.ini")[0] == 0


def test_the_clock_goes_on_after_a_32_bit_time_t_would_end(box):
    """In the bare system, since Debian 12's systemd for armhf has a 32-bit time_t itself."""
    pi, analyser = box
    pi.run("/storage/paneld/bin/panelctl text --as clock hall %Y%m%d; date -s '2040-02-29 12:00'")
    eventually(analyser.digits, "5b 3f 66 3f 3f 5b 5b 6f")


@one_build
def test_its_unit_runs_and_an_upgrade_keeps_the_configuration_and_the_text(pi):
    # The first folder stands for the one that those systems have below /storage.
    pi.run("""
        mkdir -p /storage/.config /run/systemd/system
        ln -s /run/systemd/system /storage/.config/system.d
    """)
    try:
        analyser = Analyser(pi)
        assert pi.run("/download/install").startswith("paneld is running.")
        pi.write(INI, first_panel())
        pi.run("""
            echo '; mine' >>/storage/.config/paneld/paneld.ini
            systemctl reload paneld
        """)
        eventually(lambda: pi.attempt("/storage/paneld/bin/panelctl text hall HELLO"), (0, ""))
        eventually(analyser.digits, HELLO)

        show_pid = "systemctl show -P MainPID paneld"
        pid = pi.run(show_pid)
        pi.run("/download/install")
        assert pi.run(show_pid) != pid
        assert pi.run(f"readlink /proc/$({show_pid})/exe") == "/storage/paneld/bin/paneld"
        eventually(analyser.digits, HELLO)
        assert pi.run("tail -n1 /storage/.config/paneld/paneld.ini") == "; mine"
        assert pi.run("grep -c paneld /storage/.profile") == "1"
    finally:
        pi.run("""
            systemctl disable --now paneld
            rm -f /run/systemd/system/paneld.service
            systemctl daemon-reload
        """)
