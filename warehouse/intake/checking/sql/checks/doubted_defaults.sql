-- A length or type in `piers` that none of the pier's own piles takes or shares: one of the two tables is stale.
-- needs: piers.pile_length_m piers.pile_type
insert into doubts
select 'piers', _row, if(length_differs, 'pile_length_m', 'pile_type'), _pier,
    say('doubts.overruled', {'own': if(length_differs, printf('%g', pile_length_m), pile_type), 'piles': if(length_differs, lengths, types)})
from (
    select p._pier, p._row, pile_length_m, p.pile_type,
        bool_and(coalesce(g.length_m <> pile_length_m, false)) as length_differs,
        bool_and(coalesce(g.pile_type <> p.pile_type, false)) as type_differs,
        list_sort(list(distinct printf('%g', g.length_m))) as lengths, list_sort(list(distinct g.pile_type)) as types
    from one_pier p join given_piles g using (_pier) group by all
)
where length_differs or type_differs;
