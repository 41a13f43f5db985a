-- A pier's own count of bars must fit the narrowest ring of its piles, as a pile type's must.
-- after: model/short_forms checks/design_input
-- needs: piers.bar_count
insert into findings (severity, code, tbl, row, field, _pier, said)
with rings as (
    select p._pier, p._row, p.bar_count, t.bar_diameter_mm, t.pile_type is not distinct from p.column_type as in_columns,
        2 * pi() * (least(t.diameter_m, s.narrowest) * 500 - bar_inset_mm) / p.bar_count as spacing_mm
    from one_pier p
    join (select distinct _pier, pile_type from piles) g using (_pier)
    join one_type t on g.pile_type = t.pile_type
    left join (select pile_type, min(diameter_m) as narrowest from pile_sections group by 1) s on s.pile_type = t.pile_type
    where $code <> 'none' and p.bar_count > 0 and t.shape = 'circle' and not is_faulty('pile_types', t._row)
), tightest as (
    from rings where spacing_mm > 0 qualify row_number() over (partition by _pier order by spacing_mm / bar_diameter_mm) = 1
)
select 'error', 'section', 'piers', _row, 'bar_count', _pier, say('checks.bars_overlap', {'count': bar_count})
from tightest where 2 * bar_diameter_mm / spacing_mm > 3
union all
select 'warning', 'unusual', 'piers', _row, 'bar_count', _pier,
    say('doubts.bars_crowded', {'count': bar_count, 'bar': bar_diameter_mm, 'spacing': spacing_mm})
from tightest where 2 * bar_diameter_mm / spacing_mm between 1.2 and 3
union all
select distinct 'warning', 'unusual', 'piers', _row, 'bar_count', _pier, say('drawn.bars_in_columns')
from rings where in_columns;
