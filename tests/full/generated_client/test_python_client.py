"""A client that openapi-generator makes from the served description works the real daemon."""

import json
import subprocess
from pathlib import Path

from rig.glyphs import masks
from rig.panelctl import environment
from rig.venv import installed

HERE = Path(__file__).parent
TOKEN = "correct-horse-battery-staple"
PANEL = "[panel hall]\nchip = tm1628\nsimulated = yes\ndigits = 4\nicon.usb = G5.S1\n"
LIMIT_S = 300


def test_it_sets_text_a_number_a_notification_brightness_and_power(paneld, tmp_path):
    tools = installed(HERE / "requirements.txt")
    daemon = paneld(f"[http]\ntoken = {TOKEN}\n{PANEL}")
    daemon.token = TOKEN
    env = environment(daemon.url, PYTHONPATH=str(tmp_path))
    generate = [
        *(tools / "openapi-generator-cli", "generate", "-g", "python", "-o", tmp_path),
        *("-i", f"{daemon.url}/api/v1/openapi.json", "--package-name", "paneld_client"),
    ]
    subprocess.run(generate, env=env, check=True, timeout=LIMIT_S)

    use = [tools / "python", HERE / "use_client.py", daemon.url, TOKEN]
    answers = json.loads(subprocess.check_output(use, env=env, timeout=LIMIT_S))
    for call, text in ("text", "HELP"), ("number", " 21.5"), ("notification", "bELL"):
        assert answers[call]["showing"]["segments"] == masks(text)
    assert (answers["brightness"]["power"], answers["power"]["power"]) == (True, False)

    state = daemon.get("hall")
    assert (state["brightness"], state["power"], state["flip"]) == (80, False, True)
    assert (state["icons"], len(state["notifications"])) == ({"usb": "blink"}, 1)
    assert answers["read text"]["number"] == 21.46
    assert (answers["read brightness"], answers["read power"]) == (80, False)
    assert answers["all"]["panels"][0]["id"] == "hall"
    assert answers["status"] == daemon.get("/api/v1/status")
