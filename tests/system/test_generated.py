"""What "./run generate" writes from the daemon's tables is up to date."""

import subprocess
import sys

from rig.daemon import BUILD, SOURCE


def test_no_generated_text_is_stale():
    result = subprocess.run(
        [sys.executable, "-B", SOURCE / "tools" / "generate.py", BUILD, "--check"],
        capture_output=True,
        text=True,
    )
    assert (result.returncode, result.stderr) == (0, "")
