-- Piles in space. Distances run along the axis, from the cap, so in a bent `length_m` holds the column too.
-- What builds on `placed` must follow from one pier's input alone, since a spared pier has no rows here.
-- after: checks/bents checks/records checks/layers checks/stray_rows model/column_weights model/row_users
create table placed as
select g._pier, g._pile, g._table, g._row, g.pile_id, g.x_m, g.z_m, g.whole_m as length_m, g.pile_type,
    p.column_type, coalesce(g.column_height_m, 0) as column_m,
    g.batter_long_deg, g.batter_trans_deg, t.diameter_m, t.bearing, t.tip, p.cap_bottom_elev_m,
    coalesce(if(p.column_type is null, t.head, c.head) = 'pinned', false) as pinned, t.hole_diameter_m, g.rho1_kn_m, g.p_multiplier,
    coalesce(g.borehole_id, p.borehole_id) as borehole_id, coalesce(g.ground_elev_m, p.ground_elev_m) as ground_elev_m,
    1 / sqrt(1 + tan(radians(batter_long_deg)) ^ 2 + tan(radians(batter_trans_deg)) ^ 2) as down,
    tan(radians(batter_long_deg)) * down as along,
    tan(radians(batter_trans_deg)) * down as across,
    greatest(p.cap_bottom_elev_m - coalesce(g.ground_elev_m, p.ground_elev_m), 0) / down as to_ground_m,
    -- A pile that is fixed on the rock's surface stands like a column, with no buried length.
    t.tip = 'fixed' and abs(g.whole_m - to_ground_m) < 0.01 as is_column,
    if(is_column, g.whole_m, to_ground_m) as free_length_m
from (select *, coalesce(round(length_m + column_height_m, 9), length_m) as whole_m from piles anti join spared using (_pier)) g
join one_pier p on g._pier = p._pier join one_type t on g.pile_type = t.pile_type
left join one_type c on p.column_type = c.pile_type
where not is_faulty(g._table, g._row)
    and if(p.column_type is null, g.column_height_m is null, c.pile_type is not null and g.column_height_m is not null)
    and (g.x_m + g.z_m + g.length_m + p.cap_bottom_elev_m + p.ground_elev_m) is not null
    and g._pier not in (select _pier from findings where code = 'limit' and _pier is not null);

create table sound_boreholes as
select borehole_id, max(top_elev_m) as top_elev_m, min(bottom_elev_m) as bottom_elev_m
from layers group by 1
having bool_and(coalesce(top_elev_m >= bottom_elev_m - $same, false)) and count(*) <= $LAYERS_PER_BOREHOLE;

create view piles_in_ground as
from placed join sound_boreholes using (borehole_id) where length_m - free_length_m >= 0.01 or is_column;

create table slope_members as
select s._pier, s._row, role, s.slip_depth_m, id, g._pile
from (
    select *, unnest(['back', 'front']) as role, unnest([back_pile_id, front_pile_id]) as id from slopes
) s left join piles g on s._pier = g._pier and s.id = g.pile_id
where id is not null and s._pier is not null;
