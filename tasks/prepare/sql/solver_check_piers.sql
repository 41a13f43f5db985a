select p._pier, cap_bottom_elev_m, span_m, pier_height_m, shaft_move_mm, shaft_move_trans_mm, shaft_stiffness_kn_m,
    shaft_stiffness_trans_kn_m,
    coalesce(top_held in ('long', 'true'), false) as held_long, coalesce(top_held in ('trans', 'true'), false) as held_trans,
    coalesce(abutment, false) as abutment, coalesce(p.water_elev_m, b.water_elev_m) as water_elev_m,
    coalesce(loads_hold_columns, false) as loads_hold_columns,
    neutral_depth_m, surcharge_kpa, post_track_share, side_factor, coalesce(environment, 'general') as environment,
    p._pier in (select _pier from slopes where _pier is not null) as in_slope
from solving p
left join (select borehole_id, max(water_elev_m) as water_elev_m from boreholes group by 1) b using (borehole_id)
order by _pier
