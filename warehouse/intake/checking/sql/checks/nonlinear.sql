-- What p-y springs need, from the layers that the piles of marked piers pass.
-- after: checks/soil model/stretches model/cover_layers
-- needs: piers.nonlinear piers.p_delta piers.py_from_ground piles.p_multiplier
insert into findings (severity, code, tbl, row, field, _pier, said)
with marked as (from one_pier where nonlinear),
passed_by_marked as (
    select _pier, _pile, _layer, layer, coalesce(py_curve, 'linear') as curve
    from pile_layers semi join marked using (_pier) join layers l on l._row = _layer
), needed as (
    select distinct _pier, _layer, curve
    from passed_by_marked
    qualify layer <= max(layer) filter (curve <> 'linear') over (partition by _pile)
), lacking as (
    select _pier, _layer, unnest([
        case
            when curve like 'matlock%' and not coalesce(greatest(
                cu_kpa, coalesce(cu_gradient_kpa_m, if(k0 is null, 0, phi_cu_deg))) > 0, false)
                then {'field': 'cu_kpa', 'said': say('nonlinear.needs_cu')}
            when curve like 'api_sand%' and coalesce(phi_deg, 0) = 0
                then {'field': 'phi_deg', 'said': say('nonlinear.needs_phi')}
            when curve like 'api_sand%' and py_modulus_kn_m3 is null and phi_deg not between 25 and 40
                then {'field': 'py_modulus_kn_m3', 'said': say('nonlinear.needs_k', {'phi': phi_deg})}
        end,
        if(effective_weight_kn_m3 is null or (curve <> 'linear' and effective_weight_kn_m3 = 0),
            {'field': 'effective_weight_kn_m3', 'said': say('nonlinear.needs_weight')}, null)
    ]) as need
    from needed join sound_layers l on l._row = _layer
), under_cover as (
    from covers semi join (from passed_by_marked where curve <> 'linear') using (_pile)
), sizes as (
    -- One case of a pier is solved as one array, with every pile filled out to the most slender.
    select _pier, count(distinct _pile) * max(length_m / least(s.diameter_m, s.width_trans_m)) as diameters
    from placed semi join marked using (_pier) join stretches s using (_pile)
    group by 1
)
select 'error', 'py_curve', 'layers', _layer, need.field, _pier, need.said from lacking where need is not null
union
select 'error', 'py_curve', 'layers', _layer, 'effective_weight_kn_m3', _pier, say('nonlinear.needs_cover_weight')
from cover_layers semi join under_cover using (_pile) semi join sound_layers on _row = _layer
anti join needed using (_pier, _layer)
where weight is null
union all
select 'error', 'py_curve', 'piers', _row, 'py_from_ground', _pier, said
from marked join (
    select distinct on (_pier) _pier, say('nonlinear.cover_not_logged',
        {'borehole': borehole_id, 'logged': coalesce(logged, 0), 'cover': ground_m - cap_bottom_elev_m}) as said
    from under_cover left join (select _pile, sum(thickness_m) as logged from cover_layers group by 1) using (_pile)
    where abs(coalesce(logged, 0) - (ground_m - cap_bottom_elev_m)) > 0.01
    order by _pile
) using (_pier)
union all
select 'error', 'limit', 'piers', _row, 'nonlinear', _pier,
    say('nonlinear.too_large', {'diameters': diameters, 'most': 100000})
from marked join sizes using (_pier) where diameters > 100000
union all
select 'warning', 'py_curve', 'piers', _row, 'nonlinear', _pier, say('nonlinear.no_curve')
from marked semi join passed_by_marked using (_pier) anti join needed using (_pier)
where not coalesce(p_delta, false)
union all
select 'warning', 'not_nonlinear', 'piers', _row, 'p_delta', _pier, say('nonlinear.p_delta_unused')
from one_pier where p_delta and not coalesce(nonlinear, false)
union all
select 'warning', 'not_nonlinear', 'piers', _row, 'py_from_ground', _pier, say('nonlinear.from_ground_unused')
from one_pier where py_from_ground and not coalesce(nonlinear, false)
union all
select 'warning', 'not_nonlinear', 'piles', min(_row), 'p_multiplier', _pier, say('nonlinear.multiplier_unused')
from piles anti join marked using (_pier) where p_multiplier is not null and _pier is not null
group by _pier;
