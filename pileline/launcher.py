"""What the offline folder's launcher does for a double-click, and for what is dropped on it."""

import os
import re
import subprocess
import sys
import webbrowser
from pathlib import Path

from pileline.catalogue import say
from pileline.commands.outcome import SOME_REJECTED

DOCUMENTS = 5  # Windows' CSIDL_PERSONAL


def on_double_click() -> int:
    """Shows the demo's report, and a template to fill in. What the user has changed in either is kept."""
    home = documents() / "Pileline"
    demo, template = (home / str(say(f"windows.{name}_folder")) for name in ("demo", "template"))
    if not any(template.glob("[!.]*")) and (status := _command("init", template)):
        return status
    status = _calculate("run" if any(demo.glob("[!.]*")) else "demo", demo)
    print(say("windows.first_steps", template=template))
    show(template)
    return status


def on_drop(project: Path) -> int:
    """Runs a project's folder or workbook, and shows its report."""
    print(say("windows.running", project=project), flush=True)
    return _calculate("run", project)


def _calculate(command: str, project: Path) -> int:
    status = _command(command, project, "--direct")
    # After a failure, the only report is that of an older input.
    if status in (0, SOME_REJECTED):
        from pileline.flows.launch import warehouse_of
        from pileline.warehouse.store.runs import REPORT_FILE, Warehouse

        # The run's own, since the warehouse's copy stays old while a program holds it.
        show(Warehouse.open(warehouse_of(project, None)).run().folder / REPORT_FILE)
    return status


def _command(*arguments: str | Path) -> int:
    return subprocess.run([sys.executable, "-P", "-m", "pileline", *arguments], check=False).returncode


def documents() -> Path:
    if sys.platform == "win32":
        import ctypes

        # Users often move it to another drive.
        found = ctypes.create_unicode_buffer(260)
        if ctypes.windll.shell32.SHGetFolderPathW(None, DOCUMENTS, None, 0, found) == 0:
            return Path(found.value)
    return Path.home()


def show(path: Path) -> None:
    """As a double-click on it would."""
    if not webbrowser.open(str(path)):
        print(say("windows.not_opened", path=path))


def dropped(arguments: list[str], explorers_line: str) -> list[Path]:
    """Explorer quotes only paths with a space, so cmd cuts `A&B` short and drops a `^`. Its own line has them whole."""
    if whole := re.search(r'(?i) /c ""[^"]+\.cmd" (.*)"\s*$', explorers_line):
        arguments = [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|([^ ]+)', whole[1])]
    return [Path(argument).absolute() for argument in arguments]


def main() -> None:
    os.environ.setdefault("PILELINE_LANGUAGE", "zh")
    projects = dropped(sys.argv[1:], os.environ.get("PILELINE_LAUNCHED_BY", ""))
    try:
        sys.exit(max(map(on_drop, projects)) if projects else on_double_click())
    except KeyboardInterrupt:
        sys.exit(130)
