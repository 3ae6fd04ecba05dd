"""The Debian package, unopened. tests/full/kernel installs it."""

from rig.daemon import run_paneld
from rig.packaging import run


def test_lintian_has_no_error_or_warning(deb):
    (changes,) = deb.parent.glob("*.changes")
    run("lintian", "--fail-on", "error,warning", changes)


def test_its_version_is_the_program_s(deb):
    assert f"paneld {run('dpkg-deb', '--field', deb, 'Version')}" == run_paneld("--version").stdout


def test_the_blueprints_are_where_the_manual_says(deb_root):
    folder = deb_root / "usr/share/doc/paneld/examples/home-assistant"
    names = sorted(path.name for path in folder.iterdir())
    assert names == ["announce.yaml", "key-actions.yaml", "show-sensor.yaml"]


def test_the_sample_is_its_only_conffile_and_is_valid(deb, deb_root):
    assert run("dpkg-deb", "--info", deb, "conffiles") == "/etc/paneld/paneld.ini\n"
    sample = deb_root / "etc/paneld/paneld.ini"
    assert run(deb_root / "usr/bin/paneld", "--check", "-c", sample) == ""
