"""`report.html`: the verdict on a whole line, in one offline file."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from pileline.catalogue import entries
from pileline.reports.line.sections import Sections
from pileline.reports.pages import render
from pileline.rules.items import ITEMS
from pileline.warehouse.engine import memory_database
from pileline.warehouse.errors import Problem, findings
from pileline.warehouse.intake.checking.findings import rejects_pier
from pileline.warehouse.schema.settings import shown_settings, stored_settings
from pileline.warehouse.store.runs import Run

Books = Mapping[tuple[str, str], str]
# The catalogue's entries that the page's scripts use, by subject and the start of their names.
SCRIPT_WORDS = {
    "terms": ("",),
    "report_script": ("",),
    "checks": ("item_", "kind_", "basis_"),
    "nonlinear": ("no_equilibrium", "m_method_", "n_m", "q_max", "m_max", "shaft_m_max", "cap_move"),
}


def write_line_report(run: Run, path: Path) -> None:
    path.write_text(line_report(run), encoding="utf-8")


def line_report(run: Run, language: str | None = None, books: Books | None = None) -> str:
    """`books` gives the address of each book by (bridge, pier), relative to the page."""
    settings = stored_settings(run.record["settings"])
    language = language or settings["language"]
    with memory_database() as database, ThreadPoolExecutor(1) as beside:
        sections = Sections(database, run)
        section = beside.submit(sections.long_section)
        problems = sections.problems()
        parts: dict[str, Any] = {
            "audit": sections.audit(),
            "checks": sections.checks() if settings["code"] != "none" else None,
            "design": sections.design(),
            "nonlinear": sections.nonlinear(),
            "unread": sections.unread(),
            "section": section.result(),
        }
    found = {kind: findings(p for p in problems if p.severity == kind) for kind in ("error", "warning")}
    return render(
        __file__,
        "line.html",
        language,
        run=run.record,
        least_items=[name for name, item in ITEMS.items() if item.least],
        settings=shown_settings(settings),
        rejected=_rejected(problems),
        books=[[*name, address] for name, address in (books or {}).items()],
        script_words=_script_words(language),
        **parts,
        **found,
    )


def _script_words(language: str) -> dict[str, str]:
    return {
        name: entry[language]
        for subject, starts in SCRIPT_WORDS.items()
        for name, entry in entries(subject).items()
        if name.startswith(starts)
    }


def _rejected(problems: list[Problem]) -> list[str]:
    named = (problem for problem in problems if problem.pier_id is not None and rejects_pier(vars(problem)))
    return list(dict.fromkeys(f"{problem.bridge} {problem.pier_id}".strip() for problem in named))
