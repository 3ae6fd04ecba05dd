"""An emulated PC with no network card, worked through qemu's monitor and its guest agent."""

import base64
import json
import socket
import subprocess
import time

from rig.wait import wait_for

LIMIT_S = 300


class Channel:
    """One JSON object a line, as both the monitor and the agent speak."""

    def __init__(self, path):
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(LIMIT_S)
        wait_for(lambda: self.socket.connect_ex(str(path)) == 0, f"qemu to open {path}", LIMIT_S)
        self.lines = self.socket.makefile()

    def call(self, command, **arguments):
        request = {"execute": command, "arguments": arguments}
        self.socket.sendall(json.dumps(request).encode() + b"\n")
        reply = self.read(lambda message: message.keys() & {"return", "error"})
        assert "return" in reply, reply
        return reply["return"]

    def read(self, wanted):
        return next(filter(wanted, map(json.loads, self.lines)))


class Guest:
    """Boots the system in the folder image, which it leaves unchanged.

    In folder, console.log is the console, ttyS1 has the bytes sent on that port, and qemu.log the
    settings that the emulated ports were given.
    """

    def __init__(self, image, folder):
        self.folder = folder
        options = f"""
            -S -accel tcg -m 768 -nodefaults -nic none -display none
            -drive file={image}/root.ext2,format=raw,if=virtio,snapshot=on
            -kernel {image}/vmlinuz -initrd {image}/initrd.img
            -serial file:console.log -serial file:ttyS1 -device qemu-xhci
            -device virtio-serial -chardev socket,id=agent,path=agent,server=on,wait=off
            -device virtserialport,id=agent,chardev=agent,name=org.qemu.guest_agent.0
            -qmp unix:monitor,server=on,wait=off
            -trace serial_update_parameters -trace usb_serial_set_* -D qemu.log
        """.split()
        # On a busy host, the kernel's check of its timer fails although the timer works.
        kernel_options = (
            "root=/dev/vda rootfstype=ext4 rw console=ttyS0,115200 quiet fsck.mode=skip "
            "no_timer_check"
        )
        self.process = subprocess.Popen(
            ["qemu-system-x86_64", *options, "-append", kernel_options],
            cwd=folder,
            stdin=subprocess.DEVNULL,
        )

    def connect(self):
        self.monitor = Channel(self.folder / "monitor")
        self.monitor.call("qmp_capabilities")
        self.agent = Channel(self.folder / "agent")
        self.monitor.call("cont")
        self.wait_for_boot()

    def wait_for_boot(self):
        self.monitor.read(lambda m: m.get("event") == "VSERPORT_CHANGE" and m["data"]["open"])
        self.attempt("systemctl is-system-running --wait")

    def reboot(self):
        self.run("systemd-run --on-active=1 --timer-property=AccuracySec=1ms systemctl reboot")
        self.wait_for_boot()

    def attempt(self, script, stdin=b""):
        """Runs a shell script as root. Returns its exit status, and what it printed."""
        arguments = {
            "path": "/bin/sh",
            "arg": ["-ec", f"exec 2>&1\n{script}"],
            "capture-output": True,
        }
        if stdin:
            arguments["input-data"] = base64.b64encode(stdin).decode()
        pid = self.agent.call("guest-exec", **arguments)["pid"]
        deadline = time.monotonic() + LIMIT_S
        while not (result := self.agent.call("guest-exec-status", pid=pid))["exited"]:
            assert time.monotonic() < deadline, f"{script} did not end"
            time.sleep(0.05)
        return result.get("exitcode"), base64.b64decode(result.get("out-data", "")).decode().strip()

    def run(self, script, stdin=b""):
        status, output = self.attempt(script, stdin)
        assert status == 0, f"{script} gave {status}:\n{output}"
        return output

    def write(self, path, content):
        self.run(f"cat >{path}", content.encode() if isinstance(content, str) else content)

    def close(self):
        self.process.kill()
        self.process.wait()
