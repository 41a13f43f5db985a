-- The piles of the solved piers, in space. `down` is the cosine of the batter. A bent's column lies on its pile's axis.
select *, cap_bottom_elev_m - column_m * down as head_elev_m, cap_bottom_elev_m - (column_m + length_m) * down as tip_elev_m
from (
    select ${run} _pier, _pile, g.bridge, g.pier_id, pile_id, x_m, length_m, g.pile_type, column_type, batter_long_deg,
        cap_bottom_elev_m, coalesce(g.column_height_m, 0) as column_m,
        coalesce(g.ground_elev_m, p.ground_elev_m) as ground_elev_m, coalesce(g.borehole_id, p.borehole_id) as borehole_id,
        p.bar_count as own_bar_count,
        1 / sqrt(1 + pow(tan(radians(batter_long_deg)), 2) + pow(tan(radians(batter_trans_deg)), 2)) as down
    from $piles g join $piers p using (${run} _pier) semi join $method_audit using (${run} _pier)
) join (
    select ${run} pile_type, diameter_m, bearing, tip, drilled, hole_diameter_m, bar_count, bar_diameter_mm, bar_grade from $pile_types
) using (${run} pile_type)
