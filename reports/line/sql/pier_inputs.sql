-- One run's input, each row under the piers that use it and with a `key` that pairs it across runs.
create schema $side;
create view $side.piers as select *, '' as key from $piers where pier_id is not null;
create view $side.piles as select *, pile_id as key from $piles;
create view $side.loads as select *, case_id as key from $loads;
create view $side.slopes as select *, '' as key from $slopes;
create view $side.slices as select *, slice as key from $slices;
create view $side.cap_springs as
select *, coalesce(spring_id, row_number() over (partition by _pier, spring_id order by x_m, z_m)::varchar) as key from $cap_springs;
-- A row without a pier holds for its bridge, and one without either for all.
create view $side.combinations as
select *, (case_id, part_id, '') as key from $combinations where pier_id is not null
union all by name
select c.* replace (p.bridge as bridge, p.pier_id as pier_id), (case_id, part_id, 'of ' || c.bridge) as key
from (from $combinations where pier_id is null) c join $side.piers p on c.bridge in ('', p.bridge);
create view $side.candidates as
select distinct c.*, p.bridge, p.pier_id, (for_bridge, for_pier, c.layout_id, c.pile_type) as key
from $candidates c join $side.piers p on coalesce(for_bridge, p.bridge) = p.bridge and coalesce(for_pier, p.pier_id) = p.pier_id;

create table $side.holes as
select distinct g.bridge, g.pier_id, coalesce(g.borehole_id, p.borehole_id) as borehole_id from $piles g join $piers p using (_pier);
create view $side.boreholes as
select *, borehole_id as key from $boreholes join $side.holes using (borehole_id) where water_elev_m is not null;
create table $side.layers as
select *, (borehole_id, row_number() over (partition by bridge, pier_id, borehole_id order by top_elev_m desc, bottom_elev_m desc)) as key
from $layers join $side.holes using (borehole_id);
create table $side.types as
select distinct bridge, pier_id, pile_type from $piles
union select bridge, pier_id, column_type from $side.piers where column_type is not null
union select bridge, pier_id, test_pile_type from $side.layers where test_pile_type is not null;
-- A blank tip differs from its default only on p-y springs. Older runs did not store which it was.
create view $side.pile_types as
select * replace (tip_is_blank is not false or nonlinear is not true or tip = 'free' as tip_is_blank), pile_type as key
from $pile_types join $side.types using (pile_type)
left join (select distinct bridge, pier_id, nonlinear from $side.piers where nonlinear) using (bridge, pier_id);
create view $side.pile_sections as
select *, (pile_type, row_number() over (partition by bridge, pier_id, pile_type order by below_head_m, above_tip_m desc)) as key
from $pile_sections join $side.types using (pile_type);

create table $side.items as
select bridge, pier_id, item, max(ratio) as ratio,
    case when bool_or(status = 'fail') then 'fail' when bool_or(status = 'not_checked') then 'not_checked' else 'pass' end as status
from $checks where method = 'two_way' group by all;

create table $side.outcome as
select bridge, pier_id, coalesce(verdict, 'rejected') as verdict, one_way_closed, two_way_closed, $forces, slope_m_max_knm,
    c.status, c.ratio, c.item, c.one_way_status, nonlinear_verdict, nonlinear_shaft_m_max_knm, nonlinear_cap_move_mm
from (select distinct bridge, pier_id from $side.piers)
left join $method_audit using (bridge, pier_id)
left join (from $pile_envelope where method = 'one_way') one_way using (bridge, pier_id)
left join (from $pile_envelope where method = 'two_way') two_way using (bridge, pier_id)
left join $pier_checks c using (bridge, pier_id)
left join (select bridge, pier_id, verdict as nonlinear_verdict from $nonlinear_summary) using (bridge, pier_id)
left join (
    select bridge, pier_id, max(nonlinear) filter (quantity = 'shaft_m_max') as nonlinear_shaft_m_max_knm,
        1000 * max(nonlinear) filter (quantity = 'cap_move') as nonlinear_cap_move_mm
    from $nonlinear_comparison group by bridge, pier_id
) using (bridge, pier_id)
left join (select bridge, pier_id, max(m_max_knm) as slope_m_max_knm from $slope_piles group by all) using (bridge, pier_id);
