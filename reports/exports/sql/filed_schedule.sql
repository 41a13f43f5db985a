-- One row for the piles of a pier that are alike. The bars' length is rounded up, so that none is drawn too short.
with sections as (
    select pile_type, length_m, list({
        'shape': shape, 'diameter_m': diameter_m, 'width_trans_m': width_trans_m, 'length_m': round(bottom_m - top_m, 3)
    } order by top_m) as stretches
    from filed_stretches group by pile_type, length_m
), alike as (
    select bridge, pier_id, pile_type, borehole_id, ground_elev_m, round(head_elev_m, 4) as head_elev_m,
        round(tip_elev_m, 4) as tip_elev_m, length_m, column_height_m, bearing_stratum, nullif(round(socket_m, 4), 0) as socket_m,
        bar_count, bar_diameter_mm, bar_grade,
        if(bar_length_m is null, null, least(ceil(10 * bar_length_m - 1e-6) / 10, length_m)) as bar_length_m,
        count(*) as piles, list(pile_id order by length(pile_id), pile_id) as pile_ids
    from pile_schedule join (select bridge, pier_id, pile_id, column_height_m from piles) using (bridge, pier_id, pile_id)
    group by all
)
select *, count(*) over (partition by place) = 1 as is_whole_pier
from alike join filed_piers using (bridge, pier_id) join sections using (pile_type, length_m)
left join (select bridge, pier_id, status from pier_checks) using (bridge, pier_id)
order by place, length(pile_ids[1]), pile_ids[1]
