-- The given cases, moved down to the cap's underside. Later files replace all views but the first.
create view lowered_loads as
select * replace (
    m_long_knm + coalesce(h_long_kn * height_m, 0) as m_long_knm,
    m_trans_knm + coalesce(h_trans_kn * height_m, 0) as m_trans_knm,
    height_m * 0 + 0 as height_m
)
from given_loads;

create view loads_at_cap as from lowered_loads;

create view cases as select *, 'given_loads' as _table from loads_at_cap;

-- What each case that is not stored as it was given was made of. `place` orders the parts of a case.
create view load_parts as
select bridge, pier_id, case_id, case_id as part_id, 1::double as factor,
    v_kn, h_long_kn, m_long_knm, h_trans_kn, m_trans_knm, torque_knm, height_m, _pier, _load, 0 as place
from given_loads where height_m <> 0;

-- The same, as far as the stored input does not tell it. The input's hash takes these, which may be far fewer rows.
create view given_parts as from load_parts;

create view combination_users as select _row, _pier from combinations where false;
