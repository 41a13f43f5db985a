-- The types of each pier's piles and columns. A flag is a number here, so that a blank stays one.
select _pier, pile_type, tip_factor, lambda_factor, if(hole_diameter_m is null, drilled, true)::double as drilled,
    vibrated::double as vibrated, own_count is not null as has_own_count,
    coalesce(own_count, bar_count)::double as bar_count, bar_diameter_mm, bar_grade, bar_inset_mm, buckling_length_m,
    stirrup_diameter_mm, stirrup_spacing_mm, stirrup_grade
from (
    select _pier, pile_type, max(own_count) as own_count
    from (
        select _pier, unnest([g.pile_type, g.column_type]) as pile_type, unnest([p.bar_count, null]) as own_count
        from placed g join solving p using (_pier)
    )
    group by all
)
join one_type using (pile_type)
order by _pier, pile_type
