r"""A folder as tab completion writes it: ".\line A\". Windows takes the \" for a quotation mark within the text."""

import re
import sys
from pathlib import Path

# A stretch in quotes, read from the left. The group is set where the first quote after the opening one is such a \".
QUOTED = re.compile(r'\\"|"(?:([^"]*[^"\\])\\"(?=\s|$)|(?:\\.|[^"\\])*"?)')


def with_folders_closed(line: str) -> str:
    """Doubles that backslash. Text that a script has quoted properly, such as a query, stays as it is."""

    def closed(found: re.Match[str]) -> str:
        text = found[1]
        never_closed = re.sub(r"\\.", "", line[found.end() :]).count('"') % 2 == 0
        is_folder = text and (never_closed or "\\" in text or Path(text).is_dir())
        return f'"{text}\\\\"' if is_folder else found[0]

    return QUOTED.sub(closed, line)


def mend_arguments() -> None:
    """By the time that they are split, the options after such a folder have become part of its name."""
    given = sys.argv[1:]
    if sys.platform == "win32" and any('"' in argument for argument in given):
        import ctypes

        own_line, split = ctypes.WinDLL("kernel32").GetCommandLineW, ctypes.WinDLL("shell32").CommandLineToArgvW
        own_line.restype, split.restype = ctypes.c_wchar_p, ctypes.POINTER(ctypes.c_wchar_p)
        line, count = own_line(), ctypes.c_int()
        # A program that has set `sys.argv` itself is left alone.
        if sys.orig_argv[-len(given) :] == given and (mended := with_folders_closed(line)) != line:
            words = split(mended, ctypes.byref(count))
            sys.argv[1:] = words[len(sys.orig_argv) - len(given) : count.value]
