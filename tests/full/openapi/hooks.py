"""What schemathesis cannot learn from the description. It loads this file itself."""

import re

import schemathesis
from schemathesis.core.failures import AcceptedNegativeData
from schemathesis.openapi.checks import RejectedPositiveData

CONTENT_RESOURCES = ("/text", "/pages/{name}", "/notify")
TEXT_MEMBERS = ("text", "label", "unit", "name")
# Limits of the board or of strftime, which the description can give only in words.
CAUSES_BEYOND_A_SCHEMA = (
    "masks, but the panel has",
    "on seven-segment digits",
    " has no G",
    "the clock's format must give",
    "write it with an exponent",
)


def is_literal_text(case, response):
    body = response.request.body or b""
    start = body[:1] if isinstance(body, bytes) else body[:1].encode()
    return case.path.endswith(CONTENT_RESOURCES) and start != b"{"


def swaps_number_and_text(body):
    """The daemon takes one for the other, as the description says in words."""

    def is_swapped(name, value):
        if isinstance(value, dict):
            return swaps_number_and_text(value)
        if name in TEXT_MEMBERS:
            return type(value) in (int, float)
        return isinstance(value, str) and re.fullmatch(r"\s*[-+.\deE]+\s*%?\s*", value)

    return isinstance(body, dict) and any(is_swapped(*member) for member in body.items())


def breaks_dependent_required(response):
    """Schemathesis overlooks that keyword in a nested object; test_openapi.py covers it."""
    return response.request.method == "PATCH" and " goes with " in response.text


def is_beyond_a_schema(response):
    return response.status_code == 400 and any(
        cause in response.json()["error"]["message"] for cause in CAUSES_BEYOND_A_SCHEMA
    )


@schemathesis.hook
def filter_failure(context, failure, case, response):
    if isinstance(failure, AcceptedNegativeData):
        # A string over its limit is refused too, with a status that schemathesis does not expect.
        is_lenient = is_literal_text(case, response) or swaps_number_and_text(case.body)
        return response.status_code != 413 and not is_lenient
    if isinstance(failure, RejectedPositiveData):
        return not is_beyond_a_schema(response) and not breaks_dependent_required(response)
    return True
