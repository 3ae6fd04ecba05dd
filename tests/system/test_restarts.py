"""Restarts and reloads with a wrong clock, an edited file or a bad disk, in the real binary."""

import glob
import json
import os
from pathlib import Path

import pytest

from rig.glyphs import masks
from rig.simulated import simulated
from rig.wait import wait_equal, wait_for


class Board:
    """A state directory, and a wall clock that the test sets."""

    def __init__(self, folder):
        self.clock = folder / "clock"
        self.state = folder / "state" / "state.json"
        self.state.parent.mkdir()
        self.real_time = {"STATE_DIRECTORY": str(self.state.parent)}
        self.fake_time = {
            **self.real_time,
            "LD_PRELOAD": glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")[0],
            "FAKETIME_TIMESTAMP_FILE": str(self.clock),
            "FAKETIME_NO_CACHE": "1",
            "FAKETIME_DONT_FAKE_MONOTONIC": "1",
            "TZ": "UTC0",
        }

    def set_clock(self, text):
        """The clock then stands still."""
        self.clock.with_name("draft").write_text(f"2030-06-01 {text}\n")
        self.clock.with_name("draft").rename(self.clock)

    def saved(self):
        return json.loads(self.state.read_text())["panels"]


@pytest.fixture
def board(tmp_path):
    return Board(tmp_path)


def boot(daemon, board, clock):
    daemon.stop()
    board.set_clock(clock)
    daemon.start()


@pytest.mark.plain_build
def test_saved_deadlines_follow_the_clock_when_it_is_put_right(paneld, board):
    board.set_clock("08:00:00")
    daemon = paneld(simulated(), env=board.fake_time)
    daemon.put("hall/text", {"countdown": 36000})
    daemon.put("hall/pages/brief", {"text": "b", "ttl_s": 7200, "priority": 1})
    boot(daemon, board, "08:00:10")
    board.set_clock("15:30:30")
    for _ in range(2):
        wait_equal(lambda: daemon.segments("hall")[:6], masks("   2.29."))
        assert list(daemon.get("hall")["pages"]) == ["main"]
        daemon.restart()


@pytest.mark.plain_build
def test_a_page_that_ran_out_while_paneld_was_stopped_stays_gone(paneld, board):
    board.set_clock("08:00:00")
    daemon = paneld(simulated(), env=board.fake_time)
    daemon.put("hall/text", {"text": "b", "ttl_s": 600})
    boot(daemon, board, "09:00:00")
    boot(daemon, board, "08:01:00")
    assert daemon.get("hall")["pages"] == {}


@pytest.mark.plain_build
def test_a_boot_before_the_last_step_of_the_schedule_undoes_no_command(paneld, board):
    board.set_clock("07:10:00")
    ini = simulated(extra="brightness_schedule = 07:00 80, 23:30 0")
    daemon = paneld(ini, env=board.fake_time)
    daemon.put("hall/brightness", "7")
    boot(daemon, board, "06:17:00")
    assert daemon.get("hall")["power"]
    board.set_clock("07:12:00")
    assert daemon.put("hall/text", "A")["brightness"] == 7


def test_a_command_that_an_edit_overruled_does_not_return_with_the_old_file(paneld, board):
    daemon = paneld(simulated(), env=board.real_time)
    daemon.put("hall/power", "off")
    for brightness in (90, 50):
        daemon.write_ini(simulated(extra=f"brightness = {brightness}"))
        daemon.restart()
        assert daemon.get("hall")["power"]


def test_a_schedule_that_is_removed_leaves_the_configured_brightness(paneld):
    daemon = paneld(simulated(extra="brightness_schedule = 00:00 5"))
    assert daemon.put("hall/text", "A")["brightness"] == 5
    assert daemon.reload(simulated())
    assert daemon.get("hall")["brightness"] == 50


def test_a_reload_puts_the_pages_in_the_order_of_the_file(paneld):
    def pages(names):
        return simulated(extra="".join(f"[page hall.{name}]\ntext = 1\n" for name in names))

    daemon = paneld(pages("ac"))
    daemon.put("hall/text", "A")
    assert daemon.reload(pages("cba"))
    assert list(daemon.get("hall")["pages"]) == ["c", "b", "a", "main"]


