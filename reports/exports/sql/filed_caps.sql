-- Caps and their concrete by bridge and kind, with a total for each bridge and for the line.
with summed as (
    select bridge, cap_id, grouping(bridge) = 1 as of_line, min(place) as first_place, count(*) as caps,
        sum(size_long_m * size_trans_m * thickness_m) as concrete_m3
    from filed_piers join piers using (bridge, pier_id) join caps using (cap_id)
    where solved group by rollup (bridge, cap_id)
)
select s.*, size_long_m, size_trans_m, thickness_m, material
from summed s left join caps using (cap_id)
qualify not of_line or count(distinct bridge) over () > 1
order by of_line, min(first_place) over (partition by bridge), cap_id
