"""Passwords, TLS and client certificates, against mosquitto's own checks."""

import re
import subprocess
from types import SimpleNamespace

import pytest

from rig.broker import Broker
from rig.daemon import SOURCE
from rig.tls import FOR_LOOPBACK, certify

PANEL = "[panel hall]\nchip = tm1628\nsimulated = yes\n"
PASSWORD = "correct-horse"


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keys")
    signed = ["-CA", folder / "ca.crt", "-CAkey", folder / "ca.key"]
    certify(folder, "ca")
    certify(folder, "stranger")
    certify(folder, "broker", *signed, *FOR_LOOPBACK)
    certify(folder, "impostor", *signed, "-addext", "subjectAltName=DNS:other.invalid")
    certify(folder, "client", *signed)
    (folder / "mqtt-password").write_text(PASSWORD + "\n")
    locked = ["-in", folder / "client.key", "-out", folder / "locked.key", "-passout", "pass:abcd"]
    subprocess.run(["openssl", "pkey", "-aes128", *locked], check=True)
    return folder


@pytest.fixture
def guarded(tmp_path, keys):
    broker = Broker(tmp_path / "broker")

    def tls(name, *more):
        identity = [f"certfile {keys}/{name}.crt", f"keyfile {keys}/{name}.key"]
        return broker.add_listener("allow_anonymous true", *identity, *more)

    # The password listener allows just what the manual says that a daemon needs.
    rules = broker.folder / "acl"
    manual = (SOURCE / "docs" / "mqtt.md").read_text()
    rules.write_text(re.search("user paneld\n(topic .*\n)+", manual)[0])
    ports = {
        "open": broker.port,
        "password": broker.add_password_listener("paneld", PASSWORD, f"acl_file {rules}"),
        "tls": tls("broker"),
        "impostor": tls("impostor"),
        "certificate": tls("broker", f"cafile {keys}/ca.crt", "require_certificate true"),
    }

    def ini(listener, lines):
        lines = [line.format(keys=keys) for line in lines]
        return broker.ini(*lines, port=ports[listener]) + PANEL

    broker.start()
    yield SimpleNamespace(broker=broker, ini=ini)
    broker.close()


TLS = ["tls = yes", "ca_file = {keys}/ca.crt"]
CERTIFICATE = ["cert_file = {keys}/client.crt", "key_file = {keys}/client.key"]


@pytest.mark.parametrize(
    ("listener", "lines", "environment"),
    [
        ("password", ["username = paneld", f"password = {PASSWORD}"], {}),
        ("password", ["username = paneld", "password_file = {keys}/mqtt-password"], {}),
        ("password", ["username = paneld"], {"CREDENTIALS_DIRECTORY": ""}),
        ("tls", TLS, {}),
        ("tls", ["tls = yes"], {"SSL_CERT_FILE": "ca.crt"}),
        ("certificate", TLS + CERTIFICATE, {}),
        ("certificate", ["tls = yes", *CERTIFICATE], {"SSL_CERT_FILE": "ca.crt"}),
    ],
)
def test_logs_in_and_does_so_again(guarded, keys, paneld, listener, lines, environment):
    env = {name: str(keys / path) for name, path in environment.items()}
    daemon = paneld(guarded.ini(listener, lines), "--verbose", env=env)
    for text in ("one", "two"):
        client = guarded.broker.client()
        client.wait_last("paneld/pi/status", "online")
        client.publish("paneld/pi/hall/text/set", text)
        client.wait_fields("paneld/pi/hall/state", text=text)
        client.wait("homeassistant/device/paneld_pi_hall/config")
        assert PASSWORD not in daemon.log + repr(client.received)
        guarded.broker.restart()


@pytest.mark.parametrize(
    ("listener", "lines", "cause"),
    [
        ("password", [], "refused the login; check username and password"),
        ("password", ["username = paneld", "password = wrong-horse"], "refused the login"),
        ("tls", ["tls = yes"], "TLS failed: certificate verify failed"),
        ("tls", ["tls = yes", "ca_file = {keys}/stranger.crt"], "certificate verify failed"),
        # From 2.1, libmosquitto leaves the check of the name to OpenSSL.
        ("impostor", TLS, "TLS failed: (host name verification|certificate verify) failed"),
        ("certificate", TLS, "cert_file"),
        ("certificate", [*TLS, CERTIFICATE[0], "key_file = {keys}/locked.key"], "locked.key"),
        ("tls", [], "check port and tls"),
        ("open", TLS, "port"),
    ],
)
def test_a_refusal_is_explained_and_harms_nothing(guarded, paneld, listener, lines, cause):
    daemon = paneld(guarded.ini(listener, lines))
    assert re.search(cause, daemon.wait_log("mqtt: not connected to .*\n")[0])
    assert daemon.put("hall/text", "1")["text"] == "1"
    assert "horse" not in daemon.log
    assert guarded.broker.retained() == {}
