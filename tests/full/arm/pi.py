"""An emulated Raspberry Pi 3 with Debian's kernel, worked through a shell on its mini UART."""

import base64
import re
import shutil
import socket
import subprocess
from pathlib import Path

from rig.packaging import run
from rig.qemu import LIMIT_S

ANSWER = re.compile(rb"@@ (\d+) ([\w+/=]*)\r?\n")
KERNEL_OPTIONS = (
    "console=ttyS1,115200 loglevel=3 maxcpus=1 cryptomgr.notests "
    # qemu has no power management block for this driver.
    "initcall_blacklist=bcm2835_pm_driver_init"
)


class Pi:
    """Boots from the folder root, with the kernel and a device tree from the folder kernel.

    Beside root, pl011 has the bytes sent on that port, and trace every write to a register.
    """

    def __init__(self, kernel, root, tree="pi-without-bluetooth.dtb"):
        self.folder = root.parent
        shutil.copy(Path(__file__).with_name("init.sh"), root / "init")
        run("sh", "-ec", "find . | cpio --quiet -o -H newc -R 0:0 >../initrd", cwd=root)

        self.socket, theirs = socket.socketpair()
        self.socket.settimeout(LIMIT_S)
        self.console = self.socket.makefile("rb")
        options = f"""
            -M raspi3b -accel tcg,thread=single -display none -monitor none -nic none
            -kernel {kernel}/vmlinuz -dtb {kernel}/{tree} -initrd initrd
            -serial file:pl011 -chardev socket,id=console,fd={theirs.fileno()}
            -serial chardev:console -trace memory_region_ops_write -D trace
        """.split()
        with theirs:
            self.process = subprocess.Popen(
                ["qemu-system-aarch64", *options, "-append", KERNEL_OPTIONS],
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
            )

    def __enter__(self):
        try:
            self.read_answer()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        (self.folder / "initrd").unlink()

    def read_answer(self):
        for line in self.console:
            if answer := ANSWER.search(line):
                return int(answer[1]), base64.b64decode(answer[2]).decode().strip()
            print("console:", line.decode(errors="replace").rstrip())
        raise AssertionError("qemu has ended")

    def attempt(self, script):
        """Runs a shell script as root. Returns its exit status, and what it printed."""
        self.socket.sendall(base64.b64encode(script.encode()) + b"\n")
        return self.read_answer()

    def run(self, script):
        status, output = self.attempt(script)
        assert status == 0, f"{script} gave {status}:\n{output}"
        return output

    def write(self, path, text):
        self.run(f"cat >{path} <<'END OF FILE'\n{text}\nEND OF FILE")
