-- One row per pile in a slope, the back pile first.
select s.* replace (coalesce(tie_beam, false) as tie_beam, coalesce(thrust_shape, 'triangle') as thrust_shape), role, _pile
from slopes s join slope_members using (_pier) semi join solving using (_pier)
order by _pier, role
