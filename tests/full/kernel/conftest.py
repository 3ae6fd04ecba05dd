"""One guest for the whole suite: Debian's kernel and systemd, the test module, and our package."""

import platform
import re
import shutil
from pathlib import Path

import pytest

from rig.daemon import SOURCE
from rig.installed import Service
from rig.packaging import build_deb, cached_system, dependencies, run
from rig.qemu import Guest

HERE = Path(__file__).parent
TOOLS = ["curl", "iproute2", "mosquitto", "openssl"]


@pytest.fixture(scope="session")
def deb(tmp_path_factory):
    if platform.machine() != "x86_64":
        pytest.skip("the guest is a PC, and the package is built for this machine")
    return build_deb(tmp_path_factory.mktemp("deb"), "nocheck")


@pytest.fixture(scope="session")
def image(deb):
    """A small system with what the package depends on. A new kernel from apt makes a new one."""
    kernel = run("apt-cache", "show", "--no-all-versions", "linux-image-amd64")
    version = re.search(r"(?m)^Version: .*", kernel)[0]
    packages = [*TOOLS, *dependencies(deb)]
    return cached_system("guest", HERE / "make-guest.sh", *packages, version=version)


@pytest.fixture(scope="session")
def module(image, tmp_path_factory):
    folder = tmp_path_factory.mktemp("module")
    for sources in HERE / "module", SOURCE / "tests/rig/model":
        shutil.copytree(sources, folder, dirs_exist_ok=True)
    # The headers' own Makefile only includes the common one, by the path it has once installed.
    (common,) = image.glob("headers/usr/src/linux-headers-*-common")
    (headers,) = image.glob("headers/usr/src/linux-headers-*-amd64")
    options = [f"M={folder}", "CONFIG_DEBUG_INFO_BTF_MODULES="]
    run("make", "-C", headers, "-f", common / "Makefile", *options, "modules")
    return folder / "test-panel.ko"


@pytest.fixture(scope="session")
def guest(image, deb, module, tmp_path_factory):
    machine = Guest(image, tmp_path_factory.mktemp("guest"))
    try:
        machine.connect()
        machine.write("/etc/hosts", "127.0.0.1 localhost\n")
        machine.write("/root/test-panel.ko", module.read_bytes())
        machine.write("/root/paneld.deb", deb.read_bytes())
        machine.run("insmod /root/test-panel.ko; udevadm settle; dpkg -i /root/paneld.deb")
        yield machine
    finally:
        machine.close()


@pytest.fixture
def service(guest):
    """A chip that saw its datasheet broken fails the test."""
    paneld = Service(guest)
    yield paneld
    print(*paneld.journal(), sep="\n")
    assert paneld.take_violations() == []
