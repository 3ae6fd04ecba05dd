"""musl is the C library of Alpine and OpenWrt."""

from pathlib import Path

from rig.packaging import run


def test_the_source_compiles_and_its_unit_tests_pass():
    """The suite "render" has the 12-hour clock. A format that only glibc knows blanks it."""
    report = run(Path(__file__).with_name("check.sh"))
    assert "render\n100%" in report
