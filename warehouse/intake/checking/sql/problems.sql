-- All that was found, and the piers that it leaves to be solved.
create or replace table problems as
from traced_findings union all by name from file_problems
order by severity, file, row, field, message, _pier, code;

create or replace view rejections as from problems where severity = 'error' and code not in ($partial_errors);
create or replace view sound_piers as from one_pier anti join (select _pier from rejections) using (_pier);
