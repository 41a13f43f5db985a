-- Piles, lengths and materials by bridge and pile type, with a total for each bridge and for the line.
-- A bent's columns are counted as piles are, and summed apart.
with built as (
    select bridge, pier_id, place, pile_id, false as of_columns, pile_type, length_m, bar_count as own_bars
    from piles join (select bridge, pier_id, bar_count from piers) using (bridge, pier_id) join filed_piers using (bridge, pier_id) where solved
    union all
    select bridge, pier_id, place, pile_id, true, column_type, g.column_height_m, if(column_type = pile_type, bar_count, null)
    from piles g join (select bridge, pier_id, column_type, bar_count from piers) using (bridge, pier_id) join filed_piers using (bridge, pier_id)
    where solved and column_type is not null
), starts as (
    select place, pile_id, of_columns, length_m, -1 as start_m, shape, diameter_m, width_trans_m, wall_m, e_kpa
    from built join pile_types using (pile_type)
    union all
    select place, pile_id, of_columns, length_m, greatest(coalesce(below_head_m, length_m - above_tip_m), 0),
        shape, diameter_m, width_trans_m, wall_m, e_kpa
    from built join pile_sections using (pile_type)
), stretches as (
    select place, pile_id, of_columns, e_kpa > $least_steel_modulus as is_steel,
        greatest(
            least(lead(start_m) over (partition by place, pile_id, of_columns order by start_m), length_m) - greatest(start_m, 0), 0
        ) * case shape
            when 'square' then diameter_m ^ 2
            when 'rectangle' then diameter_m * width_trans_m
            when 'pipe' then pi() * wall_m * (diameter_m - wall_m)
            else pi() / 4 * diameter_m ^ 2
        end as volume_m3
    from starts
), per_pile as (
    select b.bridge, b.pier_id, of_columns, b.pile_type, b.place, b.length_m, concrete_m3, shell_t,
        coalesce(b.own_bars, t.bar_count) as bars,
        bars * pi() / 4 * (t.bar_diameter_mm / 1000) ^ 2 * $steel_density as bars_t_m,
        if(r.bar_length_m > b.length_m or (of_columns and r.bar_length_m is not null), b.length_m, r.bar_length_m) as bar_length_m
    from built b
    join pile_types t using (pile_type)
    join (
        select place, pile_id, of_columns, sum(volume_m3) filter (not is_steel) as concrete_m3,
            $steel_density * sum(volume_m3) filter (is_steel) as shell_t
        from stretches group by all
    ) using (place, pile_id, of_columns)
    left join reinforcement r on (r.bridge, r.pier_id, r.pile_type) = (b.bridge, b.pier_id, b.pile_type)
), summed as (
    select bridge, of_columns, pile_type, grouping(bridge) = 1 as of_line, min(place) as first_place,
        count(distinct place) as piers, count(*) as piles,
        min(length_m) as shortest_m, max(length_m) as longest_m, sum(length_m) as length_m,
        sum(concrete_m3) as concrete_m3, sum(shell_t) as shell_t,
        min(bars) as fewest_bars, max(bars) as most_bars, sum(bars_t_m * length_m) as bars_t,
        if(count(bars_t_m * bar_length_m) > 0, sum(bars_t_m * coalesce(bar_length_m, length_m)), null) as stopped_bars_t,
        count(*) filter (bars_t_m is null and concrete_m3 > 0) as piles_without_bars
    from per_pile group by of_columns, rollup (bridge, pile_type)
)
select s.*, t.shape, t.diameter_m, t.width_trans_m, t.material, if(of_columns and pile_type is not null, 'column', t.bearing) as bearing,
    t.bar_diameter_mm, t.bar_grade
from summed s left join pile_types t using (pile_type)
where not of_line or (select count(distinct bridge) from built) > 1
order by of_line, min(first_place) over (partition by bridge), of_columns, pile_type is null, diameter_m, pile_type
