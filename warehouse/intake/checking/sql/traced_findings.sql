-- Each finding at the cell that its user must look at, once for each pier that it touches.

delete from traced_findings;
insert into traced_findings
with by_row as (
    -- A solved case stands in `loads` or in `combinations`.
    select f.* exclude (said) replace (
        coalesce(l.tbl, f.tbl) as tbl,
        coalesce(l.row, f.row) as row,
        coalesce(f._pier, l._pier) as _pier,
        if(l.tbl = 'combinations' and f.field not in ($case_columns), 'case_id', f.field) as field
    )
    from findings f left join load_rows l on f.tbl = 'loads' and f.row = l._load
), by_pier as (
    select f.* replace (coalesce(f._pier, o._pier, s._pier) as _pier)
    from by_row f
    left join ($own_rows) o on f.tbl = o.tbl and f.row = o.row
    left join shared_rows s on f.tbl = s.tbl and f.row = s.row and coalesce(f._pier, o._pier) is null
), by_cell as (
    -- A value that a row took from elsewhere is blamed where it was written.
    select f.* replace (
        coalesce(t.from_tbl, f.tbl) as tbl, coalesce(t.from_row, f.row) as row, coalesce(t.from_field, f.field) as field
    ), t.from_tbl is not null as moved, f.row as first_row
    from by_pier f
    left join taken_values t on f.tbl = t.tbl and f.row = t.row and f.field = t.field
        and coalesce(f._pier = t._pier, t._pier is null) and not at_source
    qualify not moved or row_number() over (
        partition by f._pier, severity, code, coalesce(t.from_tbl, f.tbl), coalesce(t.from_row, f.row),
            coalesce(t.from_field, f.field)
        order by moved, first_row, message
    ) = 1
), in_part as (
    select f.*, p.file, coalesce(p.row_offset, 0) as row_offset
    from by_cell f
    left join (select *, lead(row_offset) over (partition by tbl order by row_offset) as next_offset from parts) p
        on f.tbl = p.tbl and coalesce(f.row, 1) > p.row_offset and coalesce(f.row, 1) <= coalesce(next_offset, 1e18)
)
select distinct severity, coalesce(p.bridge, u.bridge) as bridge, coalesce(p.pier_id, u.pier_id) as pier_id,
    coalesce(file, f.tbl) as file, f.row - f.row_offset as row, f.field, header, code, message, message_zh, f._pier
from in_part f
left join one_pier p on f._pier = p._pier
left join unlisted_piers u on f.tbl = u.tbl and f.row = u.row and f._pier is null
left join headers h on f.tbl = h.tbl and f.row_offset = h.row_offset and f.field = h.field;
