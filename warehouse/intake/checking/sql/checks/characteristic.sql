-- The highway's bearing takes loads with every ψ = 1, which are heavier than the frequent ones.
-- after: model/loads
-- needs: settings.code
insert into findings (severity, code, tbl, row, field, _pier, said)
with piers_without as (
    select _pier, min(_load) as _load
    from (select _pier, combination, min(_load) as _load from loads where $code = 'highway' and _pier is not null group by all)
    join combination_kinds on spelling = spelt(combination)
    group by 1 having not bool_or(kind = 'characteristic')
)
select 'warning', 'no_characteristic', 'loads', min(_load), 'combination', null, say('checks.no_characteristic', {'count': count(*)})
from piers_without having count(*) > 0;
