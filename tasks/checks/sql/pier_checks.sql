-- An item fails if any of its rows does. One that one-way has no row for, such as uplift, it passes.
with rows as (
    select _pier, bridge, pier_id, method = 'two_way' as two_way, item, combination, ratio, status, missing,
        list_position($items, item) as place, list_position($bases, basis) as doubt
    from $checks
), items as (
    select _pier, item, place,
        bool_or(two_way and status = 'fail') as fails, bool_or(two_way and status = 'not_checked') as unchecked,
        bool_and(two_way or status = 'pass') as one_way_passes
    from rows group by all
), lists as (
    select _pier,
        string_agg(item, ', ' order by place) filter (fails) as failing,
        string_agg(item, ', ' order by place) filter (unchecked) as unchecked,
        string_agg(item, ', ' order by place) filter (fails and one_way_passes) as missed
    from items where fails or unchecked group by 1
), lacking as (
    select _pier, string_agg(distinct name, ', ' order by name) as missing
    from (select _pier, unnest(string_split(missing, ', ')) as name from rows where two_way and missing is not null)
    group by 1
), piers as (
    select _pier, any_value(bridge) as bridge, any_value(pier_id) as pier_id,
        -- Rounded, so that the last digits do not choose between items that tie.
        max((round(ratio, 9), -place, item, combination)) filter (two_way and ratio is not null) as worst,
        max(ratio) filter (two_way) as largest, max(ratio) filter (not two_way) as one_way_ratio,
        coalesce(max(doubt) filter (two_way and status = 'fail'), max(doubt) filter (two_way)) as doubt,
        bool_or(not two_way and status = 'fail') as one_way_fails,
        bool_or(not two_way and status = 'not_checked') as one_way_unchecked
    from rows group by 1
)
select _pier, bridge, pier_id,
    case when failing is not null then 'fail' when unchecked is not null then 'incomplete' else 'pass' end as status,
    largest as ratio, worst[3] as item, worst[4] as combination, $bases[doubt] as basis, failing, unchecked, missing,
    case when one_way_fails then 'fail' when one_way_unchecked then 'incomplete' else 'pass' end as one_way_status,
    one_way_ratio, missed is not null as one_way_misses, missed
from piers left join lists using (_pier) left join lacking using (_pier)
order by _pier
