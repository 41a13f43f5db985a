-- The stretches of one section of each type of pile or column, at each length that it has, from its own head.
create table filed_stretches as
with members as (
    select pile_type, length_m from piles
    union
    select column_type, g.column_height_m from piles g join piers using (bridge, pier_id)
), starts as (
    select pile_type, length_m, -1e9 as start_m, shape, diameter_m, width_trans_m, wall_m, e_kpa from members join pile_types using (pile_type)
    union all
    select pile_type, length_m, coalesce(below_head_m, length_m - above_tip_m), shape, diameter_m, width_trans_m, wall_m, e_kpa
    from members join pile_sections using (pile_type)
)
select * exclude (start_m), greatest(start_m, 0) as top_m,
    least(lead(start_m) over (partition by pile_type, length_m order by start_m), length_m) as bottom_m
from starts qualify bottom_m > top_m
