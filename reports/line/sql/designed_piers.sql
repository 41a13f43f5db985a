with logs as (
    select _pier, min(top_m) as ground_m, list(bottom_m order by bottom_m) as bottoms, list(tone order by bottom_m) as tones
    from pier_strata left join named_strata using (name) group by _pier
)
select a._pier as key, status, given_length_m as given, length_m as length, best_length_m as best, layout_id, pile_type,
    item, thousandths(ratio) / 1000 as ratio, governed_by, missing,
    round(given_concrete_m3, 1) as given_concrete, round(concrete_m3, 1) as concrete, ground_m, bottoms, tones
from $designs join $method_audit a using (bridge, pier_id) left join logs on a._pier = logs._pier
order by key
