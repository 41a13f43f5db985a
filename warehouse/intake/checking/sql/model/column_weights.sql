-- The bents whose every case takes the derived self-weight, and with it their columns.
-- after: model/combinations model/shafts
-- needs: piers.column_type
update one_pier set loads_hold_columns = true
where column_type is not null and _pier in (
    select _pier from cases
    left join (
        select distinct _load, true as holds
        from load_parts anti join (select _pier, case_id as part_id from given_loads) using (_pier, part_id)
        where part_id in ('self_weight', '自重')
    ) using (_load)
    group by 1 having bool_and(holds is not null and _table = 'combinations')
);
