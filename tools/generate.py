"""Rewrites the parts of committed files that come from the daemon's tables.

Such a part stands between two comment lines that say "generated: NAME..." and "end generated".
"""

import argparse
import json
import re
import subprocess
import sys
from functools import partial
from pathlib import Path

import content_reference
import content_schemas
import key_reference

SOURCE = Path(__file__).resolve().parents[1]
REGION = re.compile(r"^([^\w\n]+generated: ([\w ]*\w).*\n)(?:.*\n)*?(.*end generated)", re.M)


def fill(path, render):
    """The file's path and text, with each part replaced by render(NAME...)."""
    text = (SOURCE / path).read_text(encoding="utf-8")
    return path, REGION.sub(lambda part: part[1] + render(*part[2].split()) + part[3], text)


def outputs(tables, build):
    yield fill("docs/configuration.md", partial(key_reference.markdown, tables))
    yield fill("docs/man/paneld.ini.5", partial(key_reference.man, tables))

    members, panelctl = tables["content"], build / "clients" / "panelctl"
    yield fill("docs/api.md", partial(content_reference.api_table, members))
    yield fill("docs/panelctl.md", partial(content_reference.panelctl_table, members))
    yield fill("docs/man/panelctl.1", partial(content_reference.panelctl_man, members, panelctl))
    yield fill("web/members.js", partial(content_reference.web_rows, members))
    openapi = "daemon/http/openapi.json"
    yield openapi, content_schemas.update(members, (SOURCE / openapi).read_text(encoding="utf-8"))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build directory")
    parser.add_argument("--check", action="store_true", help="only fail if a file is stale")
    arguments = parser.parse_args()
    tables = json.loads(subprocess.check_output([arguments.build / "tools" / "tables"]))

    stale = []
    for path, text in outputs(tables, arguments.build):
        if (SOURCE / path).read_text(encoding="utf-8") != text:
            stale.append(str(path))
            if not arguments.check:
                (SOURCE / path).write_text(text, encoding="utf-8")
                print(f"Wrote {path}")
    if stale and arguments.check:
        sys.exit(f'Out of date: {", ".join(stale)}. Run "./run generate".')


if __name__ == "__main__":
    main()
