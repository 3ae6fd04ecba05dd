"""Each control changes the daemon's state, and follows it."""

import pytest
from selenium.webdriver import ActionChains
from selenium.webdriver.common.keys import Keys

from rig.wait import wait_equal, wait_for


def wait_state(daemon, field, value, panel="hall"):
    wait_equal(lambda: daemon.get(panel)[field], value)


def test_text_goes_to_the_chosen_panel(demo, page):
    page.choose("tv")
    page.type("[name=text]", "50% + 1\n")
    wait_state(demo, "text", "50% + 1", "tv")
    assert demo.get("hall")["text"] == ""

    page.click("#clear")
    wait_state(demo, "pages", {}, "tv")
    page.chromium.refresh()
    page.wait_text("#inspected", "TV box")


@pytest.mark.parametrize(
    ("kind", "typed", "content"),
    [
        ("number", {"number": "-3.5", "unit": "C"}, {"number": -3.5, "unit": "C"}),
        ("clock", {}, {"clock": True}),
        ("clock", {"clock": "%H"}, {"clock": "%H"}),
        ("countdown", {"countdown": "90"}, {"countdown": 90}),
        ("countdown", {"countdown": "2199-01-01T00:00:00Z"}, {"countdown": "2199-01-01T00:00:00Z"}),
        ("stopwatch", {"stopwatch": "0", "label": "run"}, {"stopwatch": 0, "label": "run"}),
        ("duration", {"duration": "5400"}, {"duration": 5400}),
        ("bar", {"bar": "0"}, {"bar": 0}),
        ("segments", {"segments": "0x76, 6"}, {"segments": [0x76, 6]}),
    ],
)
def test_other_content(demo, page, kind, typed, content):
    page.type("[name=text]", "left behind")
    page.select("[name=kind]", kind.title())
    for name, value in typed.items():
        page.type(f"[name={name}]", value)
    page.click("#send")
    wait_state(demo, "pages", {"main": content})


def test_pages(demo, page):
    page.click("[name=use][value=page]")
    page.click("#options summary")
    page.select("[name=align]", "right")
    page.type("[name=text]", "21.5")
    page.type("[name=priority]", "70")
    page.type("#page-name", "temp\n")
    wait_state(demo, "pages", {"temp": {"text": "21.5", "align": "right", "priority": 70}})
    page.wait_text("#pages [aria-current=true] b", "temp")

    page.click("[aria-label='Remove page temp']")
    wait_state(demo, "pages", {})
    page.find("#playlist-empty")


def test_notifications(demo, page):
    page.click("[name=use][value=notify]")
    page.click("[name=hold]")
    for text in ("one", "two"):
        page.type("[name=text]", text, "\n")
    wait_equal(lambda: page.texts("#notifications .what"), ["one", "two"])
    page.click("#notifications button")
    wait_state(demo, "notifications", [{"text": "two", "hold": True}])


def test_switches_and_brightness(demo, page):
    page.click("#flip")
    wait_state(demo, "flip", True)
    page.find("#brightness").send_keys(Keys.HOME, *[Keys.RIGHT] * 20)
    wait_state(demo, "brightness", 21)
    page.click("#power")
    wait_state(demo, "power", False)

    demo.put("hall/brightness", "77")
    page.wait_text("#brightness-value", "77%")
    assert page.attributes("[role=switch]", "aria-checked") == ["true", "true"]


def test_an_icon_goes_round_its_states(demo, page):
    for state in ("on", "blink", "off"):
        page.click("#icon-buttons [data-icon=led2]")
        page.find(f"[aria-label='led2: {state}']")
        assert demo.get("hall")["icons"]["led2"] == state


def test_a_simulated_key_is_down_while_the_pointer_holds_it(demo, page):
    with demo.events() as events:
        ActionChains(page.chromium).click_and_hold(page.find("[data-key=s3]")).perform()
        events.wait("key", key="s3", event_type="long_press_start")
        wait_equal(lambda: page.texts(".key.held"), ["s3"])
        ActionChains(page.chromium).release().perform()
        events.wait("key", key="s3", event_type="long_press_end")
        assert events.gestures("s3").count("press_start") == 1


@pytest.mark.parametrize(
    "move_on", [lambda page: page.click("#flip"), lambda page: page.choose("studio")]
)
def test_a_refusal_is_shown_until_the_next_success_or_another_panel(demo, page, move_on):
    page.select("[name=kind]", "Clock")
    page.type("[name=clock]", "noon\n")
    wait_for(lambda: "strftime" in page.text("#refusal"), "the daemon's message")
    move_on(page)
    page.wait_text("#refusal", "")


def test_keyboard_alone(demo, page):
    def tab_to(selector):
        for _ in range(60):
            page.press(Keys.TAB)
            if page.script("return document.activeElement.matches(arguments[0])", selector):
                return
        pytest.fail(f"Tab does not reach {selector}")

    with demo.events() as events:
        tab_to("[data-key=s2]")
        page.press(Keys.SPACE)
        wait_for(lambda: len(events.gestures("s2")) >= 2, "a press and a release")
        tab_to("[data-panel=studio] h2 button")
        page.press(Keys.ENTER)
        tab_to("#power")
        page.press(Keys.SPACE)
        tab_to("[name=text]")
        page.press("HI", Keys.ENTER)
        events.wait("state", id="studio", text="HI", power=False)
        assert events.gestures("s2").count("press_start") == 1
