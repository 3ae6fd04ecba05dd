"""Tools from PyPI, installed once into the user's cache."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "paneld"


def installed(requirements):
    """The bin folder of a virtual environment that has what a suite's requirements.txt lists."""
    digest = hashlib.sha256(requirements.read_bytes()).hexdigest()[:12]
    venv = CACHE / f"{requirements.parent.name}-{digest}"
    if not (venv / "installed").exists():
        subprocess.run([sys.executable, "-m", "venv", venv], check=True)
        subprocess.run([venv / "bin/pip", "install", "-q", "-r", requirements], check=True)
        (venv / "installed").touch()
    return venv / "bin"
