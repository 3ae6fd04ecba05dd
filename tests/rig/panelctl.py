"""Runs the real panelctl, always against a URL that the test owns."""

import contextlib
import http.server
import os
import queue
import socket
import subprocess
import threading

import pytest

from rig.daemon import BUILD
from rig.wait import LIMIT_S, wait_for

PANELCTL = BUILD / "clients" / "panelctl"

PANELS = """
[panel hall]
board = led-and-key
simulated = yes
idle = blank

[panel tv]
board = x96-max
simulated = yes
idle = blank
"""


def environment(url, **variables):
    """Without the token, proxies and colour settings of whoever runs the tests."""
    own = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("PANELD_", "NO_COLOR", "COLORTERM"))
        and not name.lower().endswith("_proxy")
    }
    own["PANELD_CONFIG"] = "/nonexistent/paneld.ini"
    return {**own, "PANELD_URL": url, "LC_ALL": "C.UTF-8", "TERM": "xterm-256color", **variables}


class Panelctl:
    def __init__(self, url, **variables):
        self.env = environment(url, **variables)

    def run(self, *arguments, input=b""):
        result = subprocess.run(
            [PANELCTL, *arguments], env=self.env, input=input, capture_output=True, timeout=LIMIT_S
        )
        result.stdout, result.stderr = result.stdout.decode(), result.stderr.decode()
        return result

    def __call__(self, *arguments, **options):
        """Must succeed without a remark. Returns the output."""
        result = self.run(*arguments, **options)
        assert (result.returncode, result.stderr) == (0, "")
        return result.stdout

    def fails(self, status, *arguments, **options):
        """Must exit so. Returns the complaint."""
        result = self.run(*arguments, **options)
        assert result.returncode == status, result.stderr
        return result.stderr

    @contextlib.contextmanager
    def start(self, *arguments, stdout=subprocess.PIPE):
        pipes = {"stdin": subprocess.PIPE, "stdout": stdout, "stderr": subprocess.PIPE}
        # Tests that run as a background job would hand down an ignored SIGINT.
        command = ["env", "--default-signal", PANELCTL, *arguments]
        with subprocess.Popen(command, env=self.env, bufsize=0, **pipes) as process:
            try:
                yield process
            finally:
                process.kill()


def next_line(pipe):
    lines = queue.Queue()
    threading.Thread(target=lambda: lines.put(pipe.readline()), daemon=True).start()
    return lines.get(timeout=LIMIT_S).decode()


def wait_for_stream(daemon, count=1):
    line = f"paneld_event_streams {count}\n".encode()
    wait_for(lambda: line in daemon.request("GET", "/metrics").body, "the event stream")


def double_click(daemon, key):
    """In one packet, so that a busy test machine cannot part the clicks."""
    request = f"PUT /api/v1/panels/{key} HTTP/1.1\r\nHost: localhost\r\nContent-Length: 5\r\n"
    with socket.create_connection(("127.0.0.1", daemon.port), LIMIT_S) as connection:
        connection.sendall(f"{request}\r\nclick{request}Connection: close\r\n\r\nclick".encode())
        with connection.makefile("rb") as answers:
            assert answers.read().count(b" 200 OK") == 2


@pytest.fixture(name="daemon")
def daemon_fixture(paneld):
    return paneld(PANELS)


@pytest.fixture(name="panelctl")
def panelctl_fixture(daemon):
    return Panelctl(daemon.url)


@contextlib.contextmanager
def impostor(status, body, headers=()):
    """A server that is not paneld: one answer to everything. It has .url and the .paths asked."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            server.paths.append(self.path)
            self.rfile.read(int(self.headers.get("Content-Length", 0)))
            self.send_response(status)
            for header in [("Content-Length", len(body)), *headers]:
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body)

        do_PUT = do_DELETE = do_GET

        def log_message(self, *_):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.url, server.paths = f"http://127.0.0.1:{server.server_port}", []
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
