-- What each sound pier may be built with. Choice 0 is what it has, and a null keeps the pier's own.
create or replace table choices as
with listed as (
    select distinct on (p._pier, c.layout_id, c.pile_type, other_cap) p._pier, c.layout_id, c.pile_type, c._row,
        if(column_type is null, nullif(c.cap_id, coalesce(p.cap_id, '')), null) as other_cap
    from (
        select p._pier, c.*, 2 * (for_pier is not null)::integer + (for_bridge is not null)::integer as narrowness
        from sound_piers p join candidates c
            on coalesce(for_bridge = p.bridge, true) and coalesce(for_pier = p.pier_id, true)
        qualify least(narrowness, 2) = max(least(narrowness, 2)) over (partition by p._pier)
    ) c join sound_piers p using (_pier)
    -- The checks know nothing of a slope's thrust, so piles in a slope keep their type and place.
    where not is_faulty('candidates', c._row) and p._pier not in (select _pier from slopes where _pier is not null)
        -- A bent's layout is also that of its columns, which a design leaves alone.
        and (column_type is null or c.layout_id is null or c.layout_id = p.layout_id)
    order by p._pier, c.layout_id, c.pile_type, other_cap, c._row
)
select _pier, 0 as choice, null::varchar as layout_id, null::varchar as pile_type, null::varchar as cap_id from sound_piers
union all
select _pier, row_number() over (partition by _pier order by _row), layout_id, pile_type, other_cap from listed;

-- The piles of each choice. `extra_m` is how much longer a pile is than the shortest.
create or replace table choice_piles as
with pier_types as (
    select _pier, if(min(pile_type) = max(pile_type), min(pile_type), null) as only_type from piles group by 1
), every_pile as (
    select choice, g.* exclude (_pile) replace (coalesce(c.pile_type, g.pile_type) as pile_type), _pile as place
    from choices c join piles g using (_pier) where c.layout_id is null
    union all by name
    select choice, _pier, p.bridge, p.pier_id, 'layouts' as _table, l._row as place, l.* exclude (layout_id) replace (
        coalesce(c.pile_type, p.pile_type, l.pile_type, only_type) as pile_type,
        if(p.pile_length_m is null, coalesce(l.length_m, 0), 0) as length_m,
        coalesce(l.batter_long_deg, 0) as batter_long_deg,
        coalesce(l.batter_trans_deg, 0) as batter_trans_deg
    )
    from choices c join one_pier p using (_pier) join pier_types using (_pier) join layouts l on c.layout_id = l.layout_id
)
select *, round(length_m - min(length_m) over (partition by _pier, choice), 9) as extra_m from every_pile;

-- The lengths that a choice's shortest pile can have: every pile in the ground, and none below its borehole.
create or replace table choice_ranges as
with reaches as (
    select g._pier, choice, g.pile_type, length_m, extra_m,
        sqrt(1 + tan(radians(batter_long_deg)) ^ 2 + tan(radians(batter_trans_deg)) ^ 2) as slant,
        coalesce(g.column_height_m, p.column_height_m, 0) as column_m,
        greatest(cap_bottom_elev_m - coalesce(g.ground_elev_m, p.ground_elev_m), 0) * slant - column_m as free_m,
        least((cap_bottom_elev_m - b.bottom_elev_m) * slant - column_m, $longest_m) as deepest_m
    from choice_piles g join one_pier p using (_pier)
    join sound_boreholes b on b.borehole_id = coalesce(g.borehole_id, p.borehole_id)
)
select _pier, choice, if(choice = 0, min(length_m), null) as given_m,
    greatest(max(free_m - extra_m) + 0.01, if(_pier in (select _pier from slopes), given_m, 0)) as least_m,
    min(deepest_m - extra_m) as most_m,
    -- A shorter pile is the upper part of a longer one, unless a section goes with the tip or it stands on the ground.
    not bool_or(
        coalesce(pile_type in (select pile_type from pile_sections where above_tip_m is not null), false)
        or (choice = 0 and length_m - free_m < 0.01)
    ) as can_be_cut
from reaches group by _pier, choice order by _pier, choice;
