"""Where other programs depart from the codes' rules as Pileline takes them."""

from pileline.rules.conventions.bcad import Bcad
from pileline.rules.conventions.plain import Conventions
from pileline.rules.conventions.tz2008 import Tz2008

CONVENTIONS: dict[str, Conventions] = {"pileline": Conventions(), "tz2008": Tz2008(), "bcad": Bcad()}
