"""What a reload does with a new address or certificate, and what it leaves for a restart."""

import http.client
import socket
import ssl

import pytest

from rig.daemon import free_port
from rig.panelctl import Panelctl
from rig.simulated import simulated
from rig.tls import FOR_LOOPBACK, certify


def ini(address, *lines):
    return "\n".join(["[http]", f"listen = {address}", *lines, simulated()])


def test_it_moves_to_a_new_port_and_ends_the_old_connections(paneld):
    daemon = paneld(ini("127.0.0.1:0"), listen=None)
    port = free_port()
    idle = daemon.connect()
    idle.request("GET", "/healthz")
    idle.getresponse().read()
    with daemon.events() as events:
        assert daemon.reload(ini(f"127.0.0.1:{port}"))
        events.wait_closed()
    assert idle.sock.recv(1) == b""
    idle.close()
    with pytest.raises(ConnectionRefusedError):
        daemon.get("hall")
    daemon.port = port
    assert "needs_restart" not in daemon.get("/api/v1/status")


def test_it_moves_to_an_address_that_shares_the_port(paneld):
    """This address and 127.0.0.1 exclude each other, as 0.0.0.0 and 127.0.0.1 do."""
    port = free_port()
    daemon = paneld(ini(f"127.0.0.1:{port}"), listen=None)
    assert daemon.reload(ini(f"[::ffff:127.0.0.1]:{port}"))
    assert "now listening on http://[::ffff:127.0.0.1]" in daemon.log
    assert daemon.get("hall")["id"] == "hall"


@pytest.mark.parametrize("same_port", [False, True])
def test_an_address_that_is_taken_leaves_the_old_one_serving(paneld, same_port):
    port = free_port()
    daemon = paneld(ini(f"127.0.0.1:{port}"), listen=None)
    taken = socket.create_server(("127.0.0.2", port if same_port else 0))
    with taken, daemon.events() as events:
        assert not daemon.reload(ini(f"127.0.0.2:{taken.getsockname()[1]}"))
        daemon.put("hall/text", "1")
        events.wait("state", text="1")
    assert "Address already in use" in daemon.log
    assert "last reload failed" in Panelctl(daemon.url)("status")
    assert daemon.reload(ini(f"127.0.0.1:{port}"))
    assert "last reload failed" not in Panelctl(daemon.url)("status")


def trust(daemon, certificate):
    context = ssl.create_default_context(cafile=certificate)
    daemon.connect = lambda: http.client.HTTPSConnection("127.0.0.1", daemon.port, context=context)


def test_it_takes_a_renewed_certificate_but_not_half_of_one(paneld, tmp_path):
    daemon = paneld(simulated())
    certificate, key = certify(tmp_path, "paneld", *FOR_LOOPBACK)
    assert daemon.reload(f"[http]\ntls_cert = {certificate}\ntls_key = {key}\n" + simulated())
    trust(daemon, certificate)
    new_certificate, new_key = certify(tmp_path, "renewed", *FOR_LOOPBACK)

    with daemon.events() as events:
        assert daemon.reload()
        certificate.write_bytes(new_certificate.read_bytes())
        assert not daemon.reload()
        daemon.put("hall/text", "old")
        events.wait("state", text="old")

        key.write_bytes(new_key.read_bytes())
        assert daemon.reload()
    with pytest.raises(ssl.SSLCertVerificationError):
        daemon.get("hall")
    trust(daemon, new_certificate)
    assert daemon.get("hall")["text"] == "old"


def test_what_needs_a_restart_shows_until_it_is_undone(paneld, tmp_path):
    first = "[daemon]\nname = one\n" + simulated()
    daemon = paneld(first)
    assert daemon.reload(f"[daemon]\nname = two\nstate_dir = {tmp_path}\n" + simulated())
    keys = ["[daemon] name", "[daemon] state_dir"]
    assert daemon.get("/api/v1/status")["needs_restart"] == keys
    shown = Panelctl(daemon.url)("status")
    assert all(f"{key} has changed, and needs a restart" in shown for key in keys)
    assert daemon.reload(first)
    assert "restart" not in Panelctl(daemon.url)("status")
