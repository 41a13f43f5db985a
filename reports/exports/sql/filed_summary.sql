-- One row per pier: its piles, its largest forces, and the governing ratio of each check.
with own_piles as (
    select bridge, pier_id, count(*) as piles, min(length_m) as shortest_m, max(length_m) as longest_m,
        min(diameter_m) as smallest_m, max(diameter_m) as largest_m,
        min(column_height_m) as lowest_column_m, max(column_height_m) as highest_column_m
    from piles join pile_types using (pile_type) group by all
), bents as (
    select bridge, pier_id, any_value(diameter_m) as column_size_m, max(move_mm) as top_move_mm
    from bent_tops join piers using (bridge, pier_id) join pile_types t on column_type = t.pile_type group by all
), by_item as (
    select bridge, pier_id, item, max(ratio) as ratio, bool_or(status = 'fail') as fails,
        bool_or(status = 'not_checked') as unchecked
    from checks where method = 'two_way' group by all
), axial as (
    select distinct on (bridge, pier_id) bridge, pier_id, demand as axial_demand, allowed as axial_allowed
    from checks where method = 'two_way' and item = 'axial' order by round(ratio, 8) desc nulls last, combination
)
select f.*, p.* exclude (bridge, pier_id), n_max_kn, n_min_kn, e.q_max_kn, shaft_m_max_knm,
    1000 * ground_move_m as ground_move_mm, verdict, column_size_m, top_move_mm, axial_demand, axial_allowed, items,
    c.status, c.missing, c.missed, c.basis, c.not_covered
from filed_piers f
left join (from own_piles semi join method_audit using (bridge, pier_id)) p using (bridge, pier_id)
left join (from pile_envelope where method = 'two_way') e using (bridge, pier_id)
left join (select bridge, pier_id, verdict from method_audit) using (bridge, pier_id)
left join pier_checks c using (bridge, pier_id)
left join bents using (bridge, pier_id)
left join axial using (bridge, pier_id)
left join (
    select bridge, pier_id, list({'item': item, 'ratio': ratio, 'fails': fails, 'unchecked': unchecked}) as items
    from by_item group by all
) using (bridge, pier_id)
order by place
