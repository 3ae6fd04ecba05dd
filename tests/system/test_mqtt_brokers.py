"""Brokers with other settings than the defaults: each fault is named, with a cure that works."""

import contextlib
import json
import os
import pty
import re
import signal
import socket
import subprocess
import sysconfig
from pathlib import Path

import pytest

from rig.daemon import PANELD, SOURCE, run_paneld
from rig.glyphs import masks
from rig.raw import mqtt_packet
from rig.wait import LIMIT_S, wait_equal, wait_for

PANEL = "[panel hall]\nboard = led-and-key\nsimulated = yes\n"
DOCUMENT = "homeassistant/device/paneld_pi_hall/config"
DYNAMIC_SECURITY = os.environ.get("MOSQUITTO_DYNAMIC_SECURITY") or Path(
    "/usr/lib", sysconfig.get_config_var("MULTIARCH") or "", "mosquitto_dynamic_security.so"
)


def listener(broker, *settings):
    port = broker.add_listener("allow_anonymous true", *settings)
    broker.restart()
    return port


def health(daemon):
    return daemon.get("/api/v1/status")["mqtt"]


def wait_healthy(daemon):
    wait_for(lambda: health(daemon)["connected"] and "warning" not in health(daemon))


def change_setting(broker, old, new):
    broker.settings[broker.settings.index(old)] = new
    broker.restart()


def guard(broker, rules):
    """The port of a listener where LOGIN has these access rules."""
    (broker.folder / "acl").write_text(rules)
    port = broker.add_password_listener("paneld", "secret", f"acl_file {broker.folder}/acl")
    broker.restart()
    return port


def manual_rules():
    return re.search("user paneld\n(topic .*\n)+", (SOURCE / "docs/mqtt.md").read_text())[0]


LOGIN = ("username = paneld", "password = secret")


def test_access_rules_for_another_node_are_no_connection(broker, paneld):
    port = guard(broker, manual_rules())
    daemon = paneld(broker.ini(*LOGIN, node="attic", port=port) + PANEL)
    daemon.wait_log("drops what paneld publishes to paneld/attic/.*access rules")
    wait_for(lambda: not health(daemon)["connected"])
    assert "paneld/attic/" in health(daemon)["reason"]
    assert b"\npaneld_mqtt_connected 0\n" in daemon.request("GET", "/metrics").body

    (broker.folder / "acl").write_text(manual_rules().replace("/pi/", "/attic/"))
    broker.process.send_signal(signal.SIGHUP)
    wait_healthy(daemon)
    assert broker.retained("paneld/attic/status") == {"paneld/attic/status": "online"}


def test_a_dropped_key_event_does_not_keep_the_warning_once_the_rules_are_mended(broker, paneld):
    port = guard(broker, manual_rules())
    daemon = paneld(broker.ini(*LOGIN, node="attic", port=port) + PANEL)
    daemon.wait_log("connected to")
    daemon.put("hall/keys/s1", "click")
    daemon.wait_log("drops what paneld publishes")

    (broker.folder / "acl").write_text(manual_rules().replace("/pi/", "/attic/"))
    broker.process.send_signal(signal.SIGHUP)
    wait_healthy(daemon)


def test_a_dropped_discovery_document_is_a_warning(broker, paneld):
    listener(broker, "message_size_limit 2000")
    daemon = paneld(broker.ini() + PANEL)
    size = daemon.wait_log(rf"drops the (\d+) bytes .* {DOCUMENT}; .*message_size_limit")[1]
    assert health(daemon)["connected"]
    assert DOCUMENT in health(daemon)["warning"]

    change_setting(broker, "message_size_limit 2000", f"message_size_limit {size}")
    broker.client().wait(DOCUMENT)
    wait_healthy(daemon)


def test_the_manuals_rules_give_no_warning(broker, paneld):
    ini = broker.ini(*LOGIN, port=guard(broker, manual_rules())) + PANEL
    client = broker.client()
    daemon = paneld(ini)
    # A daemon whose topics are dropped shows when enough time has passed for a warning.
    witness_ini = ini.replace("name = pi", "name = attic")
    client.wait(DOCUMENT)
    assert daemon.reload(ini + PANEL.replace("hall", "desk"))
    client.wait(DOCUMENT.replace("hall", "desk"))
    daemon.put("hall/keys/s1", "click")
    paneld(witness_ini).wait_log("drops")
    assert "drops" not in daemon.log


