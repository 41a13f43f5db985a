"""Tries Pileline on this Windows computer, and writes what happened to a log. See docs/windows.md."""

import argparse
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

import httpx

from pileline.warehouse.long_paths import longest_path

CHECKOUT = Path(__file__).resolve().parents[1]
PILELINE = subprocess.list2cmdline([sys.executable, "-P", "-m", "pileline"])
TOO_DEEP = "很深的文件夹" * 30


class Trial:
    def __init__(self, folder: Path, log: TextIO) -> None:
        self.folder, self.log, self.failures = folder, log, 0

    def step(self, name: str, line: str, *expected: str, status: int = 0, folder: Path | None = None) -> None:
        """The line is passed on as a user would type it."""
        chinese = os.environ | {"PILELINE_LANGUAGE": "zh", "PYTHONIOENCODING": "gbk"}
        ran = subprocess.run(line, cwd=folder or self.folder, env=None if folder else chinese, capture_output=True)
        said = (ran.stdout + ran.stderr).decode("gbk", "replace").replace("\r\n", "\n")
        as_expected = ran.returncode == status and all(text in said for text in expected)
        self.note(name, as_expected, line, said, f"exit status {ran.returncode}")

    def note(self, name: str, as_expected: bool, *details: str) -> None:
        self.failures += not as_expected
        print(verdict := f"{'ok    ' if as_expected else 'FAILED'} {name}", flush=True)
        print(verdict, *details, "", sep="\n", file=self.log, flush=True)


@contextmanager
def held(path: Path, readable: bool = True) -> Iterator[None]:
    """As Excel and Word hold a file."""
    import _winapi

    handle = _winapi.CreateFile(str(path), _winapi.GENERIC_READ, int(readable), 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


def try_commands(trial: Trial) -> None:
    line, books = r'".\线路 A\"', trial.folder / "计算 书"
    trial.step("the demo, under Prefect", f"{PILELINE} demo 示例")
    trial.step("the demo's closure", f"{PILELINE} run 示例 --direct --format json", '"two_way_open": 0')
    trial.step("books by several processes", f"{PILELINE} books 示例 --failing --output 不满足")
    trial.step("a template", f"{PILELINE} init {line}")
    trial.step("a checked run", f"{PILELINE} run {line} --direct --set code=railway", "检算结果")
    trial.step("units through a pipe", f"{PILELINE} sql {line} layers --views", "kN/m^4")
    trial.step("an Excel export", f"{PILELINE} export {line} --format xlsx --output 成果.xlsx")
    write_books = f'{PILELINE} books {line} --format docx --output "{books.name}"'
    trial.step("Word books", write_books)
    if trial.failures:
        return
    with held(book := min(books.glob("*.docx"))):
        trial.step("a book that is open", write_books, f"{book.name} 无法覆盖", "已输出 1 份", status=1)
    with held(trial.folder / "线路 A" / "line.xlsx", readable=False):
        trial.step("an input that is locked", f"{PILELINE} check {line}", "请先关闭", status=2)
    deep = ("路径太深", 2) if longest_path() else ("已发布", 0)
    trial.step("a long path", f"{PILELINE} run {line} --direct --out {TOO_DEEP}", deep[0], status=deep[1])


def try_workbench(trial: Trial) -> None:
    project = trial.folder / "线路 A"
    chinese = os.environ | {"PILELINE_LANGUAGE": "zh", "USERPROFILE": str(trial.folder)}
    with subprocess.Popen(f'{PILELINE} app "{project}" --no-browser', env=chinese, stdout=subprocess.PIPE) as server:
        try:
            assert server.stdout
            address = server.stdout.readline().decode().strip().removesuffix("project")
            with httpx.Client(base_url=address, headers={"X-Part": "1"}, trust_env=False, timeout=300) as client:
                _use_workbench(trial, client, project)
        finally:
            server.terminate()


def _use_workbench(trial: Trial, client: httpx.Client, project: Path) -> None:
    def expect(name: str, page: str, words: str) -> None:
        trial.note(f"the workbench: {name}", words in page, page[-2000:])

    def job(name: str) -> str:
        client.post(f"start/{name}", json={"force": True})
        while "job running" in (page := client.get("job").text):
            time.sleep(0.5)
        return page

    with held(project / "line.xlsx", readable=False):
        expect("an input that is locked", client.get("findings").text, "请先关闭")
    client.post("check")
    form = {"bridge": "示例大桥", "pier": "1", "input_state": client.get("state").json()["input"], "length_m": 30}
    (project / "~$line.xlsx").write_bytes(b"Excel notes here who has it open")
    with held(project / "line.xlsx"):
        expect("an input that is open", client.get("findings").text, 'class="counts"')
        expect("a run", job("run"), "job done")
        expect("a trial", client.post("try", json=form).text, 'id="cells"')
        expect("its curves", client.post("curves", json=form).text, "<svg")
        expect("its copy", client.post("copy", json=form).text, "打开此副本")
    expect("the line", client.get("line").text, 'id="check-verdict"')
    expect("a pier", client.get("pier", params={"pier": "1"}).text, "<math")
    expect("SQL", client.post("query", json={"query": "select bridge || '³' from piers"}).text, "示例大桥³")
    expect("volumes", job("volumes"), "job done")
    client.post("start/design", json={})
    client.post("cancel")
    expect("a cancelled design", client.get("job").text, "job cancelled")
    expect("a design", job("design"), "job done")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-tests", action="store_true", help="only the commands")
    parser.add_argument("--log", type=Path, default=Path("windows.log"))
    given = parser.parse_args()
    if sys.platform != "win32":
        sys.exit("This script is for Windows.")
    folder = Path(tempfile.mkdtemp(prefix="试用 "))
    with given.log.open("w", encoding="utf-8") as log:
        print(platform.platform(), sys.version, "", sep="\n", file=log)
        trial = Trial(folder, log)
        try_commands(trial)
        try_workbench(trial)
        for marks in () if given.no_tests else ("not processes", "processes"):
            tests = subprocess.list2cmdline([sys.executable, "-P", "-m", "pytest", "-q", "-m", marks])
            trial.step(f"the tests: {marks}", tests, folder=CHECKOUT)
    print(f"The log is {given.log}. Open the workbooks and Word books in {folder} to see them in Excel and Word.")
    sys.exit(trial.failures > 0)


if __name__ == "__main__":
    main()
