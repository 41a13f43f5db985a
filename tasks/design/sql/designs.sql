-- The search's answers beside the checks of the published run.
with types as (
    select _pier, if(min(pile_type) = max(pile_type), min(pile_type), null) as pile_type,
        if(min(bar_count) = max(bar_count), min(bar_count), null) as bar_count
    from piles join one_type using (pile_type) group by 1
), verdicts as (
    select *, nullif(array_to_string([item for item in names if list_contains($waived, item)], ', '), '') as without,
        nullif(array_to_string([item for item in names if list_contains($holding, item)], ', '), '') as held_by
    from (select * exclude (item), item as worst_item, string_split(unchecked, ', ') as names from $pier_checks)
)
select p.bridge, p.pier_id, p.layout_id, p.cap_id, types.pile_type, if(a.status = 'fixed', null, without) as without, held_by,
    coalesce(p.bar_count, types.bar_count) as bar_count, v.status = 'fail' as fails, a.* exclude (item, ratio, missing),
    if(a.status = 'none', a.item, worst_item) as item, if(a.status = 'none', a.ratio, v.ratio) as ratio,
    if(a.status = 'found' and held_by is not null, v.missing, a.missing) as missing, p._row,
    p._pier in (select _pier from slopes) as in_slope,
    p.column_type is not null and exists (
        from candidates c
        where coalesce(for_bridge = p.bridge, true) and coalesce(for_pier = p.pier_id, true)
            and (c.layout_id <> coalesce(p.layout_id, '') or c.cap_id <> coalesce(p.cap_id, ''))
    ) as keeps_columns
from answers a
join sound_piers p using (_pier)
join types using (_pier)
left join verdicts v using (_pier)
order by _pier
