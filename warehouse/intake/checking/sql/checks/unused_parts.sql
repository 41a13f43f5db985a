-- The derived parts against the cases that take them.
-- after: model/pieces model/combinations
-- needs: caps shafts decks

create view taken_pieces as from derived_pieces join (select _pier, part, part_id from used_parts where part_row is null) using (_pier, part);
create view part_pieces as
select bridge, pier_id, t.* exclude (part, place, layer_row, deck_row, is_lacking, acts)
from taken_pieces t join one_pier using (_pier) where acts or piece = 'deck'
order by _pier, piece = 'deck', list_position(['self_weight', 'cover'], part), if(piece = 'deck', '', part), place;

insert into findings (severity, code, tbl, row, field, _pier, said)
select 'error', 'blank', 'layers', layer_row, 'unit_weight_kn_m3', _pier, say('structure.cover_needs_weight')
from taken_pieces where piece = 'soil' and unit_weight_kn_m3 is null and not is_faulty('layers', layer_row)
union
select 'error', 'blank', 'piers', _row, 'wind_kpa', _pier, say('structure.needs_wind')
from taken_pieces join structures using (_pier) where area_m2 > 0 and wind_kpa is null and not is_faulty('piers', _row)
union
select 'warning', 'combination', 'piers', _row, 'cap_id', _pier, say('structure.no_cap_beam')
from structures semi join (from taken_pieces where part = 'self_weight' and piece = 'column') using (_pier) where cap_id is null
union
-- The pier's body may also be a part in `loads` or `decks`, as an abutment's is; then its shaft stays blank.
select 'warning', 'combination', 'piers', _row, 'shaft_id', _pier, say('structure.no_shaft')
from structures semi join (from taken_pieces where part = 'self_weight' and piece = 'cap') using (_pier)
anti join (from taken_pieces where part = 'self_weight' and piece <> 'cap') using (_pier)
anti join (from used_parts where part_row is not null and v_kn > 0) using (_pier)
where shaft_id is null and top_m is distinct from thickness_m;

-- Nothing is dropped, and nothing counted twice. A pier whose loads are all given has no use for its weights.
insert into doubts
with acting as (
    select _pier, part, min(deck_row) as deck_row from derived_pieces where acts and not (is_lacking and part like 'wind%') group by all
), idle as (
    select a.*, s._row, s.shaft_id, high_water_m is distinct from water_m as has_high_water,
        _pier in (select _pier from taken_pieces) as takes_any,
        _pier in (select _pier from used_parts where part in ('buoyancy', 'buoyancy_high')) as takes_buoyancy
    from acting a join structures s using (_pier) anti join used_parts using (_pier, part)
    -- A pier without given loads, whose cases cannot be built, has its error.
    anti join (from pier_parts anti join given_loads using (_pier)) using (_pier, part)
), warned as (
    from idle where deck_row is not null or part like 'wind%' or case part
        when 'buoyancy_high' then has_high_water
        when 'buoyancy' then takes_any and (has_high_water or not takes_buoyancy)
        else takes_any
    end
)
select 'decks', deck_row, 'part_id', _pier, say('structure.unused_deck_part') from warned where deck_row is not null
union all
select 'piers', _row, case part
        when 'self_weight' then 'cap_id' when 'cover' then 'ground_elev_m' when 'buoyancy' then 'water_elev_m'
        when 'buoyancy_high' then 'high_water_elev_m' else 'wind_kpa'
    end, _pier, say('structure.unused_' || part)
from warned where deck_row is null
union all
select 'given_loads', part_row, 'case_id', _pier, say('structure.replaces_derived', {'part': part_id})
from used_parts join acting using (_pier, part) join structures using (_pier)
where part_row is not null and coalesce(shaft_id, deck_id) is not null;

insert into doubts
select 'candidates', c._row, 'cap_id', p._pier, say('structure.cap_without_weight')
from candidates c join one_pier p on coalesce(for_bridge = p.bridge, true) and coalesce(for_pier = p.pier_id, true)
where c.cap_id is not null and c.cap_id is distinct from p.cap_id and p.column_type is null
    and p._pier not in (select _pier from taken_pieces where part = 'self_weight');
