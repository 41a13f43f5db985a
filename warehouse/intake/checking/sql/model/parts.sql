-- What both a pier's structure and its combinations need to know of parts.
-- needs: combinations caps shafts decks

-- The parts that follow from a cap and a shaft also answer to their Chinese names.
create macro part_key(id) as case id
    when '自重' then 'self_weight' when '覆土' then 'cover' when '浮力' then 'buoyancy' when '高水位浮力' then 'buoyancy_high'
    when '纵向风力' then 'wind_long' when '横向风力' then 'wind_trans' else id
end;

create macro is_derived(part) as part in ('self_weight', 'cover', 'buoyancy', 'buoyancy_high', 'wind_long', 'wind_trans');

-- Whole numbers add up alike in any order, so a pier's fingerprint does not depend on how threads share the rows.
create macro exact_sum(value) as sum(round(value * 1e8)) / 1e8 + 0;

-- `model/pieces` replaces it.
create view derived_parts as
select _pier, case_id as part, false as of_deck, columns('^(v_kn|h_.*_kn|m_.*_knm|torque_knm|height_m|shaft_bend_.*)$$')
from given_loads where false;

-- What a project without combinations has of them. `model/recipes` and `model/combinations` replace these.
create table recipes (_pier integer, _recipe integer);
create table recipe_groups (_recipe integer, case_id varchar);
create table factors (_recipe integer, case_id varchar, part varchar, part_id varchar, case_row bigint);
create table pier_parts (_pier integer, part varchar, part_id varchar, part_row bigint, is_own boolean, v_kn double);
create table used_parts as from pier_parts;
