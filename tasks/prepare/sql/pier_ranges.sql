-- Ranges of the wanted piers whose solver tables hold about $rows_at_a_time rows.
select min(_pier), max(_pier)
from (
    select _pier, sum(cases + $rows_per_pile * piles) over (order by _pier) // $rows_at_a_time as range_number
    from wanted
    join (select _pier, count(*) as piles from piles group by 1) using (_pier)
    join (select _pier, count(*) as cases from loads group by 1) using (_pier)
)
group by range_number
order by range_number
