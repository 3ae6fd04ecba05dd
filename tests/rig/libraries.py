"""Other people's Python libraries for the HT16K33 and MAX7219 boards, on the same doubles.

    adapter = I2cAdapter(gpio, 1)
    panel = adapter.add_panel("ht16k33")
    with Library("adafruit-14seg", adapter) as library:
        library.call("show", "AB.CD")
        print(panel.ram())

rig/library_host.py has the calls. The caller needs the packages of tests/full/libraries/packages.
"""

import json
import os
import re
import subprocess
from pathlib import Path

from rig.daemon import SOURCE
from rig.venv import installed
from rig.wait import LIMIT_S

REQUIREMENTS = SOURCE / "tests/full/libraries/requirements.txt"
HOST = Path(__file__).with_name("library_host.py")


class Library:
    """Has set up count boards on the controller: a chain, or the addresses from 0x70."""

    def __init__(self, board, controller, count=1):
        number = re.search(r"(?:i2c-|spidev)(\d+)", controller.path)[1]
        # With -I, the rig's own modules cannot hide the libraries' modules of the same name.
        self.process = subprocess.Popen(
            [installed(REQUIREMENTS) / "python", "-I", HOST, board, number, str(count)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | controller.gpio.env,
        )
        self.read_answer()

    def read_answer(self):
        answer = self.process.stdout.readline()
        assert answer, f"the library exited with {self.process.wait(LIMIT_S)}"
        return int(answer)

    def call(self, method, *arguments):
        """Returns once the chips have it all, with the nanoseconds that the library took."""
        print(json.dumps([method, *arguments]), file=self.process.stdin, flush=True)
        return self.read_answer()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.communicate(timeout=LIMIT_S)
