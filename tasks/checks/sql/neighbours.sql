-- Each pier beside the least and the largest settlement at the chainage before it and the one after.
-- A pier on rock settles 0. Any other without a checked settlement, a rejected one too, leaves a null.
with settled as (
    select _pier, max(demand) as settlement_mm, bool_and(demand is not null) as known, max(missing) as missing
    from $checks where item = 'settlement' and method = 'two_way' group by 1
), bearings as (
    select _pier, bool_and(bearing in ('end_bearing', 'socketed')) as on_rock
    from piles join one_type using (pile_type) semi join sound_piers using (_pier) group by 1
), line as (
    select _pier, bridge, pier_id, span_m, chainage_m, coalesce(on_rock, false) as on_rock, missing,
        coalesce(on_rock or known is not null, false) as has_check,
        case when on_rock then 0 when known then settlement_mm end as settlement_mm,
        count(*) over (partition by bridge) > 1 as has_neighbours,
        bool_or(chainage_m is null) over (partition by bridge) as has_unplaced,
        bool_and(coalesce(on_rock, false)) over (partition by bridge) as all_on_rock,
        if(chainage_m is null, null, dense_rank() over (partition by bridge order by chainage_m nulls last)) as station
    from one_pier left join settled using (_pier) left join bearings using (_pier)
), stations as (
    select bridge, station, any_value(chainage_m) as neighbour_chainage, bool_and(on_rock) as neighbour_on_rock,
        unnest([min(settlement_mm), max(settlement_mm)]) as neighbour_mm,
        bool_and(settlement_mm is not null) as neighbour_known
    from line where station is not null group by 1, 2
), sides as (
    select *, station + unnest([-1, 1]) as beside from line where has_check and has_neighbours
)
select _pier, p.bridge, pier_id, span_m, settlement_mm, missing, on_rock and coalesce(neighbour_on_rock, true) as on_rock,
    neighbour_chainage, if(all_on_rock, 0, neighbour_mm) as neighbour_mm,
    s.station is not null and not neighbour_known as lacks_neighbour,
    -- A pier without a chainage may stand in any gap that is much longer than the span.
    not all_on_rock and (s.station is null
        or has_unplaced and coalesce(abs(neighbour_chainage - chainage_m) > 1.5 * span_m, true)) as lacks_chainage
from sides p left join stations s on p.bridge is not distinct from s.bridge and p.beside = s.station
qualify s.station is not null or count(s.station) over (partition by _pier) = 0
order by _pier, neighbour_chainage, neighbour_mm
