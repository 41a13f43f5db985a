-- One row per pier and item: its two-way check in the governing kind of case, and how the item stands in all.
$store
with in_range as (from $checks where _pier >= $first and _pier < $after), one_way as (
    select bridge, pier_id, item, combination, ratio as one_way_ratio from in_range where method = 'one_way'
), governing as (
    select distinct on (bridge, pier_id, item)
        _pier, bridge, pier_id, item, combination, case_id, pile_id, demand, allowed, unit, ratio, basis, forces, stratum
    from in_range where method = 'two_way'
    order by bridge, pier_id, item, round(ratio, 9) desc nulls last, combination
), standing as (
    select bridge, pier_id, item, bool_or(status = 'fail') as fails, bool_or(status = 'not_checked') as is_unchecked,
        max(missing) as missing, max(list_position($bases, basis)) as weakest
    from in_range where method = 'two_way' group by all
)
select g.* replace (if(fails, g.basis, ($bases)[weakest]) as basis), o.one_way_ratio, s.missing,
    case when fails then 'fail' when is_unchecked then 'not_checked' else 'pass' end as status,
    coalesce(list_contains(string_split(p.missed, ', '), g.item), false) as missed
from governing g
join standing s using (bridge, pier_id, item)
join $pier_checks p using (bridge, pier_id)
left join one_way o on o.bridge = g.bridge and o.pier_id = g.pier_id and o.item = g.item
    and o.combination is not distinct from g.combination;
