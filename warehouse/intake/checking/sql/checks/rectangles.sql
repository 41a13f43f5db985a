-- A rectangle has two sides, and the rules that know only one size must not take either in silence.
-- after: checks/soil
-- needs: pile_types.width_trans_m pile_sections.width_trans_m
insert into findings (severity, code, tbl, row, field, _pier, said)
with rectangles as (from stretches where shape = 'rectangle')
select distinct 'error', 'clay', 'layers', _layer, 'm_source', _pier, say('piles.rectangle_in_clay')
from passed semi join rectangles using (_pile) where m_source like 'cu%'
union all
select 'error', 'soil', 'layers', l._row, 'test_pile_type', null, say('piles.rectangle_tested')
from sound_layers l join one_type t on l.test_pile_type = t.pile_type where m_source = 'load_test' and shape = 'rectangle'
union all
select distinct 'warning', 'slope', 'slopes', _row, 'back_pile_id', _pier, say('piles.rectangle_in_slope')
from slope_members semi join rectangles using (_pile);
