-- Row for row with the solver's loads.
select _pier, _load, allowed_factor, dead_share, long_term_share
from loads semi join solving using (_pier)
order by _pier, _load
