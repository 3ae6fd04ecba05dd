"""Two builds, which between them cover both word sizes, both releases and both libgpiods."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from full.arm.build import Build
from full.arm.pi import Pi
from full.arm.service import Service

# Debian 12's armhf is also the target whose own time_t has 32 bits.
RELEASES = {"arm64": "trixie", "armhf": "bookworm"}


@pytest.fixture(scope="session")
def builds(tmp_path_factory):
    """Made side by side, since much of each build runs on one core."""
    with ThreadPoolExecutor() as pool:
        jobs = {
            arch: pool.submit(Build, release, arch, tmp_path_factory.mktemp(arch))
            for arch, release in RELEASES.items()
        }
    return {arch: job.result() for arch, job in jobs.items()}


@pytest.fixture(scope="session", autouse=True)
def unit_tests(builds):
    """They start at once, and run on one core while the guests have another."""
    with ThreadPoolExecutor(1) as pool:
        yield {arch: pool.submit(build.run_unit_tests) for arch, build in builds.items()}
        pool.shutdown(cancel_futures=True)


@pytest.fixture(scope="session")
def kernel(builds):
    """The 64-bit kernel runs the 32-bit programs too, as it does in many TV boxes."""
    return builds["arm64"].image


@pytest.fixture(scope="session", params=RELEASES)
def build(request, builds):
    return builds[request.param]


@pytest.fixture(scope="session")
def pi(build, kernel, tmp_path_factory):
    with Pi(kernel, build.debian_root(tmp_path_factory.mktemp("pi") / "root", kernel)) as machine:
        yield machine


@pytest.fixture
def service(pi):
    paneld = Service(pi)
    yield paneld
    print(paneld.log())
    pi.run("systemctl stop paneld")