@pytest.mark.parametrize(
    ("setting", "advice", "line", "mended"),
    [
        ("clientid_prefixes led-", "set client_id", "client_id = led-1", None),
        ("retain_available false", "retain_available true", "", "retain_available true"),
        ("max_qos 0", "max_qos 1", "", "max_qos 1"),
    ],
)
def test_a_refusal_names_a_cure_that_works(broker, paneld, setting, advice, line, mended):
    port = listener(broker, setting)
    daemon = paneld(broker.ini(port=port) + PANEL)
    assert advice in daemon.wait_log("mqtt: .*\n")[0]
    assert advice in health(daemon)["reason"]

    if mended:
        change_setting(broker, setting, mended)
    else:
        assert daemon.reload(broker.ini(line, port=port) + PANEL)
    wait_healthy(daemon)


def test_a_limit_on_the_keepalive_is_named_with_its_value(broker, paneld):
    """Debian 12's mosquitto has no such limit for MQTT 3.1.1. These are the answers of 2.1."""
    identifier_rejected, accepted_with_server_keepalive_10 = b"\0\2", b"\0\0\3\x13\0\x0a"
    answers = {4: identifier_rejected, 5: accepted_with_server_keepalive_10}
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(LIMIT_S)
        daemon = paneld(broker.ini(port=server.getsockname()[1]) + PANEL)
        for _ in answers:
            with server.accept()[0] as connection:
                version = connection.recv(1024).partition(b"MQTT")[2][0]
                connection.sendall(mqtt_packet(0x20, answers[version]))
                farewell = connection.recv(1024)
        assert farewell[0] == 0xE0, "without a DISCONNECT, the broker would publish the will"
        assert "set keepalive_s = 10 " in daemon.wait_log("mqtt: .*\n")[0]


def test_the_default_client_id_has_23_characters_at_most(broker, paneld):
    client = broker.client()
    paneld(broker.ini(node="a-node-with-a-very-long-name") + PANEL)
    client_id = client.wait("paneld/+/instance").text
    assert re.fullmatch("paneld-.{1,16}", client_id)
    assert f" as {client_id} " in broker.log


def test_a_shared_client_id_is_named_as_the_cause(broker, paneld):
    twins = [paneld(broker.ini("client_id = same", node=node) + PANEL) for node in "ab"]
    wait_for(lambda: any("no other client has this client_id" in twin.log for twin in twins))


def refusing(broker, *refused):
    """The port of a listener that refuses these subscriptions."""
    rules = [{"acltype": "subscribeLiteral", "topic": t, "allow": False} for t in refused]
    actions = ("publishClientSend", "publishClientReceive", "subscribe", "unsubscribe")
    path = broker.folder / "security.json"
    security = {
        "defaultACLAccess": dict.fromkeys(actions, True),
        "anonymousGroup": "everyone",
        "groups": [{"groupname": "everyone", "roles": [{"rolename": "limited"}]}],
        "roles": [{"rolename": "limited", "acls": rules}],
    }
    path.write_text(json.dumps(security))
    return listener(broker, f"plugin {DYNAMIC_SECURITY}", f"plugin_opt_config_file {path}")


@pytest.mark.parametrize(
    ("followed", "refused"), [("secret/a", "secret/a"), ("#", "#"), ("+/+/door", "+/+/#")]
)
def test_a_refused_subscription_is_named_and_the_others_work(broker, paneld, followed, refused):
    ini = broker.ini(port=refusing(broker, refused)) + PANEL + "[page hall.b]\ntopic = open\n"
    client = broker.client()
    daemon = paneld(ini + f'[icon hall.led1]\ntopic = "{followed}"\n')
    daemon.wait_log(f"refused the subscription to {re.escape(refused)}[;,]")
    assert followed in health(daemon)["warning"]

    client.publish("open", "1234", retain=True)
    wait_equal(lambda: daemon.segments("hall"), masks("    1234"))
    client.publish("paneld/pi/hall/brightness/set", "7")
    client.wait_fields("paneld/pi/hall/state", brightness=7)

    assert daemon.reload(ini)
    wait_healthy(daemon)


OVERLAPS = [
    ["#"],
    ["paneld/#", "homeassistant/#", "home/#"],
    ["+/+/+/power/set", "homeassistant/status", "home/a/t"],
    ["home/+/t", "home/a/+", "home/a/t"],
]


