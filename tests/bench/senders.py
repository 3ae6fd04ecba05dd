"""Clients on open connections, which send prepared bytes so that Python's share stays small."""

import select
import time

from rig.raw import MqttSocket, connect, http_request, mqtt_publish, read_response
from rig.wait import LIMIT_S


class Http:
    name = "HTTP request"

    def __init__(self, lab, port):
        self.socket = lab.enter_context(connect(port))
        self.stream = lab.enter_context(self.socket.makefile("rb"))

    def encode(self, text):
        return http_request("PUT", "hall/text", text.encode())

    def finish(self):
        assert read_response(self.stream)[0] == 200


class Mqtt:
    """With echo, it subscribes to its own topic."""

    name = "MQTT publish"

    def __init__(self, lab, node, echo=False):
        self.topic, self.echo = f"paneld/{node}/hall/text/set", echo
        self.client = lab.enter_context(MqttSocket(lab.broker.port, self.topic if echo else None))
        self.socket = self.client.socket

    def encode(self, text):
        return mqtt_publish(self.topic, text.encode())

    def finish(self):
        if self.echo:
            self.client.receive()


def round_trip_ns(sender, text):
    """From the send() until the answer has woken the client."""
    message, send, answer = sender.encode(text), sender.socket.send, select.poll()
    answer.register(sender.socket, select.POLLIN)
    start = time.monotonic_ns()
    send(message)
    answer.poll(LIMIT_S * 1000)
    end = time.monotonic_ns()
    sender.finish()
    return end - start
