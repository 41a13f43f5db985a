-- A pier's values against each other, its borehole and its bridge. In each, the slip would favour the pier.
-- after: model/layers
-- needs: settings.code piers.scour_elev_m
insert into doubts
with logs as (
    select borehole_id, max(top_elev_m) as collar, min(bottom_elev_m) as bottom from layers group by 1
), holes as (
    select borehole_id, max(water_elev_m) as logged_water from boreholes group by 1
), numbered as (
    select _pier, _row, bridge, pier_id, borehole_id, chainage, chainage_m, span_m, abutment, shaft_move_mm, neutral_depth_m,
        environment, post_track_share, shaft_stiffness_kn_m,
        scour_elev_m as scour, ground_elev_m as ground, pier_height_m as height,
        cap_bottom_elev_m + height as top, coalesce(water_elev_m, logged_water) as water, collar, bottom,
        regexp_replace(pier_id, '\d+', '', 'g') as series,
        try_cast(regexp_extract(pier_id, '^\D*(\d+)\D*$$', 1) as integer) as number
    from given_piers left join logs using (borehole_id) left join holes using (borehole_id) where _pier is not null
), placed_along as (
    -- A span is known only between piers whose numbers follow each other, since a table may leave some out.
    select *,
        if(lag(number) over along = number - 1, abs(chainage_m - lag(chainage_m) over along), null) as before,
        if(lead(number) over along = number + 1, abs(chainage_m - lead(chainage_m) over along), null) as after,
        least(lag(water) over along, lead(water) over along) as water_beside,
        greatest(lag(ground - water) over along, lead(ground - water) over along) as depth_beside,
        min(abs(collar - ground)) over (partition by borehole_id) as nearest,
        count(*) over on_bridge as piers, count(chainage) over on_bridge as chainages, count(water) over on_bridge as waters,
        count(scour) over on_bridge as scours, count(neutral_depth_m) over on_bridge as drags,
        count(environment) over on_bridge as environments
    from numbered window along as (partition by bridge, series order by number), on_bridge as (partition by bridge)
), spanned as (
    select *, least(before, after) as gap, span_m < 0.9 * gap - 1 and before + after is not null as is_short,
        count(*) filter (is_short) over (partition by bridge) as short_spans
    from placed_along
), judged as (
    select *, greatest(piers - greatest(1, piers // 10), 3) as nearly_all, unnest([
        if(height = 0 or top < coalesce(scour, ground) - 1, 'pier_height_m no_height', null),
        -- A cantilever's 3 E I / h³, with a far larger I than a pier of that height has.
        if(shaft_stiffness_kn_m * height ^ 3 > 3 * 3e7 * (100 + height ^ 2 / 2) and abutment is not true,
            'shaft_stiffness_kn_m stiff_shaft', null),
        if(post_track_share = 0, 'post_track_share no_settlement', null),
        if(shaft_move_mm = 0 and abutment is not true, 'shaft_move_mm rigid_shaft', null),
        if($code = 'railway' and abutment is not true and names_abutment(pier_id), 'abutment abutment', null),
        if(span_m > 1.1 * gap + 1 or (is_short and (short_spans > 1 or span_m < 0.7 * gap)), 'span_m span', null),
        if(water < bottom, 'water_elev_m deep_water', if(water > ground + 100 or (water = 0 and ground > 10)
            or (water < water_beside - 10 and ground - water > depth_beside + 10), 'water_elev_m odd_water', null)),
        if(nearest > 5 or abs(collar - ground) > 15, 'borehole_id collar', null),
        if(scour = 0 and ground > 1, 'scour_elev_m zero_scour', if(ground - scour > 15, 'scour_elev_m deep_scour', null)),
        if(chainage is null and chainages > 0, 'chainage no_chainage', null),
        if(water is null and waters >= nearly_all, 'water_elev_m alone_blank', null),
        if(scour is null and scours >= nearly_all, 'scour_elev_m alone_blank', null),
        if(neutral_depth_m is null and drags >= nearly_all, 'neutral_depth_m alone_blank', null),
        if(environment is null and environments >= nearly_all, 'environment alone_blank', null)
    ]).split(' ') as doubt
    from spanned
)
select 'piers', _row, doubt[1], _pier, say('doubts.' || doubt[2], {
    'pier': pier_id, 'height': height, 'span': span_m, 'gap': gap, 'water': water, 'bottom': bottom, 'collar': collar,
    'borehole': borehole_id, 'ground': ground, 'scour': scour, 'stiffness': shaft_stiffness_kn_m
})
from judged where doubt is not null and ($code <> 'none' or doubt[2] like '%scour');
