-- Every pile's forces in the cases that govern its pier: those of its extremes, its axial check and its failed checks.
with extremes as (
    unpivot (from pile_envelope where method = 'two_way')
    on (n_max_case, n_max_pile) as n_max, (n_min_case, n_min_pile) as n_min, (q_max_case, q_max_pile) as q_max,
        (shaft_m_max_case, shaft_m_max_pile) as shaft_m_max
    into name governs value case_id, pile_id
), checked as (
    select distinct on (bridge, pier_id, item) bridge, pier_id, case_id, pile_id, item as governs
    from checks
    where method = 'two_way' and case_id is not null and (item = 'axial' or status = 'fail')
    order by round(ratio, 8) desc nulls last, combination
), governing as (
    select bridge, pier_id, case_id, list((governs, pile_id)) as governs
    from (select bridge, pier_id, case_id, pile_id, governs from extremes union all by name from checked)
    semi join filed_piers using (bridge, pier_id)
    group by all
), forces as (
    from pile_forces semi join governing using (bridge, pier_id, case_id)
)
select bridge, pier_id, case_id, combination, governs, pile_id, x_m, z_m,
    n_kn, q_kn, m_knm, m_max_knm, m_max_depth_m, one_way_n_kn
from (from forces where method = 'two_way')
join (
    select bridge, pier_id, case_id, pile_id, n_kn as one_way_n_kn from forces where method = 'one_way'
) using (bridge, pier_id, case_id, pile_id)
join governing using (bridge, pier_id, case_id)
join (select bridge, pier_id, case_id, combination from loads) using (bridge, pier_id, case_id)
join (select bridge, pier_id, pile_id, x_m, z_m from piles) using (bridge, pier_id, pile_id)
join filed_piers using (bridge, pier_id)
order by place, length(case_id), case_id, length(pile_id), pile_id
