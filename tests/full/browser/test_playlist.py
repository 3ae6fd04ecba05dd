"""The list of a panel's pages and notifications."""

from rig.simulated import simulated
from rig.wait import wait_equal, wait_for

FIXED = "[page hall.fixed]\ntext = FIX\ndwell_s = 600\n"


def test_a_configured_page_offers_remove_only_while_it_is_covered(paneld, page):
    daemon = page.open(paneld(simulated() + FIXED))
    wait_equal(lambda: page.texts("#pages button"), ["Show"])
    daemon.put("hall/pages/fixed", "NEW")
    page.click("[aria-label='Remove page fixed']")
    wait_equal(lambda: page.texts("#pages .what"), ["FIX"])
    assert page.texts("#pages button") == ["Show"]


def test_show_gives_a_page_its_turn(paneld, page):
    daemon = page.open(paneld(simulated() + FIXED))
    daemon.put("hall/pages/other", {"text": "x", "dwell_s": 600})
    page.wait_text("#pages [aria-current=true] b", "other")
    page.click("[aria-label='Show page fixed']")
    page.wait_text("#pages [aria-current=true] b", "fixed")
    assert page.text("#curl") == f"curl -d fixed {daemon.url}/api/v1/panels/hall/show"


def test_a_followed_page_says_why_it_has_no_value(paneld, page, tmp_path):
    sensor = tmp_path / "sensor"
    sensor.write_text('{"<b>temp": 21.5}')
    ini = f"[page hall.temp]\nfile = {sensor}\nfield = tmep\nevery_s = 0.1\n"
    page.open(paneld(simulated() + ini))
    wait_for(lambda: "<b>temp" in page.text("#pages .why"), "the members that the file has")
    sensor.write_text('{"tmep": 21.5}')
    wait_equal(lambda: page.texts("#pages .why"), [])


def test_a_named_notification_is_replaced(demo, page):
    page.click("[name=use][value=notify]")
    page.click("[name=hold]")
    page.type("[name=name]", "bell")
    for text in ("one", "two"):
        page.type("[name=text]", text, "\n")
        wait_equal(lambda: page.texts("#notifications .what"), [text])
    assert page.texts("#notifications b") == ["bell"]