def test_a_reload_applies_edits_to_a_page_whose_value_stands_still(paneld, tmp_path):
    (tmp_path / "value").write_text('{"a": 5, "b": 6}')
    page = f"[page hall.live]\nfile = {tmp_path}/value\n"
    daemon = paneld(simulated(extra=page + "field = a"))
    for keys, content in [
        ("field = a", {"number": 5}),
        ("field = b", {"number": 6}),
        ("field = b\nunit = W\nttl_s = 600", {"number": 6, "unit": "W", "ttl_s": 600}),
        ("field = b\nunit = W\nttl_s = 0.1", None),
    ]:
        assert daemon.reload(simulated(extra=page + keys))
        wait_equal(lambda: daemon.get("hall")["pages"].get("live"), content)


def test_a_reload_that_only_tunes_the_bus_does_not_show_the_shutdown_text(gpio, wired):
    chip = gpio.add_panel("tm1638")
    keys = {"idle": "blank", "shutdown_text": "8"}
    daemon = wired(chip.section("p", scrub_ms=0, **keys), "--trace")
    daemon.put("p/text", "1")
    wait_equal(chip.digits, masks("1", 8))
    assert daemon.reload(chip.section("p", scrub_ms=20, **keys))
    daemon.wait_log("scrub", len(daemon.log))
    assert "7f" not in daemon.log.partition("listening on")[2].partition("\n")[2].lower()


def test_a_flaw_in_the_saved_state_costs_only_its_own_part(paneld, board):
    daemon = paneld(simulated() + simulated("desk") + simulated("shed"), env=board.real_time)
    daemon.patch("all", {"text": "A", "brightness": 7})
    daemon.put("hall/pages/odd", "b")
    daemon.stop()
    panels = board.saved()
    panels["hall"]["pages"]["odd"]["content"]["sparkle"] = True
    panels["shed"]["brightness"] = "dim"
    text = json.dumps(
        {"format": 1, "panels": {name: panels[name] for name in sorted(panels)[::-1]}}
    )
    board.state.write_text(text)

    daemon.start()
    wait_for(lambda: "odd" not in board.saved()["hall"]["pages"])
    states = daemon.get("all")["panels"]
    assert [(list(each["pages"]), each["brightness"]) for each in states] == [
        (["main"], 7),
        (["main"], 7),
        ([], 50),
    ]
    assert 'panel hall: page odd: unknown field "sparkle"' in states[0]["warnings"][0]
    assert board.state.with_name("state.json.unread-1").read_text() == text


def test_a_save_that_hangs_is_a_warning_and_does_not_hold_up_the_exit(gpio, paneld, board):
    os.mkfifo(board.state.with_name("state.json.tmp"))
    chip = gpio.add_panel("tm1638")
    daemon = paneld(chip.section("p"), env={**gpio.env, **board.real_time})
    daemon.put("p/text", "8")
    wait_for(lambda: "the disk does not answer" in str(daemon.get("p")["warnings"]))
    daemon.stop()
    assert not chip.on()


def count(daemon, what):
    return len(list(Path(f"/proc/{daemon.process.pid}/{what}").iterdir()))


def test_a_source_that_hangs_recovers_and_leaks_no_thread(paneld, tmp_path):
    os.mkfifo(tmp_path / "value")

    def ini(every_s):
        return simulated(extra=f"[page hall.live]\nfile = {tmp_path}/value\nevery_s = {every_s}")

    daemon = paneld(ini(0.1))
    threads = count(daemon, "task")
    for round_ in range(40):
        assert daemon.reload(ini(0.01 * (round_ + 1)))
    assert count(daemon, "task") <= threads + 32
    wait_for(lambda: "does not answer" in str(daemon.get("hall")["warnings"]))

    (tmp_path / "plain").write_text("5")
    (tmp_path / "plain").rename(tmp_path / "value")
    wait_equal(lambda: daemon.segments("hall"), masks("       5"))
    wait_for(lambda: count(daemon, "task") <= threads + 1)


def test_thousands_of_file_pages_are_read_a_few_at_a_time(paneld, tmp_path):
    (tmp_path / "value").write_text("5")
    ini = "".join(
        simulated(f"p{panel}")
        + "".join(f"[page p{panel}.n{page}]\nfile = {tmp_path}/value\n" for page in range(64))
        for panel in range(32)
    )
    daemon = paneld(ini)
    descriptors = []

    def all_read():
        descriptors.append(count(daemon, "fd"))
        return daemon.get("p31")["pages"]["n63"] == {"number": 5}

    wait_for(all_read)
    assert max(descriptors) < 32 * 8
    assert "does not answer" not in daemon.log
