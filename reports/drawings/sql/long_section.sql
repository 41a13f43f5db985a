-- One row per solved pier, in the order of the drawings. long_section.py explains the names.
with $built,
members as (
    select _pier, is_column, s.diameter_m, if(is_column, 0, column_m) as above_m, tan(radians(batter_long_deg)) * down as along,
        x_m + (above_m + top_m) * along as x0, (above_m + top_m) * down as y0,
        x_m + (above_m + bottom_m) * along as x1, (above_m + bottom_m) * down as y1
    from built_stretches s join built_piles using (_pile)
), outlines as (
    select _pier, min(x0 - 0.75 * diameter_m) as heads_left, max(x0 + 0.75 * diameter_m) as heads_right,
        min(x1 - diameter_m / 2) as tips_left, max(x1 + diameter_m / 2) as tips_right,
        list_sort(list_distinct(list([round(x0, 3), round(y0, 3), round(x1, 3), round(y1, 3), diameter_m, is_column::integer]))) as members
    from members group by _pier
), counted as (
    from built_piles join (select _pile, alike from $in_view) using (_pile) left join pile_tips using (_pile)
), summed as (
    select _pier, sum(alike) as piles, list_sort(list_distinct(list(bearing_stratum))) as bearing_strata, min(tip_elev_m) as lowest_tip,
        list_sort(list_distinct([round(min(columns('^(head_elev_m|tip_elev_m|length_m|diameter_m)$$')), 3),
            round(max(columns('^(head_elev_m|tip_elev_m|length_m|diameter_m)$$')), 3)])) as "\0"
    from counted group by _pier
), holes as (
    select _pier, arg_min(borehole_id, (-piles, borehole_id)) as borehole_id, count(*) as holes
    from (select _pier, borehole_id, sum(alike) as piles from counted group by all) group by _pier
), bored as (
    select _pier, any_value(borehole_id) as hole, any_value(holes) as holes, round(max(top_elev_m), 3) as collar,
        min(bottom_elev_m) >= min(lowest_tip) - $below_tips as log_ends,
        list_sort(list({
            'bottom': greatest(bottom_elev_m, lowest_tip - $below_tips),
            'stratum': concat_ws(' ', nullif(stratum, name), name),
            'rock': coalesce(m_source = 'rock' or rock_strength_kpa > 0, false)::integer
        }), 'desc') as layers
    from holes join summed using (_pier) join $layers using (borehole_id)
    where top_elev_m > greatest(bottom_elev_m, lowest_tip - $below_tips) group by _pier
), logs as (
    select *, [round(collar - layer.bottom, 3) for layer in layers] as depths,
        [layer.stratum for layer in layers] as strata, [layer.rock for layer in layers] as rock
    from bored
), founded as (
    select _pier, p.bridge, p.pier_id, chainage, chainage_m, p.ground_elev_m, cap_bottom_elev_m, thickness_m,
        round(coalesce(-size_long_m / 2, heads_left), 3) as cap_left, round(coalesce(size_long_m / 2, heads_right), 3) as cap_right,
        round(least(cap_left, heads_left, tips_left), 3) as left_m, round(greatest(cap_right, heads_right, tips_right), 3) as right_m, members,
        min(chainage_m) over bridges as bridge_start, min(_pier) over bridges as bridge_entry,
        count(chainage_m) over bridges = count(*) over bridges as has_chainages,
        if(has_chainages, chainage_m, null) as along_m
    from $piers p join outlines using (_pier) left join (select cap_id, size_long_m, thickness_m from $caps) using (cap_id)
    window bridges as (partition by p.bridge)
), spaced as (
    select *, along_m + left_m - lag(along_m + right_m) over along as room_m, row_number() over along - 1 as place
    from founded window along as (partition by bridge order by along_m, _pier)
), scaled as (
    -- The scale leaves room for nine boreholes in ten. Piers that overlap, or lack a chainage, are spaced evenly.
    select bridge, bool_and(has_chainages and coalesce(room_m > 0, true)) as to_scale,
        coalesce(if(to_scale, quantile_disc(room_m, 0.1), null) * 1000 / $log_room, 500) as largest,
        case when largest >= 500 then 500 when largest >= 200 then 200 else 100 end as scale,
        ceil(max(right_m) - min(left_m)) + 22 as even_m
    from spaced group by bridge
), described as (
    select bridge, bridge_start, bridge_entry, place, scale, to_scale,
        pier_id as pier, status, coalesce(chainage, '') as chainage, round(if(to_scale, along_m, place * even_m), 3) as station,
        ground_elev_m as ground, collar, cap_bottom_elev_m as base, head_elev_m as heads, tip_elev_m as tips,
        [left_m, right_m] as edges, [cap_left, cap_right, thickness_m] as cap, members, hole, holes, log_ends, depths, strata, rock,
        piles || '×' || array_to_string(diameter_m, '~') as piles, array_to_string(length_m, '~') as length,
        coalesce(array_to_string(bearing_strata, ' / '), '') as bearing
    from spaced join scaled using (bridge) join summed using (_pier) join logs using (_pier)
    left join (select bridge, pier_id, status from $pier_checks) using (bridge, pier_id)
)
select * exclude (bridge_start, bridge_entry, place) from described order by bridge_start, bridge_entry, place
