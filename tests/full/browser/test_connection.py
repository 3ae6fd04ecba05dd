"""The token, restarts, reloads and the broker."""

import pytest
from selenium.webdriver.common.keys import Keys

from rig.broker import broker  # noqa: F401
from rig.glyphs import masks
from rig.wait import wait_equal, wait_for

TOKEN = "a+token/for-the-test="


def panel(name, digits=4):
    return f"[panel {name}]\nchip = tm1638\ndigits = {digits}\nsimulated = yes\n"


@pytest.fixture
def guarded(paneld, page):
    daemon = paneld(f"[http]\ntoken = {TOKEN}\n{panel('hall')}")
    daemon.token = TOKEN
    page.visit(daemon)
    page.find("#token[open]")
    yield daemon
    page.script("localStorage.clear(); sessionStorage.clear()")


def test_the_token_is_asked_for_until_it_is_right(guarded, page):
    assert not page.shows("#token-wrong")
    page.press(Keys.ESCAPE)
    page.type("[name=token]", "not-the-token\n")
    page.find("#token-wrong")
    page.type("[name=token]", TOKEN, "\n")
    page.wait_live(guarded)
    page.type("[name=text]", "HI\n")
    wait_equal(lambda: guarded.get("hall")["text"], "HI")

    page.chromium.refresh()
    page.wait_live(guarded)
    assert page.script("return localStorage.length") == 0


def test_a_link_logs_in_and_leaves_no_token_in_the_address(guarded, page):
    link = f"{guarded.url}/#token={TOKEN}"
    for before in None, "about:blank":
        if before:
            page.script("sessionStorage.clear()")
            page.chromium.get(before)
        page.chromium.get(link)
        page.wait_live(guarded)
        assert page.script("return location.href") == f"{guarded.url}/"


def test_a_remembered_token_lasts_until_it_is_refused(guarded, page):
    page.click("[name=remember]")
    page.type("[name=token]", TOKEN, "\n")
    page.wait_live(guarded)
    page.script("sessionStorage.clear()")
    page.open(guarded)

    assert guarded.reload(f"[http]\ntoken = another-{TOKEN}\n{panel('hall')}")
    page.find("#token-wrong")
    assert page.script("return localStorage.length") == 0


def test_the_page_recovers_from_a_restart(paneld, page):
    daemon = page.open(paneld(panel("hall")))
    page.type("[name=text]", "HELP")
    daemon.kill()
    page.wait_text("#connection", "Reconnecting")
    page.click("#send")
    page.wait_text("#refusal", "paneld does not answer")

    daemon.write_ini(panel("hall", digits=6))
    daemon.start()
    page.wait_live(daemon)
    page.click("#send")
    wait_equal(lambda: page.masks("main"), masks("HELP", 6))
    page.wait_text("#refusal", "")
    assert not page.shows("#banner")


def test_a_reload_adds_changes_and_removes_panels(paneld, page):
    daemon = page.open(paneld(panel("hall") + panel("desk")))
    assert daemon.reload(panel("shed") + panel("desk", digits=2))
    page.wait_live(daemon)
    page.wait_text("#inspected", "shed")
    daemon.put("desk/text", "42")
    wait_equal(lambda: page.masks("[data-panel=desk]"), masks("42"))

    assert daemon.reload("")
    page.find("#no-panels")
    assert not page.shows("#inspector")


def test_the_brokers_status(paneld, broker, page):  # noqa: F811
    daemon = page.open(paneld(broker.ini() + panel("hall")))
    page.wait_text("#broker", f"MQTT 127.0.0.1:{broker.port}")
    broker.stop()
    page.wait_text("#broker", "MQTT disconnected")

    def reason_shown():
        reason = daemon.get("/api/v1/status")["mqtt"]["reason"]
        return page.text("#banner") == f"MQTT 127.0.0.1:{broker.port}: {reason}"

    wait_for(reason_shown, "the reason")
    assert daemon.reload(panel("hall"))
    page.wait_text("#broker", "MQTT off")


def test_what_the_broker_drops_is_shown(paneld, broker, page):  # noqa: F811
    broker.add_listener("message_size_limit 2000")
    broker.restart()
    page.open(paneld(broker.ini() + panel("hall")))
    wait_for(lambda: "message_size_limit" in page.text("#banner"), "the warning")
    assert page.attributes("#broker", "data-health") == ["bad"]
