"""Runs the real Home Assistant, and asks it things."""

import json
import re
import select
import shutil
import subprocess
from pathlib import Path

from full.home_assistant.install import install
from rig.daemon import SOURCE, free_port
from rig.wait import wait_equal

BLUEPRINTS = SOURCE / "clients" / "examples" / "home-assistant"
ANSWER_LIMIT_S = 120
# Older releases log these when a device brings several platforms, or goes with a disabled entity.
OLD_RELEASES_NOISE = ["without awaiting async_forward_entry_setups", "No device components"]


def stored_http_settings(port):
    """Newer releases ignore http in the YAML, and without these listen on every interface."""
    stable = {
        "server_host": ["127.0.0.1"],
        "server_port": port,
        "cors_allowed_origins": [],
        "login_attempts_threshold": -1,
        "ip_ban_enabled": False,
        "ssl_profile": "intermediate_v6",
        "ssl_peer_certificate_remote": False,
        "use_x_frame_options": True,
        "created_at": "2026-01-01T00:00:00+00:00",
        "error": None,
        "error_message": None,
    }
    data = {"stable": stable, "pending": None, "yaml_migration_done": True}
    return {"version": 3, "minor_version": 2, "key": "http", "data": data}


class HomeAssistant:
    """Has the blueprints, copied as the manual says. Keeps its registries over a restart."""

    def __init__(self, folder, broker_port):
        self.python, self.release = install()
        self.is_current = self.release >= "2026"
        shutil.copytree(BLUEPRINTS, folder / "blueprints/automation/paneld")
        (folder / ".storage").mkdir()
        (folder / "automations.yaml").write_text("[]")
        self.folder, self.broker_port = folder, broker_port
        self.log_path = folder / "log"
        self.log_read = 0
        self.process = None

    def configure(self):
        yaml = "homeassistant:\n  time_zone: UTC\n  country: GB\n"
        yaml += "automation: !include automations.yaml\n"
        if self.is_current:
            settings = stored_http_settings(free_port())
            (self.folder / ".storage/http").write_text(json.dumps(settings))
        else:
            yaml += f"http:\n  server_host: 127.0.0.1\n  server_port: {free_port()}\n"
        (self.folder / "configuration.yaml").write_text(yaml)

    def start(self):
        self.configure()
        command = [self.python, "-I", Path(__file__).with_name("core.py"), self.folder]
        with self.log_path.open("ab") as log:
            self.process = subprocess.Popen(
                [*command, str(self.broker_port)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
            )
        assert self.ask("version") == self.release

    def stop(self):
        if not self.process:
            return
        try:
            self.process.communicate(timeout=ANSWER_LIMIT_S)
        finally:
            self.process.kill()
            self.process = None

    def ask(self, *request):
        """See the Requests class in core.py."""
        print(json.dumps(request), file=self.process.stdin, flush=True)
        answered = select.select([self.process.stdout], [], [], ANSWER_LIMIT_S)[0]
        line = answered and self.process.stdout.readline()
        assert line, f"Home Assistant did not answer:\n{self.log_path.read_text()[-4000:]}"
        return json.loads(line)

    def call(self, service, entity, **data):
        self.ask("call", service, {"entity_id": entity, **data})

    def automate(self, blueprint, *inputs):
        """Replaces the automations with one for each set of inputs, as the editor saves them."""
        uses = [{"path": f"paneld/{blueprint}.yaml", "input": each} for each in inputs]
        automations = [{"alias": f"test {n}", "use_blueprint": use} for n, use in enumerate(uses)]
        (self.folder / "automations.yaml").write_text(json.dumps(automations))
        self.ask("call", "automation.reload", {})

    def device(self, name):
        return next(device for device in self.ask("devices") if device["name"] == name)

    def states(self, prefix=""):
        """Of the entities whose ids, after the domain, start so."""
        states = self.ask("states").items()
        return {key: s["state"] for key, s in states if key.partition(".")[2].startswith(prefix)}

    def state(self, entity):
        return self.states().get(entity)

    def wait_state(self, entity, state):
        wait_equal(lambda: self.state(entity), state)

    def attributes(self, entity):
        return self.ask("states")[entity]["attributes"]

    def take_complaints(self):
        """Its warnings and errors since the last call."""
        log = self.log_path.read_text()
        new, self.log_read = log[self.log_read :], len(log)
        lines = re.findall(r"^(?:WARNING|ERROR|CRITICAL) homeassistant.*", new, re.MULTILINE)
        if self.is_current:
            return lines
        return [line for line in lines if not any(noise in line for noise in OLD_RELEASES_NOISE)]
