"""What the shipped unit takes away, and what it must leave."""

import re

import pytest

from rig.glyphs import masks
from rig.gpio import section
from rig.installed import HALL, INI, LIMIT_S, eventually
from rig.wait import wait_for

SCHED_OTHER, SCHED_FIFO = 0, 1
POLICY_FIELD = 40  # of /proc/PID/stat, from 0


def test_it_runs_unprivileged(guest, service):
    service.start_afresh(HALL)
    assert guest.run("cat /proc/1/comm") == "systemd"
    status = guest.run(f"cat /proc/{service.show('MainPID')}/status")
    fields = {name: value.split() for name, value in (s.split(":") for s in status.splitlines())}

    assert set(fields["Uid"]) == {guest.run("id -u paneld")} != {"0"}
    assert set(guest.run("id -Gn paneld").split()) == {"paneld", "gpio", "i2c", "spi", "dialout"}
    assert [int(fields[name][0], 16) for name in ("CapEff", "CapPrm", "CapBnd")] == [0, 0, 0]
    assert (fields["NoNewPrivs"], fields["Seccomp"]) == (["1"], ["2"])
    assert guest.run("stat -c '%U:%G %a' /dev/gpiochip0") == "root:gpio 660"
    assert service.curl("hall")["online"]


def test_only_refresh_threads_are_real_time(guest, service):
    service.start_afresh(HALL + section("desk", chip="tm1652", device="/dev/ttyS1"))
    lines = guest.run(f"cat /proc/{service.show('MainPID')}/task/*/stat").splitlines()
    threads = [(fields[1], int(fields[POLICY_FIELD])) for fields in map(str.split, lines)]
    assert [policy for name, policy in threads if name == "(refresh)"] == [SCHED_FIFO] * 2
    assert {policy for name, policy in threads if name != "(refresh)"} == {SCHED_OTHER}


@pytest.mark.parametrize("path", ["/tmp/value", "/home/value", "/run/value"])
def test_a_page_follows_a_user_s_file(guest, service, path):
    service.start_afresh(HALL + f"[page hall.value]\nfile = {path}\nevery_s = 0.2\n")
    guest.run(f"echo 12345678 >{path}; chmod 644 {path}")
    eventually(service.digits, masks("12345678"))


@pytest.mark.parametrize("path", ["/proc/sys/kernel/pid_max", "/sys/class/net/lo/mtu"])
def test_a_page_follows_the_kernel_s_file(guest, service, path):
    service.start_afresh(HALL + f"[page hall.value]\nfile = {path}\nalign = left\n")
    eventually(service.digits, masks(guest.run(f"cat {path}"), 8))


def test_icons_follow_a_link_a_device_and_a_new_mount(guest, service):
    service.start_afresh(
        HALL
        + "[icon hall.led1]\nlink = dummy9\n"
        + "[icon hall.led2]\npath = /dev/vda\n"
        + "[icon hall.led3]\npath = /mnt/file\n"
    )
    eventually(service.leds, [0, 1, 0, 0, 0, 0, 0, 0])
    guest.run("""
        ip link add dummy9 up type dummy
        mount -t tmpfs stick /mnt && touch /mnt/file
    """)
    eventually(service.leds, [1, 1, 1, 0, 0, 0, 0, 0])
    guest.run("ip link delete dummy9; umount /mnt")
    eventually(service.leds, [0, 1, 0, 0, 0, 0, 0, 0])


def test_a_page_shows_the_address_of_the_default_route(guest, service):
    service.start_afresh(HALL + "[page hall.address]\nip = auto\nevery_s = 0.2\n")
    guest.run("""
        for n in 1 2; do
            ip link add dummy$n up type dummy
            ip address add 192.0.2.$n/32 dev dummy$n
        done
        ip route add default dev dummy2
    """)
    try:
        eventually(
            lambda: service.curl("hall")["pages"].get("address", {}).get("text"), "192.0.2.2"
        )
    finally:
        guest.run("ip link delete dummy1; ip link delete dummy2")


