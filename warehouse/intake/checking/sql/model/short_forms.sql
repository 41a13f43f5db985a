-- Pile types and piles in the long forms that are stored and solved.

create table pile_types as
select t.* replace (
    coalesce(t.e_kpa, m.e_kpa) as e_kpa,
    coalesce(ei_factor, if(t.material = 'steel', 1, 0.8)) as ei_factor,
    coalesce(tip, if(bearing = 'socketed', 'fixed', 'spring')) as tip,
    t.tip is null as tip_is_blank
)
from given_pile_types t left join materials m on t.material = m.material
order by _row;
create table one_type as from pile_types where _row in (select min(_row) from pile_types group by pile_type);

create table pile_sections as
select s.* replace (
    coalesce(s.shape, t.shape) as shape,
    coalesce(s.wall_m, if(coalesce(s.shape, t.shape) = 'pipe', t.wall_m, null)) as wall_m,
    coalesce(s.e_kpa, if(s.material is null, t.e_kpa, m.e_kpa)) as e_kpa,
    coalesce(s.ei_factor, if(s.material is null, t.ei_factor, if(s.material = 'steel', 1, 0.8))) as ei_factor
)
from given_pile_sections s
left join one_type t on s.pile_type = t.pile_type
left join materials m on s.material = m.material
order by s._row;

create table piles as
select *, (row_number() over (order by _pier, _table, _row))::integer as _pile
from (
    select g.* replace (
        coalesce(g.length_m, p.pile_length_m) as length_m,
        coalesce(g.pile_type, p.pile_type) as pile_type,
        coalesce(g.column_height_m, p.column_height_m) as column_height_m,
        coalesce(g.batter_long_deg, 0) as batter_long_deg,
        coalesce(g.batter_trans_deg, 0) as batter_trans_deg
    ), 'piles' as _table
    from given_piles g left join one_pier p on g._pier = p._pier
    union all by name
    select p._pier, p.bridge, p.pier_id, p.column_height_m, 'layouts' as _table, l.* exclude (layout_id) replace (
        coalesce(p.pile_length_m, l.length_m) as length_m,
        coalesce(p.pile_type, l.pile_type) as pile_type,
        coalesce(l.batter_long_deg, 0) as batter_long_deg,
        coalesce(l.batter_trans_deg, 0) as batter_trans_deg
    )
    from one_pier p join layouts l using (layout_id)
    where layout_id in (select layout_id from layouts group by 1 having count(*) <= $PILES_PER_PIER)
)
order by _pile;

create view borehole_users as
select distinct g._pier, coalesce(g.borehole_id, p.borehole_id) as borehole_id
from piles g join one_pier p on g._pier = p._pier;
