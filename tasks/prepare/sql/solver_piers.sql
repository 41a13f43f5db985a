select _pier, _row, bridge, pier_id, k_long, k_trans,
    coalesce(m_rule, if($conventions = 'bcad', 'layered', $m_rule)) as m_rule,
    coalesce(nonlinear, false) as nonlinear, coalesce(p_delta, false) as p_delta,
    greatest(ground_elev_m - cap_bottom_elev_m, 0) as buried_m, coalesce(cap_m_kn_m4, 0) as cap_m_kn_m4,
    coalesce(cap_width_long_m, 0) as cap_width_long_m, coalesce(cap_width_trans_m, 0) as cap_width_trans_m,
    piles, cases
from solving
join (select _pier, count(*) as piles from placed group by 1) using (_pier)
join (select _pier, count(*) as cases from loads group by 1) using (_pier)
order by _pier
