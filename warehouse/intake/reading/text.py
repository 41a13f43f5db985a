"""Bytes to text, and the forms in which typed text is compared."""

import codecs
import re
import unicodedata
from functools import lru_cache

import pyarrow as pa

from pileline.catalogue import say
from pileline.warehouse.errors import refusal

MARKS = [
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
PIECE = 1 << 20
INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"
SPACES = " \t\r\n\x0b\x0c\x1a\u00a0\u2002\u2003\u2007\u2009\u202f\u3000" + INVISIBLE
_DROP_INVISIBLE = dict.fromkeys(map(ord, INVISIBLE))
_HALF_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)} | _DROP_INVISIBLE
_HALF_WIDTH_IN_IDS = {
    wide: code for wide, code in _HALF_WIDTH.items() if code is None or re.match(r"[\w#+./-]", chr(code))
}


def decode(data: bytes, source: str, encoding: str | None = None) -> str:
    return as_utf8(data, source, encoding)[0].decode().removeprefix("\ufeff")


def as_utf8(data: bytes, source: str, encoding: str | None = None) -> tuple[bytes, str]:
    """The text in UTF-8, and the encoding that it had. Piece by piece, since a `str` may be four times as large."""
    marked = next((name for mark, name in MARKS if data.startswith(mark)), None)
    for name in [marked] if marked else _likely_encodings(data, encoding):
        try:
            if name == "utf-8":
                _require_utf8(data)
                return data, name
            pieces = codecs.iterdecode((data[at : at + PIECE] for at in range(0, len(data), PIECE)), name)
            return b"".join(piece.encode() for piece in pieces), name
        except (LookupError, TypeError):
            raise refusal("settings", say("settings.no_encoding", name=name), "pileline.toml") from None
        except (UnicodeError, pa.ArrowInvalid):
            continue
    raise refusal("unreadable", say("files.encoding"), source, retry=True)


def _require_utf8(data: bytes) -> None:
    """Arrow checks the bytes where they lie, as one long string."""
    ends = pa.array([0, len(data)], pa.int64()).buffers()[1]
    pa.Array.from_buffers(pa.large_string(), 1, [None, ends, pa.py_buffer(data)]).validate(full=True)


def _likely_encodings(data: bytes, stated: str | None) -> list[str]:
    start = data[:4096].rstrip(b"\0")
    if b"\n\0" in start or b"\0\n" in start or start.count(0) > len(start) / 4:
        return ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    if stated:
        return [stated]
    # Some GBK characters are also valid UTF-8, of letters that no table of piers holds.
    if not data.isascii() and not re.search(rb"[\xc2\xc3\xce\xcf\xe0-\xff]", data):
        return ["gb2312", "utf-8", "gb18030"]
    return ["utf-8", "gb18030"]


def looks_garbled(text: str) -> bool:
    """Whether text that was read as GBK holds too many rare characters to be Chinese."""
    foreign = re.sub(r"[\x00-\x7f]+", "", text)
    # GB 2312 has its signs and its common characters in the rows up to D7.
    common = sum(b"\xa1" <= letter.encode("gb2312", "ignore") < b"\xd8" for letter in foreign)
    return common < 0.7 * len(foreign)


def plain(text: str) -> str:
    """Lower case, half width and trimmed."""
    return unicodedata.normalize("NFKC", text.translate(_DROP_INVISIBLE)).casefold().strip(SPACES)


@lru_cache(maxsize=8192)
def squashed(text: str) -> str:
    """A name without its case and separators."""
    return re.sub(r"[\s_\-.*:·]", "", plain(text)).replace("粘", "黏")


def as_id(text: str) -> str:
    """An id stays as typed, but for full-width letters and digits and odd spaces."""
    return " ".join(text.translate(_HALF_WIDTH_IN_IDS).split())


def loose_id(text: str) -> str:
    """The form in which a reference may still match an id that is spelt a little differently."""
    return re.sub(r"^(\d+)\.0+$", r"\1", text.translate(_HALF_WIDTH).casefold())
