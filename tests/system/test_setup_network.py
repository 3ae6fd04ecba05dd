"""The broker, the web page and their secrets in "panelctl setup"."""

import os
import signal
import socket

import pytest

from rig.setup import install_fixture  # noqa: F401
from rig.wait import wait_for

PASSWORD = "correct horse"


@pytest.fixture
def site(install):
    return install("[panel hall]\nboard = led-and-key\nsimulated = yes\n")


@pytest.fixture
def address(broker):
    """Where the broker wants a login."""
    port = broker.add_password_listener("ha", PASSWORD)
    broker.restart()
    return f"127.0.0.1:{port}"


@pytest.fixture
def login(address, tmp_path):
    (tmp_path / "password").write_text(f"{PASSWORD}\r\n")
    return ["--broker", address, "--username", "ha", "--password-file", tmp_path / "password"]


def broker_status(site):
    return site.daemon.get("/api/v1/status")["mqtt"]


def test_a_wrong_address_and_a_wrong_password_are_asked_again(site, broker, address):
    closed_port = broker.add_listener()
    with site.setup() as terminal:
        terminal.pick("Connect to Home Assistant")
        terminal.answer("broker's address?", f"http://127.0.0.1:{closed_port}")
        terminal.expect("That is a web address")
        terminal.answer("broker's address?", f"mqtt://127.0.0.1:{closed_port}")
        terminal.answer("User name")
        terminal.answer("Connection refused")
        terminal.answer("broker's address?", address)
        terminal.answer("User name")
        terminal.expect("wants a user name and a password")
        terminal.answer("set client_id")
        terminal.answer("User name", "ha")
        terminal.answer("Password", "wrong horse")
        terminal.answer("refused that user name or password")
        terminal.answer("User name: [ha]")
        assert not site.conf_d.exists()
        terminal.answer("Password", PASSWORD)
        terminal.finish()
    assert "horse" not in terminal.screen
    assert broker_status(site)["connected"]


def test_a_broker_that_drops_the_discovery_document_is_no_success(site, broker):
    port = broker.add_listener("allow_anonymous true", "message_size_limit 1000")
    broker.restart()
    output = site.script("--broker", f"127.0.0.1:{port}", "--yes")
    assert "message_size_limit" in output
    assert "Home Assistant lists each panel" not in output
    assert "Delete them there" in site.script("--broker", "none")


def test_secrets_are_in_no_file_that_others_can_read(site, login):
    output = site.script(*login, "--web", "open")
    token = (site.folder / "token").read_text().strip()
    for secret in PASSWORD, token:
        (path,) = [p for p in site.folder.rglob("*") if p.is_file() and secret in p.read_text()]
        assert path.stat().st_mode & 0o007 == 0
        assert secret not in output
    site.daemon.token = token
    assert broker_status(site)["connected"]


def test_a_script_with_a_wrong_password_changes_nothing(site, login, tmp_path):
    (tmp_path / "password").write_text("wrong\n")
    before = site.snapshot()
    assert "refused the login" in site.script(*login, "--yes", status=4)
    assert site.snapshot() == before


def test_the_stored_password_goes_only_to_its_own_broker(site, login, address):
    site.script(*login)
    site.script("--broker", address, "--yes")
    assert broker_status(site)["connected"]

    with socket.create_server(("127.0.0.1", 0)) as other:
        elsewhere = f"127.0.0.1:{other.getsockname()[1]}"
        assert "give --password-file" in site.script("--broker", elsewhere, "--yes", status=2)
        with site.setup("--broker", elsewhere) as terminal:
            terminal.answer("User name: [ha]")
            terminal.answer("Password (hidden as you type):")
            other.settimeout(30)
            with other.accept()[0] as connection:
                assert connection.recv(4096).endswith(b"\0\2ha")
                terminal.type("\x03")
                terminal.finish(-signal.SIGINT)


def test_a_credential_does_not_reach_a_new_broker_unasked(site, broker):
    (site.folder / "credentials").mkdir()
    (site.folder / "credentials/mqtt-password").write_text(PASSWORD)
    flags = ["--broker", f"127.0.0.1:{broker.port}", "--username", "ha"]
    assert "would send this broker the password" in site.script(*flags, input="\n", status=1)
    assert not broker_status(site)["enabled"]


def test_its_own_secrets_go_when_they_are_no_longer_needed(site, login):
    site.conf_d.mkdir()
    before = site.snapshot()
    site.script(*login, "--web", "open")
    site.script(*login)
    site.script("--broker", "none", "--web", "closed")
    assert site.snapshot() == before
    assert not broker_status(site)["enabled"]


def test_a_secret_that_a_person_wrote_or_changed_is_kept(site, login):
    (site.folder / "token").write_text("mine\n")
    site.script(*login, "--web", "open")
    (site.folder / "mqtt-password").write_text("changed\n")
    site.script(*login)
    assert site.settings("mqtt")["password_file"].endswith("/mqtt-password-2")
    site.script("--broker", "none", "--web", "closed")
    kept = {p.name: p.read_text() for p in site.folder.glob("[mt]*")}
    assert kept == {"token": "mine\n", "mqtt-password": "changed\n"}


def test_the_web_page_is_not_opened_without_a_token(site):
    site.conf_d.mkdir()
    (site.conf_d / "mine.ini").write_text("[http]\nallow_anonymous = yes\n")
    assert "without a token; delete that line" in site.script("--web", "open", status=1)
    (site.conf_d / "mine.ini").unlink()
    site.script("--web", "open")
    assert site.daemon.request("GET", "hall").status == 401


def test_a_token_of_ones_own_replaces_that_of_setup(site):
    site.script("--web", "open")
    (site.conf_d / "my.ini").write_text("[http]\ntoken = 0123456789abcdef\n")
    site.daemon.token = "0123456789abcdef"
    assert site.daemon.reload()
    assert site.daemon.request("GET", "hall").status == 200


def test_a_token_that_is_in_force_stays(site):
    site.conf_d.mkdir()
    (site.conf_d / "mine.ini").write_text("[http]\ntoken = a+b/c&d=0123456789\n")
    assert site.daemon.reload()
    with site.setup() as terminal:
        terminal.pick("Open the web page")
        assert "/#token=a%2Bb%2Fc%26d%3D0123456789\n" in terminal.finish()
    assert site.settings("http") == {"listen": f"0.0.0.0:{site.daemon.port}"}


def test_the_link_passes_over_an_interface_that_leads_nowhere(site, isolated):
    network = """
        for n in 1 2; do
            ip link add name side$n type veth peer name peer$n
            ip address add 192.0.2.$n/32 dev side$n
            ip link set side$n up && ip link set peer$n up
            until ip link show side$n | grep -q 'state UP'; do sleep 0.01; done
        done
        ip route add default dev side2
        exec "$@"
    """
    site.daemon.stop()
    output = site.script("--web", "open", wrapper=[*isolated, "sh", "-ec", network, "sh"])
    assert f"http://192.0.2.2:{site.daemon.port}/" in output


def test_a_killed_password_prompt_gives_the_echo_back(site, address):
    with site.setup("--broker", address, "--username", "ha") as terminal:
        terminal.expect("Password")
        assert not terminal.echoes
        os.killpg(terminal.process.pid, signal.SIGKILL)
        terminal.finish(-signal.SIGKILL)
        wait_for(lambda: terminal.echoes, "the echo")
