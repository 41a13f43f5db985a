"""What every page is given, and how it answers."""

import os
import re
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Annotated, Any

from fastapi import Body, Depends, Request
from fastapi.responses import HTMLResponse, Response
from markupsafe import Markup

from pileline.app.desk import Desk, FileNotOfferedError
from pileline.app.desktop import Preferences
from pileline.app.guard import Guard
from pileline.catalogue import Text, console_language, say
from pileline.reports.book.document.html import as_html
from pileline.reports.book.document.model import Block, Document
from pileline.reports.pages import render

Form = Annotated[dict[str, Any], Body()]
# The lines of the books' style sheet that set a printed working.
WORKINGS = re.compile(r"^(?:\.steps|\.stated|\.answer|\.fixed|math|figure) .*$", re.MULTILINE)


@dataclass
class Workbench:
    guard: Guard
    preferences: Preferences = field(default_factory=Preferences)
    desks: dict[str, Desk] = field(default_factory=dict)

    def open(self, project: Path) -> Desk:
        desk = Desk(project.resolve())
        self.preferences.opened(desk.project)
        return self.desks.setdefault(desk.id, desk)

    def speak(self, language: str) -> None:
        """Errors and commands speak the console's language, so the whole process changes."""
        os.environ["PILELINE_LANGUAGE"] = language

    def close(self) -> None:
        for desk in self.desks.values():
            if desk.job:
                desk.job.cancel()


class _Visit:
    def __init__(self, request: Request) -> None:
        self.request, self.language = request, console_language()
        self.bench: Workbench = request.app.state.bench
        self.root = f"/{self.bench.guard.key}/"
        self._desk = self.bench.desks.get(request.url.path.removeprefix(self.root).partition("/")[0])

    @property
    def desk(self) -> Desk:
        if self._desk is None:
            raise FileNotOfferedError(say("workbench.no_such_page"))
        return self._desk

    def show(self, template: str, status: int = 200, **values: Any) -> HTMLResponse:
        shared = {"root": self.root, "desk": self._desk, "nonce": self.request.state.nonce, "styles": _styles()}
        shared["here"] = f"{self.root}{self._desk.id}/" if self._desk else self.root
        shared["state"] = lambda: state_of(self._desk) if self._desk else {}
        return HTMLResponse(render(__file__, f"{template}.html", self.language, **shared, **values), status)

    def tell(self, *lines: Text | str, status: int = 200) -> HTMLResponse:
        """A part of the page where a script asked, and else a whole page."""
        template = "message" if "x-part" in self.request.headers else "fault"
        return self.show(template, status, lines=lines, is_fault=status >= 400)

    def go(self, desk: Desk, page: str = "project") -> Response:
        return Response(headers={"X-Go": f"{self.root}{desk.id}/{page}"})

    def printed(self, blocks: list[Block]) -> Markup:
        """As a book prints them."""
        blank = Text.verbatim("")
        return body_of(as_html(Document(blank, (blank, blank), blank, blocks), self.language).decode())


Visit = Annotated[_Visit, Depends(_Visit)]


def visit_of(request: Request) -> _Visit:
    return _Visit(request)


def state_of(desk: Desk) -> dict[str, str]:
    """A page asks for this every second, and renews the parts that follow what has changed."""
    try:
        return {
            "input": desk.input_state,
            "runs": " ".join(run.run_id for run in desk.runs()),
            "job": desk.job.state if desk.job else "",
            "outputs": desk.job.state if desk.job and desk.job.status != "running" else "",
        }
    except OSError:  # the folder is away; the parts then say so
        return dict.fromkeys(("input", "runs", "job", "outputs"), "away")


def body_of(page: str) -> Markup:
    """Of a page that `reports` has made, in which users' text is escaped."""
    return Markup(page[page.index("<body>") + len("<body>") : page.rindex("</body>")])


@cache
def _styles() -> Markup:
    report = (files("pileline.reports.line") / "templates" / "line.css").read_text(encoding="utf-8")
    book = (files("pileline.reports.book.document") / "templates" / "page.css").read_text(encoding="utf-8")
    return Markup("\n".join([report, *WORKINGS.findall(book)]))
