-- How each item stands over the line, what it lacks (without each borehole's level), and which rules are not confirmed.
with words as (
    select item,
        array_to_string(list_sort(list_distinct(flatten(list([name for name in string_split(missing, ', ') if name not like '%=%'])))), ', ') as missing,
        array_to_string(list_sort(list_distinct(flatten(list(string_split(unconfirmed, ', '))))), ', ') as unconfirmed
    from (select distinct item, missing, unconfirmed from $checks where method = 'two_way')
    group by item
), counts as (
    select item, count(*) filter (status = 'pass') as passing, count(*) filter (status = 'fail') as failing,
        count(*) filter (status = 'not_checked') as unchecked, count(*) filter (missed) as missed, max(ratio) as ratio,
        count(*) filter (basis = 'from_memory' and ratio is not null) as from_memory,
        count(*) filter (basis = 'second_hand' and ratio is not null) as second_hand
    from pier_items group by item
)
from counts join words using (item)
