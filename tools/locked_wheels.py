"""The Windows wheels that Pileline needs, at the versions of requirements.lock, fetched by pip on any system."""

import re
import subprocess
import sys
from collections.abc import Iterable
from email.message import Message
from email.parser import BytesParser
from pathlib import Path
from zipfile import ZipFile

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name


class BundleError(Exception):
    """The folder cannot be built; the message says why."""


def pip(*arguments: str | Path) -> None:
    if subprocess.run([sys.executable, "-m", "pip", "--quiet", *arguments], check=False).returncode:
        raise BundleError(f"pip {arguments[0]} failed; its own message is above.")


def metadata_of(wheel: Path) -> Message:
    with ZipFile(wheel) as archive:
        (name,) = (name for name in archive.namelist() if re.fullmatch(r"[^/]+\.dist-info/METADATA", name))
        return BytesParser().parsebytes(archive.read(name))


def with_dependencies(wheel: Path, extras: Iterable[str], lock: str, python: str, folder: Path) -> list[Path]:
    """The wheel, and all that it needs on that version of Python, downloaded into an empty folder.

    pip would judge markers such as `sys_platform` by the computer that it runs on, so they are followed here.
    """
    lines = (line for line in lock.splitlines() if line.strip() and not line.lstrip().startswith("#"))
    pins = {canonicalize_name(pin.name): pin.specifier for pin in _for_windows(lines, python)}
    root = canonicalize_name(metadata_of(wheel)["Name"])
    wheels = {root: wheel}
    followed: set[tuple[str, str]] = set()
    wanted = {(root, extra) for extra in ("", *extras)}
    while wanted := wanted - followed:
        names = sorted({name for name, _ in wanted} - wheels.keys())
        if unlocked := [name for name in names if name not in pins]:
            raise BundleError(f"requirements.lock lacks {', '.join(unlocked)}. Its header says how to renew it.")
        if names:
            target = "--platform", "win_amd64", "--python-version", python, "--only-binary", ":all:"
            pip("download", "--no-deps", *target, "--dest", folder, *(f"{name}{pins[name]}" for name in names))
            wheels |= {canonicalize_name(path.name.partition("-")[0]): path for path in folder.glob("*.whl")}
        followed |= wanted
        wanted = {
            (canonicalize_name(need.name), its_extra)
            for name, extra in wanted
            for need in _for_windows(metadata_of(wheels[name]).get_all("Requires-Dist", []), python, extra)
            for its_extra in ("", *need.extras)
        }
    return [wheels[name] for name in sorted(wheels)]


def _for_windows(requirements: Iterable[str], python: str, extra: str = "") -> list[Requirement]:
    windows = {
        "os_name": "nt",
        "sys_platform": "win32",
        "platform_system": "Windows",
        "platform_machine": "AMD64",
        "implementation_name": "cpython",
        "platform_python_implementation": "CPython",
        "python_version": python,
        "python_full_version": f"{python}.0",
        "extra": extra,
    }
    return [need for need in map(Requirement, requirements) if not need.marker or need.marker.evaluate(windows)]
