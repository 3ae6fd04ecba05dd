"""The sandboxed service drives panels through the kernel's own GPIO and serial drivers."""

import re

from rig.glyphs import masks
from rig.gpio import section
from rig.installed import HALL, LIMIT_S, eventually
from rig.wait import wait_for

# From the TM1652's datasheet: the command for address 0, and the control command for 8/16 duty.
TM1652_ADDRESS = b"\x08"
TM1652_HALF_BRIGHT = re.compile(rb"\x18[\x10-\x1f]")


def tm1652(device):
    return section("desk", chip="tm1652", digits=4, device=device, idle="blank")


def wait_for_text(port, text):
    frame = TM1652_ADDRESS + bytes(masks(text))
    wait_for(lambda: frame in port.read_bytes(), f"{frame.hex(' ')} in {port}", LIMIT_S)


def test_the_module_notices_a_host_that_breaks_the_rules(guest, service):
    service.start_afresh("\n")
    guest.run("""
        cd /sys/class/gpio
        clk=$(cat gpiochip*/base) && stb=$((clk + 2))
        trap 'echo $clk >unexport; echo $stb >unexport' EXIT
        echo $clk >export; echo $stb >export
        echo low >STB/direction; echo low >CLK/direction
        echo 1 >CLK/value; echo 1 >STB/value
    """)
    assert service.take_violations() == ["tm1638: frame ended in mid-byte (1)"]


def test_curl_s_text_arrives_on_the_lines(service):
    service.start_afresh(HALL)
    service.curl("hall/text", "-d", "HELLO 1.2")
    eventually(service.digits, masks("HELLO 1.2"))
    service.curl("hall/brightness", "-d", "100")
    eventually(lambda: service.chip()["control"], 0x8F)


def test_panelctl_s_text_arrives_on_the_lines(guest, service):
    service.start_afresh(HALL)
    guest.run("runuser -u nobody -- panelctl text hall CAFE")
    eventually(service.digits, masks("CAFE", 8))


def test_a_key_press_comes_back(service):
    service.start_afresh(HALL + "long_press_ms = 10000\n")
    service.record_keys()
    service.hold_keys(1 << 2)  # KS3, the module's second key
    eventually(service.key_edges, [("s2", "press_start")])
    service.hold_keys(0)
    eventually(lambda: [key for key, _ in service.key_edges()], ["s2", "s2"])
    assert not any(service.curl("hall")["keys"].values())


def test_the_uart_runs_at_19200_8o1(guest, service):
    service.start_afresh(tm1652("/dev/ttyS1"))
    state = service.curl("desk/text", "-d", "12.34")
    assert (state["online"], state["warnings"]) == (True, [])
    wait_for_text(guest.folder / "ttyS1", "12.34")
    assert TM1652_HALF_BRIGHT.search((guest.folder / "ttyS1").read_bytes())

    settings = re.findall(r"baudrate=.*", (guest.folder / "qemu.log").read_text())
    assert settings[-1] == "baudrate=19200 parity='O' data=8 stop=1"


def test_a_usb_adapter_may_come_after_the_start_and_come_back(guest, service):
    service.start_afresh(tm1652("/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_1-if00-port0"))
    assert not service.curl("desk/text", "-d", "5678")["online"]
    for name in "first", "second":
        backend = {"type": "file", "data": {"out": name}}
        guest.monitor.call("chardev-add", id=name, backend=backend)
        adapter = {"driver": "usb-serial", "serial": "1", "always-plugged": True}
        guest.monitor.call("device_add", id=name, chardev=name, **adapter)
        wait_for_text(guest.folder / name, "5678")
        guest.monitor.call("device_del", id=name)
        eventually(lambda: service.curl("desk")["online"], False)
    assert service.show("NRestarts") == "0"


def test_a_clock_follows_a_step_and_a_new_time_zone(guest, service):
    guest.run("ln -sf /usr/share/zoneinfo/Etc/UTC /etc/localtime")
    service.start_afresh(HALL + "idle_clock = %Y %H\n")
    guest.run("date -s '2041-01-15 03:00 UTC'")
    eventually(service.digits, masks("2041 03", 8))
    guest.run("date -s '2035-01-15 07:00 UTC'")
    eventually(service.digits, masks("2035 07", 8))
    guest.run("timedatectl set-timezone Asia/Tokyo")
    eventually(service.digits, masks("2035 16", 8))
