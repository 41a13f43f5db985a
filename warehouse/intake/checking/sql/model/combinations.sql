-- Cases built from parts by factors.
-- after: model/recipes model/pieces
-- needs: combinations

create table first_loads as select _pier, case_id, min(_row) as given_row from given_loads group by all;

-- Each part that a pier's cases name, with its forces where they act. A row of `loads` wins over a derived part.
create or replace table pier_parts as
with named as (
    select _pier, _part, part_id, part, given_row as part_row
    from recipes join recipe_parts using (_recipe) left join (select * rename (case_id as part_id) from first_loads) using (_pier, part_id)
), stiffnesses as (
    select _pier, shaft_stiffness_kn_m as along, shaft_stiffness_trans_kn_m as across
    from one_pier semi join (from derived_parts where shaft_bend_long_mm is not null) using (_pier)
), valued as (
    -- The forces of a part that is given on the cap bend the shaft as if they stood at its top.
    select n.*, l.* exclude (_pier, _row, _load, bridge, pier_id, case_id, shaft_bend_long_mm, shaft_bend_trans_mm),
        coalesce(b.shaft_bend_long_mm, 1000 * l.h_long_kn / along) as shaft_bend_long_mm,
        coalesce(b.shaft_bend_trans_mm, 1000 * l.h_trans_kn / across) as shaft_bend_trans_mm, true as is_own
    from named n join given_loads l on part_row = l._row join loads_at_cap b on part_row = b._row
    left join stiffnesses s on n._pier = s._pier
    union all by name
    select n.*, d.* exclude (_pier, part, of_deck), of_deck as is_own
    from named n left join derived_parts d using (_pier, part) where part_row is null
), lasting as (
    -- Dead load is what a dead case holds, or a quasi-permanent one at its full value.
    select distinct _recipe, part
    from factors join recipe_groups g using (_recipe, case_id) join combination_kinds on spelling = spelt(g.combination)
    where either_way is not true and (kind = 'dead' or (kind = 'quasi_permanent' and factor >= 1))
), judged as (
    select v.* exclude (combination), is_own is not null as is_found,
        lasting.part is not null or kind is not distinct from 'dead' as is_said_dead
    from valued v join recipes using (_pier) left join lasting using (_recipe, part)
    left join combination_kinds on spelling = spelt(v.combination)
)
select _pier, _part, part_id, part, part_row, is_found, is_own,
    columns('^(v_kn|h_.*_kn|m_.*_knm|torque_knm|height_m|shaft_bend_.*)$$'),
    m_long_knm + coalesce(h_long_kn * height_m, 0) as long_at_cap, m_trans_knm + coalesce(h_trans_kn * height_m, 0) as trans_at_cap,
    is_said_dead or part in ('self_weight', 'cover', 'buoyancy', 'buoyancy_high') as is_dead
from judged;

create table built as
with summed as (
    select _pier, _case, bool_and(is_found) as has_parts, bool_or(is_own) is not true as has_no_own,
        exact_sum(factor * columns('^(v_kn|h_.*_kn|torque_knm|shaft_bend_.*)$$')) as "\0",
        exact_sum(factor * long_at_cap) as m_long_knm, exact_sum(factor * trans_at_cap) as m_trans_knm,
        exact_sum(if(is_dead, factor * long_at_cap, 0)) as dead_long, exact_sum(if(is_dead, factor * trans_at_cap, 0)) as dead_trans
    from pier_parts join recipe_terms using (_part)
    group by _pier, _case
)
-- Dead load's share is of the resultant moment, in its direction. Where it has none, the cell stays blank.
select s.* exclude (has_no_own, dead_long, dead_trans), c.* exclude (_case, _recipe, scope, variant) replace (
    coalesce(dead_share, if(dead_long * m_long_knm + dead_trans * m_trans_knm > 0 and $code <> 'none',
        least((dead_long * m_long_knm + dead_trans * m_trans_knm) / (m_long_knm ^ 2 + m_trans_knm ^ 2), 1), null)) as dead_share
), has_no_own and scope < 2 as has_none, given_row
from summed s join recipe_cases c using (_case) left join first_loads using (_pier, case_id);

-- The parts that a built case takes.
create or replace table used_parts as
with whole_groups as (select distinct _pier, group_id as case_id from built where has_parts)
from pier_parts semi join (
    select _pier, part_id from whole_groups join recipes using (_pier) join factors using (_recipe, case_id) where part_id <> case_id
    union
    select _pier, part_id from whole_groups join pier_parts using (_pier) where part_id = case_id and part_row is null
) using (_pier, part_id)
where is_found;

-- A part is solved on its own only if it has a kind: wind without the dead load is no state of a pier.
create table solved_cases as
select * exclude (_case), (row_number() over (order by _pier, _table desc, _row, _case))::integer as _load, _case
from (
    select * exclude (_load), 'given_loads' as _table from loads_at_cap
    where combination is not null or _row not in (select part_row from used_parts where part_row is not null)
    union all by name
    select b.* exclude (has_parts, has_none, given_row, group_id), bridge, pier_id, 'combinations' as _table
    from built b join one_pier using (_pier) where has_parts and given_row is null
)
order by _load;
create or replace view cases as select * exclude (_case) from solved_cases;

-- A case that is both given and built shows the parts that it is built from.
create or replace view load_parts as
with summed as not materialized (
    select c.bridge, c.pier_id, c.case_id, c._pier, _load, c._row, coalesce(c._case, b._case) as _case
    from solved_cases c left join (from built where has_parts and given_row is not null) b on c._table = 'given_loads' and c._row = given_row
)
select bridge, pier_id, case_id, part_id, factor, v_kn, h_long_kn, m_long_knm, h_trans_kn, m_trans_knm, torque_knm, height_m,
    _pier, _load, t._row as place
from summed join recipe_terms t using (_case) join pier_parts using (_pier, _part)
union all
select c.bridge, c.pier_id, c.case_id, c.case_id, 1, v_kn, h_long_kn, m_long_knm, h_trans_kn, m_trans_knm, torque_knm, height_m,
    c._pier, c._load, 0
from summed c join given_loads using (_row) where _case is null and height_m <> 0;

create or replace view given_parts as
select bridge, pier_id, case_id, case_id as part_id, 1::double as factor,
    v_kn, h_long_kn, m_long_knm, h_trans_kn, m_trans_knm, torque_knm, height_m, _pier
from given_loads where height_m <> 0 and _row not in (select part_row from pier_parts where part_row is not null)
union all by name
select * exclude (_part, part, part_row, is_found, is_own, is_dead, long_at_cap, trans_at_cap) from pier_parts where is_found
order by _pier, part_id, case_id;
