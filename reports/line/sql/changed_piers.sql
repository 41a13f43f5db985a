-- The changes in the order of the line, with the boreholes whose layers differ.
with places as (
    select bridge, pier_id, coalesce(b.chainage, a.chainage) as chainage, coalesce(b.chainage_m, a.chainage_m) as at_m,
        min(at_m) over (partition by bridge) as bridge_at_m
    from (select distinct on (bridge, pier_id) * from a.piers) a
    full join (select distinct on (bridge, pier_id) * from b.piers) b using (bridge, pier_id)
), logs as (
    select bridge, pier_id, list(distinct borehole_id order by borehole_id) as boreholes
    from changed_layers group by all
)
select c.*, chainage, boreholes
from changes c join places using (bridge, pier_id) left join logs using (bridge, pier_id)
order by bridge_at_m, bridge, at_m, length(pier_id), pier_id
