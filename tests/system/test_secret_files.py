"""A secret that the service's user cannot read. The user exists only in a mount namespace."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from rig.daemon import PANELD
from rig.wait import LIMIT_S

ID = 61628
AS_SERVICE = f"setpriv --reuid {ID} --regid {ID} --clear-groups"
KEYS = {
    "token_file": "[http]\n",
    "password_file": "[mqtt]\nhost = 127.0.0.1\nusername = paneld\n",
}


@pytest.fixture
def folder():
    """One that any user may enter, which pytest's own are not."""
    if os.geteuid() != 0 or subprocess.run(["unshare", "--mount", "true"]).returncode:
        pytest.skip("only root can act as another user")
    with tempfile.TemporaryDirectory() as name:
        path = Path(name)
        path.chmod(0o755)
        (path / "passwd").write_text(f"root:x:0:0::/:/bin/sh\npaneld:x:{ID}:{ID}::/:/bin/false\n")
        (path / "group").write_text(f"root:x:0:\npaneld:x:{ID}:\n")
        shutil.copy(PANELD, path)
        yield path


def shell(folder, line):
    users = "mount --bind passwd /etc/passwd && mount --bind group /etc/group"
    command = ["unshare", "--mount", "sh", "-c", f"{users} && {line}"]
    # LeakSanitizer cannot work in a process that has changed its user.
    env = {**os.environ, "LSAN_OPTIONS": "detect_leaks=0"}
    return subprocess.run(
        command, cwd=folder, env=env, capture_output=True, text=True, timeout=LIMIT_S
    )


def check(folder, key, secret, prefix=""):
    (folder / "paneld.ini").write_text(f'{KEYS[key]}{key} = "{secret}"\n')
    return shell(folder, f"{prefix} ./paneld --check -c {folder}/paneld.ini")


@pytest.mark.parametrize("prefix", ["", AS_SERVICE], ids=["root", "service"])
@pytest.mark.parametrize("key", KEYS)
def test_a_file_for_root_alone_gets_a_cure_that_works(folder, key, prefix):
    secret = folder / "root's secret"
    secret.write_text("hunter2\n")
    secret.chmod(0o600)
    result = check(folder, key, secret.name, prefix)
    assert (result.returncode, f"cannot read {key} {secret}" in result.stderr) == (2, True)

    cure = re.search("run: (.*)", result.stderr)[1]
    assert shell(folder, cure.replace("sudo ", "")).returncode == 0
    result = check(folder, key, secret.name, prefix)
    assert (result.returncode, result.stderr) == (0, "")
    assert secret.stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("prefix", ["", AS_SERVICE], ids=["root", "service"])
def test_a_file_in_a_closed_folder_gets_a_cure_that_works(folder, prefix):
    (folder / "private").mkdir(0o700)
    (folder / "private/token").write_text("hunter2\n")
    result = check(folder, "token_file", folder / "private/token", prefix)
    assert (result.returncode, "may not enter its folder" in result.stderr) == (2, True)

    cure = re.search(r"sudo (.*) \S+/paneld/\n", result.stderr)[1]
    assert shell(folder, f"{cure} .").returncode == 0
    assert check(folder, "token_file", "token", prefix).returncode == 0


def test_a_configuration_that_is_not_the_services_gets_only_a_warning(folder):
    (folder / "token").write_text("hunter2\n")
    folder.chmod(0o700)
    result = check(folder, "token_file", "token")
    assert (result.returncode, "the service could not read" in result.stderr) == (0, True)
