-- Stirrups that cannot be built.
-- after: model/short_forms
-- needs: pile_types.stirrup_spacing_mm
insert into findings (severity, code, tbl, row, field, _pier, said)
select 'error', 'section', 'pile_types', _row, 'stirrup_spacing_mm', null, say('caps.bars_overlap')
from pile_types where stirrup_spacing_mm < stirrup_diameter_mm and not is_faulty('pile_types', _row);
