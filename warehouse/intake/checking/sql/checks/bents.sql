-- Columns against their piles and the ground.
-- after: checks/records
-- needs: piers.column_type piers.column_height_m piles.column_height_m
create view bent_piles as
select g._pier, _pile, _table, g._row, p._row as pier_row, pile_id, g.pile_type, column_type, g.column_height_m,
    batter_long_deg, batter_trans_deg, p.column_height_m as usual_m,
    coalesce(g.ground_elev_m, p.ground_elev_m) - cap_bottom_elev_m + g.column_height_m as buried_m
from piles g join one_pier p using (_pier)
where (column_type is not null or g.column_height_m is not null)
    and not is_faulty('piers', p._row) and not is_faulty(_table, g._row);

insert into findings (severity, code, tbl, row, field, _pier, said)
with first_piles as (
    select *, min(_pile) filter (column_height_m is null) over pier as first_blank, min(_pile) over pier as first_pile,
        count(column_height_m) over pier as heights
    from bent_piles window pier as (partition by _pier)
)
select 'error', 'blank', 'piers', pier_row, 'column_type', _pier, say('bents.needs_type')
from first_piles where column_type is null and _pile = first_pile
union all
select 'error', 'blank', if(heights = 0, 'piers', _table), if(heights = 0, pier_row, _row), 'column_height_m', _pier,
    say('bents.needs_height', {'pile': pile_id})
from first_piles where column_height_m is null and (heights > 0 or _pile = first_blank)
union all
select 'error', 'column', _table, _row, if(batter_long_deg <> 0, 'batter_long_deg', 'batter_trans_deg'), _pier,
    say('bents.battered', {'pile': pile_id})
from bent_piles where column_type is not null and (batter_long_deg <> 0 or batter_trans_deg <> 0)
union
select 'error', 'column', 'piers', pier_row, 'column_type', _pier, say('bents.pinned_pile', {'type': pile_type})
from bent_piles join one_type using (pile_type) where head = 'pinned' and pile_type <> column_type
union
select 'error', 'section', if(column_height_m = usual_m, 'piers', _table), if(column_height_m = usual_m, pier_row, _row),
    'column_height_m', _pier, say('bents.too_short_for_sections')
from bent_piles
join (select pile_type as column_type, max(below_head_m) + max(above_tip_m) as needed_m from pile_sections group by 1)
    using (column_type)
where column_height_m <= needed_m;

insert into findings (severity, code, tbl, row, field, _pier, said)
with bents as (
    -- The level of the piles' heads in this cell would bury the whole column, and pass a pier that fails.
    select _pier, max(buried_m) filter (buried_m > 3 or buried_m > 0.75 * column_height_m) as depth
    from bent_piles where column_type is not null group by 1
), judged as (
    select _pier, _row, depth, pier_height_m, unnest([
        if(depth is not null, 'cap_bottom_elev_m buried', null),
        if(pier_height_m > 4, 'pier_height_m high_top', null),
        if(shaft_stiffness_kn_m is not null, 'shaft_stiffness_kn_m bends_twice', null),
        if(shaft_move_mm > 0, 'shaft_move_mm bends_twice', null),
        if(shaft_move_trans_mm > 0, 'shaft_move_trans_mm bends_twice', null)
    ]).split(' ') as doubt
    from bents join one_pier using (_pier)
)
select 'warning', 'unusual', 'piers', _row, doubt[1], _pier, say('bents.' || doubt[2], {'depth': depth, 'height': pier_height_m})
from judged where doubt is not null;
