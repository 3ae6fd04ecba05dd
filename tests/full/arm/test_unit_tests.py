"""The unit tests under qemu-user."""

import re

import pytest


@pytest.mark.parametrize("arch", ["arm64", "armhf"])
def test_they_pass(unit_tests, arch):
    assert re.search(r"100%: Checks: [1-9]\d+, Failures: 0, Errors: 0", unit_tests[arch].result())
