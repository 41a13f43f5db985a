-- One warning for each sentence on a column, however many rows and piers share it. It stands at the first row.
-- after: checks/unused_parts checks/weightless_cases
-- after: checks/doubted_cases checks/doubted_defaults checks/doubted_piers checks/doubted_soil checks/doubted_stacks
insert into findings (severity, code, tbl, row, field, _pier, said)
select 'warning', 'unusual', tbl, rows[1], field, unnest(piers), if(len(rows) = 1, said, say('doubts.also_in_rows', {
    'text': said, 'count': len(rows) - 1, 'more': if(len(rows) > 6, ' …', ''),
    'rows': [cited(replace(tbl, 'given_', ''), number) for number in rows[2:6]]
}))
from (
    select tbl, field, list_sort(list(distinct row)) as rows, list(distinct _pier) as piers, arg_min(said, (row, _pier)) as said
    from doubts group by tbl, field, said->>'key'
);
