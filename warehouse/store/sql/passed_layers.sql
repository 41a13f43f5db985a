-- The part of each layer that a pile passes, along its axis from its head. Rock is what the checks take for rock.
-- A pile that stands on the rock's surface passes none, and has one row of no length for the layer under it.
select ${run} _pile, nullif(concat_ws(' ', nullif(stratum, name), name), '') as stratum,
    coalesce(m_source = 'rock' or rock_strength_kpa > 0, false) as is_rock,
    tip = 'fixed' and abs(ground_elev_m - tip_elev_m) < 0.01 * down as stands,
    case when stands then length_m else greatest((head_elev_m - least(top_elev_m, ground_elev_m)) / down, 0) end as top_m,
    case when stands then length_m else least((head_elev_m - bottom_elev_m) / down, length_m) end as bottom_m
from built_piles join $layers using (${run} borehole_id)
where case when stands then tip_elev_m - 0.02 > bottom_elev_m and tip_elev_m - 0.02 <= top_elev_m else bottom_m - top_m > 1e-6 end
