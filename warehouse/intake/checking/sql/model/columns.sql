-- Each stretch of a bent's columns that has one section. Heights count from the cap beam's underside, so are negative.
-- after: model/short_forms
-- needs: caps shafts decks
create table column_stretches as
with members as (
    select _pier, _pile, pile_id, x_m, z_m, p.column_type as pile_type, g.column_height_m,
        coalesce(g.ground_elev_m, p.ground_elev_m) - cap_bottom_elev_m as ground_m
    from piles g join one_pier p using (_pier) where p.column_type is not null and g.column_height_m is not null
), starts as (
    select m.*, -1e9 as start_m, shape, diameter_m, width_trans_m, wall_m, material from members m join one_type using (pile_type)
    union all
    select m.*, coalesce(below_head_m, column_height_m - above_tip_m), s.shape, s.diameter_m,
        coalesce(s.width_trans_m, t.width_trans_m), s.wall_m, coalesce(s.material, t.material)
    from members m join pile_sections s using (pile_type) join one_type t using (pile_type)
)
select _pier, _pile, pile_id, x_m, z_m, ground_m, 0 - greatest(start_m, 0) as upper_m,
    -least(lead(start_m) over (partition by _pile order by start_m), column_height_m) as lower_m,
    diameter_m as long_m, if(shape = 'rectangle', width_trans_m, diameter_m) as trans_m,
    case shape
        when 'circle' then pi() * diameter_m ^ 2 / 4 when 'pipe' then pi() * wall_m * (diameter_m - wall_m) else long_m * trans_m
    end as section_m2,
    if(material = 'steel', 78.5, 25)::double as own_weight_kn_m3
from starts;
