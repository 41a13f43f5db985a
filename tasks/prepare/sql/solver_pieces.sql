-- Each pile cut wherever its section or its layer changes. The free length has no layer.
-- A column ends with a piece of no length, in the layer that it stands on.
with lengths as (
    select _pier, _pile, _layer, layer, top_m, bottom_m from pile_layers
    union all
    select _pier, _pile, null, 0, 0, free_length_m from placed where free_length_m > 0
)
select l._pier, _pile, _layer, layer, stretch,
    greatest(l.top_m, s.top_m) as top_m, least(l.bottom_m, s.bottom_m) as bottom_m,
    shape, shape in ('square', 'rectangle') as square, diameter_m, width_trans_m, coalesce(wall_m, 0) as wall_m,
    material, e_kpa, ei_factor, calc_width_m
from lengths l join stretches s using (_pile) semi join solving using (_pier)
where least(l.bottom_m, s.bottom_m) - greatest(l.top_m, s.top_m) > $same
    or (l.top_m = l.bottom_m and s.bottom_m = l.bottom_m)
order by _pile, top_m
