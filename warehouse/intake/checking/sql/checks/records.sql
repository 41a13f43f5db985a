-- Rules within a record, and between the records of one pier.
-- after: model/short_forms model/loads

insert into findings (severity, code, tbl, row, field, _pier, said)
with any_section as (
    select 'pile_types' as tbl, _row, shape, diameter_m, wall_m, e_kpa, material, width_trans_m from pile_types
    union all
    select 'pile_sections', s._row, s.shape, s.diameter_m, s.wall_m, s.e_kpa, s.material,
        coalesce(s.width_trans_m, if(s.shape = 'rectangle', t.width_trans_m, null))
    from pile_sections s left join one_type t using (pile_type)
), sections as (from any_section s anti join faulty f on s.tbl = f.tbl and s._row = f.row)
select 'error', 'section', tbl, _row, 'width_trans_m', null,
    say(if(shape = 'rectangle', 'piles.rectangle_needs_width', 'piles.width_needs_rectangle'))
from sections where (shape = 'rectangle') = (width_trans_m is null)
union all
select 'error', 'blank', tbl, _row, 'e_kpa', null, say('model.no_modulus')
from sections where e_kpa is null and material is null and tbl = 'pile_types'
union all
select 'error', 'unknown_value', tbl, _row, 'material', null, say('model.no_railway_modulus', {'grade': material})
from sections where e_kpa is null and material is not null
union all
select 'error', 'section', tbl, _row, 'wall_m', null, say('model.pipe_wall')
from sections where shape = 'pipe' and not coalesce(wall_m > 0 and 2 * wall_m <= diameter_m, false)
union all
select 'error', 'section', tbl, _row, 'wall_m', null, say('model.solid_wall')
from sections where shape <> 'pipe' and wall_m > 0
union all
select 'warning', 'unusual', 'pile_types', _row, 'ei_factor', null,
    say('model.steel_reduced')
from given_pile_types where e_kpa > 1e8 and ei_factor is null and material is distinct from 'steel'
union all
select 'error', 'section', 'pile_sections', _row, 'below_head_m', null, say('model.section_start')
from pile_sections where (below_head_m is null) = (above_tip_m is null) and not is_faulty('pile_sections', _row)
union all
select * from (
    select 'error', 'duplicate_id', 'pile_sections', _row, 'below_head_m', null,
        say('model.same_section')
    from pile_sections qualify row_number() over (partition by pile_type, below_head_m, above_tip_m order by _row) > 1
);

insert into findings (severity, code, tbl, row, field, _pier, said)
with counted as (
    select p.*, coalesce(piles, 0) as piles, coalesce(cases, 0) as cases, own_piles, coalesce(in_layout, 0) as in_layout
    from one_pier p
    left join (select _pier, count(*) as piles, bool_or(_table = 'piles') as own_piles from piles group by 1) using (_pier)
    left join (select _pier, count(*) as cases from loads group by 1) using (_pier)
    left join (select layout_id, count(*) as in_layout from layouts group by 1) using (layout_id)
)
select 'error', 'no_piles', 'piers', _row, 'pier_id', _pier, say('model.no_piles')
from counted where piles = 0 and layout_id is null
union all
select 'error', 'no_loads', 'piers', _row, 'pier_id', _pier, say('model.no_loads')
from counted where cases = 0
union all
select 'error', 'duplicate_id', 'piers', _row, 'layout_id', _pier, say('model.layout_and_piles')
from counted where own_piles and layout_id is not null
union all
select 'error', 'limit', 'piers', _row, 'pier_id', _pier, say('model.many_piles', {'limit': $PILES_PER_PIER})
from counted where greatest(piles, in_layout) > $PILES_PER_PIER
union all
select 'error', 'limit', 'piers', _row, 'pier_id', _pier,
    say('model.many_cases', {'limit': $PILE_CASES_PER_PIER})
from counted where piles * cases > $PILE_CASES_PER_PIER
union all
select 'error', 'blank', 'piers', _row, 'cap_m_kn_m4', _pier,
    say('model.cap_soil')
from counted
where (cap_m_kn_m4 + cap_width_long_m + cap_width_trans_m) is null and not is_faulty('piers', _row)
    and coalesce(cap_m_kn_m4, cap_width_long_m, cap_width_trans_m) is not null
union all
select 'error', 'blank', 'piers', _row, 'ground_elev_m', _pier, say('model.no_ground')
from counted where ground_elev_m is null and not is_faulty('piers', _row)
union all
select 'error', 'scour', 'piers', _row, 'scour_elev_m', _pier,
    say('model.scour_above_ground', {'scour': scour_elev_m, 'ground': ground_elev_m})
from given_piers where scour_elev_m > ground_elev_m + $same
union all
select 'warning', 'unusual', 'piers', _row, 'cap_bottom_elev_m', _pier,
    say('model.deep_cap', {'depth': ground_elev_m - cap_bottom_elev_m})
from counted where ground_elev_m - cap_bottom_elev_m > 20
union all
select 'error', 'blank', _table, _row, if(length_m is null, 'length_m', 'pile_type'), _pier,
    say('model.blank_of_pile')
from piles
where (length_m is null or pile_type is null) and not is_faulty(_table, _row)
    and _pier in (select _pier from one_pier where not is_faulty('piers', _row));
