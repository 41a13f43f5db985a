-- Row for row with the solver's loads.
select _pier, _load, allowed_factor, dead_share, long_term_share, shaft_bend_long_mm, shaft_bend_trans_mm
from loads semi join solving using (_pier)
order by _pier, _load
