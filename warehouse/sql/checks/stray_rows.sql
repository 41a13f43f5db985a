-- A row whose pier is blank or unknown may be a neighbour's, which would then be solved without it.
insert into findings
with owned as (
    select 'piles' as tbl, _row, _pier, pier_id, pile_id as id from given_piles
    where exists (from given_piles where _pier is null)
    union all
    select 'loads', _row, _pier, pier_id, case_id from loads where exists (from loads where _pier is null)
    union all
    select 'slices', _row, _pier, pier_id, slice::varchar from slices where exists (from slices where _pier is null)
), strays as (
    select *,
        lag(_pier ignore nulls) over (partition by tbl order by _row) as above,
        lead(_pier ignore nulls) over (partition by tbl order by _row) as below
    from owned qualify _pier is null
), suspects as (
    select distinct tbl, _row, id, pier_id is null or above = below as likely, unnest([above, below]) as _pier
    from strays
)
select if(bool_or(likely), 'error', 'warning'), 'stray_row', tbl, min(_row), 'pier_id', _pier,
    'this row names no known pier and may be one that this pier lacks. Correct its id'
from suspects anti join owned using (tbl, _pier, id)
where _pier is not null
group by tbl, _pier;

-- The same for the piles of a standard layout, and for a change of section.
insert into findings
with strays as (
    select _row, lag(layout_id ignore nulls) over (order by _row) as above,
        lead(layout_id ignore nulls) over (order by _row) as below
    from layouts qualify layout_id is null
)
select 'error', 'stray_row', 'layouts', s._row, 'layout_id', _pier,
    'this row names no layout and may belong to this pier''s. Enter its id'
from strays s join one_pier on layout_id in (above, below)
union all
select distinct 'error', 'stray_row', 'pile_sections', s._row, 'pile_type', _pier,
    'this change of section names no known type and may belong to this pier''s piles. Correct it'
from (from pile_sections anti join one_type using (pile_type)) s, one_pier;
