-- Which piles are driven is as the checks take it. Decimals make the sums the same in any order of the rows.
with drilled_piles as (
    select ${run} _pier, _pile, bridge, pier_id, head_elev_m, down
    from built_piles
    join (select ${run} json_extract_string(settings, 'code') as code from $runs) $same_run
    where bearing = 'bored_friction' or (bearing <> 'driven_friction' and (
        hole_diameter_m is not null or coalesce(drilled, bearing <> 'end_bearing' or code is distinct from 'railway')
    ))
), pieces as (
    select ${run} _pier, bridge, pier_id, diameter_m, stratum, is_rock,
        head_elev_m - greatest(l.top_m, s.top_m) * down as top_elev_m,
        (least(l.bottom_m, s.bottom_m) - greatest(l.top_m, s.top_m))::decimal(18, 9) as length_m
    from drilled_piles join passed_layers l using (${run} _pile) join built_stretches s using (${run} _pile)
    where not is_column
)
select ${run} bridge, pier_id, diameter_m, stratum, sum(length_m)::double as length_m,
    sum(case when is_rock then length_m else 0 end)::double as rock_m, round(max(top_elev_m), 9) as top_elev_m
from pieces where pieces.length_m > 1e-6
group by ${run} _pier, bridge, pier_id, diameter_m, stratum
order by ${run} _pier, top_elev_m desc, diameter_m, stratum
