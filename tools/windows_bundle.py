"""Builds the offline folder for Windows as one zip, on any system. See docs/windows.md."""

import argparse
import re
import sys
import tempfile
import tomllib
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from locked_wheels import BundleError, metadata_of, pip, with_dependencies
from markdown_it import MarkdownIt

CHECKOUT = Path(__file__).resolve().parents[1]
PARTS = CHECKOUT / "tools" / "offline_folder"
# Short names, since Windows limits a whole path and Prefect's own are long.
TOP, PACKAGES = "Pileline", "lib"
LAUNCHER, QUICK_START = "双击开始（或拖入项目）.cmd", "快速上手.html"
# A clean Windows lacks the two runtimes, and only python.org's 64-bit zips have the second.
NEEDED_OF_PYTHON = ("python.exe", "vcruntime140.dll", "vcruntime140_1.dll", "LICENSE.txt")
LICENCE = re.compile(r"\.dist-info/licenses/|(^|/)(licen[cs]e|copying|notice)[^/]*(?<!\.py)$", re.IGNORECASE)

Files = Iterator[tuple[str, bytes]]


def python_version(python: Path) -> str:
    """Of an embeddable zip that the folder can be built from."""
    with ZipFile(python) as archive:
        names = archive.namelist()
    minors = [found[1] for name in names if (found := re.fullmatch(r"python3(\d+)\._pth", name))]
    if lacking := [name for name in NEEDED_OF_PYTHON if name not in names] + ["python3*._pth"] * (not minors):
        raise BundleError(f"{python} lacks {', '.join(lacking)}. Give the Windows embeddable package (64-bit).")
    if int(minors[0]) < 11:
        raise BundleError(f"{python} holds Python 3.{minors[0]}, and Pileline needs 3.11 or later.")
    return f"3.{minors[0]}"


def write_bundle(python: Path, wheels: list[Path], output: Path) -> None:
    files = chain(_python(python), *map(_package, wheels), _command_files(), _manual())
    draft = output.with_name(f"{output.name}.part")
    output.parent.mkdir(parents=True, exist_ok=True)
    try:
        with ZipFile(draft, "w", ZIP_DEFLATED) as bundle:
            written: dict[str, int] = {}
            for name, content in files:
                if name.lower() not in written:
                    bundle.writestr(f"{TOP}/{name}", content)
                if written.setdefault(name.lower(), hash(content)) != hash(content):
                    raise BundleError(f"Two packages hold different files as {name}.")
            deepest = max(bundle.namelist(), key=len).removeprefix(f"{TOP}/")
            bundle.writestr(f"{TOP}/python/deepest.txt", deepest)
        draft.replace(output)
    finally:
        draft.unlink(missing_ok=True)


def _members(path: Path) -> Files:
    with ZipFile(path) as archive:
        yield from ((name, archive.read(name)) for name in archive.namelist() if not name.endswith("/"))


def _python(python: Path) -> Files:
    for name, content in _members(python):
        if name.endswith("._pth"):
            # Without `import site`, no package of another Python on the computer is seen.
            content = f"{Path(name).stem}.zip\r\n.\r\n..\\{PACKAGES}\r\n".encode()
        elif name == "LICENSE.txt":
            yield "licences/Python.txt", content
        yield f"python/{name}", content
    yield "python/start.py", (PARTS / "start.py").read_bytes()


def _package(wheel: Path) -> Files:
    """The wheel as pip would install it, without its scripts, and its licences as one file."""
    about = metadata_of(wheel)
    stated = [f"{key}: {value}" for key, value in about.items() if "License" in key or "License ::" in str(value)]
    licences = ["\n".join([f"{about['Name']} {about['Version']}", *stated]).encode(errors="replace")]
    for name, content in _members(wheel):
        if LICENCE.search(name):
            licences.append(f"==== {name}\n\n".encode() + content)
        name = re.sub(r"^[^/]+\.data/(purelib|platlib)/", "", name)
        if not re.match(r"[^/]+\.data/", name):
            yield f"{PACKAGES}/{name}", content
    yield f"licences/{about['Name']}.txt", b"\n\n".join(licences)


def _command_files() -> Files:
    sentences = tomllib.loads((CHECKOUT / "pileline" / "catalogue" / "windows.toml").read_text(encoding="utf-8"))
    for name, source in ((LAUNCHER, "launcher.cmd"), ("pileline.cmd", "pileline.cmd")):
        text = (PARTS / source).read_text(encoding="utf-8").format_map(sentences["not_unpacked"])
        # cmd reads a file in the system's code page, and misses labels without CR LF.
        yield name, text.replace("\n", "\r\n").encode("gbk")


def _manual() -> Files:
    """As HTML, which any Windows opens."""
    docs = CHECKOUT / "docs"
    yield QUICK_START, _page(docs / "quickstart.zh.md", "docs/")
    yield from ((f"docs/{page.stem}.html", _page(page, "")) for page in sorted(docs.glob("*.md")))
    yield from ((f"docs/{picture.name}", picture.read_bytes()) for picture in sorted(docs.glob("*.png")))


def _page(source: Path, others: str) -> bytes:
    body = MarkdownIt().enable("table").render(source.read_text(encoding="utf-8"))
    body = re.sub(r'href="([\w.-]+)\.md', rf'href="{others}\1.html', body)
    page = (PARTS / "page.html").read_text(encoding="utf-8")
    return page.replace("{language}", "zh" if ".zh" in source.name else "en").replace("{body}", body).encode()


def build(python: Path, output: Path, extras: Iterable[str]) -> None:
    version, lock = python_version(python), (CHECKOUT / "requirements.lock").read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory(prefix="pileline-") as scratch:
        own = Path(scratch, "own")
        pip("wheel", "--no-deps", "--wheel-dir", own, CHECKOUT)
        wheels = with_dependencies(next(own.glob("*.whl")), extras, lock, version, Path(scratch, "libraries"))
        write_bundle(python, wheels, output)
    print(f"Wrote {output}: Python {version}, {len(wheels)} packages, {output.stat().st_size / 1e6:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--python", type=Path, required=True, metavar="EMBEDDABLE.zip", help="python.org's, 64-bit")
    parser.add_argument("--output", type=Path, required=True, metavar="FILE.zip")
    parser.add_argument("--extra", action="append", default=[], choices=("dask", "postgres"))
    given = parser.parse_args()
    try:
        if given.output.resolve() == given.python.resolve():
            raise BundleError("--output would replace the embeddable zip.")
        build(given.python, given.output, given.extra)
    except (BundleError, BadZipFile, OSError) as error:
        sys.exit(f"Nothing was written. {error}")


if __name__ == "__main__":
    main()
