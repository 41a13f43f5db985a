-- Boreholes with their water as a level.
create view boreholes as
select * replace (coalesce(water_elev_m, round(collar_elev_m - water_depth_m, 9)) as water_elev_m) from given_boreholes;

-- Layers with their elevations, the values of their stratum, and the source of their m.
create table layers as
with stacked as (
    select l._row, l.borehole_id, top_elev_m, bottom_elev_m, top_depth_m, bottom_depth_m, thickness_m, layer_no,
        coalesce(l.collar_elev_m, max(l.collar_elev_m) over hole, b.collar_elev_m) as collar_m,
        first(top_elev_m) over downward as first_top,
        if(count(thickness_m) over downward = count(*) over downward, sum(thickness_m) over downward, null)
            as summed_thickness
    from given_layers l
    left join (select borehole_id, max(collar_elev_m) as collar_elev_m from boreholes group by 1) b
        on l.borehole_id = b.borehole_id
    -- A table that gives only elevations has nothing to work out.
    where exists (from boreholes)
        or exists (from given_layers where coalesce(collar_elev_m, top_depth_m, bottom_depth_m, thickness_m) is not null)
    window hole as (partition by l.borehole_id),
        downward as (partition by l.borehole_id order by layer_no, l._row rows unbounded preceding)
), levels as (
    select _row, collar_m, bottom_m, coalesce(
        top_elev_m,
        round(coalesce(collar_m - top_depth_m, bottom_m + thickness_m), 9),
        if(collar_m is null, null, lag(bottom_m, 1, collar_m) over by_depth)
    ) as top_m
    from (
        select *, coalesce(bottom_elev_m, round(coalesce(
            collar_m - bottom_depth_m,
            top_elev_m - thickness_m,
            collar_m - top_depth_m - thickness_m,
            coalesce(collar_m, first_top) - summed_thickness
        ), 9)) as bottom_m
        from stacked
    )
    window by_depth as (partition by borehole_id order by bottom_m desc, layer_no, _row)
), merged as (
    select l.* replace (
        $soil_columns, collar_m as collar_elev_m,
        coalesce(top_elev_m, top_m) as top_elev_m, coalesce(bottom_elev_m, bottom_m) as bottom_elev_m
    )
    from given_layers l
    left join levels using (_row)
    left join (from strata where _row in (select min(_row) from strata group by stratum)) s on l.stratum = s.stratum
)
select * replace (coalesce(m_source, case
    when m_kn_m4 is not null then 'given'
    when coalesce(test_load_kn, test_movement_mm) is not null then 'load_test'
    when rock_strength_kpa > 0 or lateral_modulus_kn_m3 >= 3e5 then 'rock' -- the codes' least modulus of rock
    when lateral_modulus_kn_m3 > 0 then 'constant'
    when greatest(cu_kpa, cu_gradient_kpa_m, phi_cu_deg) > 0 then 'cu_table'
    when soil_class is not null then 'soil_class'
end) as m_source)
from merged
order by _row;
