-- Caps, shafts and decks, and what a pier must give to go with them.
-- after: model/pieces
-- needs: caps shafts decks

insert into findings (severity, code, tbl, row, field, _pier, said)
with sound as (from shafts where not is_faulty('shafts', _row))
select 'error', 'blank', 'shafts', _row, 'size_trans_m', null, say('structure.needs_width')
from sound where shape <> 'circle' and size_trans_m is null
union all
select 'error', 'section', 'shafts', _row, 'size_trans_m', null, say('structure.oval')
from sound where shape = 'circle' and size_trans_m <> size_long_m
union all
select 'error', 'section', 'shafts', _row, 'wall_m', null, say('structure.no_hollow')
from sound where 2 * wall_m >= least(size_long_m, size_trans_m)
union all
select 'warning', 'unknown_value', 'shafts', _row, 'material', null, say('model.no_railway_modulus', {'grade': material})
from sound where e_kpa is null and material is not null
union all
-- 自重 and self_weight are one part.
select 'error', 'duplicate_id', 'decks', _row, 'part_id', null, say('model.duplicate', {'id': part_id, 'other': cited('decks', first_row)})
from (select *, min(_row) over (partition by deck_id, part_key(part_id)) as first_row from decks)
where _row > first_row and part_id is not null and deck_id is not null and not is_faulty('decks', _row)
union all
-- It may be any deck's, and that deck would lack it.
select 'error', 'stray_row', 'decks', d._row, 'deck_id', _pier, say('structure.no_deck')
from decks d, structures s where d.deck_id is null and s.deck_id is not null
union all
select 'warning', 'blank', 'decks', min(_row), 'height_m', null, say('structure.blank_height')
from decks where height_m is null and (h_long_kn <> 0 or h_trans_kn <> 0) and not is_faulty('decks', _row)
    and deck_id in (select deck_id from decks where height_m <> 0)
group by deck_id;

insert into findings (severity, code, tbl, row, field, _pier, said)
with sound as (
    select *, long_m + widening * length_m as foot_long_m, trans_m + widening * length_m as foot_trans_m
    from structures where not is_faulty('piers', _row)
)
select 'error', 'blank', 'piers', _row, 'cap_id', _pier, say('structure.needs_cap')
from sound where shaft_id is not null and cap_id is null
union all
select 'error', 'blank', 'piers', _row, 'pier_height_m', _pier, say('structure.needs_height')
from sound where coalesce(shaft_id, deck_id) is not null and top_m is null
union all
select 'error', 'geometry', 'piers', _row, 'pier_height_m', _pier, say('structure.top_in_cap', {'thickness': thickness_m})
from sound where (shaft_id is not null and top_m <= thickness_m) or (deck_id is not null and top_m < thickness_m)
union all
select 'error', 'geometry', 'piers', _row, 'shaft_id', _pier, say('structure.foot_off_cap',
    {'long': foot_long_m, 'trans': foot_trans_m, 'cap': cap_id, 'cap_long': cap_long_m, 'cap_trans': cap_trans_m})
from sound where foot_long_m > cap_long_m + $same or foot_trans_m > cap_trans_m + $same
union all
select 'warning', 'unusual', 'piers', _row, 'shaft_id', _pier, say('structure.shaft_on_bent')
from sound where is_bent and shaft_id is not null
union all
select 'warning', 'unusual', 'piers', _row, 'high_water_elev_m', _pier, say('structure.low_high_water')
from sound where high_water_m < water_m;
