"""Validates the OpenAPI description, and fuzzes the real daemon with it."""

import subprocess
from pathlib import Path

import pytest

from rig.daemon import SOURCE
from rig.panelctl import PANELS, environment
from rig.venv import installed

HERE = Path(__file__).parent
TOKEN = "correct-horse-battery-staple"
LIMIT_S = 900


@pytest.fixture(scope="module")
def tools():
    return installed(HERE / "requirements.txt")


def test_the_description_is_valid_openapi(tools):
    description = SOURCE / "daemon/http/openapi.json"
    subprocess.run([tools / "openapi-spec-validator", description], check=True)


# Names left to chance nearly always end at 404, so two runs fix them.
@pytest.mark.parametrize(
    "parameters",
    [
        pytest.param("", id="any"),
        pytest.param('id = "hall"\nname = "s1"', id="one"),
        pytest.param('id = "all"\nname = "led1"', id="all"),
    ],
)
def test_the_daemon_keeps_to_it(paneld, tools, tmp_path, parameters):
    daemon = paneld(f"[http]\ntoken = {TOKEN}\n{PANELS}")
    daemon.token = TOKEN
    (tmp_path / "schemathesis.toml").write_text(f"[parameters]\n{parameters}\n")
    command = [
        *(tools / "schemathesis", "run", f"{daemon.url}/api/v1/openapi.json"),
        *("--header", f"Authorization: Bearer {TOKEN}", "--checks", "all", "--no-color"),
        *("--seed", "1628", "--max-examples", "50", "--generation-database", "none"),
        *("--phases", "examples,coverage,fuzzing", "--suppress-health-check", "too_slow"),
        # It never ends. tests/system/test_openapi.py validates its events.
        *("--exclude-path", "/api/v1/events"),
    ]
    env = environment(daemon.url, SCHEMATHESIS_HOOKS=str(HERE / "hooks.py"))
    assert subprocess.run(command, cwd=tmp_path, env=env, timeout=LIMIT_S).returncode == 0
    assert daemon.get("/healthz")["status"] == "ok"
