-- The input of the design checks. A blank is no fault here: the check that needs it is then not made.
-- after: model/short_forms model/loads
-- needs: settings.code pile_types.hole_diameter_m
insert into findings (severity, code, tbl, row, field, _pier, said)
with unknown as (
    select combination from (select distinct combination from loads where $code <> 'none')
    anti join combination_kinds on spelling = spelt(combination)
), kinds as (
    select list(kind || ' (' || chinese || ')') as kinds from kind_names
)
select 'error', if(l.combination is null, 'blank', 'choice'), 'loads', _load, 'combination', _pier,
    if(l.combination is null, say('checks.kind_blank', {'kinds': kinds}),
        say('checks.kind_unknown', {'given': l.combination, 'kinds': kinds}))
from loads l join unknown u on l.combination is not distinct from u.combination, kinds
where _pier is not null;

insert into findings (severity, code, tbl, row, field, _pier, said)
with types as (
    select t.*, least(t.diameter_m, s.narrowest) * 500 - bar_inset_mm as ring_mm
    from pile_types t
    left join (select pile_type, min(diameter_m) as narrowest from pile_sections group by 1) s using (pile_type)
    where not is_faulty('pile_types', _row)
)
select 'error', 'section', 'pile_types', _row, 'hole_diameter_m', null, say('checks.hole_too_small', {'diameter': diameter_m})
from types where hole_diameter_m < diameter_m
union all
select 'warning', 'unusual', 'pile_types', _row, 'hole_diameter_m', null, say('checks.hole_too_wide', {'diameter': diameter_m})
from types where hole_diameter_m > 1.25 * diameter_m
union all
select 'error', 'section', 'pile_types', _row, 'bar_inset_mm', null, say('checks.bars_outside')
from types where $code <> 'none' and (ring_mm <= 0 or bar_inset_mm <= bar_diameter_mm / 2)
union all
select 'error', 'section', 'pile_types', _row, 'bar_count', null, say('checks.bars_overlap', {'count': bar_count})
from types where $code <> 'none' and shape = 'circle' and ring_mm > 0 and bar_count * bar_diameter_mm > 3 * pi() * ring_mm
union all
select 'warning', 'unusual', 'pile_types', _row, 'bar_count', null,
    say('doubts.bars_crowded', {'count': bar_count, 'bar': bar_diameter_mm, 'spacing': 2 * pi() * ring_mm / bar_count})
from types where $code <> 'none' and shape = 'circle' and bar_count * bar_diameter_mm / (pi() * ring_mm) between 1.2 and 3
union all
select 'warning', 'unusual', 'pile_types', _row, 'tip_factor', null, say('doubts.tip_factor', {'value': tip_factor})
from types where $code = 'railway' and bearing = 'bored_friction' and tip_factor > 0.7
union all
select 'warning', 'unusual', 'pile_types', _row, 'bearing', null, say('doubts.bored_as_driven', {'type': pile_type})
from types where $code <> 'none' and regexp_matches(pile_type, '[钻挖冲]孔') and (bearing = 'driven_friction'
    or ($code = 'railway' and bearing = 'end_bearing' and drilled is null and hole_diameter_m is null))
union all
select 'warning', 'unused', 'piers', _row, 'surcharge_kpa', _pier, say('checks.surcharge_unused')
from one_pier where $code <> 'none' and surcharge_kpa > 0 and neutral_depth_m is null;
