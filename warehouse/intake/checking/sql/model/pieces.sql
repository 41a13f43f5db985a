-- The parts of the loads that follow from a pier's cap, shaft and deck, piece by piece.
-- A piece `is_lacking` where the input lacks something for it; `checks/structures` says what, if a case takes that part.
-- after: model/shafts model/layers model/parts model/columns
-- needs: caps shafts decks

-- Between two depths. An outline's area is a parabola in the depth, so Simpson's rule is exact.
create macro outline_volume(shape, a, b, widening, upper, lower) as (lower - upper) / 6 * (
    outline_area(shape, a + widening * upper, b + widening * upper)
    + 4 * outline_area(shape, a + widening * (upper + lower) / 2, b + widening * (upper + lower) / 2)
    + outline_area(shape, a + widening * lower, b + widening * lower)
);

create table derived_pieces as
with levels as (
    -- Each part holds the concrete below a level. Water stands inside a hollow shaft too.
    select *, unnest(['self_weight', 'buoyancy', 'buoyancy_high']) as part, unnest([25, -10, -10])::double as unit_weight_kn_m3,
        unnest(['infinity'::double, water_m, high_water_m]) as level_m
    from structures where has_body
), covering as (
    -- The top layer of a log that starts below the ground is taken up to it.
    select _pier, l.unit_weight_kn_m3, l._row as layer_row,
        greatest(l.bottom_elev_m - cap_bottom_elev_m, s.thickness_m) as from_m,
        least(if(l.top_elev_m = max(l.top_elev_m) over (partition by _pier), null, l.top_elev_m - cap_bottom_elev_m), ground_m) as to_m
    from structures s join layers l using (borehole_id) where ground_m > s.thickness_m + $same
), volumes as (
    select _pier, part, 1 as place, 'cap' as piece, 0::double as bottom_m,
        greatest(least(coalesce(level_m, 0), thickness_m), 0) as upper_m,
        cap_long_m * cap_trans_m * upper_m as volume_m3, unit_weight_kn_m3, null::bigint as layer_row
    from levels where cap_id is not null
    union all
    select _pier, part, 2, 'shaft', thickness_m, least(level_m, top_m) as upper_m,
        outline_volume(shape, long_m, trans_m, widening, top_m - upper_m, length_m)
            - coalesce(outline_volume(shape, long_m - 2 * wall_m, trans_m - 2 * wall_m, widening, top_m - upper_m, length_m), 0),
        unit_weight_kn_m3, null
    from levels where length_m is not null and level_m > thickness_m
    union all
    select _pier, 'cover', 10 + row_number() over (partition by _pier order by to_m desc), 'soil', from_m, to_m,
        cap_long_m * cap_trans_m * (to_m - from_m) - if(length_m is null, coalesce(stated_foot_m2, 0) * (to_m - from_m),
            outline_volume(shape, long_m, trans_m, widening, greatest(top_m - to_m, 0), greatest(top_m - from_m, 0))),
        unit_weight_kn_m3, layer_row
    from covering join structures using (_pier) where to_m > from_m + $same
    union all
    select _pier, 'cover', 10, 'soil', null, null, 0, 0, null from structures where has_body
), faces as (
    -- The wind along the bridge meets the size across it. The face is a trapezoid, with its centroid at `depth`.
    select s.*, part, part = 'wind_long' as is_long, if(is_long, trans_m, long_m) as width_m,
        if(length_m is null, 0, exposed_m * (width_m + widening * exposed_m / 2)) as area_m2,
        exposed_m * (3 * width_m + 2 * widening * exposed_m) / (6 * width_m + 3 * widening * exposed_m) as depth,
        if(area_m2 = 0, 0, wind_kpa * area_m2) as force_kn,
        if(is_long, windy.along, windy.across) as above, if(is_long, calm.along, calm.across) as below,
        1000 * wind_kpa * (width_m * above[3] / 2 + widening * above[4] / 6) + bend_mm(below, depth, force_kn, 0) as moved_mm
    from structures s cross join (values ('wind_long'), ('wind_trans')) parts(part)
    left join shaft_integrals windy on s._pier = windy._pier and windy.start = 0 and windy.stop = exposed_m
    left join shaft_integrals calm on s._pier = calm._pier and calm.start = exposed_m and calm.stop = length_m
    where has_body
), pieces as (
    select * exclude (upper_m), upper_m as top_m, volume_m3 * unit_weight_kn_m3 as v_kn,
        v_kn is null as is_lacking
    from volumes
    union all by name
    select _pier, 'self_weight' as part, 3 as place, 'head' as piece, head_weight_kn as v_kn
    from structures where head_weight_kn > 0
    union all by name
    select _pier, part, 2 as place, 'shaft' as piece, top_m - exposed_m as bottom_m, top_m, area_m2,
        if(is_long, force_kn, 0) as h_long_kn, if(is_long, 0, force_kn) as h_trans_kn, top_m - depth as height_m,
        if(is_long, moved_mm, 0) as shaft_bend_long_mm, if(is_long, 0, moved_mm) as shaft_bend_trans_mm,
        force_kn is null as is_lacking
    from faces
    union all by name
    select _pier, part, 100 + row_number() over (partition by _pier order by _pile, upper_m desc) as place, 'column' as piece, pile_id,
        lower_m as bottom_m, least(upper_m, level_m) as end_m, section_m2 * (end_m - lower_m) as volume_m3,
        if(part = 'self_weight', own_weight_kn_m3, l.unit_weight_kn_m3) as unit_weight_kn_m3,
        volume_m3 * if(part = 'self_weight', own_weight_kn_m3, l.unit_weight_kn_m3) as v_kn,
        v_kn * x_m as m_long_knm, v_kn * z_m as m_trans_knm, end_m as top_m
    from (select _pier, part, unit_weight_kn_m3, level_m from levels) l join column_stretches using (_pier)
    where least(upper_m, level_m) > lower_m and level_m is not null
    union all by name
    -- No column shelters another.
    select _pier, part, 100 + row_number() over (partition by _pier order by _pile, upper_m desc) as place, 'column' as piece, pile_id,
        greatest(lower_m, ground_m, water_m) as bottom_m, upper_m as top_m, (upper_m + bottom_m) / 2 as height_m,
        (upper_m - bottom_m) * if(is_long, trans_m, long_m) as area_m2,
        if(is_long, wind_kpa * area_m2, 0) as h_long_kn, if(is_long, 0, wind_kpa * area_m2) as h_trans_kn,
        h_trans_kn * x_m - h_long_kn * z_m as torque_knm, wind_kpa is null as is_lacking
    from (select _pier, part, is_long, wind_kpa, water_m from faces) join column_stretches using (_pier)
    where upper_m > greatest(lower_m, ground_m, water_m)
    union all by name
    select s._pier, part_key(part_id) as part, 1e6::bigint + d._row as place, 'deck' as piece, d._row as deck_row,
        v_kn, h_long_kn, m_long_knm, h_trans_kn, m_trans_knm, torque_knm, s.top_m + coalesce(d.height_m, 0) as height_m,
        bend_mm(along, -coalesce(d.height_m, 0), h_long_kn, m_long_knm) as shaft_bend_long_mm,
        bend_mm(across, -coalesce(d.height_m, 0), h_trans_kn, m_trans_knm) as shaft_bend_trans_mm
    from structures s join decks d using (deck_id) left join cantilevers c on s._pier = c._pier
), filled as (
    select _pier, part, place, piece, pile_id, bottom_m, top_m, volume_m3, unit_weight_kn_m3, area_m2, layer_row, deck_row,
        coalesce(is_lacking, false) as is_lacking,
        coalesce(columns('^(v_kn|h_.*_kn|m_.*_knm|torque_knm|height_m)$$'), 0) + 0 as "\0",
        if(_pier in (select _pier from cantilevers), coalesce(columns('^shaft_bend_.*'), 0), null) as "\0"
    from pieces
)
select *, is_lacking or greatest(abs(v_kn), abs(h_long_kn), abs(m_long_knm), abs(h_trans_kn), abs(m_trans_knm), abs(torque_knm)) > 0 as acts
from filled;

-- A part whose pieces act at several heights is given at the cap's underside.
create or replace view derived_parts as
with lifted as (
    select *, coalesce(if(min(height_m) filter (acts) over same = max(height_m) filter (acts) over same,
        max(height_m) filter (acts) over same, 0), 0) as common_m
    from derived_pieces window same as (partition by _pier, part)
)
select _pier, part, bool_or(piece = 'deck') as of_deck, any_value(common_m) as height_m,
    exact_sum(columns('^(v_kn|h_.*_kn|torque_knm|shaft_bend_.*)$$')) as "\0",
    exact_sum(m_long_knm + h_long_kn * (lifted.height_m - common_m)) as m_long_knm,
    exact_sum(m_trans_knm + h_trans_kn * (lifted.height_m - common_m)) as m_trans_knm
from lifted group by _pier, part;
