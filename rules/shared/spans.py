"""What limits go by: the span and the track.

L is `span_m`, the shorter span beside the pier. Ballasted track goes by `speed_kmh`: it is `fast` above 200, `medium`
above 160, and else `slow`.
"""

from pileline.rules.numbers import MEMORY, Number
from pileline.rules.site.site import Code
from pileline.rules.words import Words

NUMBERS = (
    Number(
        "least_span_m", "the least span in a limit", "限值计算采用的最小跨度", railway=MEMORY(24), highway=MEMORY(25)
    ),
)
FAST_KMH, SLOW_KMH = 200, 160


def track_class(code: Code) -> Words:
    """A speed between two of the code's classes takes the stricter."""
    if code.track == "ballastless" or code.speed_kmh is None:
        return Words.one("ballastless")
    return Words.one("fast" if code.speed_kmh > FAST_KMH else "medium" if code.speed_kmh > SLOW_KMH else "slow")
