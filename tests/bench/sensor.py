"""Usage: python3 -m bench.sensor BROKER_PORT

A busy sensor. It is a process of its own, so that it does not hold up the benchmark's Python.
"""

import json
import sys
import time

from rig.raw import MqttSocket, mqtt_publish

MESSAGES_A_SECOND = 1000
LIFETIME_S = 120


def message(temperature):
    reading = {"battery": 97, "humidity": 54.2, "linkquality": 120, "temperature": temperature}
    return mqtt_publish("sensors/garden/state", json.dumps(reading).encode())


def main(port):
    with MqttSocket(int(port)) as client:
        start = time.monotonic()
        for number in range(LIFETIME_S * MESSAGES_A_SECOND):
            time.sleep(max(start + number / MESSAGES_A_SECOND - time.monotonic(), 0))
            client.socket.sendall(message(number))


if __name__ == "__main__":
    main(*sys.argv[1:])
