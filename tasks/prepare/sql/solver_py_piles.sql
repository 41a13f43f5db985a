-- What only p-y springs need: one row for each pile of a marked pier, in the piles' order.
select _pier, tip_is_blank and not is_column as tip_may_be_free,
    coalesce(cover_m, 0) / down as cover_m, coalesce(cover_kpa, 0) as cover_kpa
from placed
semi join (from solving where nonlinear) using (_pier)
join (select pile_type, tip_is_blank from one_type) using (pile_type)
left join (
    select _pile, sum(thickness_m order by _layer) as cover_m, sum(thickness_m * weight order by _layer) as cover_kpa
    from cover_layers group by 1
) using (_pile)
order by _pile
