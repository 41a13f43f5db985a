-- The layers that each pier's piles pass, with the section of a tested pile.
select _pier, _layer, l.* exclude (_row, borehole_id), class_m, p.cap_bottom_elev_m - l.top_elev_m as top_below_cap_m,
    coalesce(t.shape = 'square', false) as test_square, t.diameter_m as test_diameter_m,
    coalesce(t.wall_m, 0) as test_wall_m, t.e_kpa * t.ei_factor as test_modulus, t.calc_width_m as test_calc_width_m
from (select distinct _pier, _layer from pile_layers)
join solving p using (_pier)
join layers l on l._row = _layer
left join soil_classes using (soil_class)
left join one_type t on l.test_pile_type = t.pile_type
order by _pier, _layer
