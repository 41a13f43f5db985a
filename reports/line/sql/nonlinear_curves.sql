-- For the piers that the m-method understates most: load against movement, and the profile of one pile.
with worst as (
    select _pier, row_number() over (order by round(worst_diff_pct, 4) nulls last, _pier) as place
    from $nonlinear_summary where cases_solved > 0 qualify place <= $most
), curves as (
    select _pier, list([load_factor, round(h_kn, 1), round(1000 * move_m, 3), round(1000 * two_way_move_m, 3)] order by load_factor) as curve
    from $nonlinear_curve semi join worst using (_pier) group by _pier
), profiles as (
    select _pier, bridge, pier_id, case_id, pile_id,
        list([round(depth_m, 2), round(1000 * move_m, 3), round(m_knm, 1)] order by depth_m) as profile
    from $nonlinear_profile semi join worst using (_pier) group by all
)
select _pier as key, bridge, pier_id, case_id, pile_id, curve, profile
from worst join curves using (_pier) join profiles using (_pier)
order by place
