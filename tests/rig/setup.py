"""Works "panelctl setup" through a terminal, beside a real daemon with files of its own.

    with site.setup() as terminal:
        terminal.pick("LED&KEY")
        terminal.answer("Press Enter", "")

No test may name a broker that it has not started.
"""

import contextlib
import fcntl
import os
import re
import select
import socket
import struct
import subprocess
import termios
import time

import pytest

from rig.daemon import SOURCE
from rig.panelctl import PANELCTL, environment
from rig.wait import LIMIT_S

COLUMNS = 80


def words(text):
    """Without the line breaks, which depend on the terminal's width."""
    return " ".join(text.split())


class Terminal:
    def __init__(self, command, env):
        self.master, self.slave = os.openpty()
        fcntl.ioctl(self.slave, termios.TIOCSWINSZ, struct.pack("4H", 24, COLUMNS, 0, 0))
        # Tests that run as a background job would hand down an ignored SIGINT.
        command = ["setsid", "--ctty", "env", "--default-signal", *command]
        streams = dict.fromkeys(["stdin", "stdout", "stderr"], self.slave)
        self.process = subprocess.Popen(command, env=env, **streams)
        self.received, self.seen, self.answers = b"", 0, 0

    @property
    def screen(self):
        return re.sub(r"\r|\x1b\[\d*m", "", self.received.decode(errors="replace"))

    def read(self, patience):
        ready = select.select([self.master], [], [], patience)[0]
        if ready:
            self.received += os.read(self.master, 4096)
        return ready

    def expect(self, text):
        """Waits for the text, and returns all that has come since the last time."""
        pattern = re.compile(r"\s+".join(map(re.escape, text.split())))
        deadline = time.monotonic() + 2 * LIMIT_S
        while not (match := pattern.search(self.screen, self.seen)):
            running = self.process.poll() is None and time.monotonic() < deadline
            assert self.read(0.02) or running, f"no {text!r} in:\n{self.screen}"
        start, self.seen = self.seen, match.end()
        return self.screen[start : self.seen]

    def type(self, text):
        os.write(self.master, text.encode())

    def reply(self, answer):
        self.type(f"{answer}\n")
        self.answers += 1

    def answer(self, question, answer=""):
        before = self.expect(question)
        self.reply(answer)
        return before

    def pick(self, item):
        """Chooses the first item of the next menu that has these words."""
        self.reply(re.search(r"(\d+)  [^\n]*$", self.expect(item))[1])

    def finish(self, status=0):
        """Returns the rest of the output."""
        deadline = time.monotonic() + 3 * LIMIT_S
        while self.process.poll() is None:
            assert time.monotonic() < deadline, f"setup still waits:\n{self.screen}"
            self.read(0.02)
        while self.read(0):
            pass
        assert self.process.returncode == status, self.screen
        return self.screen[self.seen :]

    @property
    def echoes(self):
        return bool(termios.tcgetattr(self.slave)[3] & termios.ECHO)

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self.master)
        os.close(self.slave)


class Site:
    """The shipped paneld.ini on a port of its own, and a daemon that has read it."""

    def __init__(self, gpio, start, port, ini):
        shipped = (SOURCE / "config/paneld.ini").read_text()
        listen = f"[http]\nlisten = 127.0.0.1:{port}\n"
        self.daemon = start(shipped.replace("[http]\n", listen) + ini, listen=None)
        self.folder = self.daemon.folder
        self.conf_d = self.folder / "conf.d"
        self.env = environment("", PANELD_CONFIG=str(self.daemon.ini_path), **gpio.env)
        self.env.pop("SUDO_USER", None)

    def setup(self, *arguments):
        return contextlib.closing(Terminal([PANELCTL, "setup", *arguments], self.env))

    def script(self, *arguments, status=0, input="", wrapper=()):
        """Runs it without a terminal. Returns its output as words()."""
        result = subprocess.run(
            [*wrapper, PANELCTL, "setup", *arguments],
            env=self.env,
            input=input,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=3 * LIMIT_S,
        )
        assert result.returncode == status, result.stdout
        return words(result.stdout)

    def settings(self, name):
        """The keys and values in conf.d/setup-NAME.ini."""
        text = (self.conf_d / f"00-setup-{name}.ini").read_text()
        return dict(re.findall(r"(?m)^([\w.]+) = (.*)$", text))

    def snapshot(self):
        def describe(path):
            status = path.stat()
            content = path.is_file() and (path.read_bytes(), status.st_mtime_ns)
            return content, status.st_mode, status.st_uid, status.st_gid

        return {p: describe(p) for p in self.folder.rglob("*") if p != self.daemon.log_path}


@pytest.fixture(name="install")
def install_fixture(gpio, wired):
    """install(ini) gives a Site. Describe the machine first."""
    # Bound but not listening, this keeps the port from other tests while the daemon moves.
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        yield lambda ini="": Site(gpio, wired, holder.getsockname()[1], ini)
