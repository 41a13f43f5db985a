-- A case's kind against its size, its name, its factor and the bridge's other piers.
-- after: model/loads
-- needs: settings.code
insert into doubts
with labelled as (
    select _pier, combination, count(*) as cases, max(v_kn) as most, min(v_kn) as least, max(allowed_factor) as factor,
        max(abs(h_long_kn)) as long, max(abs(h_trans_kn)) as trans,
        arg_max(_load, v_kn) as heaviest, arg_min(_load, v_kn) as lightest, arg_max(_load, allowed_factor) as raised
    from cases where _pier is not null group by all
), kinds as materialized (
    select _pier, kind, sum(cases) as cases, max(most) as most, min(least) as least, max(factor) as factor,
        max(long) as long, max(trans) as trans, arg_max(heaviest, most) as heaviest, arg_min(lightest, least) as lightest,
        arg_max(raised, factor) as raised, min(combination) as label,
        count(distinct (max(most), max(long))) over (partition by _pier) = 1 as is_one_load
    from labelled join combination_kinds on spelling = spelt(combination) group by _pier, kind
), ordered (lighter, heavier) as (values
    ('dead', 'main'), ('dead', 'additional'), ('quasi_permanent', 'frequent'), ('frequent', 'characteristic'),
    ('frequent', 'basic'), ('characteristic', 'basic'), ('main', 'additional')
), paired as (
    -- A pier may list few of its cases, so a small reversal counts only where most piers have it.
    select a.label as other, a.most as other_v, b.label, b.heaviest, b.lightest,
        if(lighter = 'main', a.long > b.long and a.trans >= b.trans, b.most < 0.999 * a.most) as is_reversed,
        avg(is_reversed::integer) over (partition by lighter, heavier) > 0.5 as is_general,
        case
            when lighter = 'main' then if(is_reversed and (is_general or a.long > 5 * b.long), 'less_sway', null)
            when a.least <= 0 then null
            when b.least < 0.6 * a.least then 'part_alone'
            when heavier = 'additional' then null
            when is_reversed then if(is_general or b.most < 0.85 * a.most, 'lighter_kind', null)
            -- One load that is given under every kind is meant so.
            when b.most <= a.most and heavier in ('main', 'basic') and not b.is_one_load then 'adds_nothing'
        end as key
    from ordered join kinds a on a.kind = lighter join kinds b on b.kind = heavier and a._pier = b._pier
), misnamed as (
    select case_id, combination from (select distinct case_id, combination from cases)
    join combination_kinds named on named.spelling = spelt(case_id)
    join combination_kinds given on given.spelling = spelt(combination) and given.kind <> named.kind
), of_cases as (
    select if(key = 'part_alone', lightest, heaviest) as _load, 'combination' as field, key, label, other, other_v
    from paired where key is not null
    union all
    select raised, 'allowed_factor', 'raised', label, null, null
    from kinds
    where factor > case when kind in ('dead', 'main') then 1 when kind in ('special', 'seismic') then 1.5 else 1.3 end
    union all
    select _load, 'combination', 'misnamed', combination, null, null from cases semi join misnamed using (case_id, combination)
), counted as (
    select _pier, _row, kind, label, coalesce(k.cases, 0) as cases, usual, count(*) over same as piers,
        count(*) filter (k.cases is distinct from usual) over same as unlike
    from (select bridge, kind, min(label) as label, mode(cases) as usual from kinds join one_pier using (_pier) group by all)
    join (from one_pier where abutment is not true and not names_abutment(pier_id)) using (bridge)
    semi join kinds using (_pier)
    left join (select _pier, kind, cases from kinds) k using (_pier, kind)
    window same as (partition by bridge, kind)
)
select _table, _row, if(_table = 'combinations' and key <> 'raised', 'case_id', field), _pier, say('doubts.' || key,
    {'case': case_id, 'kind': label, 'v': v_kn, 'other': other, 'other_v': other_v, 'factor': allowed_factor})
from of_cases join cases using (_load)
union all
select 'piers', _row, 'pier_id', _pier, say('doubts.fewer_cases', {'kind': label, 'cases': cases, 'usual': usual})
from counted
where cases < usual and piers > 3 and unlike <= greatest(1, piers // 20);
