-- The designed piers and piles, in the short forms that were given wherever those still fit.
create or replace table designed as
select _pier, choice, d.length_m, c.layout_id as new_layout, c.cap_id as new_cap,
    if(min(g.pile_type) = max(g.pile_type), min(g.pile_type), null) as only_type,
    bool_and(_table = 'layouts' and extra_m = 0) and (choice = 0 or only_type is not null) as by_layout
from chosen d join choices c using (_pier, choice) join choice_piles g using (_pier, choice)
group by _pier, choice, d.length_m, c.layout_id, c.cap_id;

create or replace view designed_piers as
select p.* replace (
    coalesce(new_cap, p.cap_id) as cap_id,
    case when d._pier is null then p.layout_id when by_layout then coalesce(new_layout, p.layout_id) end as layout_id,
    if(by_layout or p.pile_length_m is not null, coalesce(d.length_m, p.pile_length_m), null) as pile_length_m,
    if(choice > 0 and (by_layout or p.pile_type is not null), only_type, p.pile_type) as pile_type,
    coalesce(new_bars::bigint, p.bar_count) as bar_count
)
from given_piers p left join designed d using (_pier) left join chosen_bars using (_pier)
order by p._row;

create or replace view designed_piles as
from given_piles anti join designed using (_pier)
union all by name
select g.* replace (
    round(d.length_m + extra_m, 9) as length_m,
    nullif(g.column_height_m, usual_column_m) as column_height_m,
    -- A layout's pile has no row of its own in `piles`, so it gets one after the last.
    if(_table = 'piles', _row,
        (select coalesce(max(_row), 1) from given_piles) + row_number() over (order by _pier, place)) as _row
)
from choice_piles g join designed d using (_pier, choice)
join (select _pier, column_height_m as usual_column_m from one_pier) using (_pier)
where not by_layout
order by _row;
