"""panelctl in a pipeline: lines in, key events out."""

import json

from rig.panelctl import (  # noqa: F401
    PANELS,
    daemon_fixture,
    double_click,
    next_line,
    panelctl_fixture,
    wait_for_stream,
)
from rig.wait import LIMIT_S, wait_equal


def shown(panelctl, command, data):
    """The exit status, the remarks, and each content that reached the panel."""
    result = panelctl.run("--json", command, "hall", "-", input=data)
    states = [json.loads(line) for line in result.stdout.splitlines()]
    contents = [state["pages"]["main"][command] for state in states if "error" not in state]
    return result.returncode, result.stderr, contents


def test_each_line_shows_as_it_arrives(daemon, panelctl):
    with panelctl.start("text", "hall", "-") as process:
        for line in ("one\n", "{two\r", "-\r\n"):
            process.stdin.write(line.encode())
            wait_equal(lambda: daemon.get("hall")["text"], line.strip())
        process.stdin.close()
        assert process.wait(LIMIT_S) == 0


def test_line_ends_and_marks_are_not_text(panelctl):
    data = "\ufeff21°C\r\n\r\n two \n\nthree\rlast".encode()
    assert shown(panelctl, "text", data) == (0, "", ["21°C", " two ", "three", "last"])
    data = "\ufeff 1.5\t\r\n \n-2\u00a0\n1e3".encode()
    assert shown(panelctl, "number", data) == (0, "", [1.5, -2, 1000])


def test_a_bad_line_is_named_and_the_feed_goes_on(panelctl):
    data = b"one\r\ncaf\xe9\r\na\0b\n" + b"8" * 2000 + b"\n" + b"8" * 99999 + b"\nsix\n"
    status, remarks, contents = shown(panelctl, "text", data)
    assert (status, contents) == (1, ["one", "six"])
    assert remarks.splitlines() == [
        "panelctl: line 2: the text is not UTF-8; convert it with iconv",
        "panelctl: line 3: the text is not UTF-8; convert it with iconv",
        "panelctl: line 4: text has 2000 characters; the limit is 1024",
        "panelctl: line 5: the line is too long for a panel",
    ]


def test_wide_encodings_show_nothing(panelctl):
    for encoding in ("utf-16", "utf-16-le", "utf-16-be", "utf-32"):
        status, remarks, contents = shown(panelctl, "text", "HI\r\n中文".encode(encoding))
        assert (status, contents) == (1, [])
        assert "iconv" in remarks


def test_a_warning_is_not_repeated_for_every_line(panelctl):
    remarks = panelctl.fails(0, "text", "hall", "-", input="1日\n2日\n3日\n".encode())
    assert remarks == "panelctl: line 1: hall: no glyph for 日 (U+65E5): shown as a blank\n"


def test_a_feed_outlives_a_restart(daemon, panelctl):
    with panelctl.start("--json", "text", "hall", "-") as process:
        process.stdin.write(b"one\n")
        assert json.loads(next_line(process.stdout))["text"] == "one"
        daemon.stop()
        process.stdin.write(b"two\n")
        assert "line 2: cannot reach" in next_line(process.stderr)
        daemon.start()
        process.stdin.write(b"three\n")
        process.stdin.close()
        assert process.wait(LIMIT_S) == 3
    assert daemon.get("hall")["text"] == "three"


def test_keys_reach_a_pipe_at_once_and_after_a_restart(daemon, panelctl):
    with panelctl.start("keys") as process:
        wait_for_stream(daemon)
        panelctl("press", "hall", "s3", "down")
        assert next_line(process.stdout) == "hall s3 press_start\n"
        daemon.restart()
        wait_for_stream(daemon)
        panelctl("press", "hall", "s4")
        while (line := next_line(process.stdout)).startswith("hall s3"):
            pass
        assert line == "hall s4 press_start\n"
        assert "lost the daemon" in next_line(process.stderr)
        assert "connected again" in next_line(process.stderr)


def test_keys_of_one_panel_with_their_clicks(daemon, panelctl):
    assert daemon.reload(PANELS + "[panel pad]\nboard = qyf-tm1638\nsimulated = yes\n")
    with panelctl.start("keys", "hall", "--count", "5") as process:
        wait_for_stream(daemon)
        daemon.put("pad/keys/s1", "click")
        double_click(daemon, "hall/keys/s2")
        assert process.wait(LIMIT_S) == 0
        assert process.stdout.read().decode().splitlines() == [
            *["hall s2 press_start", "hall s2 press_end"] * 2,
            "hall s2 multi_press_end 2",
        ]


def test_keys_ends_when_its_reader_does(daemon, panelctl):
    with panelctl.start("keys", "--json") as process, daemon.events() as events:
        wait_for_stream(daemon, 2)
        daemon.put("hall/keys/s1", "click")
        assert json.loads(next_line(process.stdout)) == events.wait("key")
        next_line(process.stdout)
        process.stdout.close()
        process.wait(LIMIT_S)


def test_keys_gives_up_when_a_token_is_wanted(daemon, panelctl):
    with panelctl.start("keys") as process:
        wait_for_stream(daemon)
        daemon.write_ini("[http]\ntoken = correct-horse-battery-staple\n" + PANELS)
        daemon.restart()
        assert process.wait(LIMIT_S) == 4
