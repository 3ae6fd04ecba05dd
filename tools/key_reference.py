"""The reference of INI keys, as Markdown and as a man page."""

import re
import textwrap


def join(items, last="or"):
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def quoted(words):
    return [f"`{word}`" for word in words]


def values(row):
    kind = row["type"]
    if kind == "clock":
        return join([*quoted(["yes", *row["words"]]), "a strftime format"])
    if kind == "deadline":
        return f"{row['min']} to {row['max']}, or a time such as `2030-12-24T18:00:00+01:00`"
    if kind == "masks":
        return "A list such as `0x76, 0x06`; segment a is bit 0"
    if row["words"]:
        return join(quoted(row["words"]))
    if "max" in row and kind == "string":
        return f"Up to {row['max']} characters"
    if "max" in row:
        return f"{row['min']} to {row['max']}"
    return {"bool": "`yes` or `no`", "number": "A number", "path": "A path"}.get(kind, "")


def default(row):
    value = row.get("default")
    if value is None:
        return row.get("otherwise", "")
    if isinstance(value, bool):
        value = "yes" if value else "no"
    return str(value) if row["type"] in ("integer", "number") else f"`{value}`"


def meaning(row):
    return f"Content. {row['help']}" if row.get("is_kind") else row["help"]


def rows(tables, names):
    page_content = [row for row in tables["content"] if row["for_pages"]]
    named = {**tables["ini"], "content_members": page_content}
    return [row for name in names for row in named[name]]


def markdown(tables, *names):
    lines = ["", "| Key | Values | Default | Meaning |", "|---|---|---|---|"]
    for row in rows(tables, names):
        cells = [f"`{row['name']}`", values(row), default(row), meaning(row)]
        line = " | ".join(cell.replace("|", r"\|") for cell in cells)
        lines.append(re.sub(" +", " ", f"| {line} |"))
    return "\n".join(lines) + "\n\n"


def roff(text):
    """From Markdown: links lose their target, and code becomes bold."""
    text = re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", text).replace("\\", r"\e")
    text = re.sub("`([^`]*)`", lambda code: rf"\fB{code[1]}\fR".replace("-", r"\-"), text)
    lines = textwrap.wrap(text, 80, break_long_words=False, break_on_hyphens=False)
    return "".join(rf"\&{line}" + "\n" if line[0] in ".'" else line + "\n" for line in lines)


def man_entry(row):
    family, dot, part = row["name"].partition(".")
    entry = f".TP\n.BI {family}. {part}\n" if dot else f".TP\n.B {family}\n"
    entry += roff(f"{meaning(row)}.")
    for label, text in ("Values", values(row)), ("Default", default(row)):
        if text:
            entry += roff(f"{label}: {text[0].lower()}{text[1:]}.")
    return entry


def man(tables, *names):
    if names == ("boards",):
        *most, last = (name.replace("-", r"\-") for name in tables["boards"])
        listed = "".join(f".BR {name} ,\n" for name in most)
        return f"The built-in boards are\n{listed}and\n.BR {last} .\n"
    return "".join(map(man_entry, rows(tables, names)))
