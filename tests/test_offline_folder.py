"""The offline folder for Windows, built from made-up wheels and a made-up Python, and its launcher."""

import importlib
import re
import runpy
from pathlib import Path
from zipfile import ZipFile

import pytest

from pileline import cli, launcher
from pileline.warehouse import long_paths

TOOLS = Path(__file__).parents[1] / "tools"
LOCK = """# a header
a==1 ; python_full_version < '3.12'
a==2 ; python_full_version >= '3.12'
b-c==1
for-windows==1 ; sys_platform == 'win32'
for-linux==1
for-extra==1
for-tests==1
"""


def write_zip(path, files):
    with ZipFile(path, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return path


def write_wheel(folder, name, version, needs=(), tag="py3-none-any"):
    about = f"{name}-{version}.dist-info"
    needed = "".join(f"Requires-Dist: {need}\n" for need in needs)
    files = {
        f"{about}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n{needed}",
        f"{about}/WHEEL": f"Wheel-Version: 1.0\nTag: {tag}\n",
        f"{about}/licenses/TERMS": f"the terms of {name}",
        f"{name}-{version}.data/platlib/{name}/__init__.py": f"{version} {tag}",
        f"{name}-{version}.data/scripts/{name}": "",
    }
    return write_zip(folder / f"{name}-{version}-{tag}.whl", files)


@pytest.fixture(scope="module")
def tool():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(TOOLS)
        return importlib.import_module("windows_bundle")


@pytest.fixture(scope="module")
def folder(tool, tmp_path_factory):
    index, work = tmp_path_factory.mktemp("index"), tmp_path_factory.mktemp("work")
    for version, tag in ((1, "py3-none-any"), (2, "cp313-cp313-win_amd64"), (2, "cp313-cp313-linux_x86_64")):
        write_wheel(index, "a", version, ["B.c[more]", "for-linux ; sys_platform == 'linux'"], tag)
    write_wheel(index, "b_c", 1, ["a", "for-windows ; os_name == 'nt'", "for-extra ; extra == 'more'"])
    for name in ("for_windows", "for_linux", "for_extra", "for_tests"):
        write_wheel(index, name, 1)
    own = write_wheel(work, "pileline", 9, ["a>=1", "for-tests ; extra == 'test'"])
    files = dict.fromkeys(tool.NEEDED_OF_PYTHON, "Python's") | {"python313._pth": "python313.zip\n.\nimport site\n"}
    python = write_zip(work / "python.zip", files)
    with pytest.MonkeyPatch.context() as patch:
        for name, value in {"NO_INDEX": 1, "FIND_LINKS": index.as_uri(), "DISABLE_PIP_VERSION_CHECK": 1}.items():
            patch.setenv(f"PIP_{name}", str(value))
        wheels = tool.with_dependencies(own, [], LOCK, tool.python_version(python), work / "wheels")
    tool.write_bundle(python, wheels, work / "out.zip")
    with ZipFile(work / "out.zip") as bundle:
        bundle.extractall(work)
    return work / "Pileline"


def test_it_holds_what_windows_needs_at_the_locked_versions_with_the_licences(folder):
    packages = {"pileline", "a", "b_c", "for_windows", "for_extra"}
    assert {path.name for path in (folder / "lib").iterdir() if path.suffix != ".dist-info"} == packages
    assert (folder / "lib/a/__init__.py").read_text() == "2 cp313-cp313-win_amd64"
    assert {path.stem for path in (folder / "licences").iterdir()} == packages | {"Python"}
    assert "the terms of b_c" in (folder / "licences/b_c.txt").read_text()
    assert (folder / "python/python313._pth").read_text().split() == ["python313.zip", ".", "..\\lib"]


def test_its_command_files_call_what_exists_and_its_pages_link_to_each_other(folder):
    commands = [path.read_bytes().decode("gbk") for path in folder.glob("*.cmd")]
    assert len(commands) == 2
    for text in commands:
        module, function = re.search(r'start\.py" ([\w.]+):(\w+)', text).groups()
        assert callable(getattr(importlib.import_module(module), function))
        assert "全部解压缩" in text and text.count("\n") == text.count("\r\n")
    links = re.findall(r'href="([^"#]+)', (folder / "快速上手.html").read_text(encoding="utf-8"))
    assert links and all((folder / link).is_file() for link in links)


def test_it_says_when_it_lies_too_deep_or_lacks_files(folder, monkeypatch):
    longest = max((path for path in folder.rglob("*")), key=lambda path: len(str(path)))

    def fault(limit):
        monkeypatch.setattr(long_paths, "longest_path", lambda: limit)
        return runpy.run_path(str(folder / "python/start.py"))["fault_of"](folder)

    assert fault(len(str(longest))) is None and "too deep" in str(fault(len(str(longest)) - 1))
    monkeypatch.setattr(Path, "exists", lambda path: path != longest)
    assert "Extract the whole zip" in str(fault(None))


def test_a_wrong_python_and_a_stale_lock_are_refused(tool, tmp_path):
    with pytest.raises(tool.BundleError, match=r"vcruntime140_1\.dll"):
        tool.python_version(write_zip(tmp_path / "32.zip", {"python.exe": "", "python313._pth": ""}))
    with pytest.raises(tool.BundleError, match="lacks new"):
        tool.with_dependencies(write_wheel(tmp_path, "pileline", 9, ["new"]), [], LOCK, "3.13", tmp_path / "wheels")


@pytest.mark.parametrize("dropped", [[], ["线路 A"]])
def test_the_launcher_opens_the_workbench_on_what_was_dropped(monkeypatch, dropped):
    served = []
    monkeypatch.setattr("pileline.app.server.serve", lambda *given, browser: served.append((*given, browser)))
    monkeypatch.setattr("pileline.cli.program", lambda: cli.app(standalone_mode=False))
    monkeypatch.setattr("sys.argv", ["start.py", *dropped])
    launcher.main()
    assert served == [(Path(*dropped).absolute() if dropped else None, 0, True)]


def test_a_dropped_path_is_taken_whole_from_explorers_line():
    line = r'C:\WINDOWS\system32\cmd.exe /c ""D:\桥 梁\开始.cmd" A&B^,1 "线路 A""'
    assert [path.name for path in launcher.dropped(["A"], line)] == ["A&B^,1", "线路 A"]
    assert launcher.dropped([], r'cmd.exe /c ""D:\开始.cmd" "') == []
    assert launcher.dropped(["A"], "cmd.exe") == [Path("A").absolute()]
