"""The shape of the source, as the linker sees it."""

import graphlib
import subprocess

import pytest

from rig.daemon import BUILD, SOURCE


def symbols(path, option):
    listing = subprocess.check_output(["nm", "--extern-only", option, path], text=True)
    return {line.split()[-1] for line in listing.splitlines()}


@pytest.mark.plain_build
def test_no_files_of_the_daemon_use_each_other_in_a_circle():
    sources = (path.relative_to(SOURCE) for path in SOURCE.glob("daemon/**/*.c"))
    objects = {str(path): BUILD / path.with_suffix(".o") for path in sources}
    objects = {name: path for name, path in objects.items() if path.exists()}
    homes = {each: name for name in objects for each in symbols(objects[name], "--defined-only")}
    uses = {
        name: {homes[each] for each in symbols(path, "--undefined-only") if each in homes}
        for name, path in objects.items()
    }
    assert "daemon/panel/settings.c" in uses["daemon/panel/panel.c"]
    graphlib.TopologicalSorter(uses).prepare()  # raises an error that names the circle
