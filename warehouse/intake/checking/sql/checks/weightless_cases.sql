-- A case with a part of the deck, but without the pier's own weight.
-- after: model/combinations model/pieces
-- needs: decks
insert into doubts
select 'combinations', min(case_row), 'case_id', _pier, say('structure.no_self_weight', {'case': case_id})
from recipes join recipe_groups using (_recipe) join factors f using (_recipe, case_id)
join used_parts p using (_pier, part_id) join structures s using (_pier)
group by _pier, case_id
-- A pier that names no cap can only have its weight as a part in `loads`.
having bool_or(is_own and part_row is null)
    and not bool_or(f.part = 'self_weight' or (s.cap_id is null and part_row is not null and v_kn > 0));
