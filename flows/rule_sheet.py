"""The flow of `pileline rules`: solve the project and a few generated piers, and write what their checks used."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pyarrow as pa

from pileline.catalogue import say
from pileline.flows.direct import DirectRunner
from pileline.flows.line import calculate
from pileline.flows.runner import silent
from pileline.flows.unpublished import RUN_ID
from pileline.reports.exports.rule_examples import CheckedLine, Examples
from pileline.reports.exports.rule_sheet import write_sheet
from pileline.reports.exports.rules_kept import kept_rows
from pileline.rules.sample_line import sample_line
from pileline.rules.signing import rules_of
from pileline.tasks.prepare.intake import read_input
from pileline.tasks.publish.record import new_record, now
from pileline.warehouse.errors import UsageError
from pileline.warehouse.intake.reading.project import Project, project_config

# Between them, the generated piers meet the rules that go by a setting.
SAMPLE_SETTINGS: tuple[dict[str, Any], ...] = (
    {},
    {"block_moment_at": "tips", "tracks": 1, "track": "ballasted", "speed_kmh": 200},
)


@dataclass(frozen=True)
class WrittenRules:
    path: Path
    rules: int
    verified: int
    lapsed: int  # their signatures were moved to the remarks


def write_rule_sheet(
    project: Project, output: Path, settings: Mapping[str, Any] | None = None, language: str | None = None
) -> WrittenRules:
    """Keeps what the project's rule sheets hold, and what `output` holds if it is one. No run is published."""
    config = project_config(project, settings or {})
    if config.code == "none":
        raise UsageError(say("rule_sheet.needs_code"))
    language = language or config.language
    kept, examples = kept_rows(config, output, language), Examples(config.code)
    sample = {name: _table(rows) for name, rows in sample_line(config.code).items()}
    for own in SAMPLE_SETTINGS:
        with _checked(sample, {"code": config.code} | own) as line:
            examples.take_from(line, is_generated=True)
    with _checked(project, settings or {}) as line:
        examples.take_from(line, is_generated=False)
        counts = line.verdicts_by_rule()
    write_sheet(output, config.settings, examples, counts, kept.cells, language)
    return WrittenRules(output, len(rules_of(config.code)), kept.verified, kept.lapsed)


def _table(rows: list[dict[str, Any]]) -> pa.Table:
    return pa.table({name: [row.get(name) for row in rows] for name in dict.fromkeys(key for r in rows for key in r)})


@contextmanager
def _checked(project: Project, settings: Mapping[str, Any]) -> Iterator[CheckedLine]:
    model = read_input(project, settings).model
    with TemporaryDirectory(prefix="pileline-") as folder:
        line = calculate(model, Path(folder), new_record(RUN_ID, now()), None, DirectRunner(), silent)
        yield CheckedLine(model.database, line.relation)
