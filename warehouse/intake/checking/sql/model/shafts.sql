-- Each pier's cap and shaft, and the shaft as a cantilever on the cap. A `depth` counts down from the pier's top.
-- after: model/heights
-- needs: caps shafts decks

-- Much quicker than `^`.
create macro squared(x) as x * x;
create macro cubed(x) as x * x * x;

-- Of an outline that is `a` deep and `b` wide. A circle is a round-ended one without a straight stretch.
create macro outline_area(shape, a, b) as a * b - if(shape = 'rectangle', 0, (1 - pi() / 4) * least(a, b) ^ 2);
create macro outline_inertia(shape, a, b) as case
    when shape = 'rectangle' then b * cubed(a) / 12
    when a <= b then cubed(a) * (pi() * a / 64 + (b - a) / 12)
    else cubed(b) * (pi() * b / 64 + (a - b) / 6) + pi() * squared(b * (a - b)) / 16 + cubed(a - b) * b / 12
end;
create macro section_inertia(shape, a, b, wall) as
    outline_inertia(shape, a, b) - coalesce(outline_inertia(shape, a - 2 * wall, b - 2 * wall), 0);

create or replace view shafts as
select s.* replace (coalesce(s.e_kpa, m.e_kpa) as e_kpa, coalesce(ei_factor, 0.8) as ei_factor)
from given_shafts s left join materials m using (material) order by _row;

-- `widening` is what both sizes gain per metre of depth. Heights count from the cap's underside.
create table structures as
select p._pier, p._row, p.borehole_id, p.cap_bottom_elev_m, p.wind_kpa, p.pier_height_m as top_m, d.deck_id,
    p.column_type is not null as is_bent, is_bent or c.cap_id is not null as has_body,
    c.cap_id, c.size_long_m as cap_long_m, c.size_trans_m as cap_trans_m, c.thickness_m,
    c.shaft_long_m * c.shaft_trans_m as stated_foot_m2,
    s.shaft_id, s.shape, s.size_long_m as long_m, coalesce(s.size_trans_m, s.size_long_m) as trans_m,
    coalesce(2 / s.taper, 0) as widening, nullif(s.wall_m, 0) as wall_m, s.head_weight_kn,
    s.ei_factor * s.e_kpa as e_kpa,
    if(s.shaft_id is not null and top_m > c.thickness_m, top_m - c.thickness_m, null) as length_m,
    p.ground_elev_m - p.cap_bottom_elev_m as ground_m,
    coalesce(p.water_elev_m, b.water_elev_m) - p.cap_bottom_elev_m as water_m,
    coalesce(p.high_water_elev_m - p.cap_bottom_elev_m, water_m) as high_water_m,
    -- The wind meets the shaft down to this depth.
    greatest(top_m - greatest(c.thickness_m, ground_m, water_m), 0) as exposed_m
from one_pier p
left join (select distinct on (cap_id) * from caps order by cap_id, _row) c on p.cap_id = c.cap_id
left join (select distinct on (shaft_id) * from shafts order by shaft_id, _row) s on p.shaft_id = s.shaft_id
left join (select distinct deck_id from decks) d on p.deck_id = d.deck_id
left join (select borehole_id, max(water_elev_m) as water_elev_m from boreholes group by 1) b on p.borehole_id = b.borehole_id
where coalesce(c.cap_id, s.shaft_id, d.deck_id, p.column_type) is not null;

