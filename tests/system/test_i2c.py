"""The HT16K33, and any chip on one of the kernel's I2C adapters."""

import errno

import pytest

from rig.controllers import I2cAdapter
from rig.steps import click, pressed, show, wait_offline, wait_online, wait_scans, wait_text
from rig.wait import wait_equal, wait_for

QUIET = {"keys": "no", "scrub_ms": 0, "idle": "blank"}
HT16K33_START_UP = ["21", "a0", "00" + " 00" * 16, "e7", "81"]


@pytest.fixture
def adapter(gpio):
    return I2cAdapter(gpio, 1)


@pytest.fixture(params=["i2c", "gpio"])
def ht16k33(request, gpio, adapter):
    return (adapter if request.param == "i2c" else gpio).add_panel("ht16k33", address=0x75)


def test_an_ht16k33_is_set_up_and_then_sent_only_changes(ht16k33, wired):
    daemon = wired(ht16k33.section("p", **QUIET))
    expected = list(HT16K33_START_UP)
    wait_equal(ht16k33.writes, expected)
    oscillator, following = ht16k33.transactions()[:2]
    assert following.start - oscillator.end >= 1_000_000
    for resource, body, frames in [
        ("text", "12", ["00 06 00 5b"]),
        ("text", "13", ["02 4f"]),
        ("brightness", "100", ["ef"]),
        ("brightness", "1", ["e0"]),
        ("power", "off", ["80"]),
        ("power", "on", ["81"]),
    ]:
        daemon.put(f"p/{resource}", body)
        expected += frames
        wait_equal(ht16k33.writes, expected)


def test_an_ht16k33_has_sixteen_levels(adapter, wired):
    panel = adapter.add_panel("ht16k33")
    daemon = wired(panel.section("p", **QUIET))
    for level in range(16):
        daemon.put("p/brightness", str(100 * (level + 1) // 16))
        wait_equal(panel.control, 0xE0 + level)


@pytest.mark.parametrize("fault", ["noise", "power dip"])
def test_the_scrub_restores_an_ht16k33(adapter, wired, fault):
    panel = adapter.add_panel("ht16k33")
    daemon = wired(panel.section("p", keys="no", scrub_ms=30))
    show(daemon, panel, "1234")
    healthy, changes, mark = (panel.digits(), panel.registers()), panel.changes(), panel.mark()
    wait_for(lambda: panel.writes(mark).count("81") >= 2, "a whole scrub")
    assert panel.changes() == changes
    if fault == "noise":
        panel.scramble()
    else:
        panel.unplug()
        panel.plug()
    wait_equal(lambda: (panel.digits(), panel.registers()), healthy)


def test_the_keys_of_an_ht16k33_go_by_the_datasheets_numbers(ht16k33, wired):
    daemon = wired(ht16k33.section("p"))
    assert set(daemon.get("p")["keys"]) == {f"k{k}_ks{s}" for k in range(1, 14) for s in range(3)}
    keys = {f"k{k}_ks{ks}": (k, ks) for k, ks in [(1, 0), (8, 0), (9, 1), (2, 2), (13, 2)]}
    with daemon.events() as events:
        for name, (k, ks) in keys.items():
            click(events, ht16k33, name, k, ks)
        assert pressed(events) == list(keys)


def test_a_held_key_does_not_flicker_although_reading_clears_it(adapter, wired):
    panel = adapter.add_panel("ht16k33")
    daemon = wired(panel.section("p", key_poll_ms=1, key__go="K13.KS2"))
    with daemon.events() as events:
        panel.press(k=13, ks=2)
        events.wait("key", event_type="press_start")
        wait_scans(panel, 15)
        for poll_ms in range(2, 10):
            assert daemon.reload(panel.section("p", key_poll_ms=poll_ms, key__go="K13.KS2"))
            wait_scans(panel, 1)
        assert not [gesture for gesture in events.gestures("go") if gesture.endswith("_end")]
        assert pressed(events) == ["go"]


def test_a_key_that_was_pressed_while_nobody_listened_is_not_reported(adapter, wired):
    panel = adapter.add_panel("ht16k33")
    daemon = wired(panel.section("p", keys="no", scrub_ms=30))
    wait_for(panel.on, "the display to come on")
    panel.press(k=1, ks=0)
    mark = panel.mark()
    wait_for(lambda: panel.writes(mark).count("81") >= 3, "the chip to have scanned")
    panel.release(k=1, ks=0)
    with daemon.events() as events:
        assert daemon.reload(panel.section("p"))
        wait_for(lambda: len(panel.key_reads()) >= 3, "three scans")
        assert panel.key_reads()[0].data[1] == 0x01
        assert pressed(events) == []


def test_several_addresses_share_an_adapter(adapter, wired):
    panels = {f"p{n}": adapter.add_panel("ht16k33", 0x70 + n) for n in (0, 1, 7)}
    daemon = wired("".join(panel.section(name) for name, panel in panels.items()))
    for name, panel in panels.items():
        show(daemon, panel, name[1], name)
    panels["p1"].unplug()
    assert "0x71" in wait_offline(daemon, "p1")
    with daemon.events() as events:
        click(events, panels["p7"], "k3_ks1", k=3, ks=1)
    assert daemon.get("p0")["online"]
    wait_text(panels["p0"], "0")


@pytest.mark.parametrize("chip", ["tm1650", "fd655", "fd6551"])
def test_the_tm1650_family_takes_its_commands_as_addresses(adapter, wired, chip):
    panel = adapter.add_panel(chip)
    daemon = wired(panel.section("p", digits=4))
    show(daemon, panel, "0123")
    if chip == "tm1650":
        with daemon.events() as events:
            click(events, panel, "k4_ks7", k=4, ks=7)


@pytest.mark.parametrize("chip", ["ht16k33", "tm1650"])
def test_each_transaction_is_one_system_call(adapter, wired, chip):
    panel = adapter.add_panel(chip)
    daemon = wired(panel.section("p"))
    wait_scans(panel, 3)
    daemon.stop()
    assert adapter.messages == panel.mark()


@pytest.mark.parametrize("name", ["/dev/i2c-1", "1", "i2c-1", "BCM2835 (i2c@1)"])
def test_each_way_to_name_an_adapter(gpio, adapter, wired, name):
    I2cAdapter(gpio, 10)
    panel = adapter.add_panel("ht16k33")
    daemon = wired(panel.section("p", i2c=name))
    show(daemon, panel, "1")
    assert "p: ht16k33, /dev/i2c-1 at address 0x70" in daemon.log


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("2", 'or set i2c to one of 1 "bcm2835 (i2c@1)", 3 "twin", 4 "twin"'),
        ("nonesuch", "dtparam=i2c_arm=on"),
        ("twin", "set i2c to the number of one"),
        ("/dev/null", "not an I2C adapter"),
    ],
)
def test_a_mistyped_adapter_is_explained(gpio, adapter, wired, name, words):
    for number in (3, 4):
        I2cAdapter(gpio, number, name="twin")
    assert words in wait_offline(wired(adapter.add_panel("ht16k33").section("p", i2c=name)))


