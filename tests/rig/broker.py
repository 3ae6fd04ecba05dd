"""Runs the real mosquitto on loopback ports of its own, with clients that record what they hear."""

import contextlib
import getpass
import json
import os
import shutil
import signal
import socket
import subprocess
import threading
import uuid
from dataclasses import dataclass

import paho.mqtt.client as paho
import pytest

from rig.wait import LIMIT_S, wait_equal, wait_for

MOSQUITTO = shutil.which("mosquitto", path=os.environ["PATH"] + ":/usr/sbin")


@contextlib.contextmanager
def paused(process):
    """Keeps one of the broker's clients from connecting until the test is ready for it."""
    process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        process.send_signal(signal.SIGCONT)


@dataclass
class Message:
    topic: str
    payload: bytes
    retained: bool

    @property
    def text(self):
        return self.payload.decode()

    @property
    def json(self):
        return json.loads(self.payload)


class Client:
    """Hears everything that matches its filters, from the moment that it exists."""

    def __init__(self, port, filters):
        self.received = []
        self.marker = f"rig/{uuid.uuid4().hex}"
        self.synced = threading.Event()
        version = [paho.CallbackAPIVersion.VERSION2] if hasattr(paho, "CallbackAPIVersion") else []
        self.paho = paho.Client(*version, reconnect_on_failure=False)
        self.paho.on_message = self.record
        self.paho.connect("127.0.0.1", port)
        self.paho.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.paho.loop_start()
        self.paho.subscribe([(topic, 0) for topic in (*filters, self.marker)])
        self.sync()

    def record(self, _client, _data, message):
        if message.topic == self.marker:
            self.synced.set()
        elif not message.topic.startswith("rig/"):
            self.received.append(Message(message.topic, message.payload, bool(message.retain)))

    def sync(self):
        """Waits until the broker has all that we sent, and we have all that it had for us."""
        self.synced.clear()
        self.paho.publish(self.marker)
        assert self.synced.wait(LIMIT_S), "the broker does not answer"

    def publish(self, topic, payload="", retain=False):
        """A dict is sent as JSON."""
        if isinstance(payload, dict):
            payload = json.dumps(payload)
        self.paho.publish(topic, payload, retain=retain)
        if retain:
            self.sync()

    def on(self, topic_filter):
        return [m for m in list(self.received) if paho.topic_matches_sub(topic_filter, m.topic)]

    def wait(self, topic_filter, test=lambda message: True):
        """The first message, heard already or yet to come, that passes the test."""
        return wait_for(
            lambda: next(filter(test, self.on(topic_filter)), None), f"a message on {topic_filter}"
        )

    def last(self, topic):
        return next((m.text for m in reversed(self.received) if m.topic == topic), None)

    def wait_last(self, topic, text):
        wait_equal(lambda: self.last(topic), text)

    def wait_fields(self, topic, **fields):
        """Waits until the latest JSON on a topic has these fields, and returns all of it."""
        latest = {}

        def read():
            nonlocal latest
            latest = json.loads(self.last(topic) or "{}")
            return {key: latest.get(key) for key in fields}

        wait_equal(read, fields)
        return latest

    def catch_up(self, node):
        """Waits until a daemon has handled all that we sent, by making it answer a mistake."""
        topic = f"paneld/{node}/catch-up/{uuid.uuid4().hex}"
        self.publish(topic)
        self.wait(f"paneld/{node}/error", lambda m: m.json["error"]["topic"] == topic)

    def errors(self, node):
        """What the daemon has had to say about all that we sent."""
        self.catch_up(node)
        errors = [message.json["error"] for message in self.on(f"paneld/{node}/error")]
        return [error for error in errors if "/catch-up/" not in error["topic"]]

    def close(self):
        self.paho.disconnect()
        self.paho.loop_stop()


class Broker:
    """Has an open listener on self.port. Forgets what it retained when it stops."""

    def __init__(self, folder):
        folder.mkdir(parents=True, exist_ok=True)
        self.folder = folder
        self.log_path = folder / "mosquitto.log"
        self.settings = [f"user {getpass.getuser()}", "per_listener_settings true"]
        self.reserved = []
        self.clients = []
        self.process = None
        self.port = self.add_listener("allow_anonymous true")

    def add_listener(self, *settings):
        """Returns its port, which is open from the next start."""
        # Bound but not listening, this keeps the port ours while the broker is away.
        holder = socket.socket()
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        self.reserved.append(holder)
        port = holder.getsockname()[1]
        self.settings += [f"listener {port} 127.0.0.1", *settings]
        return port

    def add_password_listener(self, username, password, *settings):
        path = self.folder / "passwords"
        subprocess.run(["mosquitto_passwd", "-b", "-c", path, username, password], check=True)
        return self.add_listener("allow_anonymous false", f"password_file {path}", *settings)

    def start(self):
        path = self.folder / "mosquitto.conf"
        path.write_text("\n".join(self.settings) + "\n")
        with self.log_path.open("wb") as log:
            self.process = subprocess.Popen([MOSQUITTO, "-c", path], stdout=log, stderr=log)

        def running():
            assert self.process.poll() is None, self.log
            return " running\n" in self.log

        wait_for(running, "mosquitto to start")

    def stop(self):
        """As a crash does it: no will is sent. The test's clients end with it."""
        if self.process:
            self.process.kill()
            self.process.wait()
            self.process = None
        while self.clients:
            self.clients.pop().close()

    def restart(self):
        self.stop()
        self.start()

    def freeze(self):
        self.process.send_signal(signal.SIGSTOP)

    def thaw(self):
        self.process.send_signal(signal.SIGCONT)

    def close(self):
        self.stop()
        for holder in self.reserved:
            holder.close()

    @property
    def log(self):
        return self.log_path.read_text(errors="replace")

    def ini(self, *lines, node="pi", host="127.0.0.1", port=None):
        """The [daemon] and [mqtt] sections of a daemon that uses this broker."""
        head = f"[daemon]\nname = {node}\n[mqtt]\nhost = {host}\nport = {port or self.port}\n"
        return head + "".join(f"{line}\n" for line in lines)

    def client(self, *filters):
        self.clients.append(Client(self.port, filters or ["#"]))
        return self.clients[-1]

    def retained(self, topic_filter="#"):
        """Each retained topic, with its text."""
        client = Client(self.port, [topic_filter])
        client.close()
        return {message.topic: message.text for message in client.received if message.retained}


@pytest.fixture
def broker(tmp_path):
    running = Broker(tmp_path / "broker")
    running.start()
    yield running
    running.close()
