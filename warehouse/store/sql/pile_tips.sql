-- The layer that each pile ends in, and its length in the rock that runs on unbroken to there.
select ${run} _pile, arg_max_null(stratum, bottom_m) as bearing_stratum,
    case when arg_max(is_rock, bottom_m) then max(bottom_m) - coalesce(max(bottom_m) filter (not is_rock), min(top_m)) else 0 end as socket_m
from passed_layers group by ${run} _pile
