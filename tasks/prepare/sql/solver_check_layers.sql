-- The whole of each borehole that a pier's piles stand in, from the top down.
select _pier, l._row as _layer, borehole_id, top_elev_m, bottom_elev_m, soil_class, rock_state, rock_strength_kpa,
    skin_friction_kpa, unit_weight_kn_m3, effective_weight_kn_m3, phi_deg, cohesion_kpa, bearing_kpa, k1, k2, k2_deep, pervious,
    tip_resistance_kpa, tip_limit_kpa, driving_factor, weathered, es_kpa, downdrag_factor, liquefaction_factor,
    coalesce(m_source = 'rock' or rock_strength_kpa > 0, false) as rock,
    coalesce(m_source = 'given' and m_kn_m4 = 0, false) and not rock
        and coalesce(c0_kn_m3, m0_kn_m4, 0) = 0 as cavity,
    coalesce(not rock and m_source <> 'constant', false) as plain_soil,
    nullif(concat_ws(' ', nullif(stratum, name), name), '') as stratum_name,
    count(*) over (partition by _pier, borehole_id order by bottom_elev_m, l._row) - 1 as layers_below
from (select distinct _pier, borehole_id from placed semi join solving using (_pier))
join layers l using (borehole_id)
where top_elev_m > bottom_elev_m
order by _pier, borehole_id, layers_below desc
