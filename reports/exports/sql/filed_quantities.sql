-- Piles, lengths and materials by bridge and pile type, with a total for each bridge and for the line.
-- A bent's columns are counted as piles are, and summed apart.
with members as (
    select bridge, pier_id, pile_id, false as of_columns, pile_type, length_m, bar_count as bars, bar_length_m from pile_schedule
    union all
    select bridge, pier_id, pile_id, true, column_type, g.column_height_m,
        coalesce(if(column_type = g.pile_type, p.bar_count, null), t.bar_count), g.column_height_m
    from piles g join piers p using (bridge, pier_id) join pile_types t on column_type = t.pile_type
), built as (
    -- Only the checks say where bars may stop.
    select m.* replace (if(r.bar_length_m is null, null, m.bar_length_m) as bar_length_m), place,
        bars * pi() / 4 * (t.bar_diameter_mm / 1000) ^ 2 * $steel_density as bars_t_m,
        pi() / 4 * (t.stirrup_diameter_mm / 1000) ^ 2 * $steel_density / (t.stirrup_spacing_mm / 1000) as hoops_t_m2,
        (2 * t.bar_inset_mm - t.bar_diameter_mm - t.stirrup_diameter_mm) / 2000 as hoop_inset_m
    from members m join filed_piers using (bridge, pier_id) join pile_types t using (pile_type)
    left join reinforcement r using (bridge, pier_id, pile_type)
    where solved
), stretches as (
    select *, e_kpa > $least_steel_modulus as is_steel,
        case shape
            when 'square' then diameter_m ^ 2
            when 'rectangle' then diameter_m * width_trans_m
            when 'pipe' then pi() * wall_m * (diameter_m - wall_m)
            else pi() / 4 * diameter_m ^ 2
        end as area_m2,
        if(shape in ('circle', 'pipe') and not is_steel, hoops_t_m2 * pi() * (diameter_m - 2 * hoop_inset_m), null) as stirrups_t_m
    from built join filed_stretches using (pile_type, length_m)
), per_pile as (
    select bridge, of_columns, pile_type, place, pile_id, length_m, bars, bars_t_m, bar_length_m,
        sum(area_m2 * (bottom_m - top_m)) filter (not is_steel) as concrete_m3,
        $steel_density * sum(area_m2 * (bottom_m - top_m)) filter (is_steel) as shell_t,
        sum(stirrups_t_m * (bottom_m - top_m)) as stirrups_t,
        sum(stirrups_t_m * greatest(least(bottom_m, bar_length_m) - top_m, 0)) as stopped_stirrups_t,
        bool_or(stirrups_t_m is null and not is_steel) as lacks_stirrups
    from stretches group by all
), summed as (
    select bridge, of_columns, pile_type, grouping(bridge) = 1 as of_line, min(place) as first_place,
        count(distinct place) as piers, count(*) as piles,
        min(length_m) as shortest_m, max(length_m) as longest_m, sum(length_m) as length_m,
        sum(concrete_m3) as concrete_m3, sum(shell_t) as shell_t,
        min(bars) as fewest_bars, max(bars) as most_bars, sum(bars_t_m * length_m) as bars_t,
        if(count(bars_t_m * bar_length_m) > 0, sum(bars_t_m * coalesce(bar_length_m, length_m)), null) as stopped_bars_t,
        sum(stirrups_t) as stirrups_t, if(count(stirrups_t * bar_length_m) > 0, sum(stopped_stirrups_t), null) as stopped_stirrups_t,
        count(*) filter (lacks_stirrups) as piles_without_stirrups,
        count(*) filter (bars_t_m is null and concrete_m3 > 0) as piles_without_bars
    from per_pile group by of_columns, rollup (bridge, pile_type)
)
select s.*, t.shape, t.diameter_m, t.width_trans_m, t.material, if(of_columns and pile_type is not null, 'column', t.bearing) as bearing,
    t.bar_diameter_mm, t.bar_grade, t.stirrup_diameter_mm, t.stirrup_spacing_mm, t.stirrup_grade
from summed s left join pile_types t using (pile_type)
where not of_line or (select count(distinct bridge) from built) > 1
order by of_line, min(first_place) over (partition by bridge), of_columns, pile_type is null, diameter_m, pile_type
