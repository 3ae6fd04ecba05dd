"""One guest for the whole suite: Debian's kernel and systemd, the test modules, and our package."""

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
def kernel_version():
    """That of the kernel that apt offers. A new one makes a new guest."""
    kernel = run("apt-cache", "show", "--no-all-versions", "linux-image-amd64")
    return re.search(r"(?m)^Version: (.*)", kernel)[1]


@pytest.fixture(scope="session")
def image(deb, kernel_version):
    """A small system with what the package depends on."""
    packages = [*TOOLS, *dependencies(deb)]
    return cached_system("guest", HERE / "make-guest.sh", *packages, version=kernel_version)


@pytest.fixture(scope="session")
def modules(image, kernel_version, tmp_path_factory):
    """Ours, and the kernel's two drivers that make buses of GPIO lines."""
    series = re.match(r"\d+\.\d+", kernel_version)[0]
    package = f"linux-source-{series}={kernel_version}"
    drivers = cached_system("bus-drivers", HERE / "fetch-drivers.sh", package)
    folder = tmp_path_factory.mktemp("modules")
    for sources in HERE / "module", SOURCE / "tests/rig/model", drivers:
        shutil.copytree(sources, folder, dirs_exist_ok=True)
    # The headers' own Makefile only includes the common one, by the path it has once installed.
    (common,) = image.glob("headers/usr/src/linux-headers-*-common")
    (headers,) = image.glob("headers/usr/src/linux-headers-*-amd64")
    options = [f"M={folder}", "CONFIG_DEBUG_INFO_BTF_MODULES="]
    run("make", "-C", headers, "-f", common / "Makefile", *options, "modules")
    return list(folder.glob("*.ko"))


@pytest.fixture(scope="session")
def guest(image, deb, modules, tmp_path_factory):
    machine = Guest(image, tmp_path_factory.mktemp("guest"))
    try:
        machine.connect()
        machine.write("/etc/hosts", "127.0.0.1 localhost\n")
        for module in modules:
            machine.write(f"/root/{module.name}", module.read_bytes())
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
