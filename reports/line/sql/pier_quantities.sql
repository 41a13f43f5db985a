-- The piles of each changed pier in one run, without a bent's columns. Main bars are counted over the whole length.
with $built, volumes as (
    select _pile, bool_and(shape in ('circle', 'pipe')) as is_round,
        sum((bottom_m - top_m) * case shape
            when 'square' then diameter_m ^ 2
            when 'rectangle' then diameter_m * width_trans_m
            when 'pipe' then pi() * wall_m * (diameter_m - wall_m)
            else pi() / 4 * diameter_m ^ 2
        end) filter (e_kpa <= $least_steel_modulus) as concrete_m3
    from built_stretches where not is_column group by 1
), piles as (
    select * replace (coalesce(own_bar_count, bar_count) as bar_count)
    from built_piles join volumes using (_pile) semi join changes using (bridge, pier_id)
), kinds as (
    select bridge, pier_id, list(kind order by kind.diameter_m, kind.length_m) as kinds
    from (
        select bridge, pier_id, {'piles': count(*), 'is_round': is_round, 'diameter_m': diameter_m, 'length_m': length_m} as kind
        from piles group by bridge, pier_id, is_round, diameter_m, length_m
    ) group by all
)
select bridge, pier_id, any_value(kinds) as kinds,
    list_sort(list(distinct {'bar_count': bar_count, 'bar_diameter_mm': bar_diameter_mm})
        filter (bar_count * bar_diameter_mm > 0)) as bars,
    sum(length_m) as length_m, sum(concrete_m3) as concrete_m3,
    sum(length_m * bar_count * pi() / 4 * (bar_diameter_mm / 1000) ^ 2 * $steel_density) as bars_t
from piles join kinds using (bridge, pier_id) group by all
