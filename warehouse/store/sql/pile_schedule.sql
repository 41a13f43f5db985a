select ${run} bridge, pier_id, pile_id, pile_type, borehole_id, diameter_m, ground_elev_m,
    round(head_elev_m, 9) as head_elev_m, round(tip_elev_m, 9) as tip_elev_m, length_m, bearing_stratum, round(socket_m, 9) as socket_m,
    coalesce(own_bar_count, bar_count) as bar_count, bar_diameter_mm, bar_grade,
    case when coalesce(needed_m, own_bar_count, bar_count) is not null then least(needed_m, length_m) end as bar_length_m
from built_piles
left join pile_tips using (${run} _pile)
left join (select ${run} bridge, pier_id, pile_type, bar_length_m as needed_m from $reinforcement) using (${run} bridge, pier_id, pile_type)
order by ${run} _pier, _pile