def test_a_credential_that_only_root_can_read_is_the_token(guest, service):
    def statuses():
        bearer = ("-H", "Authorization: Bearer c0ffee-c0ffee-c0ffee")
        return ["id" in service.curl("hall", *options) for options in ((), bearer)]

    service.start_afresh(HALL)
    guest.run("install -d -m 700 /etc/paneld/credentials")
    guest.write("/etc/paneld/credentials/token", "c0ffee-c0ffee-c0ffee\n")
    # Without the token, neither the start nor the reload's check would accept this address.
    guest.write(INI, HALL + "[http]\nlisten = 0.0.0.0:1628\n")
    guest.run("systemctl restart paneld")
    assert statuses() == [False, True]

    guest.run("systemctl reload paneld")
    service.logged("configuration reloaded")
    assert statuses() == [False, True]
    assert "c0ffee" not in str(service.journal())


def test_the_broker_s_password_is_a_credential_too(guest, service):
    service.start_afresh(HALL)
    guest.run("install -d -m 700 /etc/paneld/credentials")
    guest.write("/etc/paneld/credentials/mqtt-password", "open sesame\n")
    guest.run("""
        echo 'paneld:open sesame' >/run/passwords
        mosquitto_passwd -U /run/passwords
        chown mosquitto /run/passwords
        printf 'listener 1884 127.0.0.1\\npassword_file /run/passwords\\n' >/run/broker.conf
        systemd-run --unit=broker mosquitto -c /run/broker.conf
    """)
    guest.write(INI, HALL + "[mqtt]\nhost = localhost:1884\nusername = paneld\n")
    guest.run("systemctl restart paneld")
    eventually(lambda: service.show("StatusText"), "1 of 1 panels online, broker connected")
    guest.run("systemctl stop broker")


def test_a_key_that_the_group_can_read_serves_https(guest, service):
    guest.run("""
        cd /etc/paneld
        openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes \
            -subj /CN=localhost -keyout /run/key.pem -out /run/cert.pem
        install -m 640 -g paneld /run/key.pem /run/cert.pem .
    """)
    keys = "[http]\ntls_cert = /etc/paneld/cert.pem\ntls_key = /etc/paneld/key.pem\n"
    service.start_afresh(HALL + keys)
    guest.run(
        "curl -fsS --cacert /run/cert.pem -d 443 https://localhost:1628/api/v1/panels/all/text"
    )
    eventually(service.digits, masks("443", 8))


def test_a_device_of_another_kind_stays_closed_although_the_group_may_open_it(guest, service):
    guest.run("chgrp i2c /dev/rtc0; chmod 660 /dev/rtc0")
    try:
        guest.run("runuser -u paneld -- sh -c ': <>/dev/rtc0'")
        service.start_afresh(section("desk", chip="ht16k33", i2c="/dev/rtc0"))
        service.logged("cannot open /dev/rtc0: Operation not permitted")
    finally:
        guest.run("chgrp root /dev/rtc0; chmod 600 /dev/rtc0")


def test_pages_show_the_machine_s_own_figures(guest, service):
    figures = {"cpu": "cpu", "memory": "memory", "disk": "disk:/", "rx": "rx:lo"}
    pages = [f"[page hall.{name}]\nsystem = {s}\nevery_s = 1\n" for name, s in figures.items()]
    service.start_afresh(HALL + "".join(pages))

    def figure(name):
        return service.curl("hall")["pages"].get(name, {}).get("number", 0)

    def reaches(name, least):
        wait_for(lambda: figure(name) >= least, f"{name} to reach {least}", LIMIT_S)

    reaches("disk", 1)
    assert figure("disk") == pytest.approx(int(guest.run("df --output=pcent /")[5:-1]), abs=1)
    reaches("memory", 1)
    total, available = re.findall(r"Mem(?:Total|Available): +(\d+)", guest.run("cat /proc/meminfo"))
    assert figure("memory") == pytest.approx(100 - 100 * int(available) / int(total), abs=5)

    # The load and the traffic come from outside the service's own cgroup and namespaces.
    # The closed port refuses all but the first write, so that one must be large.
    flood = "while :; do dd if=/dev/zero bs=60000 count=1 status=none >/dev/udp/127.0.0.1/9; done"
    guest.run(f"systemd-run --unit=load -p RuntimeMaxSec={2 * LIMIT_S} bash -c '{flood}'")
    try:
        reaches("cpu", 90)
        reaches("rx", 0.5)
    finally:
        guest.run("systemctl stop load")
