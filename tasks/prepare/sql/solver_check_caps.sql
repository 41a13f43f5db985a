-- Row for row with the piers; all null without a cap, and under a cap beam.
-- A round foot counts as the rectangle that bears alike, as a round pile does.
with feet as (
    select _pier, if(column_type is null, cap_id, null) as cap_id,
        shaft_foot_long_m as long_m, shaft_foot_trans_m as trans_m,
        if(shape = 'rectangle', 0, 0.2 * least(long_m, trans_m)) as rounding_m
    from solving left join (select distinct on (shaft_id) shaft_id, shape from shafts order by shaft_id, _row) using (shaft_id)
)
select _pier, size_long_m, size_trans_m, thickness_m,
    coalesce(shaft_long_m, long_m - if(long_m >= trans_m, rounding_m, 0)) as shaft_long_m,
    coalesce(shaft_trans_m, trans_m - if(trans_m >= long_m, rounding_m, 0)) as shaft_trans_m,
    material, bar_grade, bar_diameter_mm, bar_spacing_long_mm, bar_spacing_trans_mm,
    coalesce(bar_layers, 1)::double as bar_layers, bar_height_mm
from feet left join (select distinct on (cap_id) * from caps order by cap_id, _row) using (cap_id)
order by _pier
