"""The line that says which run a filed table or a drawing comes from."""

from collections.abc import Mapping
from typing import Any

from pileline.catalogue import Text, say

PROGRAMS = {"tz2008": "TZ2008", "bcad": "BCAD_PILE"}


def origin_text(run: Mapping[str, Any], settings: Mapping[str, Any]) -> Text:
    code = say("filed.without_code" if settings["code"] == "none" else f"checks.code_{settings['code']}")
    origin = say(
        "filed.origin", run=run["run_id"], date=f"{run['finished_at']:%Y-%m-%d}", version=run["version"], code=code
    )
    program = PROGRAMS.get(settings["conventions"])
    return say("filed.origin_conventions", origin=origin, program=program) if program else origin
