"""The shape of the source, as the linker sees it."""

import graphlib
import subprocess

import pytest

from rig.daemon import BUILD, SOURCE


def symbols(objects, option):
    """Pairs of an object file and a symbol."""
    listing = subprocess.check_output(["nm", "-A", "-g", option, *objects], cwd=BUILD, text=True)
    return [(line.partition(":")[0], line.split()[-1]) for line in listing.splitlines()]


@pytest.mark.plain_build
def test_no_files_of_the_daemon_use_each_other_in_a_circle():
    objects = [path.relative_to(SOURCE).with_suffix(".o") for path in SOURCE.glob("daemon/**/*.c")]
    objects = [path for path in objects if (BUILD / path).exists()]
    homes = {symbol: home for home, symbol in symbols(objects, "--defined-only")}
    uses = {str(path): set() for path in objects}
    for user, symbol in symbols(objects, "--undefined-only"):
        if symbol in homes:
            uses[user].add(homes[symbol])
    assert "daemon/panel/settings.o" in uses["daemon/panel/panel.o"]
    graphlib.TopologicalSorter(uses).prepare()  # raises an error that names the circle
