-- Cases built from the given ones by factors.
-- after: model/heights
-- needs: combinations

-- A row is for one pier (scope 2), one bridge (1) or all (0). One that names an unknown bridge may be any pier's.
create or replace view combination_users as
select *, 2 as scope from combinations where _pier is not null
union all by name
select c.* exclude (_pier), p._pier, (c.bridge <> '')::integer as scope
from combinations c, one_pier p
where c.pier_id is null and (c.bridge in ('', p.bridge) or c.bridge not in (select bridge from one_pier));

-- For each part of a case, the narrowest row rules. A factor of 0 takes the part out.
create table terms as
select c._pier, c.case_id, part_id, factor, scope, c._row, l._row as part_row
from (
    select distinct on (_pier, case_id, part_id) _pier, case_id, part_id, factor, scope, _row
    from combination_users where not is_faulty('combinations', _row)
    order by _pier, case_id, part_id, scope desc, _row
) c
left join (select _pier, case_id, min(_row) as _row from given_loads group by all) l
    on c._pier = l._pier and part_id = l.case_id
where factor <> 0;

create table built as
with summed as (
    select t._pier, t.case_id, min(t._row) as _row, count(*) = count(part_row) as has_parts,
        count(part_row) = 0 and max(scope) < 2 as has_none,
        sum(factor * columns('^(v_kn|h_.*_kn|m_.*_knm|torque_knm)$$') order by t._row)
    from terms t left join loads_at_cap l on part_row = l._row
    group by t._pier, t.case_id
), labels as (
    select _pier, case_id, arg_max(columns([$case_columns]), scope) from combination_users group by _pier, case_id
)
select s.*, labels.* exclude (_pier, case_id), given_row
from summed s
join labels using (_pier, case_id)
left join (select _pier, case_id, min(_row) as given_row from given_loads group by all) using (_pier, case_id);

create table used_terms as from terms semi join (from built where has_parts) using (_pier, case_id);

-- A part is solved on its own only if it has a kind: wind without the dead load is no state of a pier.
create table solved_cases as
select *, (row_number() over (order by _pier, _table desc, _row))::integer as _load
from (
    select * exclude (_load), 'given_loads' as _table from loads_at_cap
    where combination is not null or _row not in (select part_row from used_terms where part_id <> case_id)
    union all by name
    select b.* exclude (has_parts, has_none, given_row), bridge, pier_id, 'combinations' as _table
    from built b join one_pier using (_pier) where has_parts and given_row is null
)
order by _load;
create or replace view cases as from solved_cases;

create table solved_parts as
select c.bridge, c.pier_id, c.case_id, l.case_id as part_id, coalesce(factor, 1) as factor,
    l.v_kn, l.h_long_kn, l.m_long_knm, l.h_trans_kn, l.m_trans_knm, l.torque_knm, l.height_m, c._pier, c._load
from cases c
left join used_terms t on c._pier = t._pier and c.case_id = t.case_id
join given_loads l on l._row = coalesce(part_row, c._row)
where part_row is not null or l.height_m <> 0
order by c._load, t._row;
create or replace view load_parts as from solved_parts;
