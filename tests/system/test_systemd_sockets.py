"""Socket activation. A socket that is not on loopback exists only in an empty network namespace."""

import json
import re
import socket
import subprocess
import sys

import pytest

from rig.daemon import PANELD, SOURCE, free_port
from rig.gpio import section
from rig.wait import LIMIT_S

SIMULATED = section("try", board="led-and-key", simulated="yes")


def activate(*sockets):
    return [sys.executable, "-I", SOURCE / "tests/rig/activate.py", *sockets, "--"]


def refusal(tmp_path, wrapper, status):
    (tmp_path / "paneld.ini").write_text(SIMULATED)
    command = [*wrapper, PANELD, "-c", tmp_path / "paneld.ini"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=LIMIT_S)
    assert result.returncode == status
    assert "listening on" not in result.stderr
    return result.stderr


def test_a_passed_socket_takes_the_place_of_listen(paneld):
    port = free_port()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        listen = f"127.0.0.1:{taken.getsockname()[1]}"
        daemon = paneld(SIMULATED, listen=listen, wrapper=activate(f"127.0.0.1:{port}"))
    assert daemon.port == port
    assert daemon.put("try/text", "HELLO")["text"] == "HELLO"


def test_two_sockets_serve_the_same_panels(paneld, tmp_path_factory):
    path = tmp_path_factory.mktemp("run") / "http"
    daemon = paneld(SIMULATED, wrapper=activate("127.0.0.1:0", path))
    daemon.put("try/text", "both")
    curl = ["curl", "-sS", "--unix-socket", path, "http://localhost/api/v1/panels/try"]
    assert json.loads(subprocess.check_output(curl, timeout=LIMIT_S))["text"] == "both"


def test_sockets_meant_for_another_process_are_left_alone(paneld):
    daemon = paneld(SIMULATED, env={"LISTEN_FDS": "1", "LISTEN_PID": "1"})
    assert daemon.get("try")["id"] == "try"


def test_a_datagram_socket_is_refused(tmp_path):
    assert "use ListenStream=" in refusal(tmp_path, activate("udp:127.0.0.1:0"), status=1)


@pytest.mark.parametrize("is_second", [False, True])
def test_an_open_socket_needs_a_token(tmp_path, tmp_path_factory, isolated, is_second):
    local = [tmp_path_factory.mktemp("run") / "http"] if is_second else []
    message = refusal(tmp_path, isolated + activate(*local, "0.0.0.0:0"), status=2)
    assert re.search(r"0\.0\.0\.0:\d+ is open to the network: set a token", message)


def test_a_reload_cannot_take_the_token_off_an_open_socket(paneld, isolated):
    guarded = SIMULATED + "[http]\ntoken = 0123456789abcdef\n"
    daemon = paneld(guarded, wrapper=isolated + activate("0.0.0.0:0"))
    assert not daemon.reload(SIMULATED)
    assert "is open to the network" in daemon.log
