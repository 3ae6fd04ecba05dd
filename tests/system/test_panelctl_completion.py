"""The bash completion, called as readline calls it."""

import json
import subprocess

from rig.daemon import SOURCE
from rig.panelctl import PANELCTL, PANELS, daemon_fixture, environment, impostor  # noqa: F401
from rig.wait import LIMIT_S

SCRIPT = """
set -u
source "$1"
read -r _ _ function _ < <(complete -p panelctl)
COMP_LINE=$2 COMP_POINT=${#2} COMP_WORDBREAKS=' =:'
"$function"
echo "${COMPREPLY[*]}"
"""


def complete(url, line, **options):
    script = SOURCE / "clients/completion/panelctl.bash"
    command = ["bash", "-c", SCRIPT, "bash", script, f"{PANELCTL} {line}"]
    result = subprocess.run(
        command, env=environment(url), capture_output=True, text=True, timeout=LIMIT_S, **options
    )
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout.strip()


def test_commands_options_and_names(daemon):
    daemon.put("hall/pages/temp", "21")
    expected = {
        "te": "text test",
        "--json b": "brightness boards",
        "--t": "--token-file --timeout",
        "notify hall --h": "--hold --help",
        "text hall --align ": "left center right",
        "text hall --as=c": "clock countdown",
        "text hall --as s": "stopwatch segments",
        "text hall --blink-colon 1 --l": "--label",
        "text ": "all hall tv",
        "notify --hold --duration 5 h": "hall",
        "text hall ": "",
        "list ": "",
        "setup --w": "--wires --web --wizard-file",
        "setup --yes --web ": "open closed",
        "setup --board led": "led-and-key",
        "nonsense ": "",
        "clear hall ": "temp",
        "icon tv s": "sd setup",
        "icon tv usb ": "blink off on toggle",
        "power hall o": "off on",
        "press hall s8": "s8",
    }
    assert {line: complete(daemon.url, line) for line in expected} == expected


def test_it_asks_the_daemon_that_the_line_names(paneld, tmp_path):
    token = tmp_path / "token"
    token.write_text("correct-horse-battery-staple")
    daemon = paneld(f"[http]\ntoken_file = {token}\n{PANELS}")
    with impostor(404, b"") as other:
        assert complete(other.url, f"--url {daemon.url} --token-file='{token}' text t") == "tv"
        assert complete(other.url, f"--url={daemon.url} text ") == ""
    assert other.paths == []


def test_names_from_a_server_are_never_expanded(tmp_path):
    panels = [{"id": name} for name in ("$(>expanded)", "`>expanded`", "*", "fine")]
    with impostor(200, json.dumps({"panels": panels}).encode()) as server:
        assert complete(server.url, "text ", cwd=tmp_path) == "all fine"
    assert not (tmp_path / "expanded").exists()
