"""Runs in Home Assistant's virtual environment: core.py CONFIG_DIR BROKER_PORT

Starts Home Assistant's own core with its MQTT and automation integrations, and answers requests,
each a line of JSON on stdin, with a line of JSON on stdout. The log goes to stderr.
"""

import asyncio
import json
import logging
import sys

from homeassistant import bootstrap, config, config_entries, core, loader
from homeassistant.components import mqtt
from homeassistant.components.automation.helpers import async_get_blueprints
from homeassistant.const import __version__
from homeassistant.core_config import async_process_ha_core_config
from homeassistant.helpers import device_registry, entity_registry
from homeassistant.setup import async_setup_component

LOOPBACK = ("127.0.0.1", "::1", "localhost")


def keep_to_loopback(event, arguments):
    # The MQTT client binds like this just before it connects, and that connection is checked.
    if event == "socket.bind" and arguments[1] == ("", 0):
        return
    if event in ("socket.bind", "socket.connect", "socket.sendto", "socket.sendmsg"):
        host = arguments[1][0] if isinstance(arguments[1], tuple) else LOOPBACK[0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr"):
        host = arguments[0]
    else:
        return
    if host not in LOOPBACK:
        raise PermissionError(f"{host} is not loopback")


async def add_broker(hass, port):
    """As a user does it, through the integration's form."""
    flows = hass.config_entries.flow
    form = await flows.async_init("mqtt", context={"source": config_entries.SOURCE_USER})
    answers = {"broker": "127.0.0.1", "port": port}
    if "other_settings" in form["data_schema"].schema:
        other = {"set_client_cert": False, "set_ca_cert": "off", "transport": "tcp"}
        answers["other_settings"] = other
    result = await flows.async_configure(form["flow_id"], answers)
    assert result["type"] == "create_entry", result


async def start(folder, broker_port):
    hass = core.HomeAssistant(folder)
    hass.config.skip_pip = True
    loader.async_setup(hass)
    settings = await config.async_hass_config_yaml(hass)
    hass.config_entries = config_entries.ConfigEntries(hass, settings)
    await bootstrap.async_load_base_functionality(hass)
    await async_process_ha_core_config(hass, settings["homeassistant"])
    for domain in ("homeassistant", "http", "mqtt", "automation"):
        assert await async_setup_component(hass, domain, settings), domain
    if not hass.config_entries.async_entries("mqtt"):
        await add_broker(hass, broker_port)
    await hass.async_start()
    return hass


class Requests:
    def __init__(self, hass):
        self.hass = hass
        self.changes = []
        self.actions = []
        hass.bus.async_listen("state_changed", self.note_change)
        hass.bus.async_listen("test_action", self.note_action)

    @core.callback
    def note_action(self, event):
        self.actions.append(event.data["name"])

    @core.callback
    def note_change(self, event):
        if state := event.data["new_state"]:
            self.changes.append(state)

    async def version(self):
        return __version__

    async def states(self):
        return {state.entity_id: state.as_dict() for state in self.hass.states.async_all()}

    async def history(self, entity):
        return [state.as_dict() for state in self.changes if state.entity_id == entity]

    async def entities(self):
        entries = entity_registry.async_get(self.hass).entities.values()
        return {
            entry.entity_id: entry.extended_dict for entry in entries if entry.platform == "mqtt"
        }

    async def devices(self):
        registry = device_registry.async_get(self.hass)
        (entry,) = self.hass.config_entries.async_entries("mqtt")
        devices = device_registry.async_entries_for_config_entry(registry, entry.entry_id)
        return [device.dict_repr for device in devices]

    async def enable(self, entity):
        entity_registry.async_get(self.hass).async_update_entity(entity, disabled_by=None)
        (entry,) = self.hass.config_entries.async_entries("mqtt")
        await self.hass.config_entries.async_reload(entry.entry_id)

    async def blueprints(self):
        """What the automation editor lists."""
        found = await async_get_blueprints(self.hass).async_get_blueprints()
        return {path: blueprint.metadata for path, blueprint in found.items()}

    async def take_actions(self):
        """The names of the test_action events since the last call."""
        await self.settle()
        actions, self.actions = self.actions, []
        return actions

    async def connected(self):
        return mqtt.is_connected(self.hass)

    async def settle(self):
        await self.hass.async_block_till_done()

    async def call(self, service, data):
        await self.hass.services.async_call(*service.split("."), data, blocking=True)

    async def set_state(self, entity, state, attributes=None):
        self.hass.states.async_set(entity, state, attributes)


async def main():
    hass = await start(sys.argv[1], int(sys.argv[2]))
    requests = Requests(hass)
    while line := await asyncio.to_thread(sys.stdin.readline):
        name, *arguments = json.loads(line)
        print(json.dumps(await getattr(requests, name)(*arguments), default=str), flush=True)
    await hass.async_stop()


if __name__ == "__main__":
    sys.addaudithook(keep_to_loopback)
    logging.basicConfig(level=logging.INFO, format="%(levelname)s %(name)s %(message)s")
    asyncio.run(main())
