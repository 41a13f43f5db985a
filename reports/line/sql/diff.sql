-- One row per pier whose input, forces, checks or verdicts differ between the runs in the schemas a and b.
with inputs as (
    select bridge, pier_id, string_agg(distinct what, ', ' order by what) as inputs_changed
    from ($changed_inputs) where what is not null group by all
), changed_bridges as (
    select bridge from inputs
), items as (
    -- An item that is new or gone is a flip only where the pier is checked in both runs.
    select bridge, pier_id,
        string_agg(format('{}: {} -> {}', item, coalesce(a.status, 'none'), coalesce(b.status, 'none')), ', ' order by item)
            filter (a.status is distinct from b.status) as flipped
    from a.items a full join b.items b using (bridge, pier_id, item)
    where a.status is distinct from b.status or abs(a.ratio - b.ratio) > 1e-6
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
        if(items.flipped like '%settlement_difference:%' and inputs.inputs_changed is null and bridge in (select bridge from changed_bridges), 'neighbour', null)
    ), ''), 'neighbour')) as flipped_by,
    a.one_way_status as one_way_status_a, b.one_way_status as one_way_status_b,
    a.nonlinear_verdict as nonlinear_verdict_a, b.nonlinear_verdict as nonlinear_verdict_b, $nonlinear
from a.outcome a full join b.outcome b using (bridge, pier_id)
left join inputs using (bridge, pier_id)
left join (select *, true as checks_moved from items) items using (bridge, pier_id)
where inputs.inputs_changed is not null or checks_moved
    or (a.verdict, a.one_way_closed, a.two_way_closed, a.one_way_status, a.nonlinear_verdict)
        is distinct from (b.verdict, b.one_way_closed, b.two_way_closed, b.one_way_status, b.nonlinear_verdict)
    or $moved
-- Piers whose status has flipped come first.
order by coalesce(a.status = b.status, true), bridge, length(pier_id), pier_id
