-- The ground at and under a pile's tip.
-- after: model/pile_layers model/sound_layers

insert into findings (severity, code, tbl, row, field, _pier, said)
with cavities as (
    select borehole_id, top_elev_m as roof_elev_m, _row as cavity_row,
        coalesce(greatest(m_kn_m4, m0_kn_m4, c0_kn_m3, lateral_modulus_kn_m3), 0) = 0 as is_empty
    from sound_layers
    where top_elev_m - bottom_elev_m > $same and (
        (m_source = 'given' and greatest(m_kn_m4, m0_kn_m4, c0_kn_m3, lateral_modulus_kn_m3, rock_strength_kpa) = 0)
        or regexp_matches(lower(name), '^(\S{0,4}(溶洞|土洞|空洞)|(karst )?(cavity|void|cave))\s*([(（].*)?$$')
    )
), roofs as (
    select _table, _row, _pier, pile_id, borehole_id, cavity_row, is_empty,
        cap_bottom_elev_m - length_m * down - roof_elev_m as roof_m, greatest($roof_factor * diameter_m, $least_roof_m) as needed_m,
        roof_m < 0.011 and is_empty as is_unsupported
    from piles_in_ground join cavities using (borehole_id)
    where roof_m between -$same and needed_m - $same
)
select distinct on (_pier) if(is_unsupported, 'error', 'warning'), 'cavity', _table, _row, 'length_m', _pier,
    say(if(is_unsupported, 'model.tip_on_cavity', 'model.thin_roof'), {
        'pile': pile_id, 'borehole': borehole_id, 'cavity': cited('layers', cavity_row),
        'roof': abs(roof_m), 'needed': needed_m
    })
from roofs order by _pier, is_unsupported desc, roof_m, _row;

insert into findings (severity, code, tbl, row, field, _pier, said)
select distinct 'warning', 'socket', 'layers', _layer, 'rock_strength_kpa', p._pier,
    say('model.socket_without_rock', {'type': pile_type})
from (from pile_layers where at_tip) p
join (select _pile, pile_type from placed where bearing = 'socketed') using (_pile)
join sound_layers l on _layer = l._row
where m_source <> 'rock' and coalesce(greatest(rock_strength_kpa, c0_kn_m3), 0) = 0;
