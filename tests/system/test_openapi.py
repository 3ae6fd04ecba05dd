"""The OpenAPI description against the daemon that serves it. tests/full/openapi fuzzes the two."""

import itertools
import json
import re

import jsonschema
import pytest

from rig.daemon import SOURCE
from rig.panelctl import PANELS, daemon_fixture, double_click  # noqa: F401
from rig.simulated import simulated
from rig.wait import wait_for

DESCRIPTION = json.loads((SOURCE / "daemon/http/openapi.json").read_text(encoding="utf-8"))
SCHEMAS = DESCRIPTION["components"]["schemas"]
OPERATIONS = [
    (method.upper(), path)
    for path, item in DESCRIPTION["paths"].items()
    for method in item
    if method != "parameters"
]
EVENTS = ("GET", "/api/v1/events")


def resolve(node):
    if "$ref" not in node:
        return node
    section, name = node["$ref"].split("/")[-2:]
    return resolve(DESCRIPTION["components"][section][name])


def validator(schema):
    return jsonschema.Draft202012Validator({**schema, "components": DESCRIPTION["components"]})


def operation(method, path):
    return DESCRIPTION["paths"][path][method.lower()]


def call(daemon, method, path, body=None, headers=None, **names):
    """One request, whose answer must be as described. Names default to the examples."""
    parameters = map(resolve, DESCRIPTION["paths"][path].get("parameters", []))
    url = path.format_map({each["name"]: each["example"] for each in parameters} | names)
    reply = daemon.request(method, url, body, headers)
    responses = operation(method, path)["responses"]
    assert str(reply.status) in responses, (method, url, reply.body)
    media = resolve(responses[str(reply.status)])["content"][reply.headers.get_content_type()]
    is_json = reply.headers.get_content_type() == "application/json"
    validator(media["schema"]).validate(reply.json if is_json else reply.body.decode())
    return reply


def test_the_routes_and_the_description_agree(daemon):
    assert daemon.get("/api/v1/openapi.json") == DESCRIPTION
    routes = daemon.get("/api/v1")["routes"]
    served = {(method, path) for path in routes for method in routes[path].split(", ")}
    assert served == {*OPERATIONS, *(("HEAD", path) for m, path in OPERATIONS if m == "GET")}


def test_every_operation_works_with_its_examples(daemon):
    for method, path in OPERATIONS:
        daemon.put("hall/text", "there to be read and shown")
        daemon.put("hall/pages/temp", "likewise")
        body = resolve(operation(method, path).get("requestBody", {}))
        for media in body.get("content", {}).values():
            example = media["example"]
            validator(media["schema"]).validate(example)
            example = example if isinstance(example, dict) else str(example)
            assert call(daemon, method, path, example).status == 200
        if not body and (method, path) != EVENTS:
            assert call(daemon, method, path).status == 200


def test_a_token_is_needed_just_where_described(paneld):
    daemon = paneld(f"[http]\ntoken = correct-horse-battery-staple\n{PANELS}")
    for method, path in OPERATIONS:
        is_public = operation(method, path).get("security") == []
        assert call(daemon, method, path).status == (200 if is_public else 401)


def edges(schema):
    """Values at and just past each limit of a schema, and of every other type."""
    schema = resolve(schema)
    step = 1 if schema.get("type") == "integer" else 0.001
    yield from (None, True, 1, 1.5, "on", "", [], {}, *schema.get("enum", ()))
    if "minimum" in schema:
        low, high = schema["minimum"], schema["maximum"]
        yield from (low - step, low, high, high + step)
    if "maxLength" in schema:
        yield from ("°" * schema["maxLength"], "°" * (schema["maxLength"] + 1), "a\0")
    for choice in schema.get("oneOf", ()):
        yield from edges(choice)


def spelled(schema, value):
    """The description of Content says in words that a number is taken for text."""
    takes_text = "maxLength" in resolve(schema) or schema.get("$ref", "").endswith("/Name")
    takes_text |= {"$ref": "#/components/schemas/Text"} in schema.get("oneOf", ())
    return str(value) if takes_text and type(value) in (int, float) else value


