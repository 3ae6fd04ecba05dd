"""What "./run package" makes for one target, and the guests that can run it."""

import shutil
from pathlib import Path

import pytest

from rig.daemon import SOURCE
from rig.packaging import CACHE, cached_system, copy_sources, dependencies, run

MAKE_GUEST = Path(__file__).with_name("make-guest.sh")
GUEST_PACKAGES = ["base-files", "busybox-static", "mount", "systemd"]
EMULATORS = {"arm64": "qemu-aarch64", "armhf": "qemu-arm"}

# For tests of what does not depend on the build.
one_build = pytest.mark.parametrize("build", ["arm64"], indirect=True, scope="session")

# The guest's only job. It stands in for udev, whose start would take most of a minute.
TESTS_SERVICE = """
[Unit]
Wants=systemd-journald.service systemd-sysusers.service
After=systemd-journald.service systemd-sysusers.service
[Service]
ExecStartPre=/bin/sh -ec 'chgrp gpio /dev/gpio*; chgrp dialout /dev/tty[AS]*'
ExecStartPre=/bin/sh -ec 'chmod 660 /dev/gpio* /dev/tty[AS]*'
Environment=PATH=/busybox
ExecStart=/init serve
"""


class Build:
    def __init__(self, release, arch, folder):
        self.release, self.arch = release, arch
        clone = copy_sources(folder)
        run(clone / "run", "package", arch, release)
        (self.deb,) = clone.glob("build/packages/*.deb")
        (self.tarball,) = clone.glob("build/packages/*.tar.gz")
        self.work = clone / f"build/cross/{release}-{arch}"
        packages = [*GUEST_PACKAGES, *dependencies(self.deb)]
        self.image = cached_system(f"guest-{arch}", MAKE_GUEST, release, arch, *packages)

    def run_unit_tests(self):
        """They link the objects that went into the package. Returns what they printed."""
        objects = "paneld/build/debian"
        in_root = [SOURCE / "build-aux/in-root.sh", self.release, self.arch, self.work]
        flags = "CFLAGS=-O0 -DCASES_PER_BOARD=100"
        run(*in_root, "make", "-C", objects, flags, "tests/unit/runner")
        libraries = CACHE / "build-roots" / f"{self.release}-{self.arch}"
        runner = self.work / objects / "tests/unit/runner"
        settings = {"srcdir": str(self.work / "paneld"), "CK_TIMEOUT_MULTIPLIER": "10"}
        return run(EMULATORS[self.arch], "-L", libraries, runner, env=settings)

    def add_tarball(self, root):
        """Unpacks it as /download."""
        (root / "download").mkdir()
        run("tar", "-xzf", self.tarball, "--strip-components=1", "-C", root / "download")

    def bare_root(self, root, kernel):
        """Only busybox and the tarball, so any other library is missing."""
        (root / "bin").mkdir(parents=True)
        # The 64-bit one, since Debian 12's 32-bit "date" cannot set a time after 2038.
        shutil.copy(kernel / "root/usr/bin/busybox", root / "bin")
        self.add_tarball(root)
        return root

    def debian_root(self, root, kernel):
        """systemd and the unpacked package. The first boot makes the user paneld."""
        shutil.copytree(self.image / "root", root, symlinks=True)
        shutil.copytree(kernel / "modules", root / "modules")
        unpack = 'dpkg-deb --fsys-tarfile "$0" | tar -x --keep-directory-symlink'
        run("sh", "-ec", unpack, self.deb, cwd=root)
        self.add_tarball(root)
        (root / "etc/machine-id").write_text("1628" * 8 + "\n")
        (root / "etc/hosts").write_text("127.0.0.1 localhost\n")
        (root / "etc/systemd/system/tests.service").write_text(TESTS_SERVICE)
        return root
