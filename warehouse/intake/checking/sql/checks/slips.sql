-- Values that are possible, but that a checker would query. Each rule asks for much, so that false alarms are rare.
-- after: model/short_forms model/loads

create table neighbours as
with placed_along as (
    select _pier, bridge, row_number() over (partition by bridge order by chainage_m, _row) as place from one_pier
)
select a._pier, b._pier as neighbour
from (select *, place + unnest([-2, -1, 1, 2]) as near from placed_along) a
join placed_along b on a.bridge = b.bridge and near = b.place;

-- A digit too many or too few: V is six times, or a sixth of, all that it can be compared with.
-- The few doubted rows are a table of their own, so that the planner knows how few they are.
create table doubted_loads as
with ranges as (
    select _pier, count(*) as cases, max(abs(v_kn), 2) as largest, min(abs(v_kn), 2) as least
    from given_loads where v_kn <> 0 group by _pier
), basic as (
    -- Basic cases differ by nature, so only the same case of other piers tells.
    select distinct _pier from combination_users
)
select _pier, _row, case_id, v_kn, cases, largest[2] as next_v_kn, abs(v_kn) as v,
    cases > 1 and basic._pier is null and v >= 6 * largest[2] as is_high,
    cases > 1 and basic._pier is null and 6 * v <= least[2] as is_low
from given_loads
join (from ranges where cases = 1 or largest[1] >= 6 * largest[2] or 6 * least[1] <= least[2] or _pier in (from basic))
    using (_pier)
left join basic using (_pier)
where v_kn <> 0 and (is_high or is_low or cases = 1 or basic._pier is not null);
create table loads_beside as select _row, neighbour as _pier, case_id from doubted_loads join neighbours using (_pier);

insert into findings (severity, code, tbl, row, field, _pier, said)
with beside as (
    select b._row, count(*) as others, min(abs(v_kn)) as low, max(abs(v_kn)) as high
    from given_loads join loads_beside b using (_pier, case_id)
    group by b._row
)
select 'warning', 'unusual', 'given_loads', _row, 'v_kn', _pier,
    say('loads.v_out_of_line', {'v': v_kn, 'case': case_id, 'usual': coalesce(if(v > high, high, low), next_v_kn)})
from doubted_loads left join beside using (_row)
where case
    when others is null then is_high and cases > 2
    when is_high or is_low then (is_high and v >= 6 * high) or (is_low and 6 * v <= low)
    else others > 1 and high <= 1.5 * low and (v >= 6 * high or 6 * v <= low)
end;

-- The same slip in all of a pier's cases shows only against piers on the same piles.
insert into findings (severity, code, tbl, row, field, _pier, said)
with heaviest as (
    select _pier, piles, pile_type, v, _row
    from (select _pier, max(abs(v_kn)) as v, arg_max(_row, abs(v_kn)) as _row from given_loads group by 1)
    join (select _pier, count(*) as piles, min(pile_type) as pile_type from piles group by 1) using (_pier)
), beside as (
    select n._pier, piles, pile_type, min(v) as low, max(v) as high
    from neighbours n join heaviest h on h._pier = neighbour
    group by all having count(*) > 1 and high <= 1.5 * low
), doubted as (
    from heaviest join beside using (_pier, piles, pile_type)
    where v > 0 and (v >= 6 * high or 6 * v <= low) and _pier not in (select _pier from doubted_loads)
)
select 'warning', 'unusual', 'given_loads', _row, 'v_kn', _pier, say('loads.pier_out_of_line', {'v': v, 'usual': high})
from doubted;

-- Another program's signs show in all of a bridge's cases. A force with a height has no moment of its own to oppose.
insert into findings (severity, code, tbl, row, field, _pier, said)
with counted as (
    select _pier, unnest([
        {'field': 'v_kn', 'given': count(*) filter (v_kn <> 0), 'against': count(*) filter (v_kn < 0),
            'first_row': min(_row) filter (v_kn < 0)},
        {'field': 'm_long_knm', 'given': count(*) filter (long <> 0), 'against': count(*) filter (long < 0),
            'first_row': min(_row) filter (long < 0)},
        {'field': 'm_trans_knm', 'given': count(*) filter (trans <> 0), 'against': count(*) filter (trans < 0),
            'first_row': min(_row) filter (trans < 0)}
    ], recursive := true)
    from (
        select _pier, _row, v_kn, coalesce(height_m, 0) = 0 as at_cap,
            h_long_kn * m_long_knm * at_cap::integer as long, h_trans_kn * m_trans_knm * at_cap::integer as trans
        from given_loads
    )
    group by _pier
), by_bridge as (
    select _pier, field, c.given as own_given, c.against as own_against, c.first_row as own_row,
        abutment is true or names_abutment(pier_id) as is_abutment, sum(c.given) over same as given,
        sum(c.against) over same as against, min(c.first_row) over same as first_row
    from counted c join one_pier using (_pier) window same as (partition by bridge, field)
), judged as (
    select *, against >= 0.9 * given and (against >= 3 or field = 'v_kn') as is_general from by_bridge
)
select 'warning', 'sign', 'given_loads', b.first_row, field, _pier,
    say(if(field = 'v_kn', 'loads.v_negative', 'loads.moments_against'), {'against': b.against, 'given': b.given})
from judged b where is_general and own_against > 0
union all
-- An abutment's weight may well turn against its earth pressure.
select 'warning', 'sign', 'given_loads', own_row, field, _pier, say('doubts.moments_against', {'given': own_given})
from judged
where field <> 'v_kn' and own_against = own_given and own_given > 1 and not is_general and not is_abutment
    and given - own_given >= 3 and against - own_against <= 0.05 * (given - own_given);

-- A mistyped elevation: the cap stands far higher above the ground, or far lower, than at the piers beside it.
-- A pier that really stands higher gets other piles, so only those with the same types are compared.
insert into findings (severity, code, tbl, row, field, _pier, said)
with levels as (
    select _pier, _row, cap_bottom_elev_m as cap, ground_elev_m as ground, cap - ground as height, first_type, last_type
    from one_pier
    join (select _pier, min(pile_type) as first_type, max(pile_type) as last_type from piles group by 1) using (_pier)
    where height is not null
), by_types as (
    select n._pier, first_type, last_type, min(height) as low, max(height) as high, median(height) as usual,
        median(cap) as usual_cap, median(ground) as usual_ground
    from neighbours n join levels l on l._pier = neighbour
    group by all having count(*) > 1
)
select 'warning', 'unusual', 'piers', _row,
    if(abs(cap - usual_cap) > abs(ground - usual_ground), 'cap_bottom_elev_m', 'ground_elev_m'), _pier,
    say('model.free_length', {'height': height, 'low': low, 'high': high})
from levels join by_types using (_pier, first_type, last_type)
-- A cap buried deeper than 20 m has its own warning.
where (height > high + 5 or height < low - 5) and abs(height - usual) > 8 and height >= -20;
