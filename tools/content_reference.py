"""The members of content for the API's manual, panelctl's manuals and the web page."""

import json
import re
import subprocess

from key_reference import join, quoted

PANELCTL_COMMANDS = {
    "both": ["text", "number", "page", "notify"],
    "page": ["text", "number", "page"],
    "notification": ["notify"],
}


def scope_of(member):
    if member["is_kind"]:
        return "kind"
    if member["for_pages"]:
        return "both" if member["for_notifications"] else "page"
    return "notification"


def select(members, *scopes):
    return [member for member in members if scope_of(member) in scopes]


def values(member):
    words = quoted(member["words"])
    span = f"{member['min']} to {member['max']}" if "max" in member else "Any number"
    length = f"{member.get('max')} characters"
    return {
        "string": f"Up to {length}",
        "clock": join(["`true`", *words, f"a strftime format of up to {length}"]),
        "name": "1 to 32 of `a-z`, `0-9`, `_` and `-`",
        "percent": f"{span}, with or without `%`",
        "deadline": f"{span}, or an RFC 3339 time such as `2030-12-24T18:00:00+01:00`",
        "masks": f"A list of masks from {span}",
        "bool": "`true` or `false`",
        "word": join(words),
    }.get(member["type"], span)


def table(headings, rows):
    lines = [f"| {' | '.join(row)} |\n" for row in [headings, *rows]]
    lines.insert(1, "|---" * len(headings) + "|\n")
    return "\n" + "".join(lines) + "\n"


def api_table(members, scope):
    aligns = next(member["words"] for member in members if member["name"] == "align")

    def row(member):
        default = "" if member["default"] is None else f"`{json.dumps(member['default'])}`"
        last = aligns[member["align"]] if scope == "kind" else default.replace('"', "")
        return [f"`{member['name']}`", member["help"], values(member), last]

    headings = ["Member", "Meaning", "Values", "Alignment" if scope == "kind" else "Default"]
    return table(headings, map(row, select(members, scope)))


def option_name(member):
    return "--" + member["name"].removesuffix("_s").replace("_", "-")


def panelctl_table(members, _):
    kinds = [kind["name"] for kind in select(members, "kind")]
    rows = [["`--as`", "`text`, `page`, `notify`", join(quoted(kinds))]]
    for scope, commands in PANELCTL_COMMANDS.items():
        chosen = select(members, scope)
        columns = map(option_name, chosen), commands, [member["name"] for member in chosen]
        rows.append([", ".join(quoted(column)) for column in columns])
    return table(["Options", "For", "Members of [content](api.md#content)"], rows)


def man_entry(term, member):
    takes = values(member).replace("`", "")
    sentences = [member["help"]]
    if member["type"] not in ("bool", "word"):
        sentences.append(f"It takes {takes[0].lower()}{takes[1:]}")
    if member["type"] != "bool" and member["default"] is not None:
        sentences.append(f"The default is {member['default']}")
    return f".TP\n.B {term}\n" + "".join(f"{sentence}.\n" for sentence in sentences)


def panelctl_man(members, panelctl, _):
    text = ".SS For text, page and notify\nThese say how to read\n.IR TEXT .\n"
    text += "".join(man_entry(f"--as {kind['name']}", kind) for kind in select(members, "kind"))
    for scope, commands in PANELCTL_COMMANDS.items():
        usage = subprocess.check_output([panelctl, commands[0], "--help"], text=True)
        text += f".SS For {join(commands, 'and')}\n"
        for member in select(members, scope):
            term = re.search(rf"^  ({option_name(member)}( \S+)?)\s", usage, re.M)[1]
            text += man_entry(term, member)
    return text.replace("-", "\\-")


def web_rows(members, _):
    keys = ("name", "type", "min", "max", "default", "words", "needs", "example", "help")
    rows = [{"scope": scope_of(m)} | {key: m[key] for key in keys if key in m} for m in members]
    return "".join(f"\t{json.dumps(row, ensure_ascii=False)},\n" for row in rows)