# How each begins, how it ends, and what the reason must say.
FAULTS = {
    "no adapter": (lambda a, _: a.remove(), lambda a, _: a.restore(), "no I2C adapter"),
    "no i2c-dev": (lambda a, _: a.unbind(), lambda a, _: a.restore(), "modprobe i2c-dev"),
    "forbidden": (lambda a, _: a.forbid(), lambda a, _: a.forbid(False), "group"),
    "kernel driver": (
        lambda a, _: a.bind_driver(0x70),
        lambda a, _: a.bind_driver(0),
        "echo 1-0070 > /sys/bus/i2c/devices/1-0070/driver/unbind",
    ),
    "no chip": (lambda _, p: p.unplug(), lambda _, p: p.plug(), "set address to match"),
    "stuck bus": (lambda a, _: a.fail(errno.ETIMEDOUT), lambda a, _: a.fail(0), "pull-ups"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_has_a_cure_and_ends_by_itself(adapter, wired, fault):
    begin, end, cure = FAULTS[fault]
    panel = adapter.add_panel("ht16k33")
    begin(adapter, panel)
    daemon = wired(panel.section("p"))
    assert cure in wait_offline(daemon)
    daemon.put("p/text", "42")
    end(adapter, panel)
    wait_text(panel, "42")
    wait_online(daemon)
    assert daemon.log.count(cure) == 1


def test_an_adapter_that_is_pulled_out_is_opened_again(adapter, wired):
    panel = adapter.add_panel("ht16k33")
    daemon = wired(panel.section("p"))
    show(daemon, panel, "1")
    adapter.remove()
    wait_for(lambda: "no I2C adapter" in daemon.get("p").get("reason", ""), "the true reason")
    adapter.restore()
    show(daemon, panel, "2")


def test_a_kernel_driver_on_a_tm1650s_control_address_is_left_alone(adapter, wired):
    adapter.bind_driver(0x24)
    assert "1-0024" in wait_offline(wired(adapter.add_panel("tm1650").section("p")))
    assert adapter.messages == 0


def test_a_second_daemon_leaves_the_address_to_the_first(adapter, wired):
    panel, other = adapter.add_panel("ht16k33"), adapter.add_panel("ht16k33", 0x71)
    show(wired(panel.section("p")), panel, "1")
    second = wired(panel.section("p") + other.section("other"))
    assert "another panel or daemon" in wait_offline(second)
    show(second, other, "2", "other")


def test_an_smbus_adapter_is_refused(gpio, wired):
    panel = I2cAdapter(gpio, kind="smbus").add_panel("ht16k33")
    assert "only does SMBus" in wait_offline(wired(panel.section("p")))


def test_an_output_only_adapter_works_without_keys(gpio, wired):
    panel = I2cAdapter(gpio, kind="output-only").add_panel("tm1650")
    daemon = wired(panel.section("p"))
    assert "set keys = no" in wait_offline(daemon)
    assert daemon.reload(panel.section("p", keys="no"))
    show(daemon, panel, "42")
    wait_online(daemon)


@pytest.mark.parametrize("kind", ["i2c-gpio", "bcm2835"])
def test_ack_no_works_where_the_adapter_can_ignore_it(gpio, wired, kind):
    panel = I2cAdapter(gpio, kind=kind).add_panel("fd6551")
    panel.never_acknowledge()
    daemon = wired(panel.section("p"))
    assert "set ack = no" in wait_offline(daemon)
    assert daemon.reload(panel.section("p", ack="no"))
    if kind == "i2c-gpio":
        show(daemon, panel, "42")
    else:
        daemon.wait_log("this adapter cannot ignore that")
    daemon.stop()
    assert all("command without its byte" in text for text in panel.take_violations())
