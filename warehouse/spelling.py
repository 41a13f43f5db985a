"""Text for a stream that lacks some characters, as Chinese Windows' pipes lack those of m³ and kN/m⁴."""

import codecs
import re
import unicodedata

SPELLED = "pileline-spelled"  # for a stream's `errors`
RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+")
LOOK_ALIKE = {"−": "-", "⁄": "/", "⋅": "*", "∙": "*", "•": "*", "·": "*", "⌀": "D", "…": "...", "→": "->"}


def spelled(text: str, encoding: str | None) -> str:
    return text if text.isascii() or not encoding else text.encode(encoding, SPELLED).decode(encoding)


def _spell(error: UnicodeError) -> tuple[str, int]:
    """A sign as one would type it. Any other character shows its number, never a wrong letter."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    if power := RAISED.match(error.object, error.start):
        return "^" + _typed(power[0]), power.end()
    letter = error.object[error.start]
    typed = _typed(letter)
    if "/" in typed and len(typed) > 1:  # 1½ must not read 11/2
        typed = f"({typed})"
    return typed if typed.isascii() else letter.encode("ascii", "backslashreplace").decode(), error.start + 1


def _typed(signs: str) -> str:
    return "".join(LOOK_ALIKE.get(sign, sign) for sign in unicodedata.normalize("NFKC", signs))


codecs.register_error(SPELLED, _spell)
