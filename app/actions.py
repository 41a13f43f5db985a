"""The commands that the pages offer, with their options. Each has its words in the catalogue's `workbench.toml`."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from pileline.catalogue import Text, say

NEXT_COMMAND = re.compile(r"(?:(?<=: )|(?<=：))pileline (check|run) .+")


@dataclass(frozen=True)
class Option:
    """`--name`. One that is left blank is not passed, so the command's own default holds."""

    name: str
    kind: Literal["flag", "number", "text", "choice", "bridge", "run", "piers", "items"]
    choices: tuple[str, ...] = ()
    hint: str = ""

    @property
    def title(self) -> Text:
        return say(f"workbench.option_{self.name.replace('-', '_')}")

    def arguments(self, value: Any) -> Iterator[str]:
        if self.kind == "flag":
            yield from [f"--{self.name}"] * bool(value)
            return
        text = ",".join(map(str, value)) if isinstance(value, list) else str(value or "")
        words = re.split("[,，、]", text) if self.kind == "piers" else [text]
        yield from (f"--{self.name}={word.strip()}" for word in words if word.strip())


@dataclass(frozen=True)
class Action:
    name: str
    command: str  # its fields are filled in word by word, so a path stays one argument
    options: tuple[Option, ...] = ()
    suffix: str | None = None  # of what it writes in `outputs`; empty for a folder

    def arguments(self, form: Mapping[str, Any], **fields: object) -> list[str]:
        chosen = [argument for option in self.options for argument in option.arguments(form.get(option.name))]
        return [*(word.format(**fields) for word in self.command.split()), *chosen]

    def in_page_words(self, line: str) -> str:
        """A line that the command printed, naming the page's fields and buttons in place of flags and commands."""
        for option in self.options:
            field = str(say("workbench.named_option", title=option.title))
            line = field.join(re.split(rf"(?<![\w-])--{option.name}(?![\w-])", line, flags=re.ASCII))
        return NEXT_COMMAND.sub(lambda found: str(say(f"workbench.next_{found[1]}")), line)


BRIDGE, LABEL = Option("bridge", "bridge"), Option("label", "text")
OF_BOOKS = (
    Option("format", "choice", ("docx", "html")),
    BRIDGE,
    Option("changed-since", "run"),
    Option("revision", "text"),
    Option("failing", "flag"),
    Option("brief", "flag"),
)
OF_RUN = "{results} --run={run} --output={output} --language={language}"

CALCULATING = (
    Action("run", "run {project} --direct", (LABEL, Option("force", "flag"))),
    Action(
        "design",
        "design {project} --direct --write={output}",
        (
            Option("step", "number", hint="0.5"),
            Option("least", "number", hint="6"),
            Option("lengths-per-bridge", "number"),
            Option("least-socket", "text"),
            Option("bridge", "text"),
            Option("pier", "piers"),
            Option("bars", "flag"),
            Option("only-longer", "flag"),
            Option("without", "items"),
        ),
        "",
    ),
)
ISSUING = (
    Action("books", f"books {OF_RUN}", OF_BOOKS, ""),
    Action("volumes", f"books {OF_RUN} --volume", OF_BOOKS, ""),
    Action("workbook", f"export {OF_RUN} --format=xlsx", (BRIDGE,), ".xlsx"),
    Action("drawings", f"export {OF_RUN} --format=dxf", (BRIDGE,), ""),
    Action("changes", "diff {results} {since} {run} --output={output} --language={language}", (), ".xlsx"),
    Action("rules", "rules {project} --output={output} --language={language}", (), ".xlsx"),
)
IMPORTING = Action(
    "import",
    "import --output={folder} --language={language}",
    (
        Option("bridge", "text"),
        Option("force-unit", "choice", ("", "kN", "tf")),
        Option("cells", "choice", ("", "depth", "thickness", "elevation")),
        Option("replace", "flag"),
    ),
)
ACTIONS = {action.name: action for action in (*CALCULATING, *ISSUING)}
