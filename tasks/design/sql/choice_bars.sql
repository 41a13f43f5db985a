-- The bars that each choice has, and the most that fit all its piles' rings, in the order of `choice_ranges`.
-- One count serves a whole pier, so `most_bars` is null unless every pile is solid, round and fully described,
-- and can take as many as any has.
with rings as (
    select g._pier, choice, coalesce(p.bar_count, t.bar_count) as bars, least(t.diameter_m, s.narrowest) * 1000 as d_mm,
        if(t.shape = 'circle' and t.material <> 'steel' and bar_grade is not null and bar_diameter_mm + bar_inset_mm is not null, 2 * floor(least(
            pi() * (d_mm - 2 * bar_inset_mm) / (bar_diameter_mm + $least_bar_gap_mm),
            $most_steel_pct / 100 * (d_mm / bar_diameter_mm) ^ 2
        ) / 2), null) as fitting
    from (select distinct _pier, choice, pile_type from choice_piles) g
    join one_pier p using (_pier) left join one_type t on g.pile_type = t.pile_type
    left join (select pile_type, min(diameter_m) as narrowest from pile_sections group by 1) s on g.pile_type = s.pile_type
), counts as (
    select _pier, choice, max(bars) as given_bars,
        case when count(fitting) < count(*) then null
            when count(bars) = count(*) and min(bars) = max(bars) then greatest(min(fitting), max(bars))
            when min(fitting) >= greatest(max(bars), 4) then min(fitting) end as most_bars
    from rings group by all
)
select given_bars::double as given_bars, most_bars::double as most_bars,
    _pier in (select _pier from slopes where _pier is not null) as in_slope
from choice_ranges left join counts using (_pier, choice) order by _pier, choice
