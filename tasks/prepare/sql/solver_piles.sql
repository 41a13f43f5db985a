-- Piles of one type, length and slope in the same soil bend alike, so only the first of them is solved.
select _pier, _pile, pile_id, borehole_id, x_m, z_m, length_m, free_length_m, ground_elev_m, down, pile_type, bearing, tip,
    column_m, coalesce(column_type, pile_type) as column_type,
    pinned, rho1_kn_m, p_multiplier, coalesce(hole_diameter_m - diameter_m, 0) as hole_excess_m,
    radians(batter_long_deg) as batter_long, radians(batter_trans_deg) as batter_trans,
    min(_pile) over (partition by _pier, pile_type, length_m, column_m, free_length_m, down, borehole_id) as bends_like
from placed semi join solving using (_pier)
order by _pile
