"""The README's "A real panel", followed as it is written by a user with sudo and a terminal."""

import re
import shlex

import pytest

from rig.daemon import SOURCE
from rig.glyphs import masks
from rig.installed import LIMIT_S, eventually
from rig.packaging import run
from rig.wait import wait_for

BROKER = "127.0.0.1:1885"
CONVERSATION = [
    ("Which number is yours?", "4"),
    ("Which pins are CLK, DIO and STB on?", "CLK DIO STB"),
    ("Does the panel show 1234.5678?", "y"),
    ("What do you want to call it", "hall"),
    ("What is your broker's address?", BROKER),
    ("User name", "ha"),
    ("Password", "open sesame"),
    ("Open them to your network?", "y"),
]
REINSTALL = "dpkg --purge paneld; rm -rf /etc/paneld; dpkg -i /root/paneld.deb"


def readme_blocks():
    section = (SOURCE / "README.md").read_text().split("## A real panel")[1].split("\n## ")[0]
    return re.findall(r"^```\w+\n(.*?)^```", section, re.M | re.S)


def as_user(script):
    return f"runuser -l pi -c {shlex.quote(script)}"


@pytest.fixture
def home(guest, service, tmp_path):
    """A user who may use sudo, and a broker that wants a login, as Home Assistant's does."""
    run("apt-get", "download", "sudo", cwd=tmp_path)
    guest.write("/root/sudo.deb", next(tmp_path.glob("sudo_*.deb")).read_bytes())
    service.start_afresh("\n")
    guest.run(f"""
        dpkg -i /root/sudo.deb
        useradd -m pi
        echo 'pi ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/pi
        echo 'ha:open sesame' >/run/logins
        mosquitto_passwd -U /run/logins
        chown mosquitto /run/logins
        printf 'listener {BROKER[-4:]} 127.0.0.1\\npassword_file /run/logins\\n' >/run/home.conf
        printf 'persistence true\\npersistence_location /tmp/\\n' >>/run/home.conf
        systemd-run --unit=home mosquitto -c /run/home.conf
    """)
    yield
    guest.run(f"systemctl stop home; {REINSTALL}")


def converse(guest, service, command):
    """Runs the command on a terminal, gives each answer in turn, and returns the screen."""
    guest.write("/run/terminal", f"script -qec {shlex.quote(as_user(command))} /dev/null")
    guest.run("""
        mkfifo /run/keyboard
        (set +e; sh /run/terminal; echo "status $?") <>/run/keyboard >/run/screen 2>&1 &
    """)

    def screen():
        return guest.attempt("cat /run/screen")[1].replace("\r", "")

    for question, answer in CONVERSATION:
        wait_for(lambda: question in screen() or "status" in screen(), question, LIMIT_S)  # noqa: B023
        assert question in screen(), screen()
        if question.startswith("Does the panel show"):
            assert service.digits() == masks("1234.5678")
        guest.write("/run/keyboard", f"{answer}\n")
    wait_for(lambda: "\nstatus" in screen(), "setup to end", LIMIT_S)
    return screen()


def retained_discovery(guest):
    """The guest has no MQTT client, so this has the broker save what it retains."""
    guest.run("systemctl kill -s USR1 home")
    read = "tr -cd '[:print:]' </tmp/mosquitto.db | grep -o 'homeassistant/.*/config{.*'"
    wait_for(lambda: guest.attempt(read)[0] == 0, "a discovery document", LIMIT_S)
    return guest.run(read)


def test_two_commands_and_eight_answers_lead_to_home_assistant(guest, service, home):
    commands, first_text, night_ini, apply = readme_blocks()
    install, setup = commands.splitlines()

    # The guest has no compiler. The install suite runs this line, which ends in such a package.
    assert install == "./run install"
    guest.run(REINSTALL)
    screen = converse(guest, service, setup)
    print(screen)
    assert screen.endswith("status 0")
    assert "sesame" not in screen

    eventually(lambda: service.show("StatusText"), "1 of 1 panels online, broker connected")
    assert "/hall/text/set" in retained_discovery(guest)
    assert guest.run("stat -c '%U %G %a' /etc/paneld/token /etc/paneld/mqtt-password").split() == (
        ["root", "paneld", "640"] * 2
    )

    guest.run(as_user(first_text))
    eventually(service.digits, masks("HELLO", 8))
    guest.run(as_user(re.search(r"sudo sed .*\n.*curl .*", screen)[0].replace("HELLO", "CAFE")))
    eventually(service.digits, masks("CAFE", 8))

    guest.write("/etc/paneld/conf.d/night.ini", night_ini)
    guest.run(as_user(apply))
    assert "run: sudo panelctl setup" in guest.attempt(as_user("panelctl setup"))[1]

    # A later run borrows the lines from the service, or starts one that has been stopped.
    guest.run(as_user("sudo panelctl setup hall --board jy-lkm1638 --yes"))
    eventually(service.digits, masks("CAFE", 8))
    guest.run(as_user("sudo systemctl stop paneld; sudo panelctl setup --web closed"))
    assert "green1" in service.curl("hall")["icons"]
