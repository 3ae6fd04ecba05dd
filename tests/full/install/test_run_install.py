"""The command "./run install" on a bare Debian 13, which is thrown away afterwards."""

import shlex
import shutil
import subprocess

import pytest

from rig.daemon import SOURCE
from rig.packaging import copy_sources, run

# First as a user, through sudo. Then as root, with an edited INI file, a new sample and a new
# program under the same version number. Optimizing would double the time.
SCRIPT = """
    echo "127.0.0.1 $(uname -n)" >/etc/hosts
    useradd --create-home user
    echo 'user ALL=NOPASSWD: ALL' >/etc/sudoers.d/user
    mv /clone '/home/user/my clone' && cd '/home/user/my clone' && chown -R user .
    export DEB_BUILD_OPTIONS=noopt HOME=/home/user
    runuser -u user ./run install >/first.out 2>&1 || { cat /first.out; exit 1; }
    paneld --version >/first.version

    echo '; mine' >>/etc/paneld/paneld.ini
    echo '; new' >>config/paneld.ini
    sed -i 's/^AC_INIT([^,]*, ./&new-/' configure.ac && chown user configure.ac
    ./run install >/second.out 2>&1 || { cat /second.out; exit 1; }
    paneld --version >/second.version
    (find . -user root && find /tmp -name 'paneld-install*') >/litter
"""


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    clone, folder = copy_sources(tmp_path_factory.mktemp("clone")), tmp_path_factory.mktemp("root")
    # A tar file, since the root's own users cannot enter the test's folders.
    run("tar", "-cf", folder / "clone.tar", "--transform=s,^.,clone,", "-C", clone, ".")
    hooks = [f"tar-in {folder}/clone.tar /", f'chroot "$1" sh -ec {shlex.quote(SCRIPT)}']
    options = ["--variant=apt", "--include=passwd,sudo", "--dpkgopt=force-unsafe-io"]
    options += [f"--customize-hook={hook}" for hook in hooks]
    run(SOURCE / "build-aux/bootstrap.sh", "trixie", folder, *options)
    yield folder
    shutil.rmtree(folder)


@pytest.mark.parametrize("attempt", ["first", "second"])
def test_it_shows_its_progress_and_names_the_next_command(root, attempt):
    lines = (root / f"{attempt}.out").read_text().splitlines()
    assert [line[:5] for line in lines if line.endswith(" done")] == [f"[{n}/4]" for n in "1234"]
    assert any(" 50% " in line for line in lines)
    assert lines[-1].endswith("sudo panelctl setup")


def test_the_service_has_its_user_and_is_enabled(root):
    assert "\npaneld:" in (root / "etc/passwd").read_text()
    assert (root / "etc/systemd/system/multi-user.target.wants/paneld.service").is_symlink()


def test_a_second_run_replaces_the_program_and_keeps_the_configuration(root):
    first = (root / "first.version").read_text()
    assert (root / "second.version").read_text() == first.replace("paneld ", "paneld new-")
    assert (root / "etc/paneld/paneld.ini").read_text().endswith("; mine\n")


def test_it_leaves_no_files_of_root_s_in_the_clone_or_in_tmp(root):
    assert (root / "litter").read_text() == ""


def test_a_tree_that_was_built_in_place_is_refused_with_the_cure(tmp_path):
    (tmp_path / "debian").mkdir()
    (tmp_path / "config.status").touch()
    command = ["bash", "-c", '. "$0"; copy_sources copy', SOURCE / "build-aux/packaging.sh"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 1
    assert "make distclean" in result.stderr
