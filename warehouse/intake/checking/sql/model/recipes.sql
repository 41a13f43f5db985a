-- The cases that the rows of `combinations` stand for, and each one's terms.
-- Piers for which the same rows hold share a `_recipe`, the first one's `_pier`, and it is worked out once.
-- after: model/heights model/parts
-- needs: combinations

-- A row is for one pier (scope 2), one bridge (1) or all (0). One that names an unknown bridge may be any pier's.
create or replace view combination_users as
select *, 2 as scope from combinations where _pier is not null
union all by name
select c.* exclude (_pier), p._pier, (c.bridge <> '')::integer as scope
from combinations c, one_pier p
where c.pier_id is null and (c.bridge in ('', p.bridge) or c.bridge not in (select bridge from one_pier));

create or replace table recipes as
select _pier, min(_pier) over (partition by
    if(_pier in (select _pier from combinations where _pier is not null), _pier, null),
    if(bridge in (select bridge from combinations where pier_id is null), bridge, null)
) as _recipe
from one_pier;
create view recipe_rows as
select * rename (_pier as _recipe), scope * 1e9 - _row as narrowness
from combination_users where _pier in (select _recipe from recipes);

-- For each part of a case, the narrowest row that says something rules. A factor of 0 takes the part out.
-- A part may also be another case, unless that name is a deck's part or, on a line without decks, a case of `loads`.
create table ruling_rows as
with narrowest as (
    select _recipe, case_id, part_key(part_id) as part,
        arg_max(columns(['part_id', 'factor', 'either_way', 'one_of', 'scope', '_row']), narrowness)
    from recipe_rows where not is_faulty('combinations', _row)
    group by all having arg_max(factor, narrowness) <> 0
), inner_cases as (
    select distinct _recipe, case_id as part_id, true as is_case from narrowest
    where not is_derived(part_key(case_id)) and case_id not in (
        select part_id from decks where part_id is not null
        union all select case_id from given_loads where case_id is not null and not exists (from decks)
    )
)
select n.*, coalesce(is_case and part_id <> case_id, false) as is_case from narrowest n left join inner_cases using (_recipe, part_id);

-- Each case down to its parts. A case that holds itself ends at its own name, which is then found to be no part.
create or replace table factors as
with recursive opened as (
    select _recipe, case_id, part, part_id, factor, either_way, one_of || ' ' || case_id as one_of, scope, _row, is_case,
        _row as case_row, [case_id] as path
    from ruling_rows
    union all
    select o._recipe, o.case_id, r.part, r.part_id, o.factor * r.factor, r.either_way, r.one_of || ' ' || r.case_id,
        greatest(o.scope, r.scope), r._row, r.is_case and r.part_id not in o.path and len(o.path) < $NESTED_CASES,
        o.case_row, list_append(o.path, r.case_id)
    from opened o join ruling_rows r on o._recipe = r._recipe and o.part_id = r.case_id where o.is_case
)
select distinct on (_recipe, case_id, part) * exclude (is_case, path), count(*) over (partition by _recipe, case_id, part) > 1 as is_twice
from opened where not is_case
order by _recipe, case_id, part, case_row desc;

-- A `choice` is a part that acts either way, or the parts of which one acts. Each case takes one option of each.
create table options as
with signed as (
    select *, if(one_of is null, _row, min(_row) over (partition by _recipe, case_id, one_of)) as choice,
        unnest(if(either_way, [1, -1], [1])) as sign
    from factors where either_way or one_of is not null
)
select *, row_number() over (same order by _row, sign desc) - 1 as option, count(*) over same as options,
    if(either_way, if(sign * factor > 0, '+', '-'), '') || part_id as label
from signed window same as (partition by _recipe, case_id, choice);

create or replace table recipe_groups as
with counted as (
    select _recipe, case_id, product(options) as cases, count(*) as choices from options where option = 0 group by all
), listed as (
    select _recipe, case_id, min(case_row) as _row, max(scope) as scope,
        count(*) filter (either_way is not true and one_of is null) as fixed
    from factors group by all
), labels as (
    select _recipe, case_id, arg_max(columns([$case_columns]), narrowness) from recipe_rows group by all
)
select l.*, labels.* exclude (_recipe, case_id), coalesce(cases, 1) as cases,
    coalesce(cases > $CASES_PER_COMBINATION, false) or (cases is not null
        and sum(piers * least(cases, $CASES_PER_COMBINATION) * (fixed + choices)) over () > $BUILT_TERMS) as is_too_large
from listed l join labels using (_recipe, case_id) left join counted using (_recipe, case_id)
join (select _recipe, count(*) as piers from recipes group by 1) using (_recipe)
-- As in `loads`, a case without a kind that serves as a part is not solved on its own.
where combination is not null or (_recipe, case_id) not in (select (_recipe, part_id) from ruling_rows where is_case);

-- The cases of a group are numbered like a counter whose digits are its choices.
create table chosen_options as
with strides as (
    select _recipe, case_id, choice, coalesce(product(options) over (
        partition by _recipe, case_id order by choice desc rows between unbounded preceding and 1 preceding
    ), 1)::bigint as stride
    from options semi join (from recipe_groups where not is_too_large) using (_recipe, case_id) where option = 0
)
select o.*, variant
from options o join strides using (_recipe, case_id, choice)
join (select _recipe, case_id, unnest(range(cases::bigint)) as variant from recipe_groups where not is_too_large) using (_recipe, case_id)
where variant // stride % options = option;

create table recipe_cases as
select g.* exclude (fixed, cases, is_too_large) rename (case_id as group_id), coalesce(variant, 0) as variant,
    case_id || coalesce('(' || labels || ')', '') as case_id,
    (row_number() over (order by _recipe, _row, variant))::integer as _case
from recipe_groups g
left join (select _recipe, case_id, variant, string_agg(label, ', ' order by choice) as labels from chosen_options group by all)
    using (_recipe, case_id)
where not is_too_large;

create table recipe_parts as
select *, (row_number() over (order by _recipe, part_id))::integer as _part from (select distinct _recipe, part_id, part from factors);

create table recipe_terms as
with terms as (
    select _case, f._recipe, part_id, factor, f._row
    from factors f join recipe_cases c on f._recipe = c._recipe and f.case_id = group_id
    where either_way is not true and one_of is null
    union all
    select _case, o._recipe, part_id, sign * factor, o._row
    from chosen_options o join recipe_cases c on o._recipe = c._recipe and o.case_id = group_id and o.variant = c.variant
)
select _case, _part, factor, _row from terms join recipe_parts using (_recipe, part_id);