@pytest.mark.parametrize("filters", OVERLAPS, ids=" ".join)
def test_overlapping_filters_deliver_each_message_once(broker, paneld, filters):
    listener(broker, "allow_duplicate_messages true", "log_type all")
    client = broker.client()
    client.publish("paneld/pi/hall/text/set", "OWN", retain=True)
    client.publish("paneld/all/all/text/set", "ALL", retain=True)
    client.publish("paneld/pi/gone/status", "offline", retain=True)
    client.publish("homeassistant/device/paneld_pi_gone/config", "{}", retain=True)
    icons = "".join(
        f'[icon hall.led{n}]\ntopic = "{topic}"\nfield = v\n' for n, topic in enumerate(filters, 1)
    )
    daemon = paneld(broker.ini("client_id = led") + PANEL + icons)
    client.wait(DOCUMENT)
    assert daemon.get("hall")["text"] == "OWN"
    client.wait_last("homeassistant/device/paneld_pi_gone/config", "")

    topics = ["paneld/pi/hall/power/set", "home/a/t", "homeassistant/status"]
    for topic, payload in zip(topics, ["toggle", {"v": 1}, "online"], strict=True):
        client.publish(topic, payload)
    client.publish("paneld/pi/hall/text", "a mistake")
    assert [error["topic"] for error in client.errors("pi")] == ["paneld/pi/hall/text"]
    state = daemon.get("hall")
    assert (state["power"], state["icons"][f"led{len(filters)}"]) == (False, "on")
    for topic in topics:
        assert len(re.findall(f"Sending PUBLISH to led .*'{topic}'", broker.log)) == 1
    wait_for(lambda: len(client.on(DOCUMENT)) > 1, "the answer to Home Assistant's birth")


def test_a_check_of_retained_commands_feeds_no_page_again(broker, paneld):
    listener(broker, "log_type all")
    client = broker.client()
    client.publish("home/a/t", "1", retain=True)
    client.publish("home/b/t", "1", retain=True)
    daemon = paneld(broker.ini() + PANEL + "[page hall.t]\ntopic = +/+/t\n")
    wait_equal(lambda: daemon.segments("hall"), masks("       1"))
    client.publish("home/c/t", "2", retain=True)
    client.publish("home/a/t", "3")
    client.publish("paneld/pi/hall/brightness/set", "7")
    wait_for(lambda: broker.log.count("\t+/+/# (QoS 0)") > 1, "the check")
    client.catch_up("pi")
    assert daemon.segments("hall") == masks("       3")


def test_a_shared_subscription_is_refused(broker, tmp_path):
    ini = broker.ini() + PANEL + "[page hall.a]\ntopic = $share/all/paneld/pi/hall/power/set\n"
    (tmp_path / "paneld.ini").write_text(ini)
    result = run_paneld("--check", "-c", tmp_path / "paneld.ini")
    assert (result.returncode, "leave out $share/GROUP/" in result.stderr) == (2, True)


def test_the_demo_logs_in_with_a_password_from_the_environment(broker, paneld):
    port = guard(broker, manual_rules().replace("/pi/", "/demo/"))
    client = broker.client()
    flags = ("--demo", "--mqtt", f"paneld@127.0.0.1:{port}")
    paneld(None, *flags, env={"PANELD_MQTT_PASSWORD": "secret"})
    client.wait_last("paneld/demo/status", "online")


def test_the_demo_asks_for_the_password_without_showing_it(broker):
    port = guard(broker, manual_rules().replace("/pi/", "/demo/"))
    client = broker.client()
    flags = ["--demo", "--listen", "127.0.0.1:0", "--mqtt", f"paneld@127.0.0.1:{port}"]
    terminal, side = pty.openpty()
    streams = {"stdin": side, "stdout": side, "stderr": side}
    with subprocess.Popen([PANELD, *flags], start_new_session=True, **streams) as demo:
        try:
            os.set_blocking(terminal, False)
            shown = bytearray()

            def shows(text):
                with contextlib.suppress(BlockingIOError):
                    shown.extend(os.read(terminal, 4096))
                return text in shown

            wait_for(lambda: shows(b"Password for paneld@127.0.0.1"), "the prompt")
            os.write(terminal, b"secret\n")
            client.wait_last("paneld/demo/status", "online")
            wait_for(lambda: shows(b"mqtt: connected"))
            assert b"secret" not in shown
        finally:
            demo.terminate()
            demo.wait(LIMIT_S)
            os.close(terminal)
            os.close(side)


def test_a_password_on_the_command_line_is_refused_and_not_repeated():
    result = run_paneld("--demo", "--check", "--mqtt", "paneld:hunter2@127.0.0.1")
    assert (result.returncode, "PANELD_MQTT_PASSWORD" in result.stderr) == (2, True)
    assert "hunter2" not in result.stderr
