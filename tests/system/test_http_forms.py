"""Requests in the less common forms that RFC 9110 and RFC 9112 oblige a server to take."""

import json

import pytest

from rig.raw import connect
from rig.simulated import simulated


@pytest.fixture
def daemon(paneld):
    return paneld(simulated())


def exchange(daemon, line, host="localhost"):
    """The head and the body of the answer, read until the server closes the connection."""
    with connect(daemon.port) as connection, connection.makefile("rb") as stream:
        request = f"{line} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n"
        connection.sendall(request.encode())
        head, _, body = stream.read().partition(b"\r\n\r\n")
    return head.decode(), body


@pytest.mark.parametrize("path", ["/api/v1/events", "/api/v1/panels/hall", "/", "/missing"])
def test_no_body_follows_the_answer_to_head(daemon, path):
    assert exchange(daemon, f"HEAD {path}")[1] == b""


def test_head_of_the_events_has_their_headers_and_holds_no_stream(daemon):
    for _ in range(40):
        head, _ = exchange(daemon, "HEAD /api/v1/events")
        assert " 200 " in head
    assert "Content-Type: text/event-stream" in head
    assert "X-Accel-Buffering: no" in head
    assert "Content-Length" not in head


def test_an_escaped_letter_or_dash_is_that_character(daemon):
    assert list(daemon.put("h%61ll/pages/a%2Db%5f1", "HI")["pages"]) == ["a-b_1"]
    for name in ("a%2Fb", "a%00", "a%252Db", "a%2", "%2E%2E"):
        assert daemon.request("PUT", f"hall/pages/{name}", "HI").status == 400


def test_an_absolute_target_names_the_resource_and_the_host(daemon):
    _, body = exchange(daemon, f"GET {daemon.url}/api/v1/panels/hall", host="other.example")
    assert json.loads(body)["id"] == "hall"
    assert b"<html" in exchange(daemon, "GET HTTP://localhost")[1]
    for authority in ("other.example", "localhost@other.example", "localhost" + "0" * 300, ""):
        assert " 403 " in exchange(daemon, f"GET http://{authority}/api/v1/panels/hall")[0]


def test_the_index_may_end_in_a_slash(daemon):
    assert daemon.get("/api/v1/") == daemon.get("/api/v1")


def test_an_origin_must_match_exactly(paneld):
    daemon = paneld("[http]\nallowed_origins = HTTPS://Dash.Example:443/\n" + simulated())

    def ask(origin):
        reply = daemon.request("OPTIONS", "hall/text", headers={"Origin": origin})
        return reply.status, reply.headers["Access-Control-Allow-Origin"]

    assert ask("https://dash.example") == (204, "https://dash.example")
    for origin in ("http://dash.example", "https://dash.example:8443", "https://dash.example.org"):
        assert ask(origin) == (403, None)


@pytest.mark.parametrize(
    "origin", ["*", "null", "dash.example", "https://*.example", "https://a/b", "http://a;b"]
)
def test_what_is_no_origin_is_refused(daemon, origin):
    assert not daemon.reload(f'[http]\nallowed_origins = "{origin}"\n' + simulated())
    assert "allowed_origins takes" in daemon.log
