"""Works the panel "hall" through the generated client, and prints its answers as a JSON object."""

import json
import sys

import paneld_client as client

url, token = sys.argv[1:]
connection = client.ApiClient(client.Configuration(host=url, access_token=token))
content, settings = client.ContentApi(connection), client.SettingsApi(connection)
panels, wiring = client.PanelsApi(connection), client.WiringApi(connection)
answers = {
    "text": content.set_text("hall", client.Page(text="HELP")),
    "number": content.set_text("hall", client.Page(number=21.46, decimals=1)),
    "notification": content.notify("hall", client.Notification(text="bELL", hold=True, name="a")),
    "brightness": settings.set_brightness("hall", 80),
    "power": settings.set_power("hall", client.SwitchWord.OFF),
    "icon": settings.set_icon("hall", "usb", "blink"),
    "change": settings.change_panel("hall", client.Change(flip=client.Switch(True))),
    "read text": content.get_text("hall"),
    "read brightness": settings.get_brightness("hall"),
    "read power": settings.get_power("hall"),
    "all": panels.get_panel("all"),
    "layout": panels.get_layout("hall"),
    "boards": wiring.get_boards(),
    "status": client.DaemonApi(connection).get_status(),
}
json.dump(connection.sanitize_for_serialization(answers), sys.stdout)
