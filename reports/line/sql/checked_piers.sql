-- A pier's verdict, and for each of the line's items a ratio in thousandths and a mark. A mark is one letter,
-- a + 5 × (pass, not checked, fail, fail that one-way misses) + basis, or a dot where the item does not apply.
-- Only the governing and the failed checks are given in full.
with marked as (
    select i.*, list_position($items, i.item) as place, i.item = p.item as governs,
        chr(97 + len($bases)::integer * (list_position(['pass', 'not_checked', 'fail'], i.status) - 1 + i.missed::integer)
            + coalesce(list_position($bases, i.basis) - 1, 0)) as mark
    from (from pier_items where _pier >= $first and _pier < $after) i join $pier_checks p using (_pier)
), gathered as (
    select _pier, list(place) as places, list(mark) as marks,
        list(thousandths(ratio)) as ratios,
        list(json_array(place - 1, combination, case_id, pile_id, round(demand, 3), round(allowed, 3), unit,
            thousandths(one_way_ratio), (forces = 'nonlinear')::integer, stratum))
            filter (governs or status = 'fail') as details,
        list(json_array(place - 1, missing)) filter (status = 'not_checked') as lacks
    from marked group by all
)
select _pier as key, status, list_position($items, item) - 1 as governing, list_position($bases, basis) - 1 as basis,
    one_way_status, one_way_misses::integer as missed,
    array_to_string([coalesce(marks[list_position(places, n)], '.') for n in range(1, len($items) + 1)], '') as marks,
    [ratios[list_position(places, n)] for n in range(1, len($items) + 1)] as ratios, details, lacks
from (from $pier_checks where _pier >= $first and _pier < $after)
left join gathered using (_pier)
order by _pier
