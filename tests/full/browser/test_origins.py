"""allowed_origins, as Chromium enforces it for a page on another port."""

import functools
import http.server
import threading

import pytest
from selenium.webdriver.common.by import By

from rig.wait import wait_for

PANEL = "[panel hall]\nchip = tm1628\nsimulated = yes\ndigits = 4\n"
TOKEN = "correct-horse-battery-staple"

# Gives the status and the first piece of the body, or "blocked".
FETCH = """
const [url, options, done] = arguments;
fetch(url, options).then(async (response) => {
    const { value } = await response.body.getReader().read();
    done([response.status, new TextDecoder().decode(value)]);
}, () => done('blocked'));
"""
FRAME = """
const [src, done] = arguments;
const frame = Object.assign(document.createElement('iframe'), { src, onload: () => done() });
document.body.append(frame);
"""


@pytest.fixture
def site(tmp_path, chromium):
    """The origin of a dashboard, which is open in the browser."""
    (tmp_path / "index.html").write_text("<!doctype html><title>Dashboard</title><body>")
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever).start()
        origin = f"http://127.0.0.1:{server.server_port}"
        chromium.get(origin)
        yield origin
        chromium.get("about:blank")
        # The refusals that these tests provoke must not count against the next test.
        chromium.get_log("browser")
        server.shutdown()


def start(paneld, token, origins):
    keys = (f"token = {token}\n" if token else "") + (
        f"allowed_origins = {origins}\n" if origins else ""
    )
    daemon = paneld(f"[http]\n{keys}{PANEL}")
    daemon.token = token
    return daemon


def fetch(chromium, daemon, method, path, body=None):
    headers = {**daemon.headers(), **({"Content-Type": "application/json"} if body else {})}
    options = {"method": method, "headers": headers, "body": body}
    return chromium.execute_async_script(FETCH, f"{daemon.url}/api/v1/{path}", options)


def enter_frame(chromium, daemon):
    chromium.execute_async_script(FRAME, daemon.url)
    chromium.switch_to.frame(chromium.find_element(By.TAG_NAME, "iframe"))


@pytest.mark.parametrize("token", [None, TOKEN])
def test_an_allowed_site_can_command_read_and_listen(paneld, chromium, site, token):
    daemon = start(paneld, token, f"https://other.example, {site}")
    assert fetch(chromium, daemon, "PUT", "panels/hall/text", '{"text": "HI"}')[0] == 200
    assert daemon.get("hall")["text"] == "HI"
    assert "event: status" in fetch(chromium, daemon, "GET", "events")[1]
    status, body = fetch(chromium, daemon, "DELETE", "panels/hal/text")
    assert (status, "not_found" in body) == (404, True)


def test_an_allowed_site_still_needs_the_token(paneld, chromium, site):
    daemon = start(paneld, TOKEN, site)
    daemon.token = "wrong"
    assert fetch(chromium, daemon, "PUT", "panels/hall/text", "HI")[0] == 401


def test_an_allowed_site_can_frame_the_page(paneld, chromium, site):
    enter_frame(chromium, start(paneld, None, site))
    wait_for(lambda: chromium.find_element(By.ID, "connection").text == "Live", "the page")


@pytest.mark.parametrize("token", [None, TOKEN])
@pytest.mark.parametrize("origins", [None, "http://127.0.0.1 http://127.0.0.1:1"])
def test_any_other_site_can_do_none_of_it(paneld, chromium, site, token, origins):
    daemon = start(paneld, token, origins)
    for method, path, body in [
        ("PUT", "panels/hall/text", "EVIL"),
        ("GET", "panels/hall", None),
        ("GET", "events", None),
        ("GET", "openapi.json", None),
    ]:
        assert fetch(chromium, daemon, method, path, body) == "blocked"
    assert daemon.get("hall")["text"] == ""
    enter_frame(chromium, daemon)
    assert chromium.find_elements(By.ID, "connection") == []
