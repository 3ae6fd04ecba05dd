"""paneld inside a Pi. Starting it and reading its log need systemd."""

import json

from rig.installed import INI, LIMIT_S, URL
from rig.wait import wait_for


class Service:
    def __init__(self, pi):
        self.pi = pi

    def start(self, ini):
        """With no saved state."""
        self.pi.write(INI, ini)
        self.pi.run("""
            rm -f /var/lib/paneld/*
            systemctl start paneld
        """)

    def log(self):
        """What has been logged since the last start."""
        return self.pi.run("""
            journalctl --sync
            journalctl -o cat _SYSTEMD_INVOCATION_ID=$(systemctl show -P InvocationID paneld)
        """)

    def state(self, panel):
        """Empty while paneld is not listening yet."""
        status, body = self.pi.attempt(f"wget -qO- {URL}/panels/{panel}")
        return {} if status else json.loads(body)

    def wait_for_member(self, panel, name):
        """Returns that member of the panel's state, once it is neither false nor empty."""
        return wait_for(lambda: self.state(panel).get(name), f"{panel}'s {name}", LIMIT_S)
