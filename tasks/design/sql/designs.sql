-- The search's answers beside the checks of the published run.
with types as (
    select _pier, if(min(pile_type) = max(pile_type), min(pile_type), null) as pile_type from piles group by 1
), verdicts as (
    select *, nullif(array_to_string([item for item in names if list_contains($waived, item)], ', '), '') as without,
        nullif(array_to_string([item for item in names if list_contains($holding, item)], ', '), '') as held_by
    from (select * exclude (item), item as worst_item, string_split(unchecked, ', ') as names from $pier_checks)
)
select p.bridge, p.pier_id, p.layout_id, p.cap_id, types.pile_type, without, held_by, a.* exclude (item, ratio, missing),
    if(a.status = 'found', worst_item, a.item) as item, if(a.status = 'found', v.ratio, a.ratio) as ratio,
    if(a.status = 'found' and held_by is not null, v.missing, a.missing) as missing, p._row,
    p._pier in (select _pier from slopes) as in_slope
from answers a
join sound_piers p using (_pier)
join types using (_pier)
left join verdicts v using (_pier)
order by _pier
