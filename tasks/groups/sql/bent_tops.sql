with bents as (
    select _pier, coalesce(pier_height_m, $assumed_m)::double as height_m from sound_piers where column_type is not null
), by_plane as (
    select m.bridge, m.pier_id, _pier, _load, m.case_id, combination, forces, b.height_m,
        unnest(['long', 'trans']) as plane, 1000 * unnest([long_m, trans_m]) as sway_mm,
        unnest([rot_long_rad, rot_trans_rad]) as rotation_rad
    from ($movements) m join bents b using (_pier) join loads using (_pier, _load)
)
select *, abs(sway_mm + 1000 * rotation_rad * height_m) as move_mm
from by_plane
qualify row_number() over (partition by _pier, combination, plane order by round(move_mm, 6) desc, _load, forces nulls first) = 1
order by _pier, combination, plane
