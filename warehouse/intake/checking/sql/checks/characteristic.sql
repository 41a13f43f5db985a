-- The highway's bearing takes loads with every ψ = 1, which are heavier than the frequent ones.
-- after: model/loads
-- needs: settings.code
insert into findings (severity, code, tbl, row, field, _pier, said)
with piers_without as (
    select _pier
    from (select distinct _pier, combination from loads where $code = 'highway' and _pier is not null)
    join combination_kinds on spelling = spelt(combination)
    group by 1 having not bool_or(kind = 'characteristic')
)
select 'warning', 'no_characteristic', 'loads', (select min(_load) from loads), 'combination', null, say('checks.no_characteristic', {'count': count(*)})
from piers_without having count(*) > 0;
