-- What must fit in a cap: its bars, its shaft and its piles. A cap beam stands on columns, and may be narrower.
-- after: model/stretches
-- needs: caps
insert into findings (severity, code, tbl, row, field, _pier, said)
with sound as (from caps where not is_faulty('caps', _row))
select 'error', 'section', 'caps', _row, 'bar_height_mm', null, say('caps.bars_outside')
from sound where bar_height_mm >= 500 * thickness_m or bar_height_mm <= coalesce(bar_layers, 1) * bar_diameter_mm / 2
union all
select 'error', 'section', 'caps', _row, field, null, say('caps.bars_overlap')
from (
    select *, unnest(['bar_spacing_long_mm', 'bar_spacing_trans_mm']) as field,
        unnest([bar_spacing_long_mm, bar_spacing_trans_mm]) as spacing
    from sound
) where spacing < bar_diameter_mm
union all
select 'error', 'geometry', 'caps', _row, field, null, say('caps.shaft_too_large', {'size': size})
from (
    select *, unnest(['shaft_long_m', 'shaft_trans_m']) as field, unnest([shaft_long_m, shaft_trans_m]) as shaft,
        unnest([size_long_m, size_trans_m]) as size
    from sound
) where shaft > size + $same
union all
(
    select distinct on (g._pier) 'error', 'geometry', 'piers', p._row, 'cap_id', g._pier, say('caps.pile_outside',
        {'pile': pile_id, 'x': g.x_m, 'z': g.z_m, 'cap': c.cap_id, 'long': size_long_m, 'trans': size_trans_m})
    from placed g join stretches s on g._pile = s._pile and stretch = 0
    join one_pier p on g._pier = p._pier and p.column_type is null join sound c on p.cap_id = c.cap_id
    where 2 * abs(g.x_m) + s.diameter_m > size_long_m + $same
        or 2 * abs(g.z_m) + coalesce(s.width_trans_m, s.diameter_m) > size_trans_m + $same
    order by g._pier, g._pile
);
