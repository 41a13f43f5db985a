-- A candidate that is meant for no pier of the line.
-- needs: candidates
insert into findings (severity, code, tbl, row, field, _pier, said)
select 'warning', 'unknown_id', 'candidates', _row, if(for_pier is null, 'for_bridge', 'for_pier'), null,
    say('design.unused_candidate')
from candidates c
where not exists (from one_pier p where coalesce(for_bridge = p.bridge, true) and coalesce(for_pier = p.pier_id, true));
