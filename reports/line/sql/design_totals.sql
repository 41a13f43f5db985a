-- One row per bridge, then one for the line.
select bridge, count(*) as piers, count(*) filter (status = 'found') as found, count(*) filter (status = 'none') as undesigned,
    count(*) filter (length_m < given_length_m - 1e-6) as shorter, count(*) filter (length_m > given_length_m + 1e-6) as longer,
    coalesce(sum(given_concrete_m3), 0) as given_m3, coalesce(sum(concrete_m3), 0) as designed_m3,
    coalesce(sum(greatest(given_concrete_m3 - concrete_m3, 0)), 0) as saved_m3,
    coalesce(sum(greatest(concrete_m3 - given_concrete_m3, 0)), 0) as added_m3
from $designs left join (select bridge, pier_id, _pier as place from $method_audit) using (bridge, pier_id)
group by rollup (bridge)
order by grouping(bridge), min(place)
