"""Debian's nginx in front of paneld, under a sub-path, with the manual's recipe."""

import contextlib
import getpass
import os
import re
import shutil
import socket
import subprocess

import pytest
from selenium.webdriver.common.keys import Keys

from rig.daemon import SOURCE, free_port
from rig.glyphs import masks
from rig.wait import LIMIT_S, wait_equal, wait_for

NGINX = shutil.which("nginx", path=os.environ["PATH"] + ":/usr/sbin")
PANEL = "[panel hall]\nchip = tm1628\nsimulated = yes\ndigits = 4\n"
TOKEN = "correct-horse-battery-staple"


@pytest.fixture
def proxy(tmp_path):
    """proxy(daemon) starts nginx, and returns its origin."""
    manual = (SOURCE / "docs/security.md").read_text()
    recipe = re.search("```nginx\n(.*?)```", manual, re.DOTALL)[1]
    running = []

    def start(daemon):
        port = free_port()
        buffers = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        (tmp_path / "nginx.conf").write_text(f"""
            daemon off; user {getpass.getuser()}; pid {tmp_path}/nginx.pid;
            events {{}}
            http {{
                access_log off;
                {"".join(f"{name}_temp_path {tmp_path}/{name};" for name in buffers)}
                server {{
                    listen 127.0.0.1:{port};
                    {recipe.replace(":1628", f":{daemon.port}")}
                }}
            }}""")
        running.append(subprocess.Popen([NGINX, "-e", "stderr", "-c", tmp_path / "nginx.conf"]))

        def listens():
            assert running[-1].poll() is None, "nginx has exited"
            with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                return True
            return False

        wait_for(listens, "nginx")
        return f"http://127.0.0.1:{port}"

    yield start
    for nginx in running:
        nginx.terminate()
        nginx.wait(LIMIT_S)


def assert_works(page, daemon):
    page.wait_live(daemon)
    daemon.put("hall/text", "42")
    wait_equal(lambda: page.masks("[data-panel=hall]"), masks("42  "))
    page.type("[name=text]", "HELP", Keys.ENTER)
    wait_equal(lambda: daemon.get("hall")["text"], "HELP")


def test_the_page_and_its_events_pass_with_a_token(paneld, proxy, page):
    daemon = paneld(f"[http]\ntoken = {TOKEN}\n{PANEL}")
    daemon.token = TOKEN
    page.chromium.get(f"{proxy(daemon)}/paneld")
    page.type("[name=token]", TOKEN, Keys.ENTER)
    assert_works(page, daemon)


def test_they_pass_without_one_from_an_allowed_origin(paneld, proxy, page):
    daemon = paneld(PANEL)
    origin = proxy(daemon)
    assert daemon.reload(f"[http]\nallowed_origins = {origin}\n{PANEL}")
    page.chromium.get(f"{origin}/paneld/")
    assert_works(page, daemon)
