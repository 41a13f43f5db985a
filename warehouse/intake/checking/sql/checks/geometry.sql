-- Piles against the ground, their borehole and their sections.
-- after: model/pile_layers
insert into findings (severity, code, tbl, row, field, _pier, said)
select 'error', 'above_ground', _table, _row, 'length_m', _pier,
    say(if(free_length_m - length_m < 0.01, 'piles.ends_at_ground', 'piles.above_ground'),
        {'pile': pile_id, 'length': length_m - column_m, 'free': free_length_m - column_m})
from placed where length_m - free_length_m < 0.01 and not is_column
union all
select 'error', 'column', _table, _row, 'pile_type', _pier, say('bents.column_as_pile', {'type': pile_type})
from placed where bearing = 'column'
union all
select 'error', 'below_borehole', _table, _row, 'length_m', _pier,
    say('piles.below_borehole',
        {'pile': pile_id, 'tip': cap_bottom_elev_m - length_m * down, 'borehole': borehole_id, 'bottom': bottom_elev_m})
from piles_in_ground where (cap_bottom_elev_m - bottom_elev_m) / down < length_m - $same
union all
select 'error', 'layers', 'layers', _layer, 'top_elev_m', l._pier,
    say(if(top_m > reached_m, 'piles.gap', 'piles.overlap'), {
        'borehole': borehole_id, 'pile': pile_id,
        'upper': cap_bottom_elev_m - least(top_m, reached_m) * down,
        'lower': cap_bottom_elev_m - least(greatest(top_m, reached_m), bottom_m) * down
    })
from (
    select distinct on (_pier, _layer) * from pile_layers where abs(top_m - reached_m) > 3 * $same order by _pile
) l join piles_in_ground using (_pile)
union all
select 'error', 'layers', _table, _row, 'length_m', _pier,
    say(if(is_column, 'piles.nothing_under_column', 'piles.tip_in_gap'),
        {'pile': pile_id, 'tip': cap_bottom_elev_m - length_m * down, 'borehole': borehole_id})
from piles_in_ground left join (select _pile, max(bottom_m) as covered_m from pile_layers group by 1) using (_pile)
where coalesce(covered_m, 0) < length_m - 3 * $same and (cap_bottom_elev_m - bottom_elev_m) / down >= length_m - $same
union all
select 'error', 'section', _table, p._row, 'length_m', _pier, say('piles.too_short_for_sections', {'pile': pile_id})
from placed p
join (select pile_type, max(below_head_m) + max(above_tip_m) as needed_m from pile_sections group by 1) using (pile_type)
where length_m - column_m <= needed_m;