-- By virtual work, the top moves by the integral of M t / EI over the depth t. Each load's M is a polynomial in t,
-- so it takes only the integrals of t, t², t³ and t⁴ over EI, from `start` to `stop`. They follow by Simpson's rule.
-- Each sum is of whole numbers, as in `exact_sum`: the depth counts in lengths of the shaft, and I in that at the top.
create macro powers_summed(bend, t, length) as [
    sum(round(bend * t)) * length, sum(round(bend * t * t)) * length ^ 2,
    sum(round(bend * t * t * t)) * length ^ 3, sum(round(bend * t * t * t * t)) * length ^ 4
];
create table shaft_integrals as
with stretches as (
    select _pier, unnest([0, 0, least(exposed_m, length_m)]) as start, unnest([length_m, exposed_m, length_m]) as stop
    from structures
    union
    select _pier, top_m - height_m, length_m from given_loads join structures using (_pier)
    where height_m > thickness_m and height_m < top_m
), sound as (
    select _pier, start, stop, shape, long_m, trans_m, widening, wall_m, length_m, e_kpa,
        section_inertia(shape, long_m, trans_m, wall_m) as top_along, section_inertia(shape, trans_m, long_m, wall_m) as top_across
    from stretches join structures using (_pier)
    where length_m + e_kpa + long_m + trans_m is not null and shape is not null and 2 * coalesce(wall_m, 0) < least(long_m, trans_m)
), sampled as (
    select *, start + (stop - start) * i / 64 as depth, depth / length_m as t, 1e13 * if(i % 64 = 0, 1, 2 + 2 * (i % 2)) as weight,
        long_m + widening * depth as a, trans_m + widening * depth as b
    from sound, range(65) points(i)
), bent as (
    select *, weight * top_along / section_inertia(shape, a, b, wall_m) as along,
        weight * top_across / section_inertia(shape, b, a, wall_m) as across
    from sampled
), summed as (
    select _pier, start, stop, top_along, top_across, (stop - start) / 192e13 / e_kpa as scale,
        powers_summed(along, t, length_m) as along, powers_summed(across, t, length_m) as across
    from bent group by _pier, start, stop, top_along, top_across, length_m, e_kpa
)
select _pier, start, stop, [x * scale / top_along for x in along] as along, [x * scale / top_across for x in across] as across
from summed;

create view cantilevers as
select s.*, along, across from structures s join shaft_integrals i on s._pier = i._pier and start = 0 and stop = length_m;

-- In mm, under a force and a moment at a depth, which is negative above the top. `integrals` start at that depth.
create macro bend_mm(integrals, depth, force, moment) as
    1000 * (force * (integrals[2] - depth * integrals[1]) + moment * integrals[1]);

update one_pier p set
    shaft_stiffness_kn_m = coalesce(shaft_stiffness_kn_m, 1 / along[2]),
    shaft_stiffness_trans_kn_m = coalesce(shaft_stiffness_trans_kn_m, 1 / across[2]),
    cantilever_long_kn_m = 1 / along[2],
    cantilever_trans_kn_m = 1 / across[2],
    shaft_foot_long_m = s.long_m + s.widening * s.length_m,
    shaft_foot_trans_m = s.trans_m + s.widening * s.length_m
from structures s left join cantilevers using (_pier) where p._pier = s._pier and s.length_m is not null;
create or replace view piers as
from one_pier
union all
select * replace (coalesce(scour_elev_m, ground_elev_m) as ground_elev_m,
    if(scour_elev_m is null, null, ground_elev_m) as unscoured_elev_m) from given_piers anti join one_pier using (_row)
order by _row;

-- A load that is given on the cap does not say how high its forces act, so the bending that it causes stays open.
create view given_bends as
select l._row,
    bend_mm(along, top_m - height_m, h_long_kn, m_long_knm) as shaft_bend_long_mm,
    bend_mm(across, top_m - height_m, h_trans_kn, m_trans_knm) as shaft_bend_trans_mm
from given_loads l join structures s using (_pier)
join shaft_integrals i on s._pier = i._pier and start = greatest(top_m - height_m, 0) and stop = length_m
where height_m > thickness_m;
-- The cases of a design's trials come with their bending.
create or replace view loads_at_cap as
select l.* replace (
    coalesce(b.shaft_bend_long_mm, l.shaft_bend_long_mm) as shaft_bend_long_mm,
    coalesce(b.shaft_bend_trans_mm, l.shaft_bend_trans_mm) as shaft_bend_trans_mm
)
from lowered_loads l left join given_bends b using (_row)
order by _row;
