-- Metres of hole by bridge, diameter and stratum, with a total for each diameter, each bridge and the line.
with summed as (
    select bridge, diameter_m, stratum, grouping(stratum) = 1 as is_total, grouping(bridge) = 1 as of_line,
        min(place) as first_place, avg(top_elev_m - ground_elev_m) as height_m, count(distinct place) as piers,
        sum(length_m) as drilled_m, nullif(sum(rock_m), 0) as rock_m
    from pile_drilling join filed_piers using (bridge, pier_id)
    join (select bridge, pier_id, ground_elev_m from piers) using (bridge, pier_id)
    group by rollup (bridge, diameter_m, stratum)
)
from summed
qualify (not of_line or count(distinct bridge) over () > 1)
    and (diameter_m is not null or of_line or count(distinct diameter_m) over (partition by bridge) > 1)
order by of_line, min(first_place) over (partition by bridge), diameter_m, is_total, height_m desc, stratum
