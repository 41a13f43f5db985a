create view changed_layers as $changed_layers;

-- One row per pier whose input, forces, checks or verdicts differ between the runs in the schemas a and b.
create table changes as
with inputs as (
    select bridge, pier_id, string_agg(distinct what, ', ' order by what) as inputs_changed
    from ($changed_inputs) where what is not null group by all
), edited as (
    -- A cell that cannot be read is stored as a blank, so an edit may show only in the pier's rejection.
    select bridge, pier_id from inputs
    union
    select bridge, pier_id from a.outcome a join b.outcome b using (bridge, pier_id)
    where (a.verdict = 'rejected') <> (b.verdict = 'rejected') and not ($own_settings_changed or $rules_changed)
), checks_moved as (
    select bridge, pier_id, true as checks_moved, bool_or(item = 'settlement_difference') as difference_moved
    from a.checks a full join b.checks b using (bridge, pier_id, method, item, kind)
    where $check_differs group by bridge, pier_id
), beside as (
    -- A neighbour is a cause if it came, went or changed, and the difference in settlement moved.
    select bridge, pier_id, string_agg(neighbour, ', ' order by length(neighbour), neighbour) as neighbours
    from (
        select bridge, pier_id, neighbour, count(*) as runs
        from (select distinct * from a.neighbours union all select distinct * from b.neighbours) group by all
    ) n
    semi join (from checks_moved where difference_moved) using (bridge, pier_id)
    where runs = 1 or exists (from edited i where i.bridge = n.bridge and i.pier_id = n.neighbour)
    group by all
), items as (
    -- An item that is new or gone is a flip only where the pier is checked in both runs.
    select bridge, pier_id,
        string_agg(format('{}: {} -> {}', item, coalesce(a.status, 'none'), coalesce(b.status, 'none')), ', ' order by item)
            as flipped
    from a.items a full join b.items b using (bridge, pier_id, item)
    where a.status is distinct from b.status
    group by all
)
select bridge, pier_id,
    case when a.verdict is null then 'added' when b.verdict is null then 'removed' else 'changed' end as change,
    if(change = 'changed', inputs_changed, null) as inputs_changed,
    if(change = 'changed', nullif($settings_changed, ''), null) as settings_changed,
    a.verdict as verdict_a, b.verdict as verdict_b, $side_by_side,
    a.status as status_a, b.status as status_b, a.ratio as ratio_a, b.ratio as ratio_b, a.item as item_a, b.item as item_b,
    if(a.status is null or b.status is null, null, flipped) as flipped,
    -- Where the pier's input and the rules have both changed, either may be the cause, and both are named.
    if(a.status is null or b.status is null or (items.flipped is null and a.status = b.status), null, coalesce(nullif(concat_ws(', ',
        if(inputs.inputs_changed is null, null, 'input'), if($own_settings_changed, 'settings', null), if($rules_changed, 'rules', null),
        if(items.flipped like '%settlement_difference:%' and inputs.inputs_changed is null and beside.neighbours is not null, 'neighbour', null)
    ), ''), 'neighbour')) as flipped_by,
    a.one_way_status as one_way_status_a, b.one_way_status as one_way_status_b,
    a.nonlinear_verdict as nonlinear_verdict_a, b.nonlinear_verdict as nonlinear_verdict_b, $nonlinear,
    if(change = 'changed', coalesce(nullif(concat_ws(', ',
        if(is_edited, 'input', null), if($own_settings_changed, 'settings', null), if($rules_changed, 'rules', null),
        if(beside.neighbours is null, null, 'neighbour')
    ), ''), 'neighbour'), null) as cause,
    if(change = 'changed', beside.neighbours, null) as neighbours
from a.outcome a full join b.outcome b using (bridge, pier_id)
left join inputs using (bridge, pier_id)
left join items using (bridge, pier_id)
left join checks_moved using (bridge, pier_id)
left join (select *, true as is_edited from edited) edited using (bridge, pier_id)
left join beside using (bridge, pier_id)
where inputs.inputs_changed is not null or checks_moved.checks_moved
    or (a.verdict, a.one_way_closed, a.two_way_closed, a.one_way_status, a.nonlinear_verdict)
        is distinct from (b.verdict, b.one_way_closed, b.two_way_closed, b.one_way_status, b.nonlinear_verdict)
    or $moved
-- Piers whose status has flipped come first.
order by coalesce(a.status = b.status, true), bridge, length(pier_id), pier_id