@pytest.mark.parametrize(
    "name, method, resource",
    [
        ("Page", "PUT", "hall/text"),
        ("Notification", "PUT", "hall/notify"),
        ("Change", "PATCH", "hall"),
        ("Probe", "PUT", "hall/probe"),
    ],
)
def test_the_daemon_takes_just_what_the_schema_allows(daemon, name, method, resource):
    check = validator(SCHEMAS[name])
    needs = SCHEMAS["Content"]["dependentRequired"]
    kinds = [choice["required"][0] for choice in SCHEMAS["Content"]["oneOf"]]
    for key, schema in SCHEMAS[name]["properties"].items():
        beside = {}
        if "allOf" in SCHEMAS[name] and key not in kinds:
            beside = {"clock": True} if needs.get(key) == ["clock"] else {"number": 1}
        for value in edges(schema):
            body = {**beside, key: value}
            reply = daemon.request(method, resource, body)
            is_valid = check.is_valid(body) or check.is_valid(
                {**beside, key: spelled(schema, value)}
            )
            assert (reply.status == 200) == is_valid, (body, reply.body)
            if reply.status == 200 and name == "Notification":
                daemon.delete(resource)


def test_the_daemon_and_the_schema_pair_the_same_keys(daemon):
    check = validator(SCHEMAS["Change"])
    values = {"text": "x", "number": 1, "clock": True, "countdown": 1, "bar": 1, "segments": [1]}
    values |= {"stopwatch": 1, "duration": 1, "label": "x", "name": "x"}
    values |= {"decimals": 1, "unit": "x", "blink_colon": True, "align": "left", "hold": True}
    for pair in itertools.combinations(values.items(), 2):
        body = {"text": dict(pair)}
        assert (daemon.request("PATCH", "hall", body).status == 200) == check.is_valid(body), body


def test_every_error_code_is_described():
    codes = re.findall(r'\[ERROR_\w+\] = "(\w+)"', (SOURCE / "daemon/base/error.c").read_text())
    assert codes == SCHEMAS["Error"]["properties"]["error"]["properties"]["code"]["enum"]


def test_refusals_are_as_described(paneld):
    daemon = paneld(PANELS + "[page hall.temp]\ntext = kept\n")
    page, notify = "/api/v1/panels/{id}/pages/{name}", "/api/v1/panels/{id}/notify"
    assert call(daemon, "PUT", page, "{").status == 400
    assert call(daemon, "PUT", page, "x", {"Origin": "http://site.example"}).status == 403
    assert call(daemon, "PUT", page, "x", id="attic").status == 404
    assert call(daemon, "DELETE", page).status == 409
    assert call(daemon, "PUT", page, "x" * 1025).status == 413
    for _ in range(32):
        daemon.put("hall/notify", {"text": "x", "hold": True})
    assert call(daemon, "PUT", notify, "x").status == 429


def test_offline_panels_and_a_lost_broker_are_as_described(paneld, broker, tmp_path):
    desk = f"[panel desk]\nchip = tm1652\ndevice = {tmp_path}/unplugged\n"
    daemon = paneld(PANELS + desk, "--mqtt", f"127.0.0.1:{broker.port}")
    broker.stop()
    wait_for(lambda: "reason" in call(daemon, "GET", "/api/v1/status").json["mqtt"])
    assert call(daemon, "GET", "/healthz").json["status"] == "degraded"
    states = call(daemon, "PUT", "/api/v1/panels/{id}/text", "日", id="all").json["panels"]
    assert states[2]["reason"] and states[0]["warnings"]


def test_events_are_as_described(paneld):
    daemon = paneld(PANELS + simulated("desk", extra="key_events = standard"))
    data = {
        choice["properties"]["event"]["const"]: choice["properties"]["data"]["contentSchema"]
        for choice in SCHEMAS["Event"]["oneOf"]
    }
    with daemon.events() as events:
        daemon.patch("tv", {"text": "12:34", "icons": {"usb": "on"}})
        double_click(daemon, "hall/keys/s1")
        double_click(daemon, "desk/keys/s1")
        daemon.put("desk/keys/s3", "click")
        daemon.put("hall/keys/s2", "down")
        events.wait("key", event_type="repeat")
        daemon.put("hall/keys/s2", "up")
        for event_type in SCHEMAS["KeyEvent"]["properties"]["event_type"]["enum"]:
            events.wait("key", event_type=event_type)
    assert {kind for kind, _ in events.received} == set(data)
    for kind, event in events.received:
        validator(data[kind]).validate(event)
