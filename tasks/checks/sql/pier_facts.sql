-- What decides which ways to fail a pier's verdict leaves out. One row per checked pier.
with rows as (
    select _pier, bool_or(item = 'uplift') as pulled, bool_or(item = 'top_movement_trans') as moves_across,
        bool_or(item = 'cap_size') as capped, bool_or(item = 'cap_punching') as punched,
        bool_or(combination is not distinct from 'seismic') as seismic,
        bool_or(combination is not distinct from 'characteristic') as characteristic
    from $checks where method = 'two_way' group by 1
), bearings as (
    select _pier, bool_or(bearing in ('end_bearing', 'socketed')) as on_rock,
        bool_or(bearing = 'driven_friction' or (bearing = 'end_bearing' and not coalesce(drilled, hole_diameter_m is not null))) as driven
    from piles join one_type using (pile_type) group by 1
)
select rows.*, on_rock, driven, $railway as railway,
    _pier in (select _pier from loads where torque_knm <> 0 and _pier is not null) as twisted,
    neutral_depth_m is not null as dragged, coalesce(nonlinear, false) as nonlinear,
    column_type is not null as bent,
    pulled or _pier in (select _pier from $envelope where n_min_kn < -1e-6 and method = 'two_way') as lifted,
    pier_height_m is not null as has_height, shaft_stiffness_kn_m is not null as has_shaft,
    shaft_stiffness_trans_kn_m is not null as has_shaft_across,
    coalesce(top_held in ('long', 'true'), false) as held_long, coalesce(top_held in ('trans', 'true'), false) as held_trans
from rows join one_pier using (_pier) join bearings using (_pier)
order by _pier
