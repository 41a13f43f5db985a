-- Which piers use a shared row, and where a row's value was written. They lead from a finding to its piers and cell.
-- after: model/short_forms model/layers model/loads

create view type_users as
select distinct _pier, pile_type from piles
union
select _pier, column_type from one_pier where column_type is not null
union
select _pier, test_pile_type from layers join borehole_users using (borehole_id) where test_pile_type is not null;

create view shared_rows as
select 'pile_types' as tbl, _row as row, _pier from pile_types join type_users using (pile_type)
union all select 'pile_sections', _row, _pier from pile_sections join type_users using (pile_type)
union all select 'layers', _row, _pier from layers join borehole_users using (borehole_id)
union all select 'boreholes', _row, _pier from boreholes join borehole_users using (borehole_id)
union all select 'layouts', l._row, _pier from layouts l join one_pier using (layout_id)
union all select 'caps', c._row, _pier from caps c join one_pier using (cap_id)
union all select 'shafts', s._row, _pier from shafts s join one_pier using (shaft_id)
union all select 'decks', d._row, _pier from decks d join one_pier using (deck_id)
union all select 'combinations', _row, _pier from combination_users
union all
select distinct 'strata', s._row, _pier from strata s join layers using (stratum) join borehole_users using (borehole_id);

-- `_pier` is null where it is the same for all. A value that is blank everywhere belongs where its column is.
create view taken_values as
with from_pier as (
    select 'layouts' as tbl, l._row as row, p._pier, p._row as pier_row,
        pile_length_m is not null or (l.length_m is null and has_column('piers', 'pile_length_m')) as takes_length,
        p.pile_type is not null or (l.pile_type is null and has_column('piers', 'pile_type')) as takes_type
    from one_pier p join layouts l using (layout_id)
    where l._row in (select row from findings where tbl = 'layouts')
    union all
    select 'piles', g._row, _pier, p._row,
        g.length_m is null and (pile_length_m is not null or not has_column('piles', 'length_m')),
        g.pile_type is null and (p.pile_type is not null or not has_column('piles', 'pile_type'))
    from given_piles g join one_pier p using (_pier)
    where g._row in (select row from findings where tbl = 'piles')
), found_layers as (
    from given_layers where _row in (select row from findings where tbl = 'layers')
)
select tbl, row, 'length_m' as field, _pier, 'piers' as from_tbl, pier_row as from_row, 'pile_length_m' as from_field
from from_pier where takes_length
union all
select tbl, row, 'pile_type', _pier, 'piers', pier_row, 'pile_type' from from_pier where takes_type
union all
select 'piers', _row, 'ground_elev_m', null, 'piers', _row, 'scour_elev_m'
from piers where scour_elev_m is not null or not has_column('piers', 'ground_elev_m')
union all
select 'layers', _row, 'top_elev_m', null, 'layers', _row, 'top_depth_m'
from found_layers where top_elev_m is null and top_depth_m is not null
union all
select 'layers', _row, 'bottom_elev_m', null, 'layers', _row, 'bottom_depth_m'
from found_layers where bottom_elev_m is null and bottom_depth_m is not null
union all
select 'layers', l._row, field, null, 'strata', s._row, field
from (select _row, stratum, unnest([$blank_soil_columns]) as field from found_layers) l
join (select stratum, min(_row) as _row from strata group by 1) s using (stratum)
where field is not null and (
    (field in (select field from headers where tbl = 'strata'))
    or field not in (select field from headers where tbl = 'layers')
);
