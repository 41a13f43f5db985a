-- The soil between the ground and a buried cap's underside, for the piles whose p-y curves count it.
-- after: model/placed_piles
create view covers as
select g._pier, _pile, g.borehole_id, g.cap_bottom_elev_m, coalesce(own.ground_elev_m, p.ground_elev_m) as ground_m
from piles_in_ground g
join (from one_pier where nonlinear and py_from_ground) p using (_pier)
join (select _pile, ground_elev_m from piles) own using (_pile)
where ground_m - g.cap_bottom_elev_m > $same;

create view cover_layers as
select * from (
    select _pier, _pile, l._row as _layer, effective_weight_kn_m3 as weight,
        least(top_elev_m, ground_m) - greatest(bottom_elev_m, cap_bottom_elev_m) as thickness_m
    from covers join layers l using (borehole_id)
) where thickness_m > $same;
