"""Builds the project as its users do, from a copy, so that the working tree stays as it is."""

import hashlib
import os
import re
import shutil
import subprocess
from pathlib import Path

from rig.daemon import SOURCE

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "paneld"
JOBS = len(os.sched_getaffinity(0))
LIMIT_S = 1800


def run(*command, env=None, **options):
    """What the command printed on both streams. It must succeed."""
    result = subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=LIMIT_S,
        env=os.environ | {"MAKEFLAGS": f"-j{JOBS}"} | (env or {}),
        **options,
    )
    assert result.returncode == 0, f"{command} gave {result.returncode}:\n{result.stdout[-6000:]}"
    return result.stdout


def copy_sources(folder):
    """What a clone would have if every change were committed."""
    listing = run("git", "ls-files", "--cached", "--others", "--exclude-standard", cwd=SOURCE)
    for name in listing.splitlines():
        if (SOURCE / name).exists():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(SOURCE / name, folder / name)
    return folder


def build_deb(folder, *build_options):
    """Leaves the package and its source package in the folder, but not the tree that built them."""
    sources = copy_sources(folder / "paneld")
    options = {"DEB_BUILD_OPTIONS": " ".join(build_options), "MAKEFLAGS": ""}
    run("dpkg-buildpackage", "--no-sign", cwd=sources, env=options)
    shutil.rmtree(sources)
    (deb,) = folder.glob("paneld_*.deb")
    return deb


def dependencies(deb):
    """The first choice of each package that it depends on."""
    return re.findall(r"(?:^|, )([\w.+-]+)", run("dpkg-deb", "--field", deb, "Depends"))


def cached_system(name, script, *arguments, version=""):
    """The folder that "script FOLDER ARGUMENT..." fills. A change to any input makes it afresh."""
    recipe = " ".join([version, *arguments, script.read_text()])
    folder = CACHE / name / hashlib.sha256(recipe.encode()).hexdigest()[:16]
    if not (folder / "complete").exists():
        shutil.rmtree(CACHE / name, ignore_errors=True)
        folder.mkdir(parents=True)
        run(script, folder, *arguments)
        (folder / "complete").touch()
    return folder
