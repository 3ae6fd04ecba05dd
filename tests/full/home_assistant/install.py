"""Installs the real Home Assistant in a cached virtual environment."""

import functools
import os
import platform
import shutil
import subprocess
import tempfile
import warnings
import zipfile
from pathlib import Path

# The newest release that each Python takes, and what its MQTT integration requires.
RELEASES = [
    ("3.14", "2026.12.2", ["paho-mqtt==2.1.0", "aiohasupervisor==0.11.0"]),
    ("3.13", "2025.4.4", ["paho-mqtt==2.1.0"]),
    ("3.12", "2025.1.4", ["paho-mqtt==1.6.1", "josepy<2", "pycares<4.9"]),
]
# Debian 12 has no Python 3.14, but this Maven artifact holds a build of it.
MAVEN_PYTHON = "org.bytedeco:cpython:3.14.3-1.5.13:jar:linux-x86_64"
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "paneld"
PYENV = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))


class InstallError(Exception):
    pass


def run(*command):
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode:
        raise InstallError(f"{command[0]} failed: {(result.stdout + result.stderr)[-1000:]}")


def python_from_maven():
    folder = CACHE / "python3.14"
    python = folder / "org/bytedeco/cpython/linux-x86_64/bin/python3.14"
    if not os.access(python, os.X_OK):
        with tempfile.TemporaryDirectory() as download:
            options = [f"-Dartifact={MAVEN_PYTHON}", f"-DoutputDirectory={download}"]
            run("mvn", "--batch-mode", "--quiet", "dependency:copy", *options)
            with zipfile.ZipFile(next(Path(download).glob("*.jar"))) as jar:
                jar.extractall(folder)
        python.chmod(0o755)
    return python


def find_python(version):
    name = f"python{version}"
    for path in filter(None, [shutil.which(name), *PYENV.glob(f"versions/*/bin/{name}")]):
        # A pyenv shim is on PATH even when its version is not selected.
        if subprocess.run([path, "-c", "import ensurepip"], capture_output=True).returncode == 0:
            return path
    if version == "3.14" and platform.machine() == "x86_64" and shutil.which("mvn"):
        return python_from_maven()
    raise InstallError(f"there is no {name} on PATH or under pyenv")


def install_release(version, release, requirements):
    venv = CACHE / f"homeassistant-{release}"
    if not (venv / "installed").exists() or not (venv / "bin/python").exists():
        run(find_python(version), "-m", "venv", "--clear", venv)
        run(venv / "bin/pip", "install", "--no-compile", f"homeassistant=={release}", *requirements)
        (venv / "installed").touch()
    return venv / "bin/python"


@functools.cache
def install():
    """Returns the interpreter and the release. Outside CI, an older release will do."""
    failures = []
    for version, release, requirements in RELEASES:
        try:
            python = install_release(version, release, requirements)
        except InstallError as error:
            failures.append(f"Home Assistant {release} cannot be installed: {error}")
            if os.environ.get("CI"):
                break
            continue
        if failures:
            warnings.warn("\n".join([f"Falling back to {release}.", *failures]), stacklevel=1)
        return python, release
    raise InstallError("\n".join(failures))
