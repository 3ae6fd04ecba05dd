"""The members of content as schemas of the OpenAPI description."""

import json
import re

from content_reference import select, values

NO_NUL = "^[^\\u0000]*$"
CLOCK_PATTERN = "^([^\\u0000]*%[^\\u0000]*|12[hH]|24[hH]|[dD][aA][tT][eE])$"
DATE_PATTERN = "^(19[7-9][0-9]|2[01][0-9]{2})-"
DIGITS_MAX = 16
# JSON has no comments, so the generated part is known by its first schema and the one after it.
PART = re.compile(r'^      "Text": .*?(?=^      "Brightness": )', re.M | re.S)


def value_schema(member):
    limits = {"minimum": member["min"], "maximum": member["max"]} if "max" in member else {}
    text = {"type": "string", "maxLength": member.get("max"), "pattern": NO_NUL}
    number = {"type": "number", **(limits or {"format": "double"})}
    return {
        "string": text,
        "clock": {"oneOf": [{"type": "boolean", "const": True}, text | {"pattern": CLOCK_PATTERN}]},
        "masks": {"type": "array", "items": {"type": "integer", **limits}, "maxItems": DIGITS_MAX},
        "name": reference("Name"),
        "number": number,
        "percent": number,
        "deadline": {
            "oneOf": [number, {"type": "string", "format": "date-time", "pattern": DATE_PATTERN}]
        },
        "integer": {"type": "integer", **limits},
        "bool": {"type": "boolean"},
        "word": {"type": "string", "enum": member["words"]},
    }[member["type"]]


def member_schema(member):
    schema = {"description": member["help"], **value_schema(member)}
    if member["type"] in ("clock", "deadline"):
        schema["description"] += f". It takes {values(member)}"
    # A generated client sends every default, also beside a kind that refuses the member.
    if member["default"] is not None and not member["needs"]:
        schema["default"] = member["default"]
    return schema


def schema_name(member):
    return member["name"].title().replace("_", "")


def reference(name):
    return {"$ref": f"#/components/schemas/{name}"}


def one_of(names):
    return {"oneOf": [{"required": [name]} for name in names]}


def schemas(members):
    shared = select(members, "kind", "both")
    result = {schema_name(member): member_schema(member) for member in shared}
    result["Content"] = {
        "description": "Exactly one kind of content, and only the options that go with it. "
        "Beyond these types, a number is taken where text is expected, and a string that holds "
        "a number where a number is; that of `bar` may end in `%`",
        "type": "object",
        **one_of(member["name"] for member in select(members, "kind")),
        "dependentRequired": {m["name"]: m["needs"] for m in members if len(m["needs"]) == 1},
    }
    for scope in ("page", "notification"):
        result[scope.title()] = {
            "type": "object",
            "properties": {member["name"]: reference(schema_name(member)) for member in shared}
            | {member["name"]: member_schema(member) for member in select(members, scope)},
            "additionalProperties": False,
            "allOf": [reference("Content")],
        }
    return result


def json_lines(key, value, indent):
    """On one line where that fits, like the rest of openapi.json."""
    start = " " * indent + key
    line = start + json.dumps(value, ensure_ascii=False)
    if len(line) < 100 or not isinstance(value, dict | list):
        return line
    if isinstance(value, dict):
        brackets, items = "{}", [(f'"{name}": ', item) for name, item in value.items()]
    else:
        brackets, items = "[]", [("", item) for item in value]
    inside = ",\n".join(json_lines(name, item, indent + 2) for name, item in items)
    return f"{start}{brackets[0]}\n{inside}\n{' ' * indent}{brackets[1]}"


def update(members, description):
    """The text of openapi.json, with the schemas of content written anew."""
    lines = [json_lines(f'"{name}": ', schema, 6) for name, schema in schemas(members).items()]
    part = PART.search(description)
    return description[: part.start()] + ",\n".join(lines) + ",\n" + description[part.end() :]
