"""The builds themselves, with no guest."""

import re
import tarfile

from rig.packaging import dependencies


def test_the_compiler_has_no_warning(build):
    assert re.findall(r".*\.[ch]:\d+:\d+: warning: .*", (build.work / "log").read_text()) == []


def test_both_versions_of_libgpiod_are_covered(builds):
    """Debian's libgpiod2 is version 1.6, and its libgpiod3 is version 2."""
    assert "libgpiod2" in dependencies(builds["armhf"].deb)
    assert "libgpiod3" in dependencies(builds["arm64"].deb)


def test_each_library_in_the_tarball_has_its_licence_and_names_its_source(build):
    with tarfile.open(build.tarball) as tarball:
        files = {file.name.partition("/")[2]: file for file in tarball if file.isfile()}
        index = tarball.extractfile(files["licenses/INDEX"]).read().decode()
    rows = re.findall(r"(?m)^([^#\s]+) (\S+) \S+=\S+$", index)
    assert {f"lib/{library}" for library, _ in rows} == {f for f in files if f.startswith("lib/")}
    for name in "paneld", "common-licenses/LGPL-2.1", *(licence for _, licence in rows):
        assert files[f"licenses/{name}"].size > 0
