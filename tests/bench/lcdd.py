"""LCDproc's LCDd as Debian ships it, with the driver that prints each frame."""

import getpass
import os
import select
import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from rig.daemon import free_port
from rig.raw import connect
from rig.venv import CACHE
from rig.wait import LIMIT_S

FILES = CACHE / "lcdproc"
COMMAND_PERIOD_S = 1 / 32  # how often LCDd reads its sockets, whatever its frame rate

CONFIG = """\
[server]
DriverPath={drivers}/
Driver=text
Bind=127.0.0.1
Port={port}
User={user}
Foreground=yes
ReportToSyslog=no
ReportLevel=1
ServerScreen=no
Heartbeat=off
FrameInterval={frame_us}
[text]
Size=20x2
"""


def unpack():
    """Installing the package would start a service, so it is only unpacked."""
    CACHE.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=CACHE) as folder:
        result = subprocess.run(
            ["apt-get", "download", "lcdproc"], cwd=folder, capture_output=True, text=True
        )
        if result.returncode:
            raise SystemExit(f"{result.stderr}Cannot download lcdproc; try apt-get update.")
        (package,) = Path(folder).glob("*.deb")
        subprocess.run(["dpkg-deb", "--extract", package, f"{folder}/files"], check=True)
        shutil.move(f"{folder}/files", FILES)


class Lcdd:
    """A running LCDd, with one client whose screen has a line of text. Use it in a with block."""

    def __init__(self, lab, frame_us):
        if not FILES.exists():
            unpack()
        config, port = lab.folder / "LCDd.conf", free_port()
        drivers, user = next(FILES.rglob("text.so")).parent, getpass.getuser()
        config.write_text(CONFIG.format(drivers=drivers, port=port, user=user, frame_us=frame_us))
        self.cycle_s = max(frame_us / 1e6, COMMAND_PERIOD_S)
        self.log_path = lab.folder / "LCDd.log"
        command = ["stdbuf", "-oL", FILES / "usr/sbin/LCDd", "-c", config]
        with self.log_path.open("w") as log:
            self.process = lab.spawn(*command, stderr=log)
        self.wait_output("+--")
        self.client = lab.enter_context(connect(port))
        self.client.sendall(
            b"hello\nscreen_add s\nscreen_set s -priority foreground\nwidget_add s w string\n"
        )
        self.show("HELLO")

    def read_output(self, seconds):
        if not select.select([self.process.stdout], [], [], seconds)[0]:
            return b""
        output = os.read(self.process.stdout.fileno(), 65536)
        assert output, self.log_path.read_text()
        return output

    def wait_output(self, text):
        deadline = time.monotonic() + LIMIT_S
        while text.encode() not in self.read_output(LIMIT_S):
            assert time.monotonic() < deadline, self.log_path.read_text()

    def discard_frames(self, seconds):
        """Waits, without letting LCDd block on a full pipe."""
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            self.read_output(left)

    def show(self, text):
        """Returns the milliseconds from the command to the driver's output."""
        command = f"widget_set s w 1 1 {text}\n".encode()
        start = time.monotonic_ns()
        self.client.sendall(command)
        self.wait_output(text)
        return (time.monotonic_ns() - start) / 1e6

    def median_ms(self, count):
        """The commands are spread evenly over its cycle, since random moments would add noise."""
        samples = []
        for number in range(count):
            self.discard_frames(self.cycle_s * number / count)
            samples.append(self.show(f"{number:08}"))
        return statistics.median(samples)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
