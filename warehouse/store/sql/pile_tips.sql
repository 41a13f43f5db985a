-- The layer that each pile ends in, and its length in the rock that runs on unbroken to there.
select ${run} _pile, arg_max_null(stratum, bottom_m) as bearing_stratum,
    if(arg_max(is_rock, bottom_m), max(bottom_m) - coalesce(max(bottom_m) filter (not is_rock), min(top_m)), 0) as socket_m
from passed_layers group by ${run} _pile
