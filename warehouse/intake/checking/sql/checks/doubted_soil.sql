-- A soil's values against each other and against its name. The limits lie well above the codes' tables.
-- after: model/layers model/short_forms
-- needs: settings.code layers.rock_strength_kpa strata.rock_strength_kpa
insert into doubts
with most (soil, most) as (values
    -- In the order of `fields` below.
    ('mud', [60, 300, 2.5e4, 2.5, 60, 35, 25e3, 22]),
    ('clay', [200, 800, 1e5, 3, 150, 42, 7e4, 24]),
    ('sand', [220, 800, 2e5, 6, 80, 50, 12e4, 24]),
    ('gravel', [650, 1500, 5e5, 10, 150, 60, 3e5, 26])
), named as (
    -- A mixture counts as its coarsest part, and wholly weathered rock as the coarsest soil.
    select name, case
        when regexp_matches(name, '^[^强中弱微]*全风化[^强中弱微]*$$') then 'gravel'
        when regexp_matches(name, '(?i)岩|风化|混凝土|洞|stone|rock|shale') then 'rock'
        when regexp_matches(name, '(?i)砾|[卵碎漂块]石|gravel|cobble|boulder') then 'gravel'
        when regexp_matches(name, '(?i)砂|sand') then 'sand'
        when regexp_matches(name, '(?i)^(淤泥|泥炭|流塑)[^夹混]*$$|^(mud|peat)$$') then 'mud'
        when regexp_matches(name, '(?i)[黏粘粉黄]性?土|clay|silt') then 'clay'
    end as soil
    from (select distinct coalesce(name, soil_class) as name from layers)
), valued as (
    select _row, borehole_id, stratum, n.name, soil, soil_class, most, weathered, rock_state, liquefaction_factor, k1, k2, k2_deep,
        skin_friction_kpa as friction, nullif(bearing_kpa, 0) as bearing, es_kpa as es, rock_strength_kpa as strength,
        ['skin_friction_kpa', 'bearing_kpa', 'es_kpa', 'k2', 'cohesion_kpa', 'phi_deg', 'm_kn_m4', 'unit_weight_kn_m3'] as fields,
        [' kPa', ' kPa', ' kPa', '', ' kPa', '°', ' kN/m⁴', ' kN/m³'] as units,
        [skin_friction_kpa, bearing_kpa, es_kpa, k2, cohesion_kpa, phi_deg, m_kn_m4, unit_weight_kn_m3] as given
    from layers l left join named n on coalesce(l.name, soil_class) = n.name left join most using (soil)
), judged as (
    select _row, borehole_id, stratum, fields[place] as field,
        say('doubts.high_for_soil', {'value': given[place], 'name': name, 'most': most[place], 'unit': units[place]}) as said
    from (select *, unnest(range(1, 9)) as place from valued where $code <> 'none') where given[place] > most[place]
    union all
    select _row, borehole_id, stratum, d.field, say('doubts.' || d.key,
        {'name': name, 'friction': friction, 'bearing': bearing, 'es': es / 1000, 'strength': strength / 1000})
    from (
        select *, unnest([
            if(strength > 0 and soil <> 'rock', {'field': 'rock_strength_kpa', 'key': 'soil_as_rock'}, null),
            if(strength > 100 * bearing, {'field': 'rock_strength_kpa', 'key': 'strong_for_bearing'}, null),
            if(soil in ('mud', 'clay', 'sand') and regexp_matches(soil_class, 'gravel|cobbles|boulders'),
                {'field': 'soil_class', 'key': 'coarser_class'}, null),
            if(friction > bearing and (friction > most[1]) is not true,
                {'field': 'skin_friction_kpa', 'key': 'friction_above_bearing'}, null),
            if(es > 380 * bearing and bearing <= 1000 and soil is distinct from 'rock' and strength is null
                and (es > most[3]) is not true, {'field': 'es_kpa', 'key': 'stiff_for_bearing'}, null),
            if(greatest(k1, k2_deep, 1) > greatest(k2, 1) and k2 is not null, {'field': 'k2', 'key': 'k2_not_largest'}, null),
            if($code = 'highway' and strength > 0 and weathered is not true
                and regexp_matches(name, '(?i)[中弱强]等?风化|(moderately|highly) weathered'),
                {'field': 'weathered', 'key': 'weathered'}, null),
            if(rock_state = 'intact' and contains(name, '破碎'), {'field': 'rock_state', 'key': 'broken'}, null),
            if(liquefaction_factor is null and regexp_matches(name, '(^|[^不非无])液化'),
                {'field': 'liquefaction_factor', 'key': 'liquefies'}, null)
        ]) as d
        from valued
    )
    where d is not null and ($code <> 'none' or d.key = 'soil_as_rock')
), on_rock as (
    select distinct _pier from piles join one_type using (pile_type) where bearing not like '%friction'
)
select if(is_own, 'layers', 'strata'), if(is_own, j._row, s._row), field, _pier, said
from (select *, field in (select field from headers where tbl = 'layers') as has_column from judged) j
join borehole_users using (borehole_id)
left join (select stratum, min(_row) as _row from strata group by 1) s using (stratum),
    lateral (select has_column or s._row is null as is_own)
where field <> 'weathered' or _pier in (from on_rock);
