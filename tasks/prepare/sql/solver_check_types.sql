-- The types of each pier's piles and columns. A flag is a number here, so that a blank stays one.
select _pier, pile_type, tip_factor, lambda_factor, if(hole_diameter_m is null, drilled, true)::double as drilled,
    vibrated::double as vibrated,
    bar_count::double as bar_count, bar_diameter_mm, bar_grade, bar_inset_mm, buckling_length_m
from (select distinct _pier, unnest([pile_type, column_type]) as pile_type from placed semi join solving using (_pier))
join one_type using (pile_type)
order by _pier, pile_type
