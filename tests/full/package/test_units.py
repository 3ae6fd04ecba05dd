"""The installed units, as systemd's own tools judge them. tests/full/kernel runs them."""

import re

import pytest

from rig.packaging import run


@pytest.fixture
def units(from_clone):
    return from_clone / "lib/systemd/system"


def test_systemd_has_no_complaint(from_clone, units):
    verify = ["systemd-analyze", "verify", "--recursive-errors=no"]
    manuals = {"MANPATH": str(from_clone / "share/man")}
    assert run(*verify, units / "paneld.service", units / "paneld.socket", env=manuals) == ""


def test_the_exposure_is_at_most_2(units):
    security = ["systemd-analyze", "security", "--offline=true"]
    report = run(*security, units / "paneld.service")
    assert float(re.search(r"Overall exposure level .*: ([\d.]+)", report)[1]) <= 2.0


def test_the_service_s_paths_follow_the_prefix(from_clone, units):
    lines = (units / "paneld.service").read_text().splitlines()
    assert f"ExecStart={from_clone}/bin/paneld" in lines
    assert f"LoadCredential=token:{from_clone}/etc/paneld/credentials/token" in lines


def test_sysusers_makes_the_user_and_the_groups_from_nothing(from_clone, tmp_path):
    (tmp_path / "etc").mkdir()
    conf = from_clone / "lib/sysusers.d/paneld.conf"
    run("unshare", "--map-root-user", "systemd-sysusers", f"--root={tmp_path}", conf)
    groups = [line.split(":") for line in (tmp_path / "etc/group").read_text().splitlines()]
    joined = dict.fromkeys(["gpio", "i2c", "spi", "dialout"], "paneld")
    assert {g[0]: g[3] for g in groups} == {"paneld": ""} | joined
