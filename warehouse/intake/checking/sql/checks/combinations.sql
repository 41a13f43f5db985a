-- Rules between `combinations` and `loads`.
-- after: model/combinations
-- needs: combinations

insert into findings (severity, code, tbl, row, field, _pier, said)
with sound as (
    select *, min(_row) over (partition by bridge, pier_id, case_id, part_key(part_id)) as first_row
    from combinations where not is_faulty('combinations', _row)
), labels as (
    unpivot (select bridge, pier_id, case_id, _row, columns([$case_columns])::varchar from sound)
    on columns([$case_columns]) into name field value label
)
select 'error', 'duplicate_id', 'combinations', _row, 'part_id', null,
    say('model.duplicate', {'id': part_id, 'other': cited('combinations', first_row)})
from sound where _row > first_row
union all
select 'error', 'combination', 'combinations', _row, field, null,
    say('loads.two_labels', {'case': case_id, 'other': cited('combinations', first_row)})
from (
    select *, first(label) over same_case as first_label, first(_row) over same_case as first_row
    from labels window same_case as (partition by bridge, pier_id, case_id, field order by _row)
)
where label <> first_label;

insert into findings (severity, code, tbl, row, field, _pier, said)
with grouped as (
    select _pier, group_id as case_id, _row, bool_and(has_parts) as is_built, bool_and(has_parts or given_row is not null) as is_served,
        bool_and(bool_and(has_none)) over (partition by _pier) and _pier in (select _pier from first_loads) as is_given_whole
    from built group by _pier, group_id, _row
), lacking as (
    select *, exists (from decks) as has_decks
    from grouped join (select _pier, cap_id, shaft_id, deck_id from one_pier) using (_pier)
    -- A pier with no loads and no structure is rejected for that.
    where not is_built and (_pier in (select _pier from first_loads) or _pier in (select _pier from derived_parts))
)
select 'error', 'combination', 'combinations', f._row, 'part_id', _pier, say(case
    when is_derived(f.part) and (has_decks or exists (from caps))
        then 'loads.no_derived_part'
    when has_decks then 'loads.no_deck_part' else 'loads.no_part'
end, {'part': part_id, 'case': case_id})
from lacking join recipes using (_pier) join factors f using (_recipe, case_id) join pier_parts using (_pier, part_id)
where not is_found and not is_served and not is_given_whole
union all
select 'warning', 'combination', 'combinations', _row, 'case_id', _pier,
    say(if(is_served, 'loads.taken_as_given', 'loads.not_built'), {'case': case_id})
-- Beside piers that name their structure, one that does not is meant to take its loads whole.
from lacking where is_served or (is_given_whole and not (has_decks and coalesce(shaft_id, deck_id) is null))
union all
select 'error', 'duplicate_id', 'combinations', case_row, 'part_id', _pier, say('loads.part_twice', {'case': case_id, 'part': part_id})
from factors join recipes using (_recipe) where is_twice
union all
select 'error', 'combination', 'combinations', _row, if(either_way, 'either_way', 'one_of'), _pier, say('loads.case_as_choice', {'part': part_id})
from ruling_rows join recipes using (_recipe) where is_case and (either_way or one_of is not null)
union all
select 'error', 'limit', 'combinations', _row, 'case_id', _pier,
    say('loads.too_many_cases', {'case': case_id, 'cases': cases, 'limit': $CASES_PER_COMBINATION, 'terms': $BUILT_TERMS})
from recipe_groups join recipes using (_recipe) where is_too_large
union all
select 'warning', 'combination', 'combinations', _row, 'one_of', null, say('loads.lone_choice', {'case': case_id, 'group': one_of})
from (from combinations where one_of is not null qualify count(*) over (partition by case_id, one_of) = 1)
union all
select 'error', 'duplicate_id', 'combinations', max(_row), 'case_id', _pier,
    say('model.duplicate', {'id': case_id, 'other': cited('combinations', min(_row))})
from (from recipe_cases qualify count(*) over (partition by _recipe, case_id) > 1) join recipes using (_recipe) group by _pier, case_id
union all
-- Stored loads hold the built cases, and may be read again with their combinations.
select 'error', 'duplicate_id', 'combinations', b._row, 'case_id', b._pier,
    say('loads.given_and_built', {'case': b.case_id, 'other': cited('loads', given_row)})
from built b join loads_at_cap l on given_row = l._row
where has_parts and greatest(
    abs(b.v_kn - l.v_kn), abs(b.h_long_kn - l.h_long_kn), abs(b.h_trans_kn - l.h_trans_kn),
    abs(b.m_long_knm - l.m_long_knm), abs(b.m_trans_knm - l.m_trans_knm), abs(b.torque_knm - l.torque_knm)
) > 0.01
union all
-- A basic case that was left out of every combination would be solved alone, and added to nothing.
select 'warning', 'combination', 'given_loads', _row, 'case_id', _pier, say('loads.in_no_combination', {'case': case_id})
from given_loads semi join used_parts using (_pier) anti join built using (_pier, case_id)
where combination is null and _row not in (select part_row from pier_parts where part_row is not null)
union all
select 'warning', 'combination', 'given_loads', min(_row), field, _pier, say('loads.label_of_a_part')
from (
    unpivot (
        select _pier, _row, columns([$case_columns])::varchar from given_loads
        where _row not in (select _row from cases where _table = 'given_loads')
    ) on columns([$case_columns]) into name field value label
)
group by _pier, field;
